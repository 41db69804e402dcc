#!/usr/bin/env bash
# Fuzzes the named targets, or all, for SECONDS_EACH (600) under a memory cap. It needs cargo-fuzz and a C++
# compiler, goes on after a finding, and leaves the findings in fuzz/artifacts/.
set -euo pipefail
cd "$(dirname "$0")/.."

targets=("$@")
[[ $# != 0 ]] || mapfile -t targets < <(cargo fuzz list)
for target in "${targets[@]}"; do
    corpus=fuzz/corpus/$target
    mkdir -p "$corpus"
    case $target in
        csv) cp examples/ordering/*.csv "$corpus" ;;
        json) cp examples/ordering/*.json "$corpus" ;;
        report) cp tests/released/*.json "$corpus" ;;
        dot) cp fuzz/seeds/dot/* .ci/features.dot tests/released/*.dot "$corpus" ;;
        *) cp fuzz/seeds/"$target"/* "$corpus" ;;
    esac
    # Safe Rust needs no sanitizer, and so no nightly compiler.
    cargo fuzz run --sanitizer none --debug-assertions --codegen-units 16 "$target" -- \
        -dict=fuzz/words.dict -max_len=4096 -max_total_time="${SECONDS_EACH:-600}" -rss_limit_mb=2048 -timeout=120 \
        -fork=1 -ignore_crashes=1 -ignore_ooms=1 -ignore_timeouts=1 || echo "$target: see fuzz/artifacts/$target"
done

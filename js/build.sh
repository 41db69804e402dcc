#!/usr/bin/env bash
# Builds the npm package and the playground into js/dist. It needs Node, and Rust from rustup. If that lacks
# the target wasm32-unknown-unknown, Debian's Rust is unpacked beside the build.
set -euo pipefail
cd "$(dirname "$0")"
target=wasm32-unknown-unknown
build=${CARGO_TARGET_DIR:-$PWD/../target}
out=$build/$target/wasm
linker=$(rustc --print target-libdir)/../bin/rust-lld

compile() (
    if [[ ! -d $(rustc --print target-libdir --target $target) ]]; then
        tools=$build/cross
        # shellcheck source=.ci/debian-rust.sh
        source ../.ci/debian-rust.sh
        export CARGO_UNSTABLE_BUILD_STD=std,panic_abort
    fi
    # The profile optimises for size, under which the searches are slow unless small functions are still inlined.
    local flags=(-Ctarget-feature=+simd128 -Cllvm-args=-inline-threshold=35)
    # Panic messages name their source files, and must not name this machine's folders.
    flags+=("--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" "--remap-path-prefix=$(realpath -m "$build")=target")
    CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
        cargo build --locked --package mlvo-wasm --profile wasm --target $target
)

compile
for module in full small unpack; do
    "$linker" -flavor wasm --no-entry --export=serve_$module --stack-first -z stack-size=$((8 << 20)) \
        -O2 --strip-all --compress-relocations "$out/libmlvo_wasm.a" -o "$out/$module.wasm"
done
[[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --ignore-scripts --loglevel=error
node bundle.js "$out"

#!/usr/bin/env bash
# Runs its arguments where cargo builds for x86_64-pc-windows-gnu and runs the result under Wine. If rustup
# lacks that target, Debian's Rust is unpacked beside the build and compiles the standard library for it.
set -euo pipefail
target=x86_64-pc-windows-gnu
tools=${CARGO_TARGET_DIR:-$PWD/target}/cross
mkdir -p "$tools"

if [[ ! -d $(rustc --print target-libdir --target $target) ]]; then
    # shellcheck source=.ci/debian-rust.sh
    source "$(dirname "$0")/debian-rust.sh"
    # With `test` from the start, a build and its tests share the compiled dependencies.
    export CARGO_UNSTABLE_BUILD_STD=std,panic_unwind,test
fi

export WINEPREFIX=$tools/wine WINEDEBUG=-all CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
# Wine reads file names in the encoding of the locale.
export LC_ALL=C.UTF-8
# Rust's standard library takes its random numbers from this library, which Wine 8 lacks.
random=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
if [[ ! -e $random ]]; then
    wine wineboot --init
    [[ -e $random ]] || x86_64-w64-mingw32-gcc -shared -o "$random" "$(dirname "$0")/process_prng.c" -ladvapi32
fi
exec "$@"

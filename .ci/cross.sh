#!/usr/bin/env bash
# Runs its arguments where cargo builds for x86_64-pc-windows-gnu and runs the result under Wine. If rustup
# lacks that target, Debian's Rust is unpacked beside the build and compiles the standard library for it.
set -euo pipefail
target=x86_64-pc-windows-gnu
tools=${CARGO_TARGET_DIR:-$PWD/target}/cross
mkdir -p "$tools"

if [[ ! -d $(rustc --print target-libdir --target $target) ]]; then
    if [[ ! -d $tools/usr ]]; then
        library=$(apt-cache depends libstd-rust-web-dev | sed -n 's/.*Depends: \(libstd-rust-web-[0-9.]*\)$/\1/p')
        debs=$(mktemp -d)
        (cd "$debs" && apt-get download -qq rustc-web cargo-web rust-web-src libstd-rust-web-dev "$library")
        for deb in "$debs"/*.deb; do dpkg-deb -x "$deb" "$debs"; done
        mv "$debs/usr" "$tools"
        rm -r "$debs"
    fi
    export PATH=$tools/usr/bin:$PATH LD_LIBRARY_PATH=$tools/usr/lib/x86_64-linux-gnu:$tools/usr/lib
    # With `test` from the start, a build and its tests share the compiled dependencies.
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind,test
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

# shellcheck shell=bash
# Sourced where rustup lacks a target. It puts Debian's Rust on the path, which has the source of the standard library and
# so compiles it for any target. That Rust is unpacked into $tools, and needs libcurl4 libgit2-1.5 libllvm22 libssh2-1.
if [[ ! -d ${tools:?}/usr ]]; then
    library=$(apt-cache depends libstd-rust-web-dev | sed -n 's/.*Depends: \(libstd-rust-web-[0-9.]*\)$/\1/p')
    debs=$(mktemp -d)
    (cd "$debs" && apt-get download -qq rustc-web cargo-web rust-web-src libstd-rust-web-dev "$library")
    for deb in "$debs"/*.deb; do dpkg-deb -x "$deb" "$debs"; done
    mkdir -p "$tools"
    mv "$debs/usr" "$tools"
    rm -r "$debs"
fi
export PATH=$tools/usr/bin:$PATH LD_LIBRARY_PATH=$tools/usr/lib/x86_64-linux-gnu:$tools/usr/lib RUSTC_BOOTSTRAP=1

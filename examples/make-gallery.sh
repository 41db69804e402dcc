#!/bin/sh
# Regenerates gallery/ from the example graphs and the polytopes. With dot installed, its drawings are included,
# measured with the same fonts as ours.
set -eu
cd "$(dirname "$0")/.."

export FONTCONFIG_FILE="$PWD/benches/fonts.conf"
if command -v dot >/dev/null && [ -z "$(fc-list)" ]; then
    echo "dot needs the Liberation fonts (fonts-liberation on Debian) in a folder that $FONTCONFIG_FILE names" >&2
    exit 1
fi

cargo build --release --locked
examples/lock-graph.py Cargo.lock >examples/graphs/packages.dot
set -- examples/graphs/*.dot
for name in tetrahedron octahedron cube3 dodecahedron icosahedron cube4 soccer; do
    set -- "$@" "examples/polytopes/$name.dot"
done
rm -rf gallery/drawings
"${CARGO_TARGET_DIR:-target}/release/mlvo-layout" gallery "$@" -o gallery

#!/bin/sh
# Regenerates gallery/ from the example graphs and the polytopes. With dot installed, its drawings are included.
set -eu
cd "$(dirname "$0")/.."

cargo build --release --locked
examples/lock-graph.py Cargo.lock >examples/graphs/packages.dot
set -- examples/graphs/*.dot
for name in tetrahedron octahedron cube3 dodecahedron icosahedron cube4 soccer; do
    set -- "$@" "examples/polytopes/$name.dot"
done
rm -rf gallery/drawings
"${CARGO_TARGET_DIR:-target}/release/mlvo-layout" gallery "$@" -o gallery

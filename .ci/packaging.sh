#!/usr/bin/env bash
# The ways to get the product, and its feature sets. Installing from git sees only what is committed.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed" >&2' ERR

# These builds share the compiled dependencies, and leave our own crates unoptimised to save minutes.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
quick=(--config 'profile.release.package.mlvo-layout.opt-level=0')

cargo clippy --release --locked --no-default-features -- -D warnings
crates=$(cargo tree --locked --no-default-features --edges normal --prefix none)
if grep -E '^(clap|csv|ctrlc|dejavu|dot-parser|indicatif|resvg|svg2pdf|usvg) ' <<<"$crates"; then
    echo 'the bare library depends on these' >&2
    exit 1
fi

version=$(sed -n '0,/^version/s/^version = "\(.*\)"/\1/p' Cargo.toml)
cargo package --locked --no-verify --allow-dirty
tar -xzf "$CARGO_TARGET_DIR/package/mlvo-layout-$version.crate" -C "$scratch" --touch
package=$scratch/mlvo-layout-$version

cd "$scratch"
echo 'digraph { packed -> installed }' >graph.dot
cargo install --locked "${quick[@]}" --root from-git --git "file://$root" --rev "$(git -C "$root" rev-parse HEAD)" mlvo-layout
cargo install --locked "${quick[@]}" --root from-package --path "$package"
for source in from-git from-package; do
    "$source/bin/mlvo-layout" graph.dot -o "$source.svg" -o "$source.pdf"
    grep -q '>installed</text>' "$source.svg"
    pdftotext "$source.pdf" - | grep -c installed >/dev/null
done

# A new crate runs the first Rust block of the README.
cargo new --quiet --vcs none user
cp "$package/Cargo.lock" user
printf '%s\n' "mlvo-layout = { path = \"$package\" }" 'petgraph = { version = "0.8", default-features = false }' >>user/Cargo.toml
awk '/^```$/ && inside { exit } inside; /^```rust/ { inside = 1 }' "$root/README.md" >user/src/main.rs
cargo run --release "${quick[@]}" --manifest-path user/Cargo.toml | grep .

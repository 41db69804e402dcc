#!/usr/bin/env bash
# Builds the release files for Windows, and uses the command and the library under Wine. Run it through cross.sh.
set -euo pipefail
target=x86_64-pc-windows-gnu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed" >&2' ERR

python3 release/build.py --target $target --out "$scratch/dist"
# The other tests run the same code on every system, and take long without optimisation.
cargo test --release --locked --target $target --test it -- command:: library:: svg:: --skip order_library::

cd "$scratch"
python3 -m zipfile -e dist/*-py3-none-win_amd64.whl wheel
python3 -m zipfile -e dist/*-$target.zip archive
program=$(echo archive/*/mlvo-layout.exe)
cmp "$program" wheel/*.data/scripts/mlvo-layout.exe
test -f wheel/mlvo_layout/__init__.py
grep -q '^windows-sys ' archive/*/LICENSE-THIRD-PARTY
grep -q -e --time-limit archive/*/completions/_mlvo-layout.ps1
# No library of MinGW's is beside it.
echo 'digraph { unpacked -> größe }' | wine "$program" -o out.svg -o out.pdf
grep -q '>größe</text>' out.svg
pdftotext out.pdf - | grep -c unpacked >/dev/null

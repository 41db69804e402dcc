#!/usr/bin/env bash
# Builds the release files, and uses them as someone would who has neither Rust nor Graphviz.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed" >&2' ERR

python3 release/build.py --out "$scratch/dist"
cd "$scratch"
ls dist/*manylinux2014*.whl
auditwheel show dist/*.whl | tr '\n' ' ' | grep -E 'consistent +with +the +following +platform +tag: +"manylinux_2_17_'
python3 -m venv user
install() { user/bin/pip install --quiet --disable-pip-version-check --no-compile "$@"; }
as_user() { env -i HOME="$scratch" PATH="$scratch/user/bin" "$@"; }

install --no-index dist/*.whl
as_user python -c 'import shutil; assert not shutil.which("dot") and not shutil.which("cargo")'
as_user python -c 'import mlvo_layout; assert ">alone<" in mlvo_layout.draw("digraph { alone }").text'
install -r "$root/python/tests/requirements.txt"
mkdir python tests
cp -r "$root/tests/released" tests
cp -r "$root/python/tests" python
cp -r "$root/docs" .
as_user pytest -q python/tests

mkdir archive
tar -xzf dist/*.tar.gz -C archive --strip-components 1
echo 'digraph { unpacked }' | as_user archive/mlvo-layout | grep -c '>unpacked</text>' >/dev/null
grep -q '^\.TH mlvo-layout' archive/mlvo-layout.1
grep -q -e --time-limit archive/completions/mlvo-layout.bash
cmp archive/LICENSE-THIRD-PARTY user/lib/*/site-packages/mlvo_layout-*.dist-info/licenses/LICENSE-THIRD-PARTY
for text in '^faer ' '^resvg ' 'Bitstream Vera'; do grep -q "$text" archive/LICENSE-THIRD-PARTY; done

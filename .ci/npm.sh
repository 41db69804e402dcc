#!/usr/bin/env bash
# Packs the npm package, lints its source, and runs its tests on the tarball, installed outside the checkout.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed" >&2' ERR

python3 release/build.py --npm --out "$scratch"
npm --prefix js run --silent lint

cd "$scratch"
echo '{"type": "module"}' >package.json
npm install --loglevel=error ./mlvo-layout-*.tgz
for text in '^faer ' '^lzma-rust2 ' '^@dagrejs/graphlib ' 'Chris Pettitt'; do grep -q "$text" node_modules/mlvo-layout/LICENSE-THIRD-PARTY; done
ls node_modules/mlvo-layout/{README.md,LICENSE-APACHE,LICENSE-MIT}
python3 -m zipfile --extract mlvo-layout-*-playground.zip .
cmp mlvo-layout-*-playground/index.html node_modules/mlvo-layout/dist/playground.html

# The tools and peers that the tests use are those of the lock file.
for tool in $(node --print "Object.keys(require('$root/js/package.json').devDependencies).join(' ')"); do
    mkdir -p "$(dirname "node_modules/$tool")"
    ln -s "$root/js/node_modules/$tool" "node_modules/$tool"
done
cp -r "$root/js/test" .
MLVO_CHECKOUT=$root node --test --test-reporter=spec --test-concurrency=2 test/*.test.js
node "$root/js/bench.js" --runs 1 "$root"/examples/graphs/{call-graph,history}.dot

#!/usr/bin/env bash
# Checks the types and style of the pages' scripts, then runs the checks that need a browser.
# Usage: gallery.sh BINARY [DOT files]
set -euo pipefail
cd "$(dirname "$0")/.."

scripts=(assets/*/*.js)
npx --yes --package typescript@5.9.3 tsc --noEmit --allowJs --checkJs --strict --target es2023 "${scripts[@]}"
npx --yes oxlint@1.16.0 --deny-warnings --deny correctness --deny suspicious "${scripts[@]}"
python3 .ci/explorer.py "$1"
python3 .ci/browser.py "$@"

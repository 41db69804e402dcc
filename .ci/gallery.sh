#!/usr/bin/env bash
# Lints the gallery's script, then runs the checks that need a browser. Usage: gallery.sh BINARY [DOT files]
set -euo pipefail
cd "$(dirname "$0")/.."

script=assets/gallery/script.js
npx --yes --package typescript@5.9.3 tsc --noEmit --allowJs --checkJs --strict --target es2023 "$script"
npx --yes oxlint@1.16.0 --deny-warnings --deny correctness --deny suspicious "$script"
python3 .ci/browser.py "$@"

#!/usr/bin/env bash
# Installs the plugin into a private copy of Graphviz's plugin folder, lets the real dot draw with
# it, and removes it again. The argument is the folder of the corpora, which may be missing.
set -euo pipefail
shared=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "$0: line $LINENO failed" >&2' ERR

export GVBINDIR=$scratch/plugins
mkdir "$GVBINDIR"
ln -s "$(pkg-config --variable=libdir libgvc)"/graphviz/libgvplugin_* "$GVBINDIR"
rm -f "$GVBINDIR"/libgvplugin_mlvo.*
make -C plugin install PLUGIN_DIR="$GVBINDIR" CFLAGS='-O2 -Wall -Wextra -Werror'

# Several graphs in one run, chosen by -K or by the attribute. Only our engine obeys mlvo_column.
pinned='a [mlvo_column=1]; b [mlvo_column=0]'
echo "digraph { layout=mlvo; $pinned } digraph { a; b } digraph { layout=mlvo; $pinned }" |
    dot -Tplain | awk '$2 == "a" { a = $3 } $2 == "b" { printf "%s", (a > $3 ? "ba " : "ab ") }' >"$scratch/orders"
[[ $(<"$scratch/orders") == 'ba ab ba ' ]]

# Clusters, records and labels: the same elements and texts as with dot's own layout.
parts() { dot "$1" -Tsvg .ci/features.dot .ci/features.dot | grep -oE 'class="[a-z]+"|<(polygon|path)|>[^<]+</text>' | sort; }
diff <(parts -Kdot) <(parts -Kmlvo)
dot -Kmlvo .ci/features.dot -Tpdf | pdftotext - - | grep -c 'Back end' >/dev/null

# An error of ours fails the run, and crashes nothing.
status=0
echo 'digraph { node [mlvo_level=0, mlvo_column=0]; a; b }' | dot -Kmlvo -Tsvg >/dev/null 2>"$scratch/error" || status=$?
[[ $status == 1 ]]
grep -q 'mlvo: ' "$scratch/error"

if [[ -d $shared ]]; then
    python3 "$shared/tools/compare-with-dot" 'dot -Kmlvo' .ci/features.dot "$shared"/corpus/real/*.dot
fi

make -C plugin uninstall PLUGIN_DIR="$GVBINDIR"
if echo 'digraph { a }' | dot -Kmlvo >/dev/null 2>&1; then
    echo 'the plugin is still there' >&2
    exit 1
fi

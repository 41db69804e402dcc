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

# A plugin for another version refuses to run.
make -C plugin install PLUGIN_DIR="$GVBINDIR" GRAPHVIZ_VERSION=1.0
status=0
echo 'digraph { a }' | dot -Kmlvo -Tsvg >"$scratch/output" 2>"$scratch/error" || status=$?
[[ $status == 1 && ! -s $scratch/output ]]
grep -q 'built for Graphviz 1.0, .* rebuild it' "$scratch/error"

# The dot that comes first on PATH has no part in the installation.
mkdir "$scratch/bin"
ln -s /bin/false "$scratch/bin/dot"
PATH=$scratch/bin:$PATH make -C plugin install PLUGIN_DIR="$GVBINDIR" CFLAGS='-O2 -Wall -Wextra -Werror'

# Several graphs in one run, chosen by -K or by the attribute. Only our engine obeys mlvo_column.
pinned='a [mlvo_column=1]; b [mlvo_column=0]'
echo "digraph { layout=mlvo; $pinned } digraph { a; b } digraph { layout=mlvo; $pinned }" |
    dot -Tplain | awk '$2 == "a" { a = $3 } $2 == "b" { printf "%s", (a > $3 ? "ba " : "ab ") }' >"$scratch/orders"
[[ $(<"$scratch/orders") == 'ba ab ba ' ]]

# Clusters, records and labels: the same elements and texts as with dot's own layout.
parts() { dot "$1" -Tsvg .ci/features.dot .ci/features.dot | grep -oE 'class="[a-z]+"|<(polygon|path)|>[^<]+</text>' | sort; }
diff <(parts -Kdot) <(parts -Kmlvo)
dot -Kmlvo .ci/features.dot -Tpdf | pdftotext - - | grep -c 'Back end' >/dev/null

# Labels that dot never reads may be malformed, and names may be HTML-like.
odd='digraph { compound=true; subgraph s { label=<<b>>; a } subgraph cluster_empty { label=<<b>> }
    subgraph <cluster_c> { <b> } a -> <b> [lhead=<cluster_c>] }'
[[ $(dot -Kmlvo -Tsvg <<<"$odd" 2>&1 | grep -cE 'class="(node|edge|cluster)"|Error|Warning') == 4 ]]

# Edges that are left out are not drawn.
[[ $(dot -Kmlvo -Gmlvo_reduce=true -Tsvg <<<'digraph { a -> c; a -> b -> c }' | grep -c 'class="edge"') == 2 ]]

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

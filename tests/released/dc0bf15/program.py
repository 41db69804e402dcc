"""A program for the Python package of dc0bf15, which uses each of its public names. Every later version must
run it unchanged. It needs networkx, and writes into the working folder."""

import subprocess
import warnings
from pathlib import Path

import networkx as nx  # type: ignore[import-untyped, import-not-found, unused-ignore]

import mlvo_layout

drawing: mlvo_layout.Drawing = mlvo_layout.draw("digraph { a -> b -> c; a -> c }", reduce=True, time_limit=60)
assert drawing.format == "svg" and drawing.text.count('class="edge"') == 2
assert mlvo_layout.draw(b"graph { a }", "plain").data.startswith(b"graph 1 ")
assert mlvo_layout.draw(graph="graph { a }", format=None, path=Path("a.pdf")).data == Path("a.pdf").read_bytes()

graph = nx.MultiDiGraph([(1, "two", {"weight": 2, "payload": object()}), (1, (3,), {})], rankdir="LR")
assert ">two<" in mlvo_layout.draw(graph).text
placed: mlvo_layout.Layout = mlvo_layout.layout(graph, effort="exact")
assert placed.positions[1][0] < placed.positions["two"][0] and len(placed.routes[1, "two", 0]) > 1
assert (placed.value, placed.lower_bound, placed.optimal, placed.crossings) == (1, 1, True, 0)

ordering: mlvo_layout.Ordering[str] = mlvo_layout.order(
    levels=[["a", "b"], ["x", "y"]], edges=[("a", "y", 2.0), ("b", "x")], pins={"a": 0}, seed=1
)
assert ordering.levels == [["a", "b"], ["y", "x"]] and ordering.columns == {"a": 0, "b": 1, "x": 1, "y": 0}
assert (ordering.value, ordering.lower_bound, ordering.optimal) == (0, 0, True)

try:
    mlvo_layout.draw("digraph {\n  a -- b\n}")
except mlvo_layout.Error as error:
    assert (error.line, error.column) == (2, 5) and "--" in error.cause
else:
    raise AssertionError("no error")
with warnings.catch_warnings(record=True) as caught:
    mlvo_layout.draw("digraph { a [color=nope] }")
assert [warning.category for warning in caught] == [mlvo_layout.LayoutWarning]

assert subprocess.check_output([mlvo_layout.executable(), "-V"]).startswith(b"mlvo-layout ")
with mlvo_layout.use_as_dot():
    assert b"mlvo-layout" in subprocess.check_output(["dot", "-Tsvg"], input=b"graph { a }")
print("passed")

"""Positions and routes for a networkx graph."""

import json
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _dot
from ._command import Option, run

Point = tuple[float, float]

_STEPS_PER_CURVE = 8


@dataclass(frozen=True)
class Layout:
    """Lengths are in points, and y grows upwards."""

    positions: dict[Any, Point] = field(repr=False)
    """The centre of each node: the `pos` of `networkx.draw`."""
    routes: dict[tuple[Any, ...], list[Point]] = field(repr=False)
    """For each edge that is drawn, as `graph.edges` lists it, points along its line from tail to head."""
    value: float
    """The cost of the ordering."""
    lower_bound: float
    """No ordering of these levels on a grid of this width costs less."""
    optimal: bool
    crossings: int


def layout(graph: _dot.NetworkxGraph, **options: Option) -> Layout:
    """Lays out a networkx graph, with room for each node's label."""
    if not isinstance(graph, _dot.NetworkxGraph):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    source = _dot.encoded(_dot.from_networkx(graph))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "report.json")
        placed = json.loads(run(["--format=json0", f"--report={file}"], options, source, has_lines=False))
        report = json.loads(file.read_bytes())

    def places(kind: str, keys: list[Any]) -> list[tuple[Any, str]]:
        return [(keys[int(entry[_dot.INDEX])], entry["pos"]) for entry in placed.get(kind, []) if "pos" in entry]

    return Layout(
        positions={node: _point(place) for node, place in places("objects", list(graph.nodes))},
        routes={edge: _route(place) for edge, place in places("edges", list(graph.edges))},
        value=float(report["value"]),
        lower_bound=float(report["lower_bound"]),
        optimal=report["optimal"],
        crossings=report["crossings"],
    )


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return float(x), float(y)


def _route(spline: str) -> list[Point]:
    """Reads Graphviz's form: the tips of the arrows after `s,` and `e,`, then cubic Bézier curves."""
    words = spline.split()
    start, end = ([_point(word) for word in words if word[0] == mark] for mark in "se")
    controls = [complex(*_point(word)) for word in words if word[0] not in "se"]
    line = controls[:1]
    for a, b, c, d in zip(controls[::3], controls[1::3], controls[2::3], controls[3::3]):
        for t in (step / _STEPS_PER_CURVE for step in range(1, _STEPS_PER_CURVE + 1)):
            line.append((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d)
    return [*start, *((point.real, point.imag) for point in line), *end]

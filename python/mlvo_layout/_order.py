"""Orders the levels of a graph without drawing it."""

import json
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ._command import Error, Option, run
from ._dot import unique_names

Node = TypeVar("Node", bound=Hashable)


@dataclass(frozen=True)
class Ordering(Generic[Node]):
    """The result of `order`."""

    levels: list[list[Node]]
    """The nodes of each level, from left to right."""
    columns: dict[Node, int]
    """Counted from 0. A level may have empty columns between its nodes."""
    value: float
    """The cost of these columns."""
    lower_bound: float
    """No ordering of these levels on a grid of this width costs less."""
    optimal: bool


def order(
    levels: Iterable[Iterable[Node]],
    edges: Iterable[tuple[Node, Node] | tuple[Node, Node, float]],
    *,
    pins: Mapping[Node, int] | None = None,
    **options: Option,
) -> Ordering[Node]:
    """Gives each node a column, so that the weighted squares of the edges' column differences add up to the least.

    An edge is two nodes and an optional weight. `pins` fixes the columns of some nodes.
    """
    rows = [list(level) for level in levels]
    nodes = [node for row in rows for node in row]
    names = dict(zip(nodes, unique_names(nodes)))
    if len(names) < len(nodes):
        raise Error(f"{Counter(nodes).most_common(1)[0][0]!r} is listed more than once")

    def name(node: Node) -> str:
        if node not in names:
            raise Error(f"{node!r} is on no level")
        return names[node]

    def edge(tail: Any, head: Any, weight: Any = 1) -> dict[str, object]:
        if not math.isfinite(weight):
            raise Error(f"the edge from {tail!r} to {head!r} has the weight {weight}")
        return {"tail": name(tail), "head": name(head), "weight": float(weight)}

    pinned = {name(node): {"pin": float(column)} for node, column in (pins or {}).items()}
    source = {
        "nodes": [
            {"name": names[node], "level": level, **pinned.get(names[node], {})}
            for level, row in enumerate(rows)
            for node in row
        ],
        "edges": [edge(*parts) for parts in edges],
    }
    result = json.loads(run(["order", "--format=json"], options, json.dumps(source).encode(), has_lines=False))
    by_name = {entry["name"]: entry["column"] for entry in result["nodes"]}
    columns = {node: by_name[names[node]] for node in nodes}
    return Ordering(
        levels=[sorted(row, key=columns.__getitem__) for row in rows],
        columns=columns,
        value=float(result["value"]),
        lower_bound=float(result["lower_bound"]),
        optimal=result["optimal"],
    )

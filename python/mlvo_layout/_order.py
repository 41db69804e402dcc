"""Orders the levels of a graph without drawing it."""

import json
import warnings
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, SupportsFloat, TypeVar

from ._command import Error, LayoutWarning, Option, run
from ._dot import NetworkxGraph, number, unique_names

Node = TypeVar("Node", bound=Hashable)
Weight = SupportsFloat | Mapping[str, Any]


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
    edges: Iterable[tuple[Node, Node] | tuple[Node, Node, Weight]] | NetworkxGraph,
    *,
    pins: Mapping[Node, int] | None = None,
    **options: Option,
) -> Ordering[Node]:
    """Gives each node a column, so that the weighted squares of the edges' column differences add up to the least.

    An edge is two nodes and an optional weight, or its data as networkx gives it. `pins` fixes the columns of some nodes.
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
        weight = weight.get("weight", 1) if isinstance(weight, Mapping) else weight
        weight = number(weight, f"the edge from {tail!r} to {head!r} has the weight")
        return {"tail": name(tail), "head": name(head), "weight": weight}

    pinned = {name(node): {"pin": number(column, f"{node!r} has the pin")} for node, column in (pins or {}).items()}
    source = {
        "nodes": [
            {"name": names[node], "level": level, **pinned.get(names[node], {})}
            for level, row in enumerate(rows)
            for node in row
        ],
        "edges": [edge(*parts) for parts in _without_keys(edges)],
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


def _without_keys(edges: Any) -> list[tuple[Any, ...]]:
    """Two nodes and perhaps a weight for each edge. networkx lists a multigraph's edges with their keys."""
    if isinstance(edges, NetworkxGraph):
        return list(edges.edges(data=True))
    if isinstance(edges, Mapping):
        # `graph.edges` is a mapping too, and leaves the keys out when it is called.
        edges = edges() if callable(edges) else ((*_parts(ends)[:2], weight) for ends, weight in edges.items())
    has_keys = getattr(edges, "keys", None) is True
    listed = [(*parts[:2], *parts[3:]) if has_keys else parts for parts in map(_parts, edges)]
    for parts in listed:
        if len(parts) not in (2, 3):
            raise Error(f"the edge {parts!r} is not two nodes and an optional weight")
    if _look_like_keys(listed):
        message = "the weights look like the keys of a multigraph's edges; pass graph.edges itself, or write 0.0 for 0"
        warnings.warn(message, LayoutWarning, stacklevel=3)
    return listed


def _parts(edge: Any) -> tuple[Any, ...]:
    return tuple(edge) if isinstance(edge, Iterable) else (edge,)


def _look_like_keys(edges: list[tuple[Any, ...]]) -> bool:
    """Whether the edges between any two nodes are numbered from 0."""
    if not edges or any(len(edge) != 3 or type(edge[2]) is not int for edge in edges):
        return False
    keys = defaultdict(list)
    for tail, head, key in edges:
        keys[tail, head].append(key)
    return all(found == list(range(len(found))) for found in keys.values())

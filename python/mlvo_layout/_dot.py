"""Turns the graphs of other packages into DOT. None of those packages is imported."""

import math
import numbers
import os
import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any, Protocol, runtime_checkable

from ._command import Error


@runtime_checkable
class GraphvizGraph(Protocol):
    @property
    def source(self) -> str: ...


@runtime_checkable
class PydotGraph(Protocol):
    def to_string(self) -> str: ...


@runtime_checkable
class NetworkxGraph(Protocol):
    @property
    def graph(self) -> Any: ...
    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


# Numbers each node and edge of a networkx graph, to find it again in the output.
INDEX = "_index"

# Data under other names may be any object, since most of it is not meant for us.
_ATTRIBUTES = frozenset(
    ["color", "constraint", "fillcolor", "fontcolor", "fontname", "fontsize", "group", "height", "image", "minlen"]
    + ["nodesep", "penwidth", "rankdir", "ranksep", "shape", "style", "width"]
)


def number(value: Any, what: str) -> float:
    """Any finite number, also in a text. `what` is its place in a message, as in "the edge has the weight"."""
    try:
        if math.isfinite(converted := float(value)):
            return converted
    except (TypeError, ValueError, OverflowError):
        pass
    raise Error(f"{what} {value!r}, which is no finite number")


def encoded(text: str) -> bytes:
    """With a byte-order mark, which overrules a `charset` in the text."""
    return text.encode("utf-8-sig")


def unique_names(nodes: Iterable[Hashable]) -> list[str]:
    """The text of each node, numbered if any two look alike, as 1 and "1" do."""
    names = [str(node) for node in nodes]
    return names if len(set(names)) == len(names) else [f"{name} #{index}" for index, name in enumerate(names)]


def from_networkx(graph: NetworkxGraph) -> str:
    """Data that is text or a number becomes DOT attributes, and a node's label is its text."""
    names = {node: _quoted(name.replace("\\", "\\\\")) for node, name in zip(graph.nodes, unique_names(graph.nodes))}
    keyword, operator = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    defaults = {kind: data for kind in ("graph", "node", "edge") if isinstance(data := graph.graph.get(kind), Mapping)}
    statements = [f"{kind} {_attributes(data, 'the graph')}" for kind, data in [("graph", graph.graph), *defaults.items()]]
    for index, (node, data) in enumerate(graph.nodes(data=True)):
        label = defaults.get("node", {}).get("label", str(node).replace("\\", "\\\\").replace("&", "&amp;"))
        own = {name: value for name, value in data.items() if value is not None}
        statements.append(names[node] + " " + _attributes({"label": label, **own, INDEX: index}, f"the node {node!r}"))
    for index, (tail, head, data) in enumerate(graph.edges(data=True)):
        attributes = _attributes({**data, INDEX: index}, f"the edge from {tail!r} to {head!r}", is_edge=True)
        statements.append(f"{names[tail]} {operator} {names[head]} {attributes}")
    return "\n".join([keyword + " {", *statements, "}"])


def _attributes(data: Mapping[Any, Any], owner: str, *, is_edge: bool = False) -> str:
    def text(name: str, value: object) -> str | None:
        if is_edge and name == "weight":
            return repr(number(value, f"{owner} has the weight"))
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, str | numbers.Integral) or name.endswith("label"):
            return str(value)
        if isinstance(value, numbers.Real | Decimal):
            return repr(float(value))
        if name in _ATTRIBUTES or name.startswith("mlvo_"):
            raise Error(f"{owner} has the {name} {value!r}, which is neither text nor a number")
        return None

    texts = ((str(name), text(str(name), value)) for name, value in data.items() if value is not None)
    return "[" + ", ".join(f"{_quoted(name)}={_quoted(value)}" for name, value in texts if value is not None) + "]"


def _quoted(text: str) -> str:
    """Escapes such as `\\l` stay, but no backslash can join a quote or a line's end."""
    safe = re.sub(r'\\[^"\r\n]|(\\)', lambda match: "\\\\" if match[1] else match[0], text)
    return '"' + safe.replace('"', '\\"') + '"'

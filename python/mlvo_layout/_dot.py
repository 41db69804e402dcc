"""Turns the graphs of other packages into DOT. None of those packages is imported."""

import numbers
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Protocol, runtime_checkable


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
    statements = [f"{kind} {_attributes(data)}" for kind, data in [("graph", graph.graph), *defaults.items()]]
    for index, (node, data) in enumerate(graph.nodes(data=True)):
        label = defaults.get("node", {}).get("label", str(node).replace("\\", "\\\\").replace("&", "&amp;"))
        statements.append(f"{names[node]} {_attributes({'label': label, **data, INDEX: index})}")
    for index, (tail, head, data) in enumerate(graph.edges(data=True)):
        statements.append(f"{names[tail]} {operator} {names[head]} {_attributes({**data, INDEX: index})}")
    return "\n".join([keyword + " {", *statements, "}"])


def _attributes(data: Mapping[Any, Any]) -> str:
    simple = ((name, value) for name, value in data.items() if isinstance(value, str | numbers.Real))
    return "[" + ", ".join(f"{_quoted(str(name))}={_quoted(str(value))}" for name, value in simple) + "]"


def _quoted(text: str) -> str:
    """Escapes such as `\\l` stay, but no backslash can join a quote or a line's end."""
    safe = re.sub(r'\\[^"\r\n]|(\\)', lambda match: "\\\\" if match[1] else match[0], text)
    return '"' + safe.replace('"', '\\"') + '"'

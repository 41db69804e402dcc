"""Draws a graph in any format of the command."""

import html
import os
from dataclasses import dataclass, field
from pathlib import Path

from . import _dot
from ._command import Option, run

_IMAGE_TYPES = {"png": "image/png", "jpg": "image/jpeg", "jpeg": "image/jpeg", "gif": "image/gif"}


@dataclass(frozen=True)
class Drawing:
    """The contents of a file. Jupyter shows it if it is SVG, HTML, PNG, JPEG or GIF."""

    format: str
    data: bytes = field(repr=False)

    @property
    def text(self) -> str:
        """The contents, for a format that is text."""
        return self.data.decode()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str | bytes]:
        kind = self.format.lower().partition(":")[0]
        if kind in ("svg", "svg_inline"):
            return {"image/svg+xml": self.text}
        if kind == "html":
            # In a frame, since the page takes a whole window with its keys and styles.
            return {"text/html": f'<iframe srcdoc="{html.escape(self.text)}" width="100%" height="600"></iframe>'}
        return {_IMAGE_TYPES[kind]: self.data} if kind in _IMAGE_TYPES else {}


def draw(
    graph: str | bytes | _dot.GraphvizGraph | _dot.PydotGraph | _dot.NetworkxGraph,
    format: str | None = None,
    *,
    path: str | os.PathLike[str] | None = None,
    **options: Option,
) -> Drawing:
    """Draws DOT text, or a graph of `graphviz`, `pydot` or `networkx`, and writes it to `path` if that is given.

    `format` is a name for the command's `-T`. It defaults to the extension of `path`, or else to SVG.
    """
    format = format or Path(path or "").suffix[1:] or "svg"
    has_lines = not isinstance(graph, _dot.NetworkxGraph)
    drawing = Drawing(format, run([f"--format={format}"], options, _source(graph), has_lines=has_lines))
    if path is not None:
        Path(path).write_bytes(drawing.data)
    return drawing


def _source(graph: object) -> bytes:
    if isinstance(graph, bytes):
        return graph
    if isinstance(graph, str):
        return _dot.encoded(graph.removeprefix("\ufeff"))
    if isinstance(graph, _dot.NetworkxGraph):
        return _dot.encoded(_dot.from_networkx(graph))
    if isinstance(graph, _dot.GraphvizGraph):
        return _dot.encoded(graph.source)
    if isinstance(graph, _dot.PydotGraph):
        return _dot.encoded(graph.to_string())
    raise TypeError(f"expected DOT text or a graph of graphviz, pydot or networkx, not {type(graph).__name__}")

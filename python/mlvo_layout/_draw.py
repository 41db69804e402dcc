"""Draws a graph in any format of the command."""

import html
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from . import _dot
from ._command import Option, run

_IMAGE_TYPES = {"png": "image/png", "jpg": "image/jpeg", "jpeg": "image/jpeg", "gif": "image/gif"}
_EXTENSIONS = {"json": "json0", "map": "cmapx"}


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
    As with the command's `-o`, a second graph of the text may go to a second file.
    """
    source, has_lines = _source(graph), not isinstance(graph, _dot.NetworkxGraph)
    flags = [f"--format={format}"] if format else []
    if path is None:
        return Drawing(format or "svg", run(flags, options, source, has_lines=has_lines))
    file = Path(path)
    # Not straight to `path`: on Ctrl-C the command writes its best so far, where we must raise and leave the file.
    with tempfile.TemporaryDirectory() as folder:
        first = Path(folder, file.name)
        run([*flags, f"--output={first}"], options, source, has_lines=has_lines, scratch=folder)
        data = first.read_bytes()
        for written in Path(folder).iterdir():
            file.with_name(written.name).write_bytes(written.read_bytes())
    extension = file.suffix[1:].lower()
    # An extension that names no format gets SVG.
    implied = "svg" if data.startswith(b"<?xml") else _EXTENSIONS.get(extension, extension)
    return Drawing(format or implied, data)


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

"""Draws layered graphs with edges as vertical as possible, without Graphviz.

Each function runs the `mlvo-layout` command that is installed with this package. Its keyword options are the
command's flags: `time_limit=5` is `--time-limit 5`.
"""

from ._command import Error, LayoutWarning, executable
from ._draw import Drawing, draw
from ._layout import Layout, layout
from ._order import Ordering, order
from ._stand_in import use_as_dot

__all__ = [
    "Drawing",
    "Error",
    "Layout",
    "LayoutWarning",
    "Ordering",
    "draw",
    "executable",
    "layout",
    "order",
    "use_as_dot",
]

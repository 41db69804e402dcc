import os
import shutil
from pathlib import Path

import graphviz
import pydot
from diagrams import Diagram
from diagrams.onprem.database import PostgreSQL
from diagrams.onprem.network import Nginx

from mlvo_layout import use_as_dot


def test_graphviz_and_pydot_draw_through_us_until_the_block_ends():
    before = os.environ["PATH"], shutil.which("dot")
    with use_as_dot():
        assert "mlvo-layout" in graphviz.Source("digraph { a -> b }").pipe(format="svg", encoding="utf-8")
        assert Path(graphviz.Source("digraph { a }").render("graph", format="png")).read_bytes().startswith(b"\x89PNG")
        assert b"mlvo-layout" in pydot.Dot().create_svg()
    assert (os.environ["PATH"], shutil.which("dot")) == before


def test_diagrams_has_its_icons():
    with use_as_dot(), Diagram("Shop", show=False, outformat=["svg", "png"]):
        Nginx("web") >> PostgreSQL("orders")
    svg = Path("shop.svg").read_text("utf-8")
    assert "mlvo-layout" in svg and ">orders<" in svg and svg.count("<image") == 2
    assert Path("shop.png").read_bytes().startswith(b"\x89PNG")

import base64
import contextlib
import os
import pickle
import re
import signal
import subprocess
import sys
import time
import xml.etree.ElementTree as ET
from pathlib import Path

import graphviz
import networkx as nx
import pydot
import pytest
from IPython.core.formatters import DisplayFormatter

import mlvo_layout
from mlvo_layout import draw

EXAMPLES = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8"), re.DOTALL)


def texts(svg):
    return [text.text for text in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_every_kind_of_graph_is_drawn():
    built = graphviz.Digraph()
    built.edge("größe", "b")
    latin = "digraph { charset=latin1; größe -> b }"
    [parsed] = pydot.graph_from_dot_data('digraph { "größe" -> b }')
    for graph in (latin, latin.encode("latin1"), built, graphviz.Source(latin), parsed, nx.DiGraph([("größe", "b")])):
        assert texts(draw(graph).text) == ["größe", "b"]
    with pytest.raises(TypeError, match="not list"):
        draw([])


def test_the_text_of_a_networkx_node_stays_text():
    nodes = ['say "hi"', "C:\\new\\", '\\"', "<b>&amp;</b>", "node", (1, 2), 1, "1"]
    assert texts(draw(nx.path_graph(nodes)).text) == [str(node) for node in nodes]
    graph = nx.DiGraph()
    graph.add_node("a", label='one\\ntwo\\" \\', payload=object())
    assert texts(draw(graph).text) == ["one", 'two\\" \\']


@pytest.mark.parametrize(
    ("extension", "start"),
    [("png", b"\x89PNG"), ("jpg", b"\xff\xd8"), ("pdf", b"%PDF"), ("ps", b"%!PS"), ("html", b"<!doctype html")],
)
def test_the_path_gives_the_format(extension, start):
    path = Path(f"out.{extension}")
    drawing = draw("digraph { a }", path=path)
    assert drawing.data.startswith(start) and drawing.data == path.read_bytes()


@pytest.mark.filterwarnings("ignore::mlvo_layout.LayoutWarning")
@pytest.mark.parametrize(
    ("name", "kind"),
    [("a.map", "cmapx"), ("a.JSON", "json0"), ("a.svg", "svg"), ("a.png", "png"), ("a.gv", "gv"), ("a.txt", "svg"), ("a", "svg")],
)
def test_a_path_gets_the_files_of_the_command(name, kind):
    def files(folder):
        return {file.name: file.read_bytes() for file in Path(folder).iterdir()}

    source = "digraph { a [URL=x] } digraph { b }"
    for folder in ("command", "python"):
        os.mkdir(folder)
    subprocess.run([mlvo_layout.executable(), "-o", f"command/{name}"], input=source.encode(), check=True)
    drawing = draw(source, path=f"python/{name}")
    assert files("python") == files("command")
    assert (drawing.format, drawing.data) == (kind, files("command")[name])


def test_options_are_the_flags():
    source = "digraph { mlvo_reduce=true; a -> b -> c; a -> c }"
    edges = [draw(source, "plain", reduce=reduce, time_limit=9.5).text.count("edge ") for reduce in (None, True, False)]
    assert edges == [2, 2, 3]
    for options, cause in [({"effrot": "fast"}, "--effrot"), ({"effort": "most"}, "most"), ({"format": "doc"}, "doc")]:
        with pytest.raises(mlvo_layout.Error, match=cause):
            draw(source, **options)


def test_jupyter_shows_a_drawing():
    def shown(kind):
        return DisplayFormatter().format(draw("digraph { a }", kind))[0]

    assert texts(shown("svg")["image/svg+xml"]) == ["a"]
    png = shown("png")["image/png"]
    assert (base64.b64decode(png) if isinstance(png, str) else png).startswith(b"\x89PNG")
    assert shown("html")["text/html"].startswith('<iframe srcdoc="&lt;!doctype')
    assert list(shown("pdf")) == ["text/plain"]


def test_an_error_has_its_line_and_cause_and_leaves_the_file():
    Path("old.svg").write_text("old")
    with pytest.raises(mlvo_layout.Error, match="^line 2: `--` in a digraph") as raised:
        draw("digraph {\n  a -- b\n}", path="old.svg")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.line, error.column, error.cause[:4], str(error)) == (2, 5, "`--`", str(raised.value))
    assert Path("old.svg").read_text() == "old"


def test_a_warning_names_the_line_and_the_caller():
    with pytest.warns(mlvo_layout.LayoutWarning, match="^line 2: .*blurple") as caught:
        assert texts(draw("digraph {\n a [color=blurple] }").text) == ["a"]
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.skipif(sys.platform != "linux", reason="finds the command through /proc")
@pytest.mark.parametrize("whole_group", [True, False], ids=["terminal", "python alone"])
def test_ctrl_c_raises_and_ends_the_command(whole_group):
    program = """
import signal, mlvo_layout
signal.signal(signal.SIGINT, signal.default_int_handler)
edges = " ".join(f"a{n % 61} -> b{n * n % 67}" for n in range(200))
try:
    mlvo_layout.draw("digraph {" + edges + "}", path="out.svg", effort="exact", time_limit=60)
except KeyboardInterrupt:
    print("interrupted")
"""

    def runs_in(group):
        for status in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                if re.search(rf"\(mlvo-layout\) [^Z] \d+ {group} ", status.read_text()):
                    return True
        return False

    def wait_until(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.1)

    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, start_new_session=True) as python:
        wait_until(lambda: runs_in(python.pid))
        time.sleep(0.5)
        (os.killpg if whole_group else os.kill)(python.pid, signal.SIGINT)
        assert python.communicate(timeout=30)[0] == b"interrupted\n"
    wait_until(lambda: not runs_in(python.pid))
    assert not Path("out.svg").exists()


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_examples_of_the_manual_run(example):
    done = subprocess.run([sys.executable, "-c", example], capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "LayoutWarning" not in done.stderr, done.stderr


def test_the_manual_has_examples():
    assert len(EXAMPLES) >= 5

"""Runs Graphviz's dot or $MLVO under that name, and reads from the output what a user would see."""

import functools
import itertools
import json
import math
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from PIL import ImageColor

SVG = "{http://www.w3.org/2000/svg}"
XLINK = "{http://www.w3.org/1999/xlink}"
THEIRS = shutil.which("dot") or "dot"
OURS = os.environ["MLVO"]
FIGURES = ("ellipse", "polygon", "polyline", "path")

Point = tuple[float, float]


@functools.cache
def run(program: str, source: bytes, *flags: str, folder: Path | None = None) -> subprocess.CompletedProcess[bytes]:
    executable = os.path.abspath(program)
    return subprocess.run(
        ["dot", *flags], executable=executable, input=source, cwd=folder, capture_output=True, check=False
    )


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(r"-?[\d.]+(?:e-?\d+)?", text)]


def points(text: str) -> list[Point]:
    found = numbers(text)
    return list(zip(found[::2], found[1::2], strict=True))


def kind(element: Element) -> str:
    return str(element.tag).removeprefix(SVG)


def parts(svg: Element) -> dict[str, list[Element]]:
    """The graph, and each cluster, node and edge by its title, with the elements that belong to it."""
    graph = next(svg.iter(f"{SVG}g"))
    found = {"graph": [graph]}
    for child in graph:
        if kind(child) == "g" and child.get("class"):
            title = re.sub(r":[^-]*", "", child.findtext(f"{SVG}title", ""))
            found.setdefault(title, []).extend(child.iter())
        else:
            found["graph"].extend(child.iter())
    return found


@dataclass
class Drawing:
    text: str
    svg: Element
    placed: dict[str, dict[str, str]]
    messages: str

    @staticmethod
    def of(program: str, source: str, folder: Path) -> "Drawing":
        drawn, listed = (run(program, source.encode(), f"-T{name}", folder=folder) for name in ("svg", "json0"))
        assert listed.stdout, f"{program} fails on {source}: {listed.stderr!r}"
        graph = json.loads(listed.stdout)
        placed = {"graph": graph} | {item["name"]: item for item in graph["objects"]}
        for edge in graph.get("edges", []):
            placed.setdefault("->".join(graph["objects"][edge[end]]["name"] for end in ("tail", "head")), edge)
        text = drawn.stdout.decode()
        # dot 2.43 writes a file of several pages as several documents.
        return Drawing(text, ElementTree.fromstring(text[: text.index("</svg>") + 6]), placed, drawn.stderr.decode())

    def colour(self, element: Element, name: str, default: str) -> object:
        text = element.get(name, default)
        if text in ("none", "transparent") or float(element.get(f"{name}-opacity", 1)) == 0:
            return None
        if not text.startswith("url("):
            # dot passes a whole list on where it takes only one colour, and viewers then show none.
            return ImageColor.getrgb(text.split(":")[0]), round(float(element.get(f"{name}-opacity", 1)), 1)
        [gradient] = self.svg.iterfind(f".//*[@id='{text[5:-1]}']")
        stops = [stop.get("stop-color") or re.split("[:;]", stop.attrib["style"])[1] for stop in gradient]
        x1, y1, x2, y2 = (float(gradient.get(name, 0)) for name in ("x1", "y1", "x2", "y2"))
        heading = round(math.degrees(math.atan2(y2 - y1, x2 - x1)) / 90)
        return kind(gradient), tuple(map(ImageColor.getrgb, stops)), heading

    def looks(self) -> dict[str, object]:
        """What does not depend on the layout, and so should be the same in both programs."""
        found: dict[str, object] = {
            "comments": re.findall(r"<!-- (note) -->", self.text),
            "style sheet": re.findall(r'<\?xml-stylesheet href="([^"]*)"', self.text),
            "layers": [layer for layer, _ in itertools.groupby(re.findall(r'class="(node|edge)', self.text))],
            "turned": "rotate(-90)" in self.text,
        }
        for title, elements in parts(self.svg).items():
            figures = [element for element in elements if kind(element) in FIGURES]
            lines = [figure for figure in figures if self.colour(figure, "stroke", "none")]
            lines = [figure for figure in lines if float(figure.get("stroke-width", 1)) not in (0, 0.5)]
            texts = [element for element in elements if kind(element) == "text"]
            links = [element for element in elements if kind(element) == "a"]
            found |= {
                f"{title} is there": True,
                f"{title} fills": {self.colour(figure, "fill", "black") for figure in figures} - {None},
                f"{title} strokes": {self.colour(line, "stroke", "none") for line in lines},
                f"{title} widths": {float(line.get("stroke-width", 1)) for line in lines},
                f"{title} dashes": {line.get("stroke-dasharray") for line in lines},
                f"{title} closed figures": sorted(kind(line) for line in lines if kind(line) in FIGURES[:2]),
                f"{title} open lines": any(kind(line) == "polyline" for line in lines),
                f"{title} curves": any(kind(line) == "path" for line in lines),
                f"{title} images": sum(kind(element) in ("image", "use") for element in elements) > 0,
                f"{title} texts": sorted(text.text or "" for text in texts),
                f"{title} fonts": sorted((text.text or "", *self.font(text)) for text in texts),
                f"{title} links": sorted(self.link(link) for link in links if len(link)),
                f"{title} id": re.sub(r"\d+$", "", elements[0].get("id", "")),
                f"{title} class": elements[0].get("class"),
            }
        return found

    def font(self, text: Element) -> tuple[object, ...]:
        generic = text.attrib["font-family"].rsplit(",", 1)[-1].lower()
        style = (text.get("font-weight", ""), text.get("font-style", "").replace("oblique", "italic"))
        return generic, *style, float(text.attrib["font-size"]), str(self.colour(text, "fill", "black"))

    @staticmethod
    def link(link: Element) -> tuple[str, ...]:
        around = "".join(text.text or "" for text in link.iter(f"{SVG}text"))
        # Where the label serves as the tooltip, dot leaves its line ends unread.
        tooltip = re.sub(r"\\[nlr]", "\n", link.get(f"{XLINK}title", ""))
        return around, link.get(f"{XLINK}href", ""), tooltip, link.get("target", "")

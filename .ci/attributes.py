"""Goes through Graphviz's attribute reference: where setting one changes dot's output, it must change
ours in the same way or give a warning. Also holds the rules for the page's size against dot's."""

import html
import itertools
import math
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from drawings import OURS, THEIRS, Drawing, Point, kind, numbers, parts, points, run
from PIL import Image
from shapely import Polygon  # type: ignore[import-untyped]

REFERENCE = Path("/usr/share/doc/graphviz/html/info/attrs.html")
# Those that came after the installed reference.
NEWER = [("class", "GCNE", "string"), ("TBbalance", "G", "string"), ("cluster", "S", "bool")]

# A letter stands for the attributes of the graph, a cluster, a subgraph, the node a and the edge a -> b.
SOURCE = """digraph G {{ fontname=Courier; node [fontname=Courier]; edge [fontname=Courier]
    a [label="one\\lsecond line", shape=box, {N}]; a -> b [label=e, headlabel=h, taillabel=t, {E}]; a -> c
    subgraph cluster_k {{ graph [label=k, {C}]; m [width=2] }}
    subgraph s {{ graph [{S}]; c; d }}
    b -> m; graph [label=caption, {G}]; {more} }}"""

BY_TYPE = {
    "bool": ["true", "false", "none"],
    "double": ["2.5"],
    "int": ["3"],
    "color": ["red", "#00ff0080", "0.5 1 1", "/blues9/7", "rebeccapurple", "x11gray"],
    "colorList": ["red:blue"],
    "escString": ["x\\G.html"],
    "lblString": ["new &amp; \\G", "two\\nlines"],
    "point": ["1,2"],
    "arrowType": ["none", "odot", "empty", "inv", "diamond", "obox", "dotodot"],
    "portPos": ["e", "w"],
}
VALUES = {
    "_background": ["c 3 -red p 3 0 0 9 9 0 9"],
    "charset": ["latin1"],
    "clusterrank": ["none", "global"],
    "colorscheme": ["blues9"],
    "comment": ["note"],
    "dir": ["back", "both", "none"],
    "distortion": ["0.5", "-0.5"],
    "dpi": ["144"],
    "fixedsize": ["true", "shape"],
    "fontname": ["Helvetica", "Times-Bold", "Courier-Oblique"],
    "fontnames": ["ps"],
    "fontsize": ["30"],
    "gradientangle": ["90", "180"],
    "image": ["icon.png"],
    "imagepath": ["below"],
    "imagepos": ["tl", "br"],
    "imagescale": ["true", "width", "both"],
    "labelangle": ["70", "-70"],
    "labeldistance": ["5"],
    "labelfontname": ["Helvetica"],
    "labelfontsize": ["30"],
    "labeljust": ["l", "r"],
    "labelloc": ["t", "b"],
    "layer": ["y"],
    "layers": ["x:y"],
    "layerselect": ["x"],
    "layout": ["dot", "neato"],
    "lhead": ["cluster_b"],
    "ltail": ["cluster_a"],
    "margin C": ["30"],
    "ordering": ["out"],
    "orientation G": ["landscape"],
    "orientation N": ["30"],
    "outputorder": ["edgesfirst", "nodesfirst"],
    "packmode": ["array"],
    "peripheries": ["0", "3"],
    "rank": ["same", "min", "max", "source", "sink"],
    "rankdir": ["LR", "BT", "RL"],
    "ranksep": ["2", "equally"],
    "ratio": ["0.5", "3", "fill", "expand", "compress", "auto"],
    "resolution": ["144"],
    "rotate": ["90", "45"],
    "shape": ["ellipse", "doublecircle", "diamond", "triangle", "house", "record", "Mrecord", "plain", "point"],
    "shapefile": ["icon.png"],
    "sides": ["3", "7"],
    "size": ["1,1", "9,9!"],
    "skew": ["0.5", "-0.5"],
    "splines": ["none", "line", "polyline", "ortho", "curved"],
    "style C": ["filled", "dashed", "dotted", "bold", "rounded", "invis", "striped", "radial"],
    "style E": ["dashed", "dotted", "bold", "invis", "tapered"],
    "style G": ["radial"],
    "style N": ["filled", "dashed", "dotted", "bold", "rounded", "invis", "striped", "radial", "diagonals"],
    "viewport": ["100,100,2"],
    # dot takes \G for the root here, though its reference says the cluster.
    "tooltip C": ["tip"],
    "weight": ["20"],
    "TBbalance": ["min"],
}
# What else an attribute needs to have an effect.
GRADIENT = 'style=filled, fillcolor="red:blue"'
ICON = 'image="icon.png", width=3, height=2'
SETTING = {
    "arrowtail": {"E": "dir=both"},
    "colorscheme": {"G": "fontcolor=3", "C": "color=3", "N": "color=3", "E": "color=3"},
    "compound": {"E": "lhead=cluster_b", "more": "subgraph cluster_b { margin=40; b }"},
    "concentrate": {"more": "c -> d; c -> d"},
    "constraint": {"more": "b -> n -> m"},
    "distortion": {"N": "shape=polygon"},
    "fillcolor": {"C": "style=filled", "N": "style=filled"},
    "gradientangle": {"G": 'bgcolor="red:blue"', "C": GRADIENT, "N": GRADIENT},
    "group": {"more": "c [group=x]; b -> n; a -> d"},
    "imagepath": {"N": 'image="hidden.png"'},
    "imagepos": {"N": ICON},
    "imagescale": {"N": ICON},
    "labelangle": {"E": "labeldistance=3", "G": "ranksep=2, nodesep=2"},
    "labeldistance": {"G": "ranksep=2, nodesep=2"},
    "labelloc N": {"N": "height=2"},
    "lhead": {"G": "compound=true", "more": "subgraph cluster_b { margin=40; b }"},
    "ltail": {"G": "compound=true", "more": "subgraph cluster_a { margin=40; a }"},
    "newrank": {"more": "subgraph cluster_o { o } { rank=same; o; m }"},
    "nojustify N": {"N": "width=3"},
    "ordering": {"more": "a -> d; b -> n; d -> n"},
    "rank": {"more": "z -> y -> d; a -> y -> x -> w"},
    "ranksep": {"more": "b -> n; n [height=3]"},
    "ratio": {"G": 'size="12,9"'},
    "samplepoints": {"N": "shape=ellipse, URL=u"},
    "samehead": {"more": "p -> b [samehead=x]; q -> b [samehead=x]; p [width=3]"},
    "sametail": {"more": "a -> p [sametail=x]; p [width=3]"},
    "sides": {"N": "shape=polygon"},
    "skew": {"N": "shape=polygon"},
    "splines": {"more": "a -> m"},
    "style G": {"G": 'bgcolor="red:blue"'},
    "weight": {"more": "a -> p -> q -> r; b -> r; b -> n; r -> n"},
}
for name in ("target", "headtarget", "tailtarget", "labeltarget", "edgetarget"):
    SETTING[name] = dict.fromkeys("GCNE", "URL=u")

# What an attribute does to the geometry. Where dot's measure moves, ours must move the same way.
MEASURED = {
    "page": "dpi resolution size pad ratio margin.G",
    "node": "width height fixedsize regular margin.N shape peripheries.N image shapefile fontsize.N",
    "outline": "sides skew distortion orientation.N shape",
    "text": "labelloc.N nojustify.N",
    "image": "imagepos imagescale",
    "caption": "labelloc.G labeljust.G",
    "cluster": "margin.C labelloc.C labeljust.C",
    "evenness": "ranksep=equally",
    "descent": "ranksep=2 minlen rankdir constraint",
    "spacing": "nodesep",
    "levels": "rank newrank weight",
    "order": "ordering",
    "slant": "group",
    "head": "headport headclip",
    "tail": "tailport tailclip",
    "reach": "lhead ltail compound",
    "ends": "samehead sametail",
    "arrow": "arrowsize arrowhead arrowtail dir",
    "bearing": "labelangle labeldistance",
    "bends": "splines",
}
# These steer dot's own search, or ask it for the compactness that ours always aims at.
TUNING = {"mclimit", "nslimit", "nslimit1", "remincross", "searchsize", "ratio=compress"}

# How a finding starts that is no fault of ours, and why.
EXPECTED = {
    ("center", "it changes dot's map"): "dot centres PostScript on letter paper; our paper fits the drawing",
    ("colorscheme", "graph strokes"): "dot 2.43 looks for `transparent` in the scheme, and frames the page in black",
    ("colorscheme", "graph widths"): "that frame",
    ("colorscheme", "graph dashes"): "that frame",
    ("colorscheme", "graph closed figures"): "that frame",
}


def reference() -> Iterator[tuple[str, str, str]]:
    """Each attribute's name, the letters of the objects that take it, and its types."""
    page = REFERENCE.read_text(encoding="latin-1")
    table = page[page.index("<TABLE ALIGN=CENTER>") :].partition("</TABLE>")[0]
    for row in table.split("<TR>")[2:]:
        cells = [html.unescape(re.sub("<[^>]*>", " ", cell)).strip() for cell in re.split("<TD[^>]*>", row)[1:]]
        yield from ((name, cells[1], cells[2]) for name in cells[0].split())


def measures(drawing: Drawing, name: str) -> list[float]:
    def at(title: str, key: str = "pos") -> Point:
        return points(drawing.placed[title][key])[0]

    def minus(one: Point, other: Point) -> list[float]:
        return [one[0] - other[0], one[1] - other[1]]

    def within(title: str) -> list[float]:
        left, low, right, high = numbers(drawing.placed[title]["bb"])
        return minus(at(title, "lp"), ((left + right) / 2, (low + high) / 2))

    def line(title: str = "a->b") -> list[Point]:
        """From tip to tip."""
        words = drawing.placed[title].get("pos", "").split()
        return points(" ".join(sorted(words, key=lambda word: {"s": 0, "e": 2}.get(word[0], 1))))

    def element(title: str, tag: str) -> dict[str, str]:
        return next((found.attrib for found in parts(drawing.svg)[title] if kind(found) == tag), {})

    def size() -> list[float]:
        return [72 * float(drawing.placed["a"][side]) for side in ("width", "height")]

    def outline() -> list[float]:
        corners = points(element("a", "polygon").get("points", ""))
        if not corners:
            return [78, 0, 0]
        shape = Polygon(corners)
        left, top, right, bottom = shape.bounds
        unit = Polygon([((x - left) / (right - left) * 100, (y - top) / (bottom - top) * 100) for x, y in corners])
        upper = unit.intersection(Polygon([(0, 0), (100, 0), (100, 50), (0, 50)]))
        return [unit.area / 100, unit.centroid.y, upper.centroid.x]

    def image() -> list[float]:
        if use := element("a", "use"):
            x, y, *scale = numbers(use["transform"])
            width, height = scale[0] * 30, scale[1] * 15
        else:
            x, y, width, height = (numbers(element("a", "image")[key])[0] for key in ("x", "y", "width", "height"))
        return [*minus((x + width / 2, -y - height / 2), at("a")), width, height]

    def arrows() -> list[float]:
        """At each end, the area of the polygons and how far back their mass lies."""
        drawn = [found for found in parts(drawing.svg)["a->b"] if kind(found) == "polygon"]
        shapes = [Polygon([(x, -y) for x, y in points(polygon.attrib["points"])]) for polygon in drawn]
        found = []
        for tip in line()[0], line()[-1]:
            near = [(shape.area, math.dist(shape.centroid.coords[0], tip)) for shape in shapes]
            near = [(area, distance) for area, distance in near if distance < 20]
            found += [sum(area for area, _ in near), 3 * sum(distance for _, distance in near)]
        return found

    def bearing() -> list[float]:
        *_, base, tip = line()
        (along, aside), label = minus(base, tip), minus(at("a->b", "head_lp"), tip)
        return [math.hypot(*label), (along * label[1] - aside * label[0]) / math.hypot(along, aside)]

    def bends() -> list[float]:
        steps = [minus(*pair) for pair in itertools.pairwise(line("a->m")[:-1])]
        return [100 * (bool(steps) and all(min(map(abs, step)) < 0.1 for step in steps))]

    def levels() -> list[float]:
        heights = {name: at(name)[1] for name, item in drawing.placed.items() if "width" in item}
        pairs = itertools.combinations(sorted(heights), 2)
        return [100 * ((heights[a] > heights[b] + 1) - (heights[b] > heights[a] + 1)) for a, b in pairs]

    def ends() -> list[float]:
        tips = line()[-1] if "p->b" in drawing.placed else line()[0]
        return [100 * (math.dist(tips, line("p->b")[-1] if "p->b" in drawing.placed else line("a->p")[0]) < 1)]

    known: dict[str, Callable[[], list[float]]] = {
        "page": lambda: [numbers(drawing.svg.attrib[side])[0] for side in ("width", "height")],
        "node": size,
        "outline": outline,
        "text": lambda: minus((float(element("a", "text")["x"]), -float(element("a", "text")["y"])), at("a")),
        "image": image,
        "caption": lambda: within("graph"),
        "cluster": lambda: within("cluster_k"),
        "descent": lambda: minus(at("a"), at("b"))[drawing.placed["graph"].get("rankdir") not in ("LR", "RL") :][:1],
        "evenness": lambda: [at("a")[1] - 2 * at("b")[1] + at("n")[1]],
        "spacing": lambda: [abs(at("b")[0] - at("c")[0])],
        "levels": levels,
        "order": lambda: [100 * (at("b")[0] < at("c")[0] < at("d")[0])],
        "slant": lambda: [100 * (abs(at("a")[0] - at("c")[0]) < 1)],
        "head": lambda: minus(line()[-1], at("b")),
        "tail": lambda: minus(line()[0], at("a")),
        "reach": lambda: [line()[-1][1] - at("b")[1], at("a")[1] - line()[0][1]],
        "ends": ends,
        "arrow": arrows,
        "bearing": bearing,
        "bends": bends,
    }
    return known[name]()


def in_other_formats(name: str, sources: list[bytes], folder: Path) -> list[str] | None:
    """For an attribute that leaves dot's SVG alone."""

    def changes(program: str) -> bool:
        before, after = (run(program, source, "-Tcmapx", "-Tps", "-Tpng", folder=folder).stdout for source in sources)
        return before != after

    if not changes(THEIRS):
        return None
    warned = name.encode() in run(OURS, sources[1], "-Tps", folder=folder).stderr
    return [] if warned or changes(OURS) else ["it changes dot's map, PostScript or PNG, and not ours"]


def differences(name: str, place: str, value: str, folder: Path) -> list[str] | None:
    """How our change differs from dot's, or None if dot's output stays as it is."""
    slots = dict.fromkeys(["G", "C", "S", "N", "E", "more"], "") | SETTING.get(f"{name} {place}", SETTING.get(name, {}))
    changed = slots | {place: f'{slots[place]} {name}="{value}"'}
    theirs = [Drawing.of(THEIRS, SOURCE.format(**used), folder) for used in (slots, changed)]
    if theirs[0].text == theirs[1].text:
        return in_other_formats(name, [SOURCE.format(**used).encode() for used in (slots, changed)], folder)
    ours = [Drawing.of(OURS, SOURCE.format(**used), folder) for used in (slots, changed)]
    if name in ours[1].messages or ours[1].text == theirs[1].text or {name, f"{name}={value}"} & TUNING:
        return []

    before, after, mine = theirs[0].looks(), theirs[1].looks(), ours[1].looks()
    moved = [key for key in before | after if before.get(key) != after.get(key)]
    # By default, dot takes turns between nodes and edges in an order of its own.
    moved = [key for key in moved if key != "layers" or name == "outputorder"]
    # An empty group is as good as none.
    unlike = [key for key in moved if (mine.get(key) or None) != (after.get(key) or None)]
    found = [f"{key}: {mine.get(key)}, but dot has {after.get(key)}" for key in unlike]
    spellings = {name, f"{name}.{place}", f"{name}={value}"}
    for measure in (key for key, names in MEASURED.items() if spellings & set(names.split())):
        moved.append(measure)
        for old, new, our_old, our_new in zip(*(measures(drawing, measure) for drawing in theirs + ours), strict=True):
            same_way = 0.5 < (our_new - our_old) / (new - old or 1) < 2
            if abs(new - old) > 4 and abs(our_new - new) > 2 and not same_way:
                found.append(f"{measure}: {our_old:.0f} to {our_new:.0f}, but in dot {old:.0f} to {new:.0f}")
    return found if moved else ["dot's output changes in a way that is not measured here"]


def check_attributes(folder: Path) -> Iterator[tuple[str, list[str]]]:
    (folder / "below").mkdir()
    for file in ("icon.png", "below/hidden.png"):
        Image.new("RGB", (40, 20), "green").save(folder / file)
    attributes = [*reference(), *NEWER]
    assert len(attributes) > 150, "the reference has changed its form"
    for name, places, types in attributes:
        usual = [value for word in types.split() for value in BY_TYPE.get(word, [])] or ["x"]
        for place in places:
            for value in VALUES.get(f"{name} {place}", VALUES.get(name, usual)):
                if (found := differences(name, place, value, folder)) is not None:
                    expected = tuple(start for attribute, start in EXPECTED if attribute == name)
                    yield f"{name}={value} on {place}", [line for line in found if not line.startswith(expected)]


def check_sizes() -> Iterator[tuple[str, list[str]]]:
    """On graphs whose natural size is the same in both programs."""
    graphs = ["a -> { b c d }", "a -> b -> c -> d -> e", "rankdir=LR; a -> b -> c", "a; b"]
    sizes = ["", 'size="10,10"', 'size="10,2"', 'size="1,3"', 'size="7,5!"']
    ratios = ["", "ratio=fill", "ratio=expand", "ratio=1", "ratio=0.3", "ratio=auto"]
    pages = ["", "rotate=90", "dpi=48", 'rotate=90 margin="1,0.5" pad="0.2,0.4"']
    cases = list(itertools.product(sizes, ratios, pages, graphs))
    source = "".join(f"digraph {{ {' '.join(case)} }}\n" for case in cases).encode()

    def read(program: str, flag: str, pattern: str) -> list[list[float]]:
        return [numbers(found) for found in re.findall(pattern, run(program, source, flag).stdout.decode())]

    their_pages, our_pages = (read(program, "-Tsvg", r"<svg width=.*") for program in (THEIRS, OURS))
    their_boxes, our_boxes = (
        dict(zip(cases, read(program, "-Tdot", r'bb="0,0,(.*?)"'), strict=True)) for program in (THEIRS, OURS)
    )
    for case, theirs, ours in zip(cases, their_pages, our_pages, strict=True):
        size, ratio, page, graph = case
        if size and ratio == "ratio=expand" and "->" in graph:
            # dot measures the drawing before it has moved and turned it, and so may miss its own rule.
            natural = their_boxes[size, "", page, graph]
            factor = max(1, min(72 * wanted / side for wanted, side in zip(numbers(size), natural, strict=True)))
            by_rule = [side * factor for side in natural]
            if math.dist(by_rule, their_boxes[case]) > 1:
                theirs, ours = by_rule, our_boxes[case]
        agree = all(abs(one - other) <= 1 for one, other in zip(theirs, ours, strict=True))
        yield " ".join(case), [] if agree else [f"{ours}, but dot has {theirs}"]


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        results = {"attributes": list(check_attributes(Path(folder))), "sizes": list(check_sizes())}
    for title, cases in results.items():
        failed = [(case, found) for case, found in cases if found]
        for case, found in failed:
            print(case, *found, sep="\n    ")
        print(f"{title}: {len(cases) - len(failed)} passed, {len(failed)} failed")
    return any(found for cases in results.values() for _, found in cases)


if __name__ == "__main__":
    sys.exit(main())

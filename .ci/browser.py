#!/usr/bin/env python3
"""Check in headless Chromium that the gallery works and that text fits its node.

Usage: browser.py BINARY [DOT files whose text is checked]. Needs playwright, chromium and dot.
"""

import shutil
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

from explorer import MARKUP, watch
from playwright.sync_api import Locator, Page, expect, sync_playwright

FILE_STEM = "<i>@@style@@&amp;"
GRAPHS = {
    "fan": "digraph { a -> {b c d}; b -> e; c -> e; a -> e; e -> f }",
    FILE_STEM: 'digraph {{ "{0}" -> b [label="{0}"]; b [URL="javascript:alert(1)"] }}'.format(MARKUP.replace('"', r"\"")),
}
SCRIPTS = """digraph {
  node [shape=box, label="Широкая электрификация южных губерний\\n日本語の長いラベル、中文标签\\nWAVY fjord → ½"]
  a; b [fontname=Helvetica]; c [fontname="Courier-Bold"]; d [fontname="Palatino-Italic"]; e [fontname="No Such Font"]
  f [shape=ellipse]; g [shape=record, label="左の欄|{Щука и ёж|WWWWWWWWWWWW}"]
  h [shape=plain, label=<<table><tr><td><b>Жирный шрифт</b> <i>and italic</i></td><td>表の中</td></tr></table>>]
}"""

# The texts with an end outside every figure of their node. Nodes without an outline have nothing to fit.
OVERFLOWING = """() => [...document.querySelectorAll('g.node')].flatMap(node => {
  const figures = [...node.querySelectorAll('ellipse, polygon, path')].filter(f => f.getAttribute('stroke') !== 'none');
  const inside = (x, y) => figures.some(figure => figure.isPointInFill(new DOMPoint(x, y)));
  return [...node.querySelectorAll('text')].filter(text => {
    const box = text.getBBox(), y = box.y + box.height / 2;
    return figures.length && text.textContent.trim() && !(inside(box.x + 1, y) && inside(box.x + box.width - 1, y));
  }).map(text => [node.querySelector('title').textContent, text.textContent]);
})"""


def run(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def point_at_first_node(drawing: Locator, edges: int) -> None:
    drawing.hover(position={"x": 1, "y": 1})
    expect(drawing.locator(".lit")).to_have_count(0)
    drawing.locator(".target").first.hover()
    expect(drawing.locator(".lit")).to_have_count(edges)


def check_gallery(page: Page, binary: str, folder: Path) -> None:
    for stem, source in GRAPHS.items():
        (folder / f"{stem}.dot").write_text(source)
    run(binary, "gallery", "-q", *(folder / f"{stem}.dot" for stem in GRAPHS), "-o", folder / "gallery")
    faults = watch(page, allowed=(folder.as_uri(), "data:"))
    page.goto((folder / "gallery/index.html").as_uri())

    expect(page.locator(".card img")).to_have_count(8 * len(GRAPHS))
    for image in page.locator("img").all():
        image.scroll_into_view_if_needed()
        assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0

    fan = page.locator("#graph-fan .drawing")
    for drawing in fan.all():
        point_at_first_node(drawing, edges=4)

    proper_wide = fan.nth(2)
    expect(proper_wide.locator(".led")).to_be_hidden()
    page.get_by_role("switch").check()
    expect(proper_wide.locator(".led")).to_be_visible()
    expect(proper_wide.locator(".pd").first).to_be_visible()
    expect(fan.nth(5).locator(".led")).to_have_count(0)

    proper_wide.click()
    enlarged = page.locator("dialog .stage")
    expect(page.locator("dialog h2")).to_have_text("fan: Proper MLVO, wide")
    assert enlarged.evaluate("drawing => drawing.clientWidth") > 2 * proper_wide.evaluate("drawing => drawing.clientWidth")
    point_at_first_node(enlarged, edges=4)
    enlarged.locator(".target").first.click()
    page.mouse.move(0, 0)
    expect(enlarged.locator(".lit")).to_have_count(7)
    widths = []
    for name in ("Show all", "Zoom in", "Zoom out", "Zoom out", "Show all"):
        page.get_by_role("button", name=name).click()
        widths.append(round(enlarged.locator("img").evaluate("image => image.getBoundingClientRect().width")))
    assert widths[1] > widths[0] == widths[2] == widths[4] > widths[3], widths
    page.keyboard.press("ArrowRight")
    expect(page.locator("dialog h2")).to_have_text("fan: MLCVO")
    page.keyboard.press("Escape")
    expect(enlarged).to_be_hidden()

    hostile = page.locator("section").nth(1)
    expect(hostile.locator("h2")).to_contain_text(FILE_STEM)
    expect(page.locator("i")).to_have_count(0)
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360, "the page is wider than a phone"
    for address in hostile.locator("img").evaluate_all("images => images.map(image => image.src)"):
        page.goto(address)
        assert page.locator("text").all_text_contents().count(MARKUP) == 2, address
        expect(page.locator("a, script, img")).to_have_count(0)
    assert not faults, faults


def texts(svg: bytes) -> Counter[str]:
    found = ("".join(text.itertext()) for text in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text"))
    return Counter(" ".join(text.split()) for text in found if text.strip())


def text_faults(page: Page, binary: str, source: Path, folder: Path) -> list[str]:
    """Texts of dot's that we lack, and texts of ours that leave a node which holds them in dot's drawing."""
    ours, theirs = run(binary, "-q", "--effort=fast", source), run("dot", "-q", "-Tsvg", source)
    faults = [f"{source.name}: missing {text!r}" for text in texts(theirs) - texts(ours)]

    def overflowing(svg: bytes) -> list[list[str]]:
        (folder / "drawing.svg").write_bytes(svg)
        page.goto((folder / "drawing.svg").as_uri())
        return list(page.evaluate(OVERFLOWING))

    outside = overflowing(ours)
    # An xlabel, or a label in a fixed size that is too small, lies outside by the author's wish.
    if outside and any(word in source.read_bytes() for word in (b"xlabel", b"fixedsize")):
        wished = overflowing(theirs)
        outside = [entry for entry in outside if entry not in wished]
    return faults + [f"{source.name}: {text!r} leaves node {node!r}" for node, text in outside]


def main() -> int:
    binary, *files = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        check_gallery(browser.new_page(), binary, folder)
        print("the gallery works")
        (folder / "scripts.dot").write_text(SCRIPTS)
        page = browser.new_page()
        sources = [folder / "scripts.dot", *map(Path, files)]
        faults = [fault for source in sources for fault in text_faults(page, binary, source, folder)]
    print(*faults, f"text of {len(sources)} files checked, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

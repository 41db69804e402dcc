#!/usr/bin/env python3
"""Work every control of the page of -Thtml in headless Chromium. No step may log a message or make a request.

Usage: explorer.py BINARY. Needs playwright and chromium.
"""

import json
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page, expect, sync_playwright

MARKUP = '<img src=x onerror="alert(1)"></script>'
# Its ids and classes repeat and are those of the page, and one edge is written backwards.
BUILD = """digraph build {
  stylesheet="fetched.css"; node [id=search, class="stage lights"]; edge [id=search, class="node"]
  hidden [style=invis]; app -> {http log}; http -> {tls log}; tls -> log; log -> clock; tests -> app
  tools -> clock [dir=back]; lone -> app [style=invis]; app -> http [label=again]
  7 [label="Café menu"]; tls [URL="manual.html", tooltip="Keeps secrets"]
}"""


def watch(page: Page, allowed: tuple[str, ...]) -> list[str]:
    """A list that collects the page's messages, errors, dialogs, and requests for other addresses."""
    faults: list[str] = []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda request: None if request.url.startswith(allowed) else faults.append(request.url))
    return faults


@dataclass
class Explorer:
    page: Page
    binary: str
    folder: Path

    def open(self, source: str, address: str = "") -> dict[str, Any]:
        """Draws a graph, opens its page, and returns its report."""
        html, report = self.folder / "page.html", self.folder / "report.json"
        subprocess.run([self.binary, "-q", "-o", html], input=source.encode(), check=True)
        # A run of its own, since asking for a report could make the page's bound stronger.
        subprocess.run([self.binary, "-q", "--report", report], input=source.encode(), check=True, capture_output=True)
        self.page.goto("about:blank")
        self.page.goto(html.as_uri() + address)
        return dict(json.loads(report.read_text()))

    def group(self, title: str) -> Locator:
        return self.page.locator(f"g.graph > g:has(> title:text-is({json.dumps(title)}))").first

    def centre(self, node: str) -> tuple[float, float]:
        box = self.group(node).evaluate("group => group.getBoundingClientRect().toJSON()")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def width(self, node: str) -> float:
        return float(self.group(node).locator("ellipse").evaluate("shape => shape.getBoundingClientRect().width"))

    def along(self, edge: str, share: float) -> tuple[float, float]:
        x, y = self.group(edge).locator("path").evaluate(
            """(path, share) => {
              const { x, y } = path.getPointAtLength(share * path.getTotalLength()).matrixTransform(path.getScreenCTM());
              return [x, y];
            }""",
            share,
        )
        return x, y

    def press(self, button: str) -> None:
        self.page.get_by_role("button", name=button, exact=True).first.click()

    def ringed(self, classes: str = "") -> set[str]:
        """The nodes that have a ring around them on the screen."""
        script = """classes => [...document.querySelector('svg.lights').querySelectorAll('.ring' + classes)].map(ring => {
          const { x, y, width, height } = ring.getBoundingClientRect();
          return document.elementFromPoint(x + width / 2, y + height / 2).closest('g.node').querySelector('title').textContent;
        })"""
        return set(self.page.evaluate(script, classes))

    def lit_edges(self, previewed: bool = False) -> Locator:
        return self.page.locator("svg.lights").nth(int(previewed)).locator(".lit")

    def expect_selected(self, heading: str, address: str) -> None:
        expect(self.page.locator("h2")).to_have_text(heading)
        assert self.page.url.partition("#")[2] == address, self.page.url


def near(actual: tuple[float, float], x: float, y: float) -> bool:
    return abs(actual[0] - x) < 3 and abs(actual[1] - y) < 3


def mouse_and_keys_pan_and_zoom(it: Explorer) -> None:
    it.open(BUILD)
    mouse, keys = it.page.mouse, it.page.keyboard
    (x, y), width = it.centre("tls"), it.width("tls")
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + 90, y - 40, steps=4)
    mouse.up()
    assert near(it.centre("tls"), x + 90, y - 40) and "#" not in it.page.url, "a drag pans, and is no click"
    mouse.wheel(0, -300)
    it.page.wait_for_timeout(400)
    assert near(it.centre("tls"), x + 90, y - 40) and it.width("tls") > 1.9 * width, "the wheel zooms about the pointer"
    keys.press("0")
    for key, (right, down) in {"ArrowLeft": (80, 0), "ArrowUp": (80, 80), "ArrowRight": (0, 80), "ArrowDown": (0, 0)}.items():
        keys.press(key)
        assert near(it.centre("tls"), x + right, y + down), key
    steps: list[tuple[Callable[[str], None], str, float]] = [
        (keys.press, "+", 1.4), (it.press, "Zoom in", 1.96), (keys.press, "-", 1.4), (it.press, "Zoom out", 1),
        (keys.press, "=", 1.4), (it.press, "Show all", 1),
    ]  # fmt: skip
    for act, name, factor in steps:
        act(name)
        assert abs(it.width("tls") / width - factor) < 0.05, name
    it.page.set_viewport_size({"width": 360, "height": 640})
    expect(it.group("tools")).to_be_in_viewport(ratio=1)
    assert it.page.evaluate("document.documentElement.scrollWidth") <= 360, "the page is wider than a phone"


def fingers_pan_zoom_and_select(it: Explorer) -> None:
    it.open(BUILD)
    device = it.page.context.new_cdp_session(it.page)

    def gesture(*moments: list[tuple[float, float]]) -> None:
        for index, fingers in enumerate([*moments, []]):
            kind = "touchStart" if index == 0 else "touchMove" if fingers else "touchEnd"
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        it.page.wait_for_timeout(400)

    (x, y), width = it.centre("http"), it.width("http")
    it.page.touchscreen.tap(x, y)
    it.expect_selected("http", "node=http")
    gesture([(x, y)], [(x + 30, y)], [(x + 60, y + 20)])
    x, y = x + 60, y + 20
    assert near(it.centre("http"), x, y)
    gesture(*([(x - spread, y), (x + spread, y)] for spread in (40, 60, 80)))
    assert near(it.centre("http"), x, y) and abs(it.width("http") / width - 2) < 0.1
    it.expect_selected("http", "node=http")


def a_click_lights_both_directions(it: Explorer) -> None:
    it.open(BUILD)
    page = it.page
    page.mouse.move(*it.centre("http"))
    expect(it.lit_edges(previewed=True)).to_have_count(4)
    page.mouse.click(*it.centre("http"))
    it.expect_selected("http", "node=http")
    assert (it.ringed(".needs"), it.ringed(".needed")) == ({"tls", "log", "clock", "tools"}, {"app", "tests"})
    assert it.ringed(".direct") == {"http", "tls", "log", "app"}
    expect(it.lit_edges()).to_have_count(8)
    expect(page.locator("h3")).to_have_text(["Needs 2 directly, 4 in all", "Needed by 1 directly, 2 in all"])

    page.get_by_label("Indirect too").uncheck()
    assert it.ringed() == {"http", "tls", "log", "app"}
    for show_lit in (partial(it.press, "Show lit"), partial(page.keyboard.press, "f")):
        for _ in range(6):
            it.press("Zoom in")
        expect(it.group("app")).not_to_be_in_viewport(ratio=1)
        show_lit()
        assert it.ringed() == {"http", "tls", "log", "app"}
    page.reload()
    it.expect_selected("http", "node=http&only=direct")
    page.get_by_label("Indirect too").check()

    page.get_by_text("2 through others").click()
    it.press("clock")
    it.expect_selected("clock", "node=clock")
    page.go_back()
    it.expect_selected("http", "node=http")
    for clear in (partial(page.keyboard.press, "Escape"), partial(page.mouse.click, 320, 600)):
        clear()
        expect(page.locator(".lit, .ring, .veil, h2")).to_have_count(0)
        page.go_back()
        it.expect_selected("http", "node=http")


def single_edges_are_followed(it: Explorer) -> None:
    it.open(BUILD, "#node=app")
    follow = it.page.get_by_role("button", name="Follow app → http").nth(1)
    follow.hover()
    expect(it.lit_edges(previewed=True)).to_have_text(["again"])
    follow.click()
    it.page.reload()
    it.expect_selected("app → http", "from=app&to=http&nth=2")
    assert it.ringed() == {"app", "http"}
    expect(it.lit_edges()).to_have_text(["again"])
    it.press("http")
    it.expect_selected("http", "node=http")

    it.open("digraph { mlvo_bundle=all; {a b c} -> z }")
    followed = set()
    for _ in range(3):
        it.page.mouse.click(*it.along("b->z", 1))
        expect(it.lit_edges().locator("polygon")).to_have_count(1)
        followed.add(frozenset(it.ringed()))
    assert followed == {frozenset({tail, "z"}) for tail in "abc"}, followed
    expect(it.page.locator("h3").last).to_have_text("3 edges run here")
    it.press("a → z")
    it.expect_selected("a → z", "from=a&to=z")
    assert it.lit_edges().locator("path").get_attribute("d") == it.group("a->z").locator("path").get_attribute("d")

    it.open("graph { concentrate=true; a -- b; a -- b; c -- b }", "#from=a&to=b&nth=2")
    expect(it.lit_edges().locator("path")).to_have_count(1)
    it.press("a")
    expect(it.page.locator("h3")).to_have_text(["Joined to 1 directly, 2 in all"])


def search_finds_names_and_labels(it: Explorer) -> None:
    it.open(BUILD, "#node=absent")
    keys, results = it.page.keyboard, it.page.locator("section.results")
    for typed, found in {"LO": ["log", "lone", "clock"], "cafe": ["Café menu"], "7": ["Café menu"], "hidden": []}.items():
        keys.press("/")
        keys.type(typed)
        expect(results.get_by_role("button")).to_have_text(found)
        expect(results.get_by_role("status")).to_have_text(f"{len(found)} found")
        assert len(it.ringed()) == len(found)
        keys.press("Escape")
        expect(results).to_be_hidden()
        it.page.locator("div.stage").focus()
    it.page.get_by_role("searchbox").fill("lo")
    for key in ("ArrowDown", "ArrowDown", "ArrowUp", "Enter"):
        keys.press(key)
    it.expect_selected("lone", "node=lone")
    top = it.page.locator("div.stage").evaluate("stage => stage.getBoundingClientRect().top")
    assert it.ringed() == {"lone"} and near(it.centre("lone"), (300 + 1280) / 2, (top + 720) / 2)
    it.page.get_by_role("searchbox").fill("menu")
    it.press("Café menu")
    it.expect_selected("Café menu", "node=7")


def links_and_tooltips_work(it: Explorer) -> None:
    manual = it.folder / "manual.html"
    manual.write_text("<!doctype html><link rel=icon href=data:,>")
    it.open(BUILD)
    tooltip = "([x, y]) => document.elementFromPoint(x, y).closest('a').getAttribute('xlink:title')"
    assert it.page.evaluate(tooltip, list(it.centre("tls"))) == "Keeps secrets"
    it.page.mouse.click(*it.centre("tls"))
    for link in (it.group("tls").locator("text"), it.page.get_by_role("link", name="manual.html")):
        it.expect_selected("tls", "node=tls")
        expect(it.page.locator("section.selection")).to_contain_text("Keeps secrets")
        link.click()
        expect(it.page).to_have_url(manual.as_uri())
        it.page.go_back()


def names_and_labels_stay_text(it: Explorer) -> None:
    name = f"{MARKUP}<!--@@script@@ #%41+"
    quoted = json.dumps(name)
    it.open(f'digraph {quoted} {{ {quoted} -> b [label={quoted}]; {quoted} [tooltip={quoted}, URL="javascript:alert(1)"] }}')
    expect(it.page).to_have_title(name)
    it.page.get_by_role("searchbox").fill("onerror")
    it.press(name)
    it.page.reload()
    expect(it.page.locator("h1, h2")).to_have_text([name, name])
    it.page.mouse.click(*it.centre(name))
    it.page.get_by_role("button", name="Follow").click()
    expect(it.page.locator("h2")).to_have_text(f"{name} → b")
    expect(it.page.locator("img, a[href]")).to_have_count(0)


def figures_and_paths_are_right_at_2000_nodes(it: Explorer) -> None:
    dice = random.Random(1)
    edges = [(tail, tail + dice.randrange(50, 60)) for tail in range(1940) for _ in range(1 + tail % 2)]
    report = it.open(f"digraph {{ {' '.join(f'n{tail} -> n{head}' for tail, head in edges)} }}", "#node=n900")
    below = {900}
    for tail, head in edges:
        below |= {head} if tail in below else set()
    expect(it.page.locator(".ring.needs")).to_have_count(len(below) - 1)
    expect(it.page.locator(".figures")).to_contain_text(f"Non-verticality {report['value']}, lower bound {report['lower_bound']}")
    it.open("digraph { rotate=90; size=1; a -> {b c} }", "#node=b")
    expect(it.page.locator(".figures")).to_contain_text("Non-verticality 1, proved optimal")
    it.page.mouse.click(*it.along("a->c", 0.8))
    assert it.ringed() == {"a", "c"}
    it.open("digraph {}")
    expect(it.page.locator(".figures")).to_contain_text("0 nodes")


def the_toolbar_covers_no_node(it: Explorer) -> None:
    corners = "digraph { node [shape=box]; " + " ".join(" -> ".join(f"n{x}_{y}" for y in range(12)) for x in range(20)) + "}"
    for width, height in [(1280, 720), (900, 400), (360, 640)]:
        it.page.set_viewport_size({"width": width, "height": height})
        it.open(corners)
        bottom = it.page.locator("nav").evaluate("nav => nav.getBoundingClientRect().bottom")
        tops = it.page.locator("g.graph > g.node").evaluate_all("all => all.map(node => node.getBoundingClientRect().top)")
        assert len(tops) == 240 and min(tops) >= bottom, (width, min(tops), bottom)


def a_label_keeps_its_direction_and_side(it: Explorer) -> None:
    it.open('digraph { a [shape=box, width=4, label="סוף: OK!\\l"] }')
    first, last = it.group("a").locator("text").evaluate("text => [0, 7].map(index => text.getExtentOfChar(index).x)")
    left = it.group("a").locator("polygon").evaluate("box => box.getBBox().x")
    assert left < last < left + 16 and last + 30 < first, (left, last, first)


CHECKS = [
    the_toolbar_covers_no_node,
    a_label_keeps_its_direction_and_side,
    mouse_and_keys_pan_and_zoom,
    fingers_pan_zoom_and_select,
    a_click_lights_both_directions,
    single_edges_are_followed,
    search_finds_names_and_labels,
    links_and_tooltips_work,
    names_and_labels_stay_text,
    figures_and_paths_are_right_at_2000_nodes,
]


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for check in CHECKS:
            page = browser.new_page(viewport={"width": 1280, "height": 720}, has_touch=check is fingers_pan_zoom_and_select)
            faults = watch(page, allowed=((folder / "page.html").as_uri(), (folder / "manual.html").as_uri()))
            check(Explorer(page, sys.argv[1], folder))
            assert not faults, faults
            page.close()
            print(check.__name__.replace("_", " "))


if __name__ == "__main__":
    main()

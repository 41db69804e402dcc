#!/usr/bin/env python3
"""Write large dependency graphs from what is on this machine, for the comparison with dot.

Usage: large_graphs.py FOLDER [--random NODES]

They are this project's Cargo.lock, the imports within parts of Python's library and of pip, and what some
Debian packages depend on. A source that is missing is skipped with a note. With --random, only one
random build graph of that many nodes is written. Needs Python 3.11.
"""

import argparse
import ast
import importlib.util
import math
import random
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PYTHON_PACKAGES = ["asyncio", "idlelib", "pip._internal", "pip._vendor.rich"]
DEBIAN_PACKAGES = ["chromium", "gimp", "inkscape", "postgresql", "vlc"]

Edges = set[tuple[str, str]]


def as_dot(edges: Edges, statements: str = "") -> str:
    lines = "".join(f'  "{tail}" -> "{head}"\n' for tail, head in sorted(edges) if tail != head)
    return f"digraph {{\n  node [shape=box]\n{statements}{lines}}}\n"


def imported(file: Path, package: str) -> Iterator[list[str]]:
    """For each import, the modules that it may mean, the most exact first."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from ([alias.name] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from ([f"{base}.{alias.name}", base] for alias in node.names)


def python_imports(package: str) -> str | None:
    """Each subpackage is a cluster."""
    spec = importlib.util.find_spec(package.partition(".")[0])
    if spec is None or not spec.submodule_search_locations:
        return None
    top = Path(spec.submodule_search_locations[0]).parent
    files = sorted(top.joinpath(*package.split(".")).rglob("*.py"))
    folders = {file: ".".join(file.parent.relative_to(top).parts) for file in files if "test" not in file.parent.name}
    modules = {f"{folder}.{file.stem}".removesuffix(".__init__"): file for file, folder in folders.items()}
    edges: Edges = set()
    statements = ""
    for module, file in modules.items():
        for meanings in imported(file, folders[file]):
            edges.update([(module, name) for name in meanings if name in modules][:1])
        node = f'"{module}" [label="{module.rpartition(".")[2]}"]'
        part = folders[file].removeprefix(package).removeprefix(".").partition(".")[0]
        statements += f'  subgraph cluster_{part} {{ label="{part}" {node} }}\n' if part else f"  {node}\n"
    return as_dot(edges, statements) if edges else None


def debian_dependencies(package: str) -> str | None:
    """Of alternatives the first is followed."""
    if not shutil.which("apt-cache"):
        return None
    edges: Edges = set()
    seen, waiting = {package}, [package]
    while waiting:
        command = ["apt-cache", "show", "--no-all-versions", *waiting]
        waiting, name = [], ""
        for line in subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines():
            field, _, value = line.partition(": ")
            name = value if field == "Package" else name
            if field in ("Depends", "Pre-Depends"):
                heads = {wish.split()[0].partition(":")[0] for wish in value.split(",")}
                edges.update((name, head) for head in heads)
                waiting += sorted(heads - seen)
                seen |= heads
    return as_dot(edges) if edges else None


def build_graph(nodes: int) -> str:
    """Steps in stages. Each needs one or two nearby steps of the last three stages, and now and then any earlier one."""
    rng, breadth = random.Random(nodes), round(1.5 * math.sqrt(nodes))
    edges: Edges = set()
    for step in range(breadth, nodes):
        for _ in range(rng.randint(1, 2)):
            near = step - breadth * rng.choices([1, 2, 3], [3, 1, 1])[0] + rng.randint(-5, 5)
            needed = rng.randrange(step) if rng.randrange(20) == 0 else near
            if 0 <= needed < step:
                edges.add((f"s{needed}", f"s{step}"))
    return as_dot(edges)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--random", type=int, metavar="NODES")
    arguments = parser.parse_args()
    graphs: dict[str, str | None] = {}
    if arguments.random:
        graphs[f"random-{arguments.random}"] = build_graph(arguments.random)
    else:
        command = [sys.executable, str(ROOT / "examples/lock-graph.py"), str(ROOT / "Cargo.lock")]
        graphs["cargo-mlvo-layout"] = subprocess.check_output(command, text=True)
        graphs |= {f"python-{package}": python_imports(package) for package in PYTHON_PACKAGES}
        graphs |= {f"debian-{package}": debian_dependencies(package) for package in DEBIAN_PACKAGES}
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name, text in graphs.items():
        if text is None:
            print(f"skipped: {name} is not on this machine", file=sys.stderr)
        else:
            (arguments.folder / f"{name}.dot").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()

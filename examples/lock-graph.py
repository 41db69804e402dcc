#!/usr/bin/env python3
"""Print the packages of a Cargo.lock and their dependencies as DOT. Needs Python 3.11.

Usage: lock-graph.py Cargo.lock > graph.dot
"""

import sys
from collections import Counter
from pathlib import Path

import tomllib

HEADER = """// The packages of a Cargo.lock, for every platform and feature. Written by examples/lock-graph.py.
digraph packages {
  node [fontname=Helvetica, fontsize=11, shape=box, style="rounded,filled", fillcolor="#f6f8fa", color="#57606a", height=0.3]
  edge [color="#57606a", arrowsize=0.6]"""


def main() -> None:
    packages = tomllib.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))["package"]
    versions = Counter(package["name"] for package in packages)
    print(HEADER)
    for package in packages:
        # As in the file's own lists, a version is given only where there are several.
        name = package["name"] + (f" {package['version']}" if versions[package["name"]] > 1 else "")
        heads = " ".join(f'"{head.partition(" (")[0]}"' for head in package.get("dependencies", []))
        if "source" not in package:
            print(f'  "{name}" [fillcolor="#fff8c5"]')
        if heads:
            print(f'  "{name}" -> {{{heads}}}')
    print("}")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Check that --reduce leaves the same edges as Graphviz's tred, on random graphs and on files.

Usage: reduce.py [DOT files], with the binary in $MLVO. Needs tred and gvpr.
"""

import os
import random
import subprocess
import sys
from pathlib import Path

# A line for each graph and edge. The random edges are numbered, to tell parallel ones apart.
LISTING = 'BEG_G { print("=====") } E { print(tail.name, " -> ", head.name, " ", $.comment) }'


def random_graph(dice: random.Random) -> str:
    nodes = dice.choice((4, 7, 12, 30))
    share_backwards = dice.choice((0, 0.05, 0.2, 0.5))
    names = dice.sample(range(nodes), nodes)
    statements = []
    for number in range(dice.randrange(4 * nodes)):
        tail, head = sorted(dice.choices(names, k=2), reverse=dice.random() < share_backwards)
        statements.append(f"{tail} -> {head} [comment={number}]")
    return f"digraph {{ {'; '.join([*map(str, names), *statements])} }}\n"


def edges_after(command: list[str], source: bytes) -> list[list[bytes]]:
    reduced = subprocess.run(command, input=source, check=True, capture_output=True).stdout
    listing = subprocess.run(["gvpr", "-q", LISTING], input=reduced, check=True, capture_output=True).stdout
    return [sorted(graph.splitlines()) for graph in listing.split(b"=====\n")[1:]]


def main() -> None:
    dice = random.Random(0)
    sources = {"random graphs": "".join(random_graph(dice) for _ in range(1000)).encode()}
    sources |= {name: Path(name).read_bytes() for name in sys.argv[1:]}
    graphs = left_out = 0
    for name, source in sources.items():
        ours = edges_after([os.environ["MLVO"], "--reduce", "--effort=fast", "-Tdot"], source)
        for number, (kept, theirs) in enumerate(zip(ours, edges_after(["tred"], source), strict=True), 1):
            assert kept == theirs, f"{name}, graph {number}: {set(kept) ^ set(theirs)}"
        graphs += len(ours)
        left_out += sum(map(len, edges_after(["cat"], source))) - sum(map(len, ours))
    assert left_out > 0
    print(f"{graphs} graphs lose the same {left_out} edges as under tred")


if __name__ == "__main__":
    main()

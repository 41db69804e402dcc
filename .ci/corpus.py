"""Holds the reader against Graphviz's `gc` on DOT files, and checks that each gives well-formed SVG.

Files named invalid-* must be refused with their position. $MLVO is the program under test.
"""

import codecs
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree


def run(command: list[str], source: bytes) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, input=source, capture_output=True, check=False)


def counts(source: bytes) -> list[list[bytes]]:
    """Nodes and edges of each graph."""
    return [line.split()[:2] for line in run(["gc", "-n", "-e"], source).stdout.splitlines()]


def fault(path: Path) -> str | None:
    source = path.read_bytes()
    program = [os.environ["MLVO"], "--effort", "fast", "--quiet"]
    ours = run([*program, "-Tdot"], source)
    if path.name.startswith("invalid-"):
        placed = re.match(rb"error: <stdin>:\d+:\d+: ", ours.stderr)
        return None if ours.returncode == 1 and placed else "not refused with its position"
    if ours.returncode:
        return ours.stderr.decode()
    expected = counts(source.removeprefix(codecs.BOM_UTF8))
    if not expected or counts(ours.stdout) != expected:
        return f"counts {counts(ours.stdout)}, but gc has {expected}"
    pictures = run([*program, "-Tsvg"], source).stdout.split(b"<?xml ")[1:]
    try:
        parsed = [ElementTree.fromstring(b"<?xml " + picture) for picture in pictures]
    except ElementTree.ParseError as error:
        return f"malformed SVG: {error}"
    return None if parsed else "no SVG"


def main() -> int:
    faults = {name: found for name in sys.argv[1:] if (found := fault(Path(name)))}
    for name, found in faults.items():
        print(f"{name}: {found}")
    print(f"corpus: {len(sys.argv) - 1 - len(faults)} passed, {len(faults)} failed")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

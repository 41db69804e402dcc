"""Checks that each DOT file shows the same texts as in Graphviz's dot, no more and no fewer."""

import html
import re
import sys
from collections import Counter
from pathlib import Path

from drawings import OURS, THEIRS, run


def shown(program: str, path: Path) -> Counter[str] | None:
    """Each piece of text, without its spaces. None if the file is refused."""
    done = run(program, path.read_bytes(), "-Tsvg", "-Gmlvo_effort=fast", "-Gmclimit=0.01", folder=path.parent)
    texts = re.findall(r"<text[^>]*>([^<]*)</text>", done.stdout.decode(errors="replace"))
    return None if done.returncode else Counter(filter(None, ("".join(html.unescape(text).split()) for text in texts)))


def main() -> int:
    counts = Counter[str]()
    for path in map(Path, sys.argv[1:]):
        theirs = shown(THEIRS, path)
        # Under `layers`, which we warn about, dot shows a node once for each layer.
        if theirs is None or re.search(rb"\blayers\s*=", path.read_bytes()):
            counts["skipped"] += 1
            continue
        ours = shown(OURS, path) or Counter()
        counts["passed" if ours == theirs else "failed"] += 1
        if ours != theirs:
            print(f"{path}: lacks {list(theirs - ours)[:8]}, adds {list(ours - theirs)[:8]}")
    print(f"texts: {counts['passed']} passed, {counts['failed']} failed, {counts['skipped']} skipped")
    return counts["failed"] > 0


if __name__ == "__main__":
    sys.exit(main())

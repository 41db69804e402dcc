#!/usr/bin/env python3
"""Write font-widths.tsv and x11-colours.tsv beside this script.

Needs fonttools, the Liberation 2 fonts (metric-compatible with Times and Helvetica) and X.Org's rgb.txt.
"""

import argparse
from pathlib import Path

from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

FAMILIES = ("Serif", "Sans")
STYLES = ("Regular", "Bold", "Italic", "BoldItalic")


def advances(path: Path) -> dict[int, int]:
    """The width of each character, in thousandths of an em."""
    font = TTFont(path)
    em = font["head"].unitsPerEm
    return {code: round(1000 * font["hmtx"][glyph][0] / em) for code, glyph in font.getBestCmap().items()}


def width_table(folder: Path) -> str:
    names = [f"Liberation{family}-{style}" for family in FAMILIES for style in STYLES]
    faces = [advances(folder / f"{name}.ttf") for name in names]
    codes = sorted(code for code in faces[0] if all(code in face for face in faces))
    rows = ["\t".join([f"{code:x}", *(str(face[code]) for face in faces)]) for code in codes]
    return "\n".join(["\t".join(["code", *names]), *rows, ""])


def colour_table(source: Path) -> str:
    colours = {}
    for line in source.read_text().splitlines():
        if line.strip() and not line.startswith("!"):
            red, green, blue, *words = line.split()
            colours["".join(words).lower()] = bytes([int(red), int(green), int(blue)]).hex()
    colours.pop("debianred", None)
    return "".join(f"{name}\t{value}\n" for name, value in sorted(colours.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, default=Path("/usr/share/fonts/truetype/liberation2"))
    parser.add_argument("--rgb", type=Path, default=Path("/usr/share/X11/rgb.txt"))
    arguments = parser.parse_args()
    here = Path(__file__).parent
    (here / "font-widths.tsv").write_text(width_table(arguments.fonts))
    (here / "x11-colours.tsv").write_text(colour_table(arguments.rgb))


if __name__ == "__main__":
    main()

"""Every picture format shows every kind of image, and text, colours and dots as dot's pictures do. All is judged
on pixels, which Pillow, Poppler, Ghostscript and librsvg give."""

import base64
import io
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from drawings import OURS, THEIRS, run
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.int64]

GHOSTSCRIPT = ["gs", "-q", "-dSAFER", "-dEPSCrop", "-r96", "-dGraphicsAlphaBits=4", "-dTextAlphaBits=4"]
GHOSTSCRIPT += ["-sDEVICE=png16m", "-o", "-", "-"]
READERS = {
    "png": [],
    "jpg": [],
    "gif": [],
    "webp": [],
    "pdf": ["pdftoppm", "-r", "96", "-png"],
    "ps": GHOSTSCRIPT,
    "eps": GHOSTSCRIPT,
    "svg": ["rsvg-convert"],
}
WIDTH, HEIGHT = 120, 80
COLOURS: list[tuple[int, ...]] = [(200, 30, 30), (30, 160, 60), (40, 70, 200), (230, 190, 20)]
GREYS: list[tuple[int, ...]] = [(level,) * 3 for level in (20, 70, 120, 170)]
FAMILIES = ["", "sans-serif", "Arial", "Helvetica,sans-Serif", "monospace", "No Such Font"]


def quarters(colours: list[tuple[int, ...]]) -> Image.Image:
    cells = np.array(colours, dtype=np.uint8).reshape(2, 2, -1)
    return Image.fromarray(cells.repeat(HEIGHT // 2, axis=0).repeat(WIDTH // 2, axis=1))


def saved(image: Image.Image, kind: str, **options: object) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def svg(content: str, height: int = HEIGHT) -> bytes:
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}">{content}</svg>'.encode()


def images() -> dict[str, tuple[bytes, list[tuple[int, ...]]]]:
    """Each file, with the colours of its quarters on white."""
    rgb, grey = quarters(COLOURS), quarters(GREYS).convert("L")
    clear = quarters([(*colour, alpha) for colour, alpha in zip(COLOURS, (255, 0, 128, 255), strict=True)])
    on_white = [COLOURS[0], (255, 255, 255), (147, 162, 227), COLOURS[3]]
    turned = Image.Exif()
    turned[0x0112] = 3
    wide = b"P6 %d %d 65535\n" % rgb.size + (np.asarray(rgb, dtype=">u2") * 256 + 7).astype(">u2").tobytes()
    deep = subprocess.run(["pnmtopng", "-force", "-interlace"], input=wide, capture_output=True, check=True).stdout
    embedded = base64.b64encode(saved(rgb.convert("CMYK"), "JPEG", quality=95)).decode()
    cells = "".join(
        f'<rect x="{index % 2 * 50}%" y="{index // 2 * 50}%" width="50%" height="50%" fill="rgb{colour}"/>'
        for index, colour in enumerate(COLOURS)
    )
    return {
        "rgb.png": (saved(rgb, "PNG"), COLOURS),
        "palette.png": (saved(rgb.quantize(4), "PNG", bits=2), COLOURS),
        "clear.png": (saved(clear, "PNG"), on_white),
        "rgb16.png": (deep, COLOURS),
        "grey.png": (saved(grey, "PNG"), GREYS),
        "grey16.png": (saved(Image.fromarray(np.asarray(grey, dtype=np.uint16) * 257), "PNG"), GREYS),
        "rgb.jpg": (saved(rgb, "JPEG", quality=95), COLOURS),
        "grey.jpg": (saved(grey, "JPEG"), GREYS),
        "progressive.jpg": (saved(rgb, "JPEG", progressive=True), COLOURS),
        "cmyk.jpg": (saved(rgb.convert("CMYK"), "JPEG", quality=95), COLOURS),
        "turned.jpg": (saved(rgb.rotate(180), "JPEG", exif=turned), COLOURS),
        "moving.gif": (saved(rgb, "GIF", save_all=True, append_images=[rgb.rotate(180)]), COLOURS),
        "lossless.webp": (saved(rgb, "WEBP", lossless=True), COLOURS),
        "lossy.webp": (saved(rgb, "WEBP", quality=90), COLOURS),
        "clear.webp": (saved(clear, "WEBP", quality=90), on_white),
        "shapes.svg": (svg(cells), COLOURS),
        "deep.svg": (svg('<g transform="translate(0.01)">' * 40 + cells + "</g>" * 40), COLOURS),
        "holder.svg": (svg(f'<image width="100%" height="100%" href="data:image/jpeg;base64,{embedded}"/>'), COLOURS),
    }


def cropped(pixels: Pixels) -> Pixels:
    """Without the white around it."""
    rows, columns = np.nonzero(pixels.min(axis=2) < 215)
    return pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] if len(rows) else pixels[:0, :0]


class Pictures(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def draw(self, body: str, kind: str, program: str = OURS) -> tuple[bytes, str]:
        done = run(program, f"digraph {{ {body} }}".encode(), f"-T{kind}", folder=self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout, done.stderr.decode()

    def pixels(self, file: bytes, kind: str) -> Pixels:
        if READERS[kind]:
            file = subprocess.run(READERS[kind], input=file, capture_output=True, check=True).stdout
        picture = Image.open(io.BytesIO(file)).convert("RGBA")
        on_white = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
        return cropped(np.asarray(on_white.convert("RGB"), dtype=np.int64))

    def show(self, name: str, image: bytes, kind: str) -> tuple[bytes, str]:
        (self.folder / name).write_bytes(image)
        return self.draw(f'a [image="{name}", label="", shape=none]', kind)

    def test_every_format_shows_every_image(self) -> None:
        for name, (image, colours) in images().items():
            for kind in READERS:
                with self.subTest(image=name, format=kind):
                    file, warnings = self.show(name, image, kind)
                    self.assertEqual(warnings, "")
                    if kind == "svg":
                        # How it shows is the viewer's affair, and librsvg knows no WebP.
                        self.assertIn(base64.b64encode(image), file)
                        continue
                    pixels = self.pixels(file, kind)
                    height, width, _ = pixels.shape
                    self.assertAlmostEqual(width / max(height, 1), WIDTH / HEIGHT, delta=0.08)
                    found = [pixels[height * y // 4, width * x // 4] for y in (1, 3) for x in (1, 3)]
                    self.assertLessEqual(np.abs(np.array(found) - colours).max(), 10, found)

    def test_every_format_shows_the_text_of_an_svg_image(self) -> None:
        lines = (f'<text y="{30 + 40 * row}" font-size="24" font-family="{name}">HEH</text>' for row, name in enumerate(FAMILIES))
        image = svg("".join(lines), height=40 * len(FAMILIES))
        for kind in READERS:
            with self.subTest(format=kind):
                inked = self.pixels(self.show("text.svg", image, kind)[0], kind).min(axis=(1, 2)) < 200
                self.assertEqual(1 + np.count_nonzero(inked[:-1] & ~inked[1:]), len(FAMILIES))

    def test_every_format_names_a_truncated_image(self) -> None:
        for name, (image, _) in images().items():
            for kind in READERS:
                with self.subTest(image=name, format=kind):
                    cut = len(image) // 3 if name == "moving.gif" else len(image) * 3 // 4
                    file, warnings = self.show(name, image[:cut], kind)
                    self.assertIn(name, warnings)
                    self.assertEqual(self.pixels(file, kind).size, 0)

    def test_a_right_to_left_label_ends_on_the_left(self) -> None:
        for kind in READERS:
            for label, side in (("סוף OK.", 0), ("سلام OK.", 0), ("OK סוף.", -1)):
                with self.subTest(format=kind, label=label):
                    ink = self.pixels(self.draw(f'a [shape=none, fontsize=40, label="{label}"]', kind)[0], kind)
                    columns = ink.min(axis=2).T < 128
                    outermost = columns[:6] if side == 0 else columns[-6:]
                    # Only the full stop is this low.
                    self.assertIn(np.count_nonzero(outermost.any(axis=0)), range(3, 10))

    def test_the_text_of_a_pdf_is_right_with_or_without_a_font(self) -> None:
        labels = ["日本語", "नमस्ते", "a \U00040000\U00040001 b", "x ✓ 日"]
        file, warnings = self.draw(" -> ".join(f'"{label}"' for label in labels), "pdf")
        text = subprocess.run(["pdftotext", "-", "-"], input=file, capture_output=True, check=True).stdout.decode()
        self.assertIn("\U00040000 \U00040001", warnings)
        for label in labels:
            self.assertIn(label.replace(" ", ""), re.sub(r"\s", "", text))

    def test_colours_and_dots_are_those_of_dot(self) -> None:
        for kind in ("png", "pdf", "ps"):
            for colour in ("green", "grey", "gray", "maroon", "purple", "/svg/green"):
                with self.subTest(format=kind, colour=colour):
                    body = f'a [shape=box, style=filled, color="{colour}", label=""]'
                    ours, theirs = (self.pixels(self.draw(body, kind, it)[0], kind)[9, 9] for it in (OURS, THEIRS))
                    self.assertLessEqual(np.abs(ours - theirs).max(), 3, (ours, theirs))
            with self.subTest(format=kind):
                body = 'a [shape=circle, style=dotted, width=3, label=""]'
                ink = [(255 - self.pixels(self.draw(body, kind, it)[0], kind)).sum() for it in (OURS, THEIRS)]
                self.assertGreater(ink[0], 0.85 * ink[1])


if __name__ == "__main__":
    unittest.main(verbosity=2)

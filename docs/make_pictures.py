#!/usr/bin/env python3
"""Records the manual's pictures from the simulator, and lists the icons in icons.md.

Usage: docs/make_pictures.py PROGRAM      such as target/release/max7219fs; it needs Pillow
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageDraw

DOCS = Path(__file__).resolve().parent
BOARD, UNLIT, LIT, LABEL = (14, 12, 12), (46, 32, 32), (255, 70, 45), (170, 170, 170)
ICONS_IN_A_ROW = 12


@contextmanager
def display(chips: int) -> Iterator[Path]:
    """The mount point of a simulated matrix."""
    with tempfile.TemporaryDirectory() as mountpoint:
        command = [sys.argv[1], "--simulate", "--kind", "matrix", "--chips", str(chips), mountpoint]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as daemon:
            try:
                if daemon.stderr is None or b"ready" not in daemon.stderr.readline():
                    sys.exit("the simulator did not start")
                yield Path(mountpoint)
            finally:
                daemon.terminate()


def leds(rows: list[str], pitch: int) -> Image.Image:
    """The rows of a preview as round LEDs."""
    picture = Image.new("RGB", (pitch * len(rows[0]), pitch * len(rows)), BOARD)
    draw = ImageDraw.Draw(picture)
    for y, row in enumerate(rows):
        for x, mark in enumerate(row):
            box = (pitch * x + 1, pitch * y + 1, pitch * (x + 1) - 1, pitch * (y + 1) - 1)
            draw.ellipse(box, fill=LIT if mark == "#" else UNLIT)
    return picture


def icon_rows() -> list[list[str]]:
    """The usual emoji of each icon, in the rows of the picture."""
    sheet = (DOCS.parent / "src/render/glyphs/icons.txt").read_text()
    lines = [line for line in sheet.splitlines() if line and not line.startswith("//")]
    emoji = [heading[0] for headings in lines[::9] for heading in headings.split()]
    return [emoji[first : first + ICONS_IN_A_ROW] for first in range(0, len(emoji), ICONS_IN_A_ROW)]


def icons() -> None:
    rows = icon_rows()
    picture = Image.new("RGB", (30 + 78 * ICONS_IN_A_ROW, 6 + 56 * len(rows)), BOARD)
    with display(2) as led:
        for y, row in enumerate(rows):
            ImageDraw.Draw(picture).text((6, 22 + 56 * y), str(y + 1), fill=LABEL, font_size=14)
            for x, emoji in enumerate(row):
                (led / "text").write_text(emoji + "\n")
                shown = [line[2:14] for line in (led / "preview").read_text().split()]
                picture.paste(leds(shown, 6), (30 + 78 * x, 6 + 56 * y))
    picture.quantize(16).save(DOCS / "icons.png", optimize=True)

    page = DOCS / "icons.md"
    heading = "| Row | Characters |\n|---|---|\n"
    table = "".join(f"| {y + 1} | {' '.join(row)} |\n" for y, row in enumerate(rows))
    page.write_text(page.read_text().split(heading)[0] + heading + table)


icons()

#!/usr/bin/env python3
"""Draws a frame with a diagonal in it, whatever the size of the matrix."""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

led = Path(sys.argv[1] if len(sys.argv) > 1 else "/run/max7219")
width, height = map(int, (led / "size").read_text().split("x"))

# As on paper, black is the ink: it lights an LED.
image = Image.new("1", (width, height), "white")
draw = ImageDraw.Draw(image)
draw.rectangle((0, 0, width - 1, height - 1), outline="black")
draw.line((0, 0, width - 1, height - 1), fill="black")
image.save(led / "matrix.pbm")

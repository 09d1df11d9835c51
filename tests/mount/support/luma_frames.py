"""Shows random pictures through luma.led_matrix, and saves each with what luma sent for it.

Usage: luma_frames.py DIRECTORY CHIPS BLOCK_ORIENTATION COUNT
"""

import random
import sys
from pathlib import Path

from luma.led_matrix.device import max7219
from PIL import Image


class Recorder:
    """A serial interface that keeps each latch as a line of hexadecimal words."""

    def __init__(self):
        self.latches = []

    def data(self, latch):
        self.latches.append(bytes(latch).hex(" ", 2))

    def cleanup(self):
        pass


directory = Path(sys.argv[1])
chips, orientation, count = map(int, sys.argv[2:])
recorder = Recorder()
device = max7219(recorder, cascaded=chips, block_orientation=orientation)
dice = random.Random(7219)
for frame in range(count):
    picture = Image.frombytes("1", device.size, dice.randbytes(8 * chips))
    picture.save(directory / f"{frame}.pbm")
    recorder.latches.clear()
    device.display(picture)
    (directory / f"{frame}.wire").write_text("\n".join(recorder.latches))

"""The benchmark's Python side. Usage: from_python.py TASK CHIPS [PATH]"""

import random
import signal
import sys
import time
from collections.abc import Callable

from luma.led_matrix.device import max7219
from PIL import Image


class Bus:
    """A serial interface that takes no time, and counts."""

    latches = 0
    bytes = 0

    def data(self, latch: list[int]) -> None:
        self.latches += 1
        self.bytes += len(latch)

    def cleanup(self) -> None:
        pass


def seconds_a_frame(show: Callable[[Image.Image], object]) -> float:
    """Shows random pictures for 0.1 s, after one round to warm up."""
    dice = random.Random(7219)
    pictures = [Image.frombytes("1", device.size, dice.randbytes(8 * chips)) for _ in range(8)]
    for picture in pictures:
        show(picture)
    count, start = 0, time.perf_counter()
    while time.perf_counter() - start < 0.1:
        for picture in pictures:
            show(picture)
        count += len(pictures)
    return (time.perf_counter() - start) / count


task, chips = sys.argv[1], int(sys.argv[2])
bus = Bus()
device = max7219(bus, cascaded=chips, block_orientation=-90)
if task == "frames":
    print(seconds_a_frame(device.display))
elif task == "write":
    header = b"P4 %d %d\n" % device.size
    with open(sys.argv[3], "wb", buffering=0) as file:
        print(seconds_a_frame(lambda picture: file.write(header + picture.tobytes())))
elif task == "save":
    print(seconds_a_frame(lambda picture: picture.save(sys.argv[3])))
elif task == "start":
    device.display(Image.new("1", device.size, 1))
    print("ready", file=sys.stderr, flush=True)
    signal.pause()
elif task == "clock":
    # Imported only here, to keep them out of luma's start time and memory.
    from luma.core.legacy import text
    from luma.core.legacy.font import TINY_FONT
    from luma.core.render import canvas

    bus.latches = bus.bytes = 0
    for second in range(3600):
        with canvas(device) as draw:
            text(draw, (0, 0), f"12:{second // 60:02}:{second % 60:02}", "white", TINY_FONT)
    print(bus.latches, bus.bytes)

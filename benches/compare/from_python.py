"""The benchmark's Python side. Usage: from_python.py TASK CHIPS [ARGUMENT...]"""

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


class Wire(Bus):
    """A serial interface that takes as long as the wire would."""

    def __init__(self, hertz: float) -> None:
        self.hertz = hertz

    def data(self, latch: list[int]) -> None:
        end = time.perf_counter() + 8 * len(latch) / self.hertz
        while time.perf_counter() < end:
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
bus = Wire(float(sys.argv[3])) if task == "frames" and sys.argv[3:] else Bus()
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
elif task == "gif":
    frames = [Image.new("1", (128, 32)) for _ in range(int(sys.argv[3]))]
    for number, frame in enumerate(frames):
        frame.paste(1, (4 * number % 112, 8, 4 * number % 112 + 16, 24))
    frames[0].save(sys.argv[4], save_all=True, append_images=frames[1:], duration=50, loop=0)
elif task == "photo":
    Image.effect_noise((4000, 3000), 40).convert("RGB").save(sys.argv[3])
else:
    # Imported only here, to keep them out of luma's start time and memory.
    from luma.core.legacy import show_message, text
    from luma.core.legacy.font import CP437_FONT, TINY_FONT, proportional
    from luma.core.render import canvas

    bus.latches = bus.bytes = 0
    start = time.process_time()

if task == "scroll":
    delay = float(sys.argv[3])
    show_message(device, "Hi", fill="white", font=proportional(CP437_FONT), scroll_delay=delay)
    print((time.process_time() - start) / (bus.latches / 8))
elif task == "blink":
    seconds = int(sys.argv[3])
    for half in range(2 * seconds):
        with canvas(device) as draw:
            shown = time.strftime("%H %M" if half % 2 else "%H:%M")
            text(draw, (0, 0), shown, "white", proportional(CP437_FONT))
        time.sleep(0.5 - time.time() % 0.5)
    print((time.process_time() - start) / seconds, bus.latches / (2 * seconds))
elif task == "clock":
    for second in range(3600):
        with canvas(device) as draw:
            text(draw, (0, 0), f"12:{second // 60:02}:{second % 60:02}", "white", TINY_FONT)
    print(bus.latches, bus.bytes)

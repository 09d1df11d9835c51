"""Does the same to luma's own device and to examples/luma_device.py, and compares the chips.

Usage: luma_twins.py matrix|digits MOUNTPOINT TRACE
"""

import sys
from pathlib import Path

from luma.core import legacy
from luma.core.legacy.font import CP437_FONT, proportional
from luma.core.render import canvas
from luma.core.virtual import sevensegment, terminal, viewport
from luma.led_matrix.device import max7219
from luma_device import Device
from PIL import ImageFont

kind, mountpoint, trace = sys.argv[1:]
SHUTDOWN, INTENSITY = 0x0C, 0x0A


class Chips:
    """A serial interface that keeps each chip's registers."""

    def __init__(self):
        self.registers = {}

    def data(self, latch):
        for chip, (address, value) in enumerate(zip(latch[::2], latch[1::2])):
            self.registers[chip, address] = value

    def cleanup(self):
        pass

    def look(self):
        wanted = [*range(1, 9), INTENSITY, SHUTDOWN]
        return {place: value for place, value in self.registers.items() if place[1] in wanted}


def on_a_matrix(device):
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.line((0, 0, 20, 7), fill="white")
    device.contrast(200)
    device.hide()
    with canvas(device) as draw:
        legacy.text(draw, (1, 0), "Hi", fill="white")
    device.show()
    legacy.show_message(device, "luma", fill="white", font=proportional(CP437_FONT), scroll_delay=0)
    virtual = viewport(device, width=100, height=40)
    with canvas(virtual) as draw:
        draw.ellipse((0, 0, 60, 30), outline="white")
    for step in range(8):
        virtual.set_position((3 * step, step))
    terminal(device, ImageFont.load_default(6), animate=False).println("ok")
    device.clear()


def on_digits(device):
    digits = sevensegment(device)
    digits.text = "12.34 HELLO-7"
    digits.text[0:2] = "98"
    device.contrast(16)
    sevensegment(viewport(device, width=32, height=8)).text = "0123456789" * 3


def film(device, look):
    """How the chips look at the start, and after each call."""
    frames = [look()]

    def filmed(call):
        return lambda *arguments: (call(*arguments), frames.append(look()))

    for name in ["display", "contrast", "hide", "show"]:
        setattr(device, name, filmed(getattr(device, name)))
    (on_a_matrix if kind == "matrix" else on_digits)(device)
    return frames


def traced():
    for line in Path(trace).read_text().splitlines():
        ours.data(bytes.fromhex(line))
    return ours.look()


ours = Chips()
for rotate in [0, 2]:
    theirs = Chips()
    shape = {"cascaded": 4, "block_orientation": -90} if kind == "matrix" else {"cascaded": 2}
    expected = film(max7219(theirs, rotate=rotate, **shape), theirs.look)
    seen = film(Device(mountpoint, rotate=rotate), traced)
    assert seen == expected, [index for index, frame in enumerate(seen) if frame != expected[index]]
    print(len({str(sorted(frame.items())) for frame in seen}))

#!/usr/bin/env python3
"""Sounds a buzzer while the page `alarm` shows. A press snoozes it, and a long press stops it.

The button is between GPIO17 and ground, and an active buzzer is on GPIO27. It needs the tools of
gpiod 2. It has been tested with stand-ins for those, and never with a real button or buzzer.
"""

import json
import select
import signal
import subprocess
import sys
from pathlib import Path

BUTTON = ["gpiomon", "--bias=pull-up", "--debounce-period=50ms", "GPIO17"]
BEEP = ["gpioset", "--toggle=250ms", "GPIO27=1"]
# A pin may keep its level when the program that drove it ends.
SILENCE = ["gpioset", "--toggle=0", "GPIO27=0"]
LONG_PRESS_SECONDS = 1.5


class Buzzer:
    def __init__(self) -> None:
        self.beeper: subprocess.Popen[bytes] | None = None

    def switch(self, is_on: bool) -> None:
        if is_on and not self.beeper:
            self.beeper = subprocess.Popen(BEEP)
        elif not is_on and self.beeper:
            self.beeper.terminate()
            self.beeper.wait()
            self.beeper = None
            subprocess.run(SILENCE, check=True)


def is_ringing(overview: bytes) -> bool:
    pages = json.loads(overview)["areas"][0]["pages"]
    return any(page["name"] == "alarm" and page["status"] == "showing" for page in pages)


def follow(mount: Path, button: subprocess.Popen[bytes], buzzer: Buzzer) -> None:
    assert button.stdout
    when = mount / "pages/alarm/when"
    pressed_at = 0.0
    with open(mount / "overview", "rb", buffering=0) as overview:
        while True:
            overview.seek(0)
            buzzer.switch(is_ringing(overview.readall()))
            ready, _, _ = select.select([overview, button.stdout], [], [])
            if button.stdout not in ready:
                continue
            event = button.stdout.readline().split()
            if not event:
                sys.exit("gpiomon has ended")
            seconds, edge = float(event[0]), event[1]
            if edge == b"falling":
                pressed_at = seconds
                when.write_text("skip 9m\n")
            elif pressed_at and seconds - pressed_at >= LONG_PRESS_SECONDS:
                when.write_text("skip\n")


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    buzzer = Buzzer()
    button = subprocess.Popen(BUTTON, stdout=subprocess.PIPE, bufsize=0)
    try:
        follow(Path(sys.argv[1] if len(sys.argv) > 1 else "/run/max7219"), button, buzzer)
    finally:
        button.terminate()
        buzzer.switch(False)


main()

#!/usr/bin/env python3
"""Records the manual's pictures from the simulator, and lists the icons in icons.md.

Usage: docs/make_pictures.py PROGRAM      such as target/release/max7219fs; it needs Pillow

The picture of the web page needs max7219fs-web beside PROGRAM, and what .ci/run installs for Chromium.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageDraw

DOCS = Path(__file__).resolve().parent
BOARD, UNLIT, LIT, LABEL = (14, 12, 12), (46, 32, 32), (255, 70, 45), (170, 170, 170)
ICONS_IN_A_ROW = 12
TICK = 0.02
TOKEN = "a-token-for-the-picture"


@contextmanager
def display(flags: str) -> Iterator[Path]:
    """The mount point of a simulated display."""
    with tempfile.TemporaryDirectory() as mountpoint:
        command = [sys.argv[1], *flags.split(), mountpoint]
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


def film(led: Path, seconds: float) -> list[str]:
    """The preview at every tick of the GIF's clock."""
    start, previews = time.monotonic(), []
    for tick in range(round(seconds / TICK)):
        time.sleep(max(0, start + tick * TICK - time.monotonic()))
        previews.append((led / "preview").read_text())
    return previews


def demo() -> None:
    """Follows the README's trial, and its example. The alert comes once the pages have had a turn."""
    start, _install, script = (DOCS.parent / "README.md").read_text().split("```sh\n")[1:4]
    *pages, alert = script.split("```")[0].splitlines()[1:]
    with display(start.split(" -- ")[1].split("/tmp/led")[0]) as led:
        subprocess.run(["sh", "-ec", "\n".join(pages)], cwd=led, check=True)
        previews = film(led, 8)[round(1 / TICK) :]
        subprocess.run(["sh", "-ec", alert], cwd=led, check=True)
        previews += film(led, 9)
    first, *rest = [leds(preview.split(), 16).quantize(4) for preview in previews]
    first.save(DOCS / "demo.gif", save_all=True, append_images=rest, duration=1000 * TICK, loop=0)


def icon_rows() -> list[list[str]]:
    """The usual emoji of each icon, in the rows of the picture."""
    sheet = (DOCS.parent / "src/render/glyphs/icons.txt").read_text()
    lines = [line for line in sheet.splitlines() if line and not line.startswith("//")]
    emoji = [heading[0] for headings in lines[::9] for heading in headings.split()]
    return [emoji[first : first + ICONS_IN_A_ROW] for first in range(0, len(emoji), ICONS_IN_A_ROW)]


def icons() -> None:
    rows = icon_rows()
    picture = Image.new("RGB", (30 + 78 * ICONS_IN_A_ROW, 6 + 56 * len(rows)), BOARD)
    with display("--simulate --kind matrix --chips 2") as led:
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


@contextmanager
def web_link(led: Path) -> Iterator[str]:
    """The link to a web page for the display at `led`."""
    with tempfile.NamedTemporaryFile("w") as token:
        print(TOKEN, file=token, flush=True)
        options = ["--listen", "127.0.0.1:0", "--token-file", token.name]
        command = [f"{sys.argv[1]}-web", *options, str(led)]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            try:
                if server.stderr is None:
                    sys.exit("the server did not start")
                address = server.stderr.readline().split()[-1]
                yield f"http://{address}/#{TOKEN}"
            finally:
                server.terminate()


def web() -> None:
    """The web page on a tablet, with a message kept and the next one typed."""
    target = DOCS / "web.png"
    flags = "--simulate --kind matrix --chips 4 --clock %H:%M --set duration_ms=0"
    with display(flags) as led, web_link(led) as link:
        commands = [
            ["resize", 880, 660],
            ["open", link],
            ["clickText", "Icon"],
            ["clickIcon", "☕"],
            ["fill", "Your message", "Tea!"],
            ["click", "button", "Keep"],
            ["see", "#pages [aria-current=true]", "Tea!"],
            ["seeNo", "#message .feedback"],
            ["fill", "Your message", "Dinner is ready"],
            ["clickText", "On the display"],
            ["screenshot", str(target)],
        ]
        script = "".join(json.dumps(command) + "\n" for command in commands)
        driver = ["node", str(DOCS.parent / "tests/mount/web/chromium.mjs"), "en-GB"]
        replies = subprocess.check_output(driver, input=script, text=True)
    if '{"error"' in replies:
        sys.exit(replies)
    screenshot = Image.open(target).convert("RGB").reduce(2)
    screenshot.quantize(256).save(target, optimize=True)


demo()
icons()
web()

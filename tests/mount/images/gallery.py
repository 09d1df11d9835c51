"""Draws pictures of the kinds that people put on LED displays, into the current directory.

`gallery.py icons` and `gallery.py logos` print, for each file, its name and then the LEDs that
should light, with an animation's frames side by side. An empty line ends each.
"""

import math
import sys
from pathlib import Path

from PIL import Image, ImageDraw

COLOURS = {
    "r": "#f01818", "g": "#10c020", "b": "#1030ff", "y": "#ffe000", "o": "#ff8000", "p": "#c020e0",
    "n": "#8b4513", "w": "#ffffff", "s": "#989898", "d": "#606060", "k": "#000000",
}  # fmt: skip
BACKGROUNDS = {"black": "#000000", "white": "#ffffff", "clear": "#00000000"}


def expect(name, rows):
    print(name, *rows, "", sep="\n")


def draw_icon(rows, background, cell=1, line=0):
    """One frame, with `cell` pixels to an LED, of which `line` are a grey line between them."""
    side = 8 * cell + line
    frame = Image.new("RGBA", (side, side), "#505050")
    pen = ImageDraw.Draw(frame)
    for y, row in enumerate(rows):
        for x, letter in enumerate(row):
            box = (x * cell + line, y * cell + line, (x + 1) * cell - 1, (y + 1) * cell - 1)
            pen.rectangle(box, COLOURS.get(letter.lower(), BACKGROUNDS[background]))
    return frame


def save(name, frames):
    disposal = 2 if name.endswith(".gif") else 0
    first, *others = frames
    first.save(name, save_all=bool(others), append_images=others, duration=60, loop=0, disposal=disposal)


def icons():
    drawings = (Path(__file__).parent / "icons.txt").read_text().split("\n\n")[1:]
    for drawing in drawings:
        heading, *lines = drawing.splitlines()
        name, background = heading.split()
        frames = list(zip(*(line.split() for line in lines)))
        lit = ["".join(c if c == " " else "#" if c.isupper() else "." for c in line) for line in lines]
        plain = [draw_icon(rows, background) for rows in frames]
        files = {f"{name}.png": plain, f"{name}.gif": plain}
        if background == "black":
            # Galleries show icons enlarged, with lines between the LEDs.
            files[f"{name}-lined.png"] = [draw_icon(rows, background, 10, 1) for rows in frames]
        for file, pictures in files.items():
            save(file, pictures)
            expect(file, lit)


def word(pen, ink):
    for box in [(0, 0, 24, 99), (56, 0, 80, 99), (0, 38, 80, 62), (112, 0, 136, 99)]:
        pen.rectangle(box, ink)


def ring(pen, ink):
    pen.ellipse((0, 0, 99, 99), outline=ink, width=14)


def star(pen, ink):
    corners = [(50 if step % 2 == 0 else 22, step * math.pi / 5) for step in range(10)]
    pen.polygon([(50 + r * math.sin(angle), 50 - r * math.cos(angle)) for r, angle in corners], ink)


def heart(pen, ink):
    pen.ellipse((0, 0, 52, 52), ink)
    pen.ellipse((47, 0, 99, 52), ink)
    pen.polygon([(4, 40), (95, 40), (50, 95)], ink)


def arrow(pen, ink):
    pen.polygon([(0, 36), (70, 36), (70, 0), (130, 50), (70, 99), (70, 63), (0, 63)], ink)


def power(pen, ink):
    pen.arc((0, 4, 99, 99), -50, 230, ink, 13)
    pen.rectangle((40, 0, 59, 50), ink)


def disc(pen, ink):
    pen.ellipse((0, 0, 99, 99), ink)


def tile(pen, ink):
    pen.rounded_rectangle((0, 0, 99, 99), 18, ink)


def screen(pen, ink):
    pen.rounded_rectangle((0, 0, 139, 99), 22, ink)


def letter_t(pen, ink):
    pen.rectangle((25, 25, 74, 37), ink)
    pen.rectangle((40, 25, 59, 85), ink)


def plus(pen, ink):
    pen.rectangle((38, 14, 61, 85), ink)
    pen.rectangle((14, 38, 85, 61), ink)


def play(pen, ink):
    pen.polygon([(50, 18), (104, 50), (50, 81)], ink)


def smile(pen, ink):
    pen.ellipse((24, 22, 39, 42), ink)
    pen.ellipse((60, 22, 75, 42), ink)
    pen.arc((16, 20, 83, 84), 20, 160, ink, 11)


def tick(pen, ink):
    pen.line([(20, 50), (42, 72), (80, 26)], ink, 14, "curve")


# The file, its background, its body and the body's colour, and any mark with its colour.
LOGOS = [
    ("word.png", "white", word, "navy", None, None),
    ("ring.jpg", "white", ring, "teal", None, None),
    ("star.png", "#00000000", star, "gold", None, None),
    ("heart.jpg", "mistyrose", heart, "crimson", None, None),
    ("arrow.bmp", "darkgreen", arrow, "white", None, None),
    ("power.png", "#00000000", power, "black", None, None),
    ("t-on-disc.png", "#00000000", disc, "darkorange", letter_t, "white"),
    ("plus-on-tile.jpg", "white", tile, "red", plus, "white"),
    ("play-on-screen.png", "white", screen, "red", play, "white"),
    ("smiley.png", "#00000000", disc, "gold", smile, "saddlebrown"),
    ("tick-on-tile.gif", "black", tile, "limegreen", tick, "white"),
    ("t-on-tile.png", "#202124", tile, "royalblue", letter_t, "yellow"),
]


def draw_logo(mode, background, shapes):
    """The `shapes` with soft edges, off the middle of a picture that is mostly margin."""
    drawing = Image.new(mode, (140, 100), background)
    for shape, ink in shapes:
        if shape:
            shape(ImageDraw.Draw(drawing), ink)
    picture = Image.new(mode, (900, 600), background)
    picture.paste(drawing.resize((322, 230), Image.BILINEAR), (250, 170))
    return picture


def logos():
    for file, background, body, body_colour, mark, mark_colour in LOGOS:
        picture = draw_logo("RGBA", background, [(body, body_colour), (mark, mark_colour)])
        (picture if file.endswith(".png") else picture.convert("RGB")).save(file)
        lit = draw_logo("L", 0, [(body, 255), (mark, 0)])
        lit = lit.crop(lit.point(lambda level: level > 127).getbbox())
        lit = lit.resize((round(8 * lit.width / lit.height), 8), Image.BOX)
        expect(file, ["".join(".#"[lit.getpixel((x, y)) > 127] for x in range(lit.width)) for y in range(8)])


if __name__ == "__main__":
    {"icons": icons, "logos": logos}[sys.argv[1]]()

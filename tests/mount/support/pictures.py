"""Makes the pictures for the tests of `image`, in the directory that $SCRATCH names."""

import io
import os
import random
import subprocess
import sys

from PIL import Image, ImageDraw, ImageOps, ImageSequence

os.chdir(os.environ["SCRATCH"])
task, rows = sys.argv[1], sys.argv[2:]

CLEAR = (0, 0, 0, 0)


def drawn(subject, background, detail=None, factor=1):
    """The drawing of the arguments, in which `o` is a detail within the subject."""
    colours = {"#": subject, ".": background, "o": detail or background}
    image = Image.new("RGBA", (len(rows[0]), len(rows)))
    for y, row in enumerate(rows):
        for x, mark in enumerate(row):
            image.paste(colours[mark], (x, y, x + 1, y + 1))
    return image.resize((image.width * factor, image.height * factor), Image.NEAREST)


def stills():
    os.mkdir("stills")
    os.chdir("stills")
    for subject in ["black", "white", "red", "blue", "navy", "yellow", "gray"]:
        for background in ["black", "white", CLEAR, (255, 255, 255, 0), "skyblue"]:
            if subject != background:
                drawn(subject, background).save(f"{subject}-on-{hash(background)}.png")
    for name, background in [("clear", CLEAR), ("white", "white"), ("black", "black")]:
        for subject, detail in [("gold", (40, 30, 0)), ("red", "black"), ("white", "black")]:
            if subject != background:
                drawn(subject, background, detail, 8).save(f"{subject}-details-on-{name}.png")
    drawn("black", CLEAR, "white", 3).save("black-with-white-details.png")
    drawn((0, 0, 255, 100), CLEAR).save("faint.png")
    paper = drawn("black", "white", factor=16).convert("RGB")
    for mode in ["1", "L", "P", "LA"]:
        paper.convert(mode).save(f"mode-{mode}.png")
    paper.convert("L").point(lambda level: 257 * level, "I").convert("I;16").save("16-bit.png")
    drawn("black", "red").convert("RGB").save("colour-key.png", transparency=(255, 0, 0))
    drawn("black", "gray").convert("L").save("grey-key.png", transparency=128)
    drawn("black", CLEAR).quantize().save("palette-alpha.png")
    drawn("blue", CLEAR).save("clear.gif")
    for mode in ["1", "L", "RGB"]:
        paper.convert(mode).save(f"mode-{mode}.pnm")
    paper.resize((1001, 1001), Image.LANCZOS).save("soft-edges.png")
    paper.save("baseline.jpg")
    paper.convert("L").save("grey.jpg")
    drawn("red", "white", factor=16).convert("RGB").save("progressive.jpg", progressive=True)
    drawn("blue", "white", factor=16).convert("CMYK").save("cmyk.jpg")
    paper.resize((3000, 3000)).save("photo.jpg")
    for name, background in [("paper", "white"), ("clear", CLEAR)]:
        drawn("red", background, factor=16).save(f"lossy-on-{name}.webp")
        drawn("red", background).save(f"lossless-on-{name}.webp", lossless=True)
    paper.save("with-depth-map.jpg", "MPO", save_all=True, append_images=[paper.rotate(90)])


def orientations():
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x0112] = orientation
        drawn("white", "black", factor=16).convert("RGB").save(f"{orientation}.jpg", exif=exif)
        upright = ImageOps.exif_transpose(Image.open(f"{orientation}.jpg"))
        print_frame(upright.resize((upright.width // 16, upright.height // 16)))


def turned():
    """PNGs with each orientation, the tag standing before the pixels and after them."""
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x0112] = orientation
        early, late = f"{orientation}-early.png", f"{orientation}-late.png"
        drawn("white", "black").save(early, exif=exif)
        with open(early, "rb") as source, open(late, "wb") as target:
            data = source.read()
            start = data.index(b"eXIf") - 4
            end = start + 12 + int.from_bytes(data[start : start + 4], "big")
            target.write(data[:start] + data[end:-12] + data[start:end] + data[-12:])
        for name in [early, late]:
            print(name)
            print_frame(ImageOps.exif_transpose(Image.open(name)))


def turned_webp():
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x0112] = orientation
        for lossless in [False, True]:
            name = f"{orientation}-{lossless}.webp"
            drawn("white", "black").save(name, exif=exif, lossless=lossless, quality=100)
            print(name)
            print_frame(ImageOps.exif_transpose(Image.open(name)))


def chunk(name, data):
    return name + len(data).to_bytes(4, "little") + data + bytes(len(data) % 2)


def three_bytes(*numbers):
    return b"".join(number.to_bytes(3, "little") for number in numbers)


def webp_animations():
    """Frames in any place with any flags, which no encoder offers: white blocks on clear."""
    dice = random.Random(7219)
    for number in range(24):
        exif = Image.Exif()
        exif[0x0112] = number % 8 + 1
        chunks = chunk(b"VP8X", b"\x1a\0\0\0" + three_bytes(7, 7)) + chunk(b"ANIM", bytes(6))
        for _ in range(4):
            side = dice.choice([4, 8])
            frame = Image.new("RGBA", (side, side), (255, 255, 255, 0))
            x, y = dice.randrange(1, side - 2), dice.randrange(1, side - 2)
            frame.paste("white", (x, y, x + 2, y + 2))
            still = io.BytesIO()
            frame.save(still, "WEBP", lossless=dice.random() < 0.5)
            pixels = still.getvalue()[30 if b"VP8X" in still.getvalue() else 12 :]
            left, top = (dice.randrange(3), dice.randrange(3)) if side == 4 else (0, 0)
            header = three_bytes(left, top, side - 1, side - 1, 30) + bytes([dice.randrange(4)])
            chunks += chunk(b"ANMF", header + pixels)
        with open(f"{number}.webp", "wb") as file:
            file.write(chunk(b"RIFF", b"WEBP" + chunks + chunk(b"EXIF", exif.tobytes())))
        print(f"{number}.webp")


def small():
    """Seeded white blocks on black, saved by Pillow and by ImageMagick, with what Pillow reads."""
    dice = random.Random(7219)
    for number in range(600):
        image = Image.new("L", (dice.choice([8, 8, 8, 7, 5]), dice.choice([8, 8, 8, 6, 4])))
        for _ in range(dice.randrange(1, 5)):
            x, y = dice.randrange(1, image.width), dice.randrange(1, image.height)
            image.paste(255, (x, y, x + dice.randrange(1, 4), y + dice.randrange(1, 4)))
        image.putpixel((image.width - 1, image.height - 1), 0)
        image.save(f"{number}.gif")
        image.convert(dice.choice(["1", "L", "P", "RGB"])).save(f"{number}.png")
    for folder, interlace in [("plain", "none"), ("interlaced", "plane")]:
        os.mkdir(folder)
        sources = [f"{number}.png" for number in range(folder == "plain", 600, 2)]
        for kind in ["gif", "png"]:
            options = ["-path", folder, "-format", kind, "-interlace", interlace]
            subprocess.run(["mogrify", *options, *sources], check=True)
    for folder in [".", "plain", "interlaced"]:
        for name in sorted(os.listdir(folder)):
            if name.endswith((".gif", ".png")):
                print(f"{folder}/{name}")
                print_frame(Image.open(f"{folder}/{name}"))


def animations():
    """White blocks that come and go, on black and on clear, saved with each disposal."""
    os.mkdir("animations")
    dice = random.Random(7219)
    for name, background in [("black", "black"), ("clear", CLEAR)]:
        frames = [Image.new("RGBA", (32, 8), background) for _ in range(5)]
        for frame in frames:
            for _ in range(3):
                x, y = dice.randrange(1, 28), dice.randrange(1, 5)
                ImageDraw.Draw(frame).rectangle((x, y, x + 2, y + 2), fill="white")
        options = {"save_all": True, "append_images": frames[1:], "duration": 100, "loop": 0}
        for disposal in range(4):
            frames[0].save(f"animations/{name}-{disposal}.gif", disposal=disposal, **options)
        for disposal in range(3):
            for blend in range(2):
                path = f"animations/{name}-{disposal}-{blend}.png"
                frames[0].save(path, disposal=disposal, blend=blend, **options)
        frames[0].save(f"animations/{name}.webp", lossless=True, **options)
        frames[0].save(f"animations/{name}-lossy.webp", quality=100, **options)
        frames[0].save(f"animations/{name}-poster.png", default_image=True, **options)


def frames():
    """Prints the frames of a file as Pillow puts them together."""
    image = Image.open(rows[0])
    for index, frame in enumerate(ImageSequence.Iterator(image)):
        if index > 0 or not image.info.get("default_image"):
            print_frame(ImageOps.exif_transpose(frame))


def largest():
    """Files at the limits: the most pixels, bytes and frames, and the longest side."""
    square = Image.new("1", (5000, 5000))
    ImageDraw.Draw(square).ellipse((500, 500, 4500, 4500), 1)
    noise = Image.frombytes("L", (4000, 4000), random.Random(1).randbytes(16_000_000))
    strip = [Image.frombytes("1", (4096, 8), random.Random(seed).randbytes(4096)) for seed in range(999)]
    dots = [Image.new("L", (8, 8), 255 * (frame % 2)) for frame in range(4096)]
    for name, picture, options in [
        ("square.png", square.convert("RGBA"), {"compress_level": 1}),
        ("square.gif", square, {}),
        ("square.bmp", square, {}),
        ("photo.jpg", square.convert("RGB").resize((4000, 3000)), {"progressive": True, "subsampling": 0}),
        ("square.webp", square.convert("RGBA"), {"lossless": True, "method": 0, "quality": 0}),
        ("photo.webp", square.convert("RGB").resize((4000, 3000)), {"method": 0}),
        ("dots.webp", dots[0], {"save_all": True, "append_images": dots[1:], "lossless": True, "method": 0}),
        ("noise.pgm", noise, {}),
        ("noise.bmp", noise, {}),
        ("banner.png", square.resize((65536, 8)), {}),
        ("strip.gif", strip[0], {"save_all": True, "append_images": strip[1:]}),
        ("dots.png", dots[0], {"save_all": True, "append_images": dots[1:]}),
    ]:
        picture.save(name, **options)
        print(name)


def print_frame(frame):
    dark = Image.new("RGBA", frame.size, "black")
    grey = Image.alpha_composite(dark, frame.convert("RGBA")).convert("L")
    for y in range(grey.height):
        print("".join("#" if grey.getpixel((x, y)) > 127 else "." for x in range(grey.width)))
    print()


globals()[task]()

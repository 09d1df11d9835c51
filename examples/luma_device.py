"""A luma device that draws through max7219fs. An existing script changes one line:

    device = max7219(spi(port=0, device=0), cascaded=4, block_orientation=-90)   # before
    device = Device("/run/max7219")                                              # after

Put this file beside the script, and add `from luma_device import Device`. The size and the wiring
come from the daemon's configuration. The path may also be a panel, a zone or a page.
"""

import atexit
from contextlib import suppress
from os import PathLike
from pathlib import Path

from luma.core.mixin import capabilities
from luma.led_matrix.segment_mapper import dot_muncher
from PIL import Image


class Device(capabilities):  # type: ignore[misc]
    """Takes the place of luma.led_matrix.device.max7219."""

    def __init__(
        self, path: str | PathLike[str] = "/run/max7219", rotate: int = 0, contrast: int = 0x70
    ) -> None:
        self._path = area = Path(path).resolve()
        self._is_page = self._path.parent.name == "pages"
        if self._is_page:
            self._path.mkdir(exist_ok=True)
            area = self._path.parent.parent
        # Brightness and power belong to whole chips, which a zone or a page shares with others.
        self._has_chips = (self._path / "power").exists()
        self._white_lights = (self._path / "polarity").read_text().strip() == "white"
        width, height = map(int, (area / "size").read_text().split("x"))
        self._canvas = (width, height)
        self._file = (self._path / "matrix.pbm").open("wb", buffering=0)

        self._digits: list[tuple[int, int]] = []
        if int((area / "num_chars").read_text()) > 0:
            self._digits = self._find_digits(is_zone=area.parent.name == "zones")
            width = len(self._digits)
        self.capabilities(width, height, rotate)
        self.segment_mapper = dot_muncher
        self.cascaded = self._canvas[0] * height // 64
        self._hidden = False
        self._frame = Image.new("1", self._canvas)
        self.contrast(contrast)
        self.show()
        atexit.register(self._leave)

    def display(self, image: Image.Image) -> None:
        """Shows a picture, in which white is lit."""
        if (image.mode, image.size) != (self.mode, self.size):
            raise ValueError(f"the picture must have mode 1 and size {self.size}")
        image = self.preprocess(image)
        self._frame = self._as_registers(image) if self._digits else image.copy()
        if not self._hidden:
            self._send(self._frame)

    def contrast(self, level: int) -> None:
        """Sets the brightness, from 0 to 255. On a part of the display it does nothing."""
        if not 0 <= level <= 255:
            raise ValueError("the contrast must be from 0 to 255")
        if self._has_chips:
            self._write("intensity", level >> 4)

    def hide(self) -> None:
        """Goes dark, and keeps the picture."""
        if self._has_chips:
            self._write("power", 0)
        else:
            self._hidden = True
            self._write_nothing()

    def show(self) -> None:
        """Ends `hide`."""
        self._hidden = False
        self._send(self._frame)
        if self._has_chips:
            self._write("power", 1)

    def cleanup(self) -> None:
        """Goes dark unless `persist` is set. Unlike luma, it leaves the chips on for others."""
        if not self.persist and not self._file.closed:
            self._write_nothing()
            if self._has_chips:
                self._write("power", 1)
        self._file.close()

    def _leave(self) -> None:
        # The page or the daemon may be gone by now.
        with suppress(OSError):
            self.cleanup()

    def _write(self, name: str, value: object) -> None:
        (self._path / name).write_text(f"{value}\n")

    def _write_nothing(self) -> None:
        """An empty page is skipped, whereas a dark picture would take its turn."""
        if self._is_page:
            self._write("text", "")
        else:
            self._send(Image.new("1", self._canvas))

    def _send(self, lit: Image.Image) -> None:
        raster = lit.tobytes("raw", "1;I" if self._white_lights else "1")
        self._file.write(b"P4 %d %d\n" % self._canvas + raster)

    def _find_digits(self, is_zone: bool) -> list[tuple[int, int]]:
        """Where each digit's eight bits begin in matrix.pbm, from the rightmost digit."""
        places = [(x, y) for x in range(self._canvas[0] - 8, -1, -8) for y in range(8)]
        if not is_zone:
            return places
        # A zone has only some digits of its chips. The others do not keep what is written to them.
        self._send(Image.new("1", self._canvas, 1))
        with Image.open(self._path / "matrix.pbm") as kept:
            ours = [place for place in places if bool(kept.getpixel(place)) == self._white_lights]
        self._write_nothing()
        return ours

    def _as_registers(self, image: Image.Image) -> Image.Image:
        """luma has a digit in each column, with bit 0 at the top. matrix.pbm has one in each row."""
        rows, registers = image.transpose(Image.Transpose.ROTATE_270), Image.new("1", self._canvas)
        for digit, place in enumerate(self._digits):
            registers.paste(rows.crop((0, digit, 8, digit + 1)), place)
        return registers

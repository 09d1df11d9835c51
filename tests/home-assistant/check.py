"""Gives Home Assistant's core the YAML of the recipe, changes its sensors, and reads the wire.

Usage: check.py DIRECTORY      which has both programs; tests/home-assistant/run starts this
"""

import asyncio
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from homeassistant import bootstrap, config, config_entries, core, loader, setup

PROGRAMS = Path(sys.argv[1]).resolve()
MANUAL = (Path(__file__).resolve().parents[2] / "docs/recipes.md").read_text()
RECIPE = MANUAL.split("\n## Home Assistant\n")[1].split("\n## ")[0]
DARK = ("." * 32 + "\n") * 8
PATIENCE_SECONDS = 60


def block(kind: str) -> str:
    return RECIPE.split(f"```{kind}\n")[1].split("```")[0]


@contextmanager
def running(program: str, arguments: str, directory: Path) -> Iterator[None]:
    command = [PROGRAMS / program, *arguments.split()]
    with subprocess.Popen(command, cwd=directory, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            line = process.stderr.readline()
            assert b"ready" in line, line
            yield
        finally:
            process.terminate()


class Display:
    """A simulated matrix of four blocks."""

    def __init__(self, name: str, scratch: Path, stack: ExitStack) -> None:
        self.mount = scratch / name
        self.trace = scratch / f"{name}.trace"
        flags = f"--simulate --kind matrix --chips 4 --refresh-ms 0 --trace {self.trace} {name}"
        stack.enter_context(running("max7219fs", flags, scratch))

    def read(self, file: str) -> str:
        return (self.mount / file).read_text().removesuffix("\n")

    def frames(self) -> list[str]:
        """The LEDs after each latch. A digit register is a row, and the first word is for the left block."""
        rows = [["." * 8] * 4 for _ in range(8)]
        frames = []
        for latch in self.trace.read_text().split("\n")[:-1]:
            for place, word in enumerate(latch.split()):
                register, value = bytes.fromhex(word)
                if 1 <= register <= 8:
                    rows[register - 1][place] = f"{value:08b}".replace("0", ".").replace("1", "#")
            frames.append("".join("".join(row) + "\n" for row in rows))
        return frames

    def look_of(self, icon: str, text: str) -> str:
        """The first frame of these, when they are written to the files directly."""
        for file, line in {"scroll_step_ms": "3600000", "text": "", "icon": icon}.items():
            (self.mount / file).write_text(line + "\n")
        (self.mount / "text").write_text(text + "\n")
        return self.frames()[-1]


async def wait_for(what: str, is_done: Callable[[], bool]) -> None:
    for _ in range(PATIENCE_SECONDS * 5):
        if is_done():
            print("ok:", what)
            return
        await asyncio.sleep(0.2)
    raise AssertionError(f"gave up waiting for {what}")


async def start_home_assistant(scratch: Path) -> core.HomeAssistant:
    """Only its core, with the two integrations of the recipe."""
    token = (scratch / "token").read_text().strip()
    (scratch / "secrets.yaml").write_text(block("yaml secrets.yaml").replace("TOKEN", token))
    (scratch / "configuration.yaml").write_text(block("yaml configuration.yaml").replace("//pi:", "//127.0.0.1:"))

    hass = core.HomeAssistant(str(scratch))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    configuration = await config.async_hass_config_yaml(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, configuration)
    await bootstrap.async_load_base_functionality(hass)
    for integration in "rest_command", "automation":
        assert await setup.async_setup_component(hass, integration, configuration), integration
    await hass.async_start()
    await hass.async_block_till_done()
    return hass


async def check_the_sensor(hass: core.HomeAssistant, display: Display, twin: Display) -> None:
    for state, text in [
        ("-3.50", "-3.50°"),
        ("unavailable", ""),
        ('"a" \'b\' \\n & 5%+', '"a" \'b\' \\n & 5%+°'),
        ("unknown", ""),
        ("21", "21°"),
    ]:
        earlier = len(display.frames())
        hass.states.async_set("sensor.outside", state)
        await hass.async_block_till_done()
        assert display.read("pages/outside/text") == text, display.read("pages/outside/text")
        look = twin.look_of("🌡", text) if text else DARK
        await wait_for(f"the state {state}", lambda look=look, earlier=earlier: look in display.frames()[earlier:])
    assert display.frames()[-1] == block("text")


async def check_the_alert(hass: core.HomeAssistant, display: Display, twin: Display) -> None:
    name = 'Tür "2"'
    hass.states.async_set("binary_sensor.leak", "on", {"friendly_name": name})
    await hass.async_block_till_done()
    files = ["page", "pages/alert/text", "pages/alert/priority", "pages/alert/repeat"]
    assert [display.read(file) for file in files] == ["alert", f"Leak: {name}", "urgent", "3"]
    look = twin.look_of("💧", f"Leak: {name}")
    await wait_for("the alert", lambda: look in display.frames())
    await wait_for("the temperature again", lambda: display.frames()[-1] == block("text"))
    assert display.read("pages/alert/text") == ""


async def main() -> None:
    assert [name for _, name in socket.if_nameindex()] == ["lo"], "there may be no network but loopback"
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        display = Display("display", scratch, stack)
        twin = Display("twin", scratch, stack)
        stack.enter_context(running("max7219fs-web", "--token-file token display", scratch))
        hass = await start_home_assistant(scratch)
        try:
            await check_the_sensor(hass, display, twin)
            await check_the_alert(hass, display, twin)
            assert display.read("error") == ""
        finally:
            await hass.async_stop()


asyncio.run(main())

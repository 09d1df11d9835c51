"""What both checks share: the programs, the wire, and Home Assistant's core.

The first argument of a check is the directory that has the programs. tests/home-assistant/run starts them.
"""

import asyncio
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from homeassistant import auth, bootstrap, config, config_entries, core, loader, setup

assert [name for _, name in socket.if_nameindex()] == ["lo"], "there may be no network but loopback"

PROGRAMS = Path(sys.argv[1]).resolve()
ROOT = Path(__file__).resolve().parents[2]
DARK = ("." * 32 + "\n") * 8
PATIENCE_SECONDS = 60


def block(text: str, kind: str) -> str:
    """The first block of code of this kind in a text of the manual."""
    return text.split(f"```{kind}\n")[1].split("```")[0]


@contextmanager
def running(program: str, arguments: str, directory: Path, ready: str = "ready", env: dict | None = None) -> Iterator[None]:
    """Starts a program, and waits until it has said that it is `ready`."""
    command = [PROGRAMS / program, *arguments.split()]
    with subprocess.Popen(command, cwd=directory, env=env, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            assert any(ready.encode() in line for line in process.stderr), command
            yield
        finally:
            process.terminate()
            process.wait()


class Display:
    """A matrix of four blocks."""

    def __init__(self, name: str, scratch: Path, stack: ExitStack, flags: str = "--simulate --kind matrix --chips 4", env: dict | None = None) -> None:
        self.mount = scratch / name
        self.trace = scratch / f"{name}.trace"
        stack.enter_context(running("max7219fs", f"{flags} --refresh-ms 0 --trace {self.trace} {name}", scratch, env=env))

    def read(self, file: str) -> str:
        return (self.mount / file).read_text().removesuffix("\n")

    def write(self, file: str, line: object) -> None:
        (self.mount / file).write_text(f"{line}\n")

    def register(self, address: int) -> int:
        """The last value that a chip has got for it."""
        words = [bytes.fromhex(word) for word in self.trace.read_text().split()]
        return [value for register, value in words if register == address][-1]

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
            self.write(file, line)
        self.write("text", text)
        return self.frames()[-1]


async def wait_for(what: str, is_done: Callable[[], bool]) -> None:
    for _ in range(PATIENCE_SECONDS * 20):
        if is_done():
            print("ok:", what)
            return
        await asyncio.sleep(0.05)
    raise AssertionError(f"gave up waiting for {what}")


async def start_home_assistant(scratch: Path, *integrations: str) -> core.HomeAssistant:
    """Only its core and these integrations, with the configuration.yaml in `scratch`."""
    hass = core.HomeAssistant(str(scratch))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    configuration = await config.async_hass_config_yaml(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, configuration)
    await bootstrap.async_load_base_functionality(hass)
    hass.auth = await auth.auth_manager_from_config(hass, [], [])
    for integration in "homeassistant", *integrations:
        assert await setup.async_setup_component(hass, integration, configuration), integration
    await hass.async_start()
    await hass.async_block_till_done()
    return hass

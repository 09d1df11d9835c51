"""Gives Home Assistant's core the YAML of the recipe, changes its sensors, and reads the wire."""

import asyncio
import tempfile
from contextlib import ExitStack
from pathlib import Path

from homeassistant import core
from rig import DARK, ROOT, Display, block, running, start_home_assistant, wait_for

RECIPE = (ROOT / "docs/recipes.md").read_text().split("\n## Home Assistant\n")[1].split("\n## ")[0]


def configure(scratch: Path) -> None:
    token = (scratch / "token").read_text().strip()
    (scratch / "secrets.yaml").write_text(block(RECIPE, "yaml secrets.yaml").replace("TOKEN", token))
    (scratch / "configuration.yaml").write_text(block(RECIPE, "yaml configuration.yaml").replace("//pi:", "//127.0.0.1:"))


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
    assert display.frames()[-1] == block(RECIPE, "text")


async def check_the_alert(hass: core.HomeAssistant, display: Display, twin: Display) -> None:
    name = 'Tür "2"'
    hass.states.async_set("binary_sensor.leak", "on", {"friendly_name": name})
    await hass.async_block_till_done()
    files = ["page", "pages/alert/text", "pages/alert/priority", "pages/alert/repeat"]
    assert [display.read(file) for file in files] == ["alert", f"Leak: {name}", "urgent", "3"]
    look = twin.look_of("💧", f"Leak: {name}")
    await wait_for("the alert", lambda: look in display.frames())
    await wait_for("the temperature again", lambda: display.frames()[-1] == block(RECIPE, "text"))
    assert display.read("pages/alert/text") == ""


async def main() -> None:
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        display = Display("display", scratch, stack)
        twin = Display("twin", scratch, stack)
        stack.enter_context(running("max7219fs-web", "--token-file token display", scratch))
        configure(scratch)
        hass = await start_home_assistant(scratch, "network", "rest_command", "automation")
        try:
            await check_the_sensor(hass, display, twin)
            await check_the_alert(hass, display, twin)
            assert display.read("error") == ""
        finally:
            await hass.async_stop()


asyncio.run(main())

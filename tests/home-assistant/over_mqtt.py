"""Lets Home Assistant's core find the display through a Mosquitto, and uses each entity in both directions."""

import asyncio
import logging
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from homeassistant.helpers import device_registry, entity_registry
from rig import DARK, ROOT, Display, block, running, start_home_assistant, wait_for

BROKER = "user root\nlistener 1883 127.0.0.1\npassword_file passwords\n"
SETTINGS = 'device = "spidev"\nkind = "matrix"\nchips = 4\nhold_ms = 3600000\nduration_ms = 0\nscroll_step_ms = 0\n'
ZONE = '[[zone]]\nname = "Küche"\nx = 24\n'
ENTITIES = {
    "light": "light.max7219fs_pi",
    "Message": "notify.max7219fs_pi_message",
    "Alert": "notify.max7219fs_pi_alert",
    "Text": "text.max7219fs_pi_text",
    "zone": "text.max7219fs_pi_text_kuche",
    "Page": "select.max7219fs_pi_page",
    "Next": "button.max7219fs_pi_next",
    "Dismiss": "button.max7219fs_pi_dismiss",
    "Problem": "binary_sensor.max7219fs_pi_problem",
}
INTENSITY, SHUTDOWN = 0x0A, 0x0C


class Complaints(logging.Handler):
    """Home Assistant only logs what it cannot use."""

    def __init__(self):
        super().__init__(logging.WARNING)
        self.lines = []

    def emit(self, record):
        is_about_mqtt = "mqtt" in record.name or "template" in record.name
        if is_about_mqtt and "MQTT server" not in record.getMessage():
            self.lines.append(record.getMessage())


class Home:
    """The four programs, each of which can be started again."""

    def __init__(self, scratch, stack):
        self.scratch = scratch
        self.stacks = {name: stack.enter_context(ExitStack()) for name in ("broker", "daemon", "bridge")}
        self.twin = Display("twin", scratch, stack)
        self.hass = None
        subprocess.run(["mosquitto_passwd", "-c", "-b", "passwords", "tester", "testing"], cwd=scratch, check=True)
        subprocess.run(["cc", "-shared", "-fPIC", "-o", "spidev.so", ROOT / "tests/mount/support/spidev.c"], cwd=scratch, check=True)
        for name, text in {"broker.conf": BROKER, "login": "tester\ntesting\n", "spidev": "", "configuration.yaml": ""}.items():
            (scratch / name).write_text(text)

    def start_broker(self):
        self.stacks["broker"].close()
        self.stacks["broker"].enter_context(running("/usr/sbin/mosquitto", "-c broker.conf", self.scratch, " running"))

    def start_daemon(self, configuration=SETTINGS + ZONE):
        self.stacks["daemon"].close()
        (self.scratch / "config").write_text(configuration)
        env = {"LD_PRELOAD": str(self.scratch / "spidev.so"), "SPIDEV_GONE": str(self.scratch / "spidev.gone")}
        self.display = Display("display", self.scratch, self.stacks["daemon"], "--config config", env)

    def start_bridge(self):
        self.stacks["bridge"].close()
        self.stacks["bridge"].enter_context(running("max7219fs-mqtt", "--name pi --login-file login display", self.scratch))

    async def start_hass(self):
        if self.hass:
            await self.hass.async_stop()
        self.hass = await start_home_assistant(self.scratch, "mqtt", "automation")

    async def add_the_integration(self):
        """As its dialogue does."""
        flows = self.hass.config_entries.flow
        step = await flows.async_init("mqtt", context={"source": "user"})
        answers = {"broker": "127.0.0.1", "username": "tester", "password": "testing"}
        other_settings = {"set_client_cert": False, "set_ca_cert": "off", "transport": "tcp"}
        step = await flows.async_configure(step["flow_id"], answers | {"other_settings": other_settings})
        assert step["type"] == "create_entry", step

    def state(self, entity):
        state = self.hass.states.get(ENTITIES[entity])
        return state and state.state

    def attribute(self, entity, name):
        return self.hass.states.get(ENTITIES[entity]).attributes.get(name)

    async def do(self, entity, action, **data):
        entity = ENTITIES[entity]
        await self.hass.services.async_call(entity.split(".")[0], action, {"entity_id": entity, **data}, blocking=True)

    async def see(self, entity, state):
        await wait_for(f"{entity} is {state[:20]!r}", lambda: self.state(entity) == state)

    async def see_on_the_leds(self, text, icon=""):
        look = self.twin.look_of(icon, text) if text else DARK
        await wait_for(f"{text!r} on the LEDs", lambda: self.display.frames()[-1] == look)

    async def wait_until_available(self):
        await wait_for("all entities", lambda: all(self.state(entity) not in (None, "unavailable") for entity in ENTITIES))


async def check_the_light(home, steps):
    for step in steps:
        brightness = round(255 * (step + 1) / 16)
        await home.do("light", "turn_on", brightness=brightness)
        await wait_for(f"step {step}", lambda step=step: home.display.register(INTENSITY) == step)
        await wait_for("its brightness", lambda brightness=brightness: home.attribute("light", "brightness") == brightness)
    await home.do("light", "turn_off")
    await home.see("light", "off")
    assert home.display.register(SHUTDOWN) == 0
    home.display.write("intensity", 0)
    home.display.write("power", 1)
    await wait_for("the dimmest step", lambda: home.attribute("light", "brightness") == 16)


async def check_the_texts(home):
    await home.do("Text", "set_value", value="Tür")
    await home.see_on_the_leds("Tür")
    await home.see("Text", "Tür")
    await home.do("Text", "set_value", value="y" * 255)
    await home.see("Text", "y" * 255)
    for text, state in [("é" * 300, "é" * 255), ("None", "None"), ("unavailable", "unavailable\u200b"), ("{{ 1.50 }}", "{{ 1.50 }}"), ("007", "007")]:
        home.display.write("text", text)
        await home.see("Text", state)
    await home.do("Text", "set_value", value="")
    await home.see("Text", "")

    await home.do("zone", "set_value", value="7")
    await home.see("zone", "7")
    assert home.display.read("zones/Küche/text") == "7" and home.display.frames()[-1] != DARK
    home.display.write("zones/Küche/text", "")
    await home.see("zone", "")


async def check_the_pages(home):
    home.display.write("text", "own")
    names = {"None": "None (page)", "1.50": "1.50", "unavailable": "unavailable (page)"}
    for name, option in names.items():
        # The page and its turn come in one report.
        (home.display.mount / "pages" / name).mkdir()
        home.display.write(f"pages/{name}/text", name[:3])
        home.display.write("page", name)
        await home.see("Page", option)
    for name, option in [*names.items(), ("own", "Own content")]:
        await home.do("Page", "select_option", option=option)
        await home.see_on_the_leds(name[:3])
        await home.see("Page", option)
    await home.do("Next", "press")
    await home.see("Page", "1.50")
    for name in names:
        (home.display.mount / "pages" / name).rmdir()
    await wait_for("fewer options", lambda: not set(home.attribute("Page", "options")) & set(names.values()))


async def check_the_messages(home):
    await home.do("Message", "send_message", message="Tea", title="dropped")
    await home.see_on_the_leds("Tea")
    await home.do("Alert", "send_message", message='"A" \\')
    await home.see_on_the_leds('"A" \\')
    await home.see("Page", "mqtt-alert")
    assert [home.display.read(f"pages/mqtt-alert/{file}") for file in ("priority", "repeat")] == ["urgent", "3"]
    await home.do("Dismiss", "press")
    await home.see_on_the_leds("own")
    assert home.display.read("pending") == "0"

    home.display.write("pages/mqtt-alert/duration_ms", 300)
    await home.do("Alert", "send_message", message="Go")
    await home.see_on_the_leds("Go")
    await home.see_on_the_leds("own")
    (home.display.mount / "pages/mqtt-alert").rmdir()


async def check_the_problem(home):
    await home.see("Problem", "off")
    unplugged = home.scratch / "spidev.gone"
    unplugged.touch()
    await home.do("Text", "set_value", value="kept")
    await home.see("Problem", "on")
    unplugged.unlink()
    await home.see("Problem", "off")
    await home.see_on_the_leds("kept")


async def check_all_entities(home, steps=(3, 15)):
    await home.wait_until_available()
    assert len(device_registry.async_get(home.hass).devices) == 1
    assert set(entity_registry.async_get(home.hass).entities) == set(ENTITIES.values())
    await check_the_light(home, steps)
    for check in check_the_texts, check_the_pages, check_the_messages, check_the_problem:
        await check(home)


async def check_a_zone_that_goes(home):
    home.stacks["bridge"].close()
    home.start_daemon(SETTINGS)
    home.start_bridge()
    await wait_for("the zone's entity to go", lambda: ENTITIES["zone"] not in entity_registry.async_get(home.hass).entities)


async def check_the_manuals_automation(home):
    automation = block((ROOT / "docs/mqtt.md").read_text(), "yaml automation")
    (home.scratch / "automation.yaml").write_text(automation)
    (home.scratch / "configuration.yaml").write_text("automation: !include automation.yaml\n")
    await home.start_hass()
    await home.see("Problem", "off")
    for state, text in [("-3.5", "-3.5°"), ("unavailable", ""), ("21", "21°")]:
        home.hass.states.async_set("sensor.garden", state)
        await home.see_on_the_leds(text, "🌡")
    home.stacks["daemon"].close()
    await home.see("Problem", "unavailable")
    home.start_daemon(SETTINGS)
    await home.see_on_the_leds("21°", "🌡")


async def main():
    complaints = Complaints()
    logging.basicConfig()
    logging.root.addHandler(complaints)
    with ExitStack() as stack:
        home = Home(Path(stack.enter_context(tempfile.TemporaryDirectory())), stack)
        home.start_broker()
        home.start_daemon()
        home.start_bridge()
        await home.start_hass()
        try:
            await home.add_the_integration()
            await check_all_entities(home, range(16))
            await home.start_hass()
            await check_all_entities(home)
            for name, start in [("bridge", home.start_bridge), ("daemon", home.start_daemon), ("broker", home.start_broker)]:
                home.stacks[name].close()
                await home.see("light", "unavailable")
                start()
                await check_all_entities(home)
            await check_a_zone_that_goes(home)
            await check_the_manuals_automation(home)
            assert not complaints.lines, complaints.lines
        finally:
            await home.hass.async_stop()


asyncio.run(main())

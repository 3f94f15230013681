"""Real Home Assistant, on loopback, with three lights. It runs in its own environment, and takes
one command a line on standard input: a method of Home, and its arguments, in JSON."""

import asyncio
import json
import logging
import socket
import sys
from datetime import timedelta
from pathlib import Path
from unittest.mock import AsyncMock, MagicMock, patch

from homeassistant import auth, bootstrap, config_entries, core, loader
from homeassistant.components import assist_pipeline, light, stt, tts
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.helpers import area_registry, entity_registry, floor_registry
from homeassistant.setup import async_setup_component

LIGHTS = {"Kitchen light": "Kitchen", "Reading lamp": "Study", "Night light": "Nursery"}

# With these it neither looks at the network nor listens beyond loopback.
OFF_THE_NETWORK = {
    "http.DEFAULT_BIND": ["127.0.0.1"],
    "http.server.DEFAULT_BIND": ["127.0.0.1"],
    "network.util.async_get_source_ip": MagicMock(return_value="127.0.0.1"),
    "zeroconf.async_get_instance": AsyncMock(return_value=None),
    "bluetooth.async_remove_scanner": MagicMock(),
}


class Light(light.LightEntity):
    _attr_color_mode = light.ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {light.ColorMode.BRIGHTNESS}
    _attr_is_on = False

    def __init__(self, name):
        self._attr_name = self._attr_unique_id = name

    async def async_turn_on(self, brightness=255, **_):
        self._attr_is_on, self._attr_brightness = True, brightness

    async def async_turn_off(self, **_):
        self._attr_is_on = False


class Mute(tts.TextToSpeechEntity):
    """A satellite's pipeline does not start without text-to-speech."""

    _attr_name = "mute"
    _attr_default_language = "en"
    _attr_supported_languages = ["en"]

    async def async_get_tts_audio(self, message, language, options):
        return "mp3", b""


class Home:
    async def start(self, folder):
        """Returns its URL, and an administrator's token."""
        hass = self.hass = core.HomeAssistant(folder)
        hass.config.skip_pip = True
        loader.async_setup(hass)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        url = hass.config.internal_url = f"http://127.0.0.1:{port}"
        config = {"http": {"server_port": port, "server_host": ["127.0.0.1"]}}
        config["ffmpeg"] = {"ffmpeg_bin": "true"}  # it asks for the version, and converts nothing
        hass.config_entries = config_entries.ConfigEntries(hass, config)
        await bootstrap.async_load_base_functionality(hass)
        hass.auth = await auth.auth_manager_from_config(hass, [], [])
        hass.config.components.update(["zeroconf", "bluetooth"])
        for name in ("homeassistant", "light", "config", "websocket_api", "assist_pipeline"):
            assert await async_setup_component(hass, name, config), name
        await self._add_lights()
        await hass.data[tts.DATA_COMPONENT].async_add_entities([Mute()])
        await hass.async_start()
        user = await hass.auth.async_create_user("test", group_ids=["system-admin"])
        refresh = await hass.auth.async_create_refresh_token(
            user, None, "test", None, "long_lived_access_token", timedelta(hours=1)
        )
        return url, hass.auth.async_create_access_token(refresh)

    async def _add_lights(self):
        hass, lights = self.hass, [Light(name) for name in LIGHTS]
        await hass.data[light.DATA_COMPONENT].async_add_entities(lights)
        entities = entity_registry.async_get(hass)
        for own in lights:
            area = area_registry.async_get(hass).async_create(LIGHTS[own.name])
            entities.async_update_entity(own.entity_id, area_id=area.id)
            async_expose_entity(hass, "conversation", own.entity_id, own.name != "Night light")
        floor_registry.async_get(hass).async_create("Upstairs")
        aliases = [entity_registry.COMPUTED_NAME, "little sun"]
        entities.async_update_entity("light.reading_lamp", aliases=aliases)

    async def adopt(self, integration, port):
        """As a user does, with the same forms."""
        entries = self.hass.config_entries
        form = await entries.flow.async_init(integration, context={"source": "user"})
        done = await entries.flow.async_configure(
            form["flow_id"], {"host": "127.0.0.1", "port": port}
        )
        assert done["type"] == "create_entry", done
        if integration == "esphome":
            form = await entries.options.async_init(done["result"].entry_id)
            await entries.options.async_configure(form["flow_id"], {"allow_service_calls": True})
        await self.hass.async_block_till_done()
        if integration == "wyoming":
            await assist_pipeline.async_update_pipeline(
                self.hass,
                assist_pipeline.async_get_pipeline(self.hass),
                stt_engine="stt.lessico",
                stt_language="en",
                tts_engine="tts.mute",
                tts_language="en",
                wake_word_entity="wake_word.lessico",
                wake_word_id="hey computer",
            )
        return done["title"]

    async def hear(self, path, first_stage="wake_word"):
        """Runs the pipeline from that stage to the intent. Returns the events' types."""

        async def in_real_time(pcm):
            for at in range(0, len(pcm), 640):
                yield pcm[at : at + 640]
                await asyncio.sleep(0.02)

        events = []
        await assist_pipeline.async_pipeline_from_audio_stream(
            self.hass,
            context=core.Context(),
            event_callback=events.append,
            stt_metadata=stt.SpeechMetadata("en", "wav", "pcm", 16, 16000, 1),
            stt_stream=in_real_time(Path(path).read_bytes()),
            start_stage=assist_pipeline.PipelineStage(first_stage),
            end_stage=assist_pipeline.PipelineStage.INTENT,
        )
        return [event.data["code"] if event.type == "error" else event.type for event in events]

    async def play_on(self, device, path):
        action = f"{device.replace('-', '_')}_play"
        async with asyncio.timeout(60):
            while not self.hass.services.has_service("esphome", action):
                await asyncio.sleep(0.1)
        await asyncio.sleep(2)  # it subscribes to the device's own requests last
        await self.hass.services.async_call("esphome", action, {"path": path}, blocking=True)

    async def wait_for(self, entity, state):
        async with asyncio.timeout(60):
            while self.hass.states.get(entity).state != state:
                await asyncio.sleep(0.1)

    async def brightness(self, entity):
        return self.hass.states.get(entity).attributes["brightness"]

    async def lights_on(self):
        return [own.name for own in self.hass.states.async_all("light") if own.state == "on"]


async def main():
    home = Home()
    while line := await asyncio.to_thread(sys.stdin.readline):
        name, *arguments = json.loads(line)
        try:
            answer = [await getattr(home, name)(*arguments)]
        except Exception:
            logging.exception(name)
            answer = []
        print("answer:", json.dumps(answer), flush=True)


if __name__ == "__main__":
    logging.basicConfig(level=logging.WARNING)
    for target, replacement in OFF_THE_NETWORK.items():
        patch(f"homeassistant.components.{target}", replacement).start()
    asyncio.run(main())

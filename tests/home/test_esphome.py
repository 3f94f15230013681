"""The ESPHome component: run on the host platform, and generated for the ESP32s."""

import asyncio
import re
import shutil
from contextlib import asynccontextmanager
from pathlib import Path

import numpy as np
import pytest
from aioesphomeapi import APIClient

from home import esphome_host
from lessico.audio.files import read_clip
from lessico.image import Image
from lessico_tools.formats.corpus import read_corpus
from support import DIGIT_LIST, HOME, SENTENCES, speak, with_pauses

pytestmark = pytest.mark.slow

HEATING = """
language: en
intents: {Heat: {data: [{sentences: ["heat to {degrees} degrees"], slots: {urgent: true}}]}}
lists: {degrees: {range: {from: 15, to: 25, fractions: halves}}}
"""
WOKEN = "wake hey computer"
TIMER = "StartTimer: timer for ten minutes, minutes=10"


@pytest.fixture(scope="module")
def program(tmp_path_factory, lessico):
    folder = tmp_path_factory.mktemp("esphome")
    esphome_host.copy_examples_for_host(folder)
    shutil.copy(HOME, folder)
    (folder / "heating.yaml").write_text(HEATING)
    assert lessico("build", DIGIT_LIST, "-o", folder / "digits.lxi").status == 0
    config = shutil.copy(Path(__file__).with_name("host_device.yaml"), folder)
    return esphome_host.build_for_host(Path(config))


class Device:
    """host_device.yaml, through ESPHome's own client."""

    def __init__(self, client, folder):
        self.client, self.folder, self.plays = client, folder, 0
        self._events, self._states = asyncio.Queue(), asyncio.Queue()

    async def subscribe(self):
        entities, actions = await self.client.list_entities_services()
        self._names = {entity.key: entity.name for entity in entities}
        self._actions = {action.name: action for action in actions}
        self.client.subscribe_service_calls(lambda call: self._events.put_nowait(call.data["what"]))
        self.client.subscribe_states(self._states.put_nowait)

    async def do(self, action, **variables):
        await self.client.execute_service(self._actions[action], variables)

    async def play(self, samples, chunk=256):
        self.plays += 1
        path = self.folder / f"{self.plays}.raw"
        samples.tofile(path)
        await self.do("play", path=str(path), chunk=chunk)

    async def say(self, *texts, seconds=1.5):
        await self.play(np.pad(with_pauses(*map(speak, texts), seconds=seconds), (8000, 0)))

    async def events(self, count):
        return [await asyncio.wait_for(self._events.get(), 60) for _ in range(count)]

    async def reading_above_zero(self, name):
        async with asyncio.timeout(60):
            while True:
                state = await self._states.get()
                if self._names[state.key] == name and state.state > 0:
                    return state.state


@pytest.fixture
def device(start, program, tmp_path):
    running = esphome_host.boot(start, program)

    @asynccontextmanager
    async def connected():
        client = APIClient("127.0.0.1", running.port, None)
        await client.connect(login=True)
        own = Device(client, tmp_path)
        await own.subscribe()
        yield own
        await client.disconnect()

    def run(scenario):
        async def whole():
            async with connected() as own:
                await scenario(own)

        asyncio.run(whole())

    yield run
    running.stop()


def test_a_sentence_after_the_wake_phrase_comes_with_its_slots(device):
    async def scenario(own):
        await own.say("timer for ten minutes")
        await own.play(with_pauses(read_clip(SENTENCES / "woken.wav"), seconds=2))
        lounge = "SetLight: turn off the lounge lights, area=living_room, brightness=0"
        assert await own.events(2) == [WOKEN, lounge]
        await own.say("hey computer", "heat to twenty point five degrees")
        heat = "Heat: heat to twenty point five degrees, degrees=20.5, urgent=true"
        assert await own.events(3) == [WOKEN, heat, "20.50 7 []"]
        await own.say("hey computer")
        await own.say("she went into the garden", seconds=7)
        assert await own.events(3) == [WOKEN, "unknown", "timeout"]

    device(scenario)


@pytest.mark.parametrize(("deafen", "undo"), [("mute", "unmute"), ("stop", "start")])
def test_it_hears_nothing_while_muted_or_stopped(device, deafen, undo):
    async def scenario(own):
        await own.do(f"{deafen}_home")
        await own.do("start_genie")  # which shows when the audio has been heard
        await own.say("hey computer", "timer for two minutes", "hello genie")
        assert await own.events(1) == ["wake hello genie"]
        await own.do(f"{undo}_home")
        await own.do("wake_home")
        await own.say("timer for ten minutes")
        assert await own.events(1) == [TIMER]

    device(scenario)


def test_wake_phrases_alone_wake_each_time(device):
    async def scenario(own):
        await own.do("start_genie")
        await own.say("hello genie", "hello genie", seconds=1)
        assert await own.events(2) == ["wake hello genie"] * 2
        await own.say("hey computer")
        assert await own.events(1) == [WOKEN]

    device(scenario)


def test_a_built_image_hears_real_speech(device, shared):
    recorded = {clip.text: clip.path for clip in read_corpus(shared / "corpora/eval/commands")}

    async def scenario(own):
        await own.do("start_digits")
        words = ["seven", "three", "zero"]
        await own.play(with_pauses(*(read_clip(recorded[word]) for word in words), seconds=1.5))
        assert await own.events(3) == words
        assert await own.reading_above_zero("load") > 0

    device(scenario)


def test_lost_audio_is_counted_and_no_word_beside_the_gap_is_acted_on(device):
    async def scenario(own):
        await own.do("start_digits")
        await own.play(np.zeros(31 * 16000, np.int16), chunk=31 * 16000)  # more than the ring holds
        assert await own.reading_above_zero("lost") == 31
        await own.play(with_pauses(speak("seven"), speak("seven"), seconds=1.5))
        assert await own.events(2) == ["unknown", "seven"]

    device(scenario)


def embedded_image(folder):
    (main,) = folder.glob(".esphome/build/*/src/main.cpp")
    words = re.search(r"uint32_t\w*\[\] = \{(.*?)\}", main.read_text(), re.DOTALL)[1].split(",")
    return Image(np.array([int(word, 16) for word in words], "<u4").tobytes())


@pytest.mark.parametrize(
    ("example", "variant", "has_psram", "model"),
    [
        ("relay", "esp32", True, "en-small"),
        ("sentence", "esp32s3", True, "en"),
        ("wake_word", "esp32s3", False, "en-small"),
    ],
)
def test_the_examples_generate_with_a_model_for_the_chip(
    tmp_path, example, variant, has_psram, model
):
    esphome_host.copy_examples(tmp_path)
    board = tmp_path / "board.yaml"
    psram = "psram: {mode: quad}\n" * has_psram
    board.write_text(board.read_text().replace("esp32s3", variant) + psram)
    generated = esphome_host.generate(tmp_path / f"{example}.yaml")
    assert generated.returncode == 0, generated.stdout
    image = embedded_image(tmp_path)
    assert (image.model.name, len(image.wake_phrases)) == (model, 1)
    (manifest,) = tmp_path.glob(".esphome/build/*/src/idf_component.yml")
    assert "c_core" in manifest.read_text()


@pytest.mark.parametrize(
    ("settings", "has_lessico", "cause"),
    [
        ("words: [lamp on]", False, "under image:"),
        ("image: board.yaml", False, "not a whole .lxi file"),
        ('words: ["lamp\\tNO PHONES"]', True, "line 1"),
        ("words: [lamp on], on_result: {text: lamp of, then: []}", True, "the text 'lamp of'"),
        ("sentences: {lists: {state: {values: [on, off]}}}", True, "in quotes"),
    ],
)
def test_a_mistake_stops_the_build_with_its_cause(tmp_path, settings, has_lessico, cause):
    esphome_host.copy_examples_for_host(tmp_path)
    config = tmp_path / "wrong.yaml"
    config.write_text(f"esphome: {{name: a}}\n<<: !include board.yaml\nlessico: {{{settings}}}\n")
    generated = esphome_host.generate(config, has_lessico)
    assert generated.returncode != 0
    assert cause in generated.stdout
    assert "Traceback" not in generated.stdout

"""From a wake word to a switched light, in real Home Assistant. `make home-assistant` runs this.

The speech is synthetic. The tests share one home, and each leaves its lights off."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from home import esphome_host
from lessico.sentences.home import read_home
from support import speak, with_pauses

PYTHON = Path(sys.prefix, "home-assistant", "bin", "python")


@pytest.fixture(scope="module")
def home(start, serve, tmp_path_factory):
    """Calls a method of Home in home_assistant_process.py, which has adopted `lessico serve`."""
    script = Path(__file__).with_name("home_assistant_process.py")
    running = start(PYTHON, "-P", script, stdin=subprocess.PIPE)

    def call(*command):
        print(json.dumps(command, default=str), file=running.process.stdin, flush=True)
        answer = json.loads(running.wait_for("answer:").partition(":")[2])
        assert answer, "\n".join(running.lines[-60:])
        return answer[0]

    url, token = call("start", tmp_path_factory.mktemp("config"))
    environment = os.environ | {"HASS_TOKEN": token}
    server = serve("--home-assistant", url, "--wake", "hey computer", env=environment)
    assert call("adopt", "wyoming", server.port) == "lessico"
    call.server, call.url, call.token = server, url, token
    yield call
    print("\n".join(server.lines))
    assert not any(token in line for line in server.lines)


@pytest.fixture
def spoken(tmp_path):
    def in_a_file(wake, command, pause=1.0):
        clips = map(speak, filter(None, [wake, command]))
        samples = np.pad(with_pauses(*clips, seconds=pause), (16000, 48000))
        hiss = np.random.default_rng(0).normal(0, 10, len(samples))
        (samples + hiss).astype(np.int16).tofile(tmp_path / f"{command}.raw")
        return tmp_path / f"{command}.raw"

    return in_a_file


def adopted_example(home, start, folder, example):
    esphome_host.copy_examples_for_host(folder)
    board = folder / "board.yaml"
    address = f"02:00:00:00:00:{len(example):02x}"  # or they would be taken for one device
    board.write_text(board.read_text().replace("host:", f"host: {{mac_address: '{address}'}}"))
    device = esphome_host.boot(start, esphome_host.build_for_host(folder / f"{example}.yaml"))
    return home("adopt", "esphome", device.port)


ENDED_EARLY = pytest.mark.xfail(
    strict=True, reason="Home Assistant's VAD takes the wake word for the command, and ends it"
)


@pytest.mark.parametrize("pause", [0, 0.3, pytest.param(1, marks=ENDED_EARLY)])
def test_serve_switches_a_light_by_its_name_and_by_its_alias(home, spoken, pause):
    events = home("hear", spoken("hey computer", "turn on the reading lamp", pause))
    assert {"wake_word-end", "stt-end", "intent-end"} <= set(events), events
    assert home("lights_on") == ["Reading lamp"]
    home("hear", spoken("hey computer", "turn off the little sun", pause))
    assert home("lights_on") == []


AFTER_A_TAIL = pytest.mark.xfail(
    strict=True, reason="the wake word's last vowel reaches speech-to-text, and lowers confidence"
)


@pytest.mark.parametrize("wake", ["", pytest.param("hey computer", marks=AFTER_A_TAIL)])
def test_a_number_and_an_area_reach_it(home, spoken, wake):
    stage = "wake_word" if wake else "stt"
    home("hear", spoken(wake, "set the reading lamp to seventy five percent", 0.3), stage)
    assert home("brightness", "light.reading_lamp") == round(0.75 * 255)
    home("hear", spoken(wake, "turn off the lights in the study", 0.3), stage)
    assert home("lights_on") == []


def test_other_speech_does_nothing(home, spoken):
    events = home("hear", spoken("hey computer", "she never saw the yellow photograph", 0.3))
    assert "stt-no-text-recognized" in events
    home.server.wait_for("no transcript: unknown")
    assert home("lights_on") == []


def test_only_exposed_entities_are_read(home, monkeypatch):
    monkeypatch.setenv("HASS_TOKEN", home.token)
    names = {kind: {n.text for n in own} for kind, own in read_home(home.url).lists.items()}
    assert names == {
        "name": {"Kitchen light", "Reading lamp", "little sun"},
        "area": {"Kitchen", "Study", "Nursery"},
        "floor": {"Upstairs"},
    }


@pytest.mark.timeout(1200)
@pytest.mark.parametrize(
    ("example", "wake"), [("sentence", "hey computer"), ("wake_word", "hello genie")]
)
def test_an_esphome_example_switches_a_light(home, start, spoken, tmp_path, example, wake):
    name = adopted_example(home, start, tmp_path, example)
    for state in ("on", "off"):
        home("play_on", name, spoken(wake, f"turn {state} the kitchen light"))
        home("wait_for", "light.kitchen_light", state)
        assert home("lights_on") == ["Kitchen light"] * (state == "on")

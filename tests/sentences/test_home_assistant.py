"""--home-assistant, against a mock of its WebSocket API."""

import socket

import pytest
import soundfile

from lessico import LessicoError, LessicoWarning
from lessico.sentences.home import read_home
from lessico.sentences.home_assistant import with_home_assistant
from mock_home import RESULTS, TOKEN, mock_home
from support import grammar_of, speak


@pytest.fixture
def results():
    return dict(RESULTS)


@pytest.fixture
def url(results, monkeypatch):
    monkeypatch.setenv("HASS_TOKEN", TOKEN + "\n")
    with mock_home(results) as home:
        yield f"{home}/lovelace/0"


@pytest.mark.slow
def test_its_sentences_with_the_names_of_a_home(url, written, understand):
    own = written(grammar_of("turn on the nursery fan"))
    with pytest.warns(LessicoWarning) as caught:
        sentences = with_home_assistant([own], None, None, url)
    (warning,) = (own for own in caught if own.category is LessicoWarning)
    assert "'Lamp ☃' cannot be pronounced" in str(warning.message)
    for text, meaning in {
        "turn the bedroom lamp off": ("HassTurnOff", {"name": "Bedroom Lamp"}),
        "turn the bedroom lights off": ("HassTurnOff", {"area": "Bedroom", "domain": "light"}),
        "switch on the night light": ("HassTurnOn", {"name": "night light"}),
        "turn on kettle new": ("HassTurnOn", {"name": "Kettle [new]"}),
        "turn on the lights upstairs": ("HassTurnOn", {"floor": "Upstairs", "domain": "light"}),
        "turn on the nursery fan": ("I0", {}),
        "unlock the safe": None,
    }.items():
        assert understand(sentences, text) == meaning, text
    assert TOKEN.encode() not in sentences.image()[0].data


@pytest.mark.slow
def test_the_option_needs_no_url_and_takes_no_file_for_one(lessico, tmp_path):
    soundfile.write(clip := tmp_path / "a.wav", speak("set a timer for ten minutes"), 16000)
    (heard,) = lessico("recognize", "--home-assistant", clip, "--json").json
    assert (heard["intent"], heard["slots"]) == ("HassStartTimer", {"minutes": 10})


def test_a_fault_gets_one_line_without_the_token(lessico, url, results, monkeypatch):
    def fails(cause, address=url):
        ran = lessico("recognize", "a.wav", f"--home-assistant={address}")
        return ran.fails(cause) and "secret" not in ran.out + ran.err

    assert fails("must be like http://", TOKEN)
    results["get_states"] = ["rubbish"]
    assert fails("does not answer as Home Assistant does")
    del results["homeassistant/expose_entity/list"]
    assert fails("must be an administrator's")
    monkeypatch.setenv("HASS_TOKEN", "another-secret")
    assert fails("refused the token", url.replace("//", "//me:secret@"))
    monkeypatch.delenv("HASS_TOKEN")
    assert fails("set HASS_TOKEN")


def test_a_home_that_is_not_running(monkeypatch):
    monkeypatch.setenv("HASS_TOKEN", TOKEN)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(LessicoError, match="cannot connect"):
            read_home(f"http://127.0.0.1:{silent.getsockname()[1]}")

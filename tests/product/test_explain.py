"""`explain`, for sentences and wake phrases."""

import re

import pytest
import soundfile

from support import CLIPS, HOME, SENTENCES, WORDS, speak


@pytest.fixture
def labels(lessico, tmp_path):
    def run(audio, *options):
        if isinstance(audio, str):
            soundfile.write(tmp_path / "said.wav", speak(audio), 16000)
            audio = tmp_path / "said.wav"
        assert lessico("explain", audio, *options, "-o", tmp_path / "a.svg").status == 0
        return "\n".join(re.findall("<!-- (.*) -->", (tmp_path / "a.svg").read_text()))

    return run


def test_a_wake_phrase_and_its_sentence(labels):
    drawn = labels(SENTENCES / "woken.wav", "--sentences", HOME, "--wake", "hey computer")
    assert "wake: hey computer" in drawn
    assert "SetLight {'area': 'living_room'" in drawn
    assert {"hey", "computer", "turn", "lounge"} <= set(drawn.splitlines())


def test_the_word_that_was_not_said_is_named(labels, tmp_path):
    grammar = 'language: en\nintents: {A: {data: [{sentences: ["please open the garage door"]}]}}'
    (tmp_path / "s.yaml").write_text(grammar)
    drawn = labels("please open the fish tank door", "--sentences", tmp_path / "s.yaml")
    assert "unknown, nearest: please open the garage door" in drawn
    assert "the word that fits worst: garage" in drawn


def test_a_wake_phrase_that_fails(labels):
    drawn = labels(
        "hey commuter", "--words", WORDS, "--wake", "hey computer", "--wake-threshold", 1
    )
    assert "too weak to wake: hey computer" in drawn
    drawn = labels(CLIPS / "kitchen.wav", "--words", WORDS, "--wake", "hello umbrella")
    assert re.search(r"^kitchen \(", drawn, re.MULTILINE)


def test_a_corpus_gives_a_picture_for_each_clip(lessico, tmp_path):
    kept, wanted = tmp_path / "kept", ["--sentences", HOME, "--wake", "hey computer"]
    lessico("listen", "--input", SENTENCES / "woken.wav", *wanted, "--save", kept)
    assert lessico("explain", kept, *wanted, "-o", tmp_path / "why.svg").status == 0
    assert "<!-- wake: hey computer" in (tmp_path / "why-1.svg").read_text()
    assert "<!-- turn off the lounge" in (tmp_path / "why-2.svg").read_text()

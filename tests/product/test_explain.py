"""`explain`, for sentences and wake phrases."""

import re

import pytest
import soundfile
import yaml

from support import CLIPS, HOME, SENTENCES, WORDS, grammar_of, speak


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


def test_the_rival_and_the_next_meaning_are_named(labels, tmp_path):
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(grammar_of("open the gate", "open the date")))
    drawn = labels("never open the gate", "--sentences", tmp_path / "s.yaml")
    assert "unknown, nearest: open the gate" in drawn
    assert "where it is hatched: never open" in drawn
    assert "next: open the date" in labels("open the gate", "--sentences", tmp_path / "s.yaml")


@pytest.mark.parametrize(
    ("option", "cause"), [("decoy", "it is a decoy"), ("threshold=1", "its own threshold is 1")]
)
def test_a_guard_is_named(labels, tmp_path, option, cause):
    (tmp_path / "w.txt").write_text(f"window\nkitchen\t{option}\n")
    assert cause in labels(CLIPS / "kitchen.wav", "--words", tmp_path / "w.txt")


def test_an_opposite_is_named(labels, tmp_path):
    (tmp_path / "w.txt").write_text("heater on\nkitchen\n")
    line = "the opposite of one of its words fits better"
    assert line in labels("heater off", "--words", tmp_path / "w.txt")
    assert line not in labels("heater on", "--words", tmp_path / "w.txt")


def test_the_missing_word_of_a_wake_phrase_is_named(labels):
    drawn = labels("computer", "--words", WORDS, "--wake", "hello computer")
    assert "the word that fits worst: hello" in drawn


def test_a_wake_phrase_that_only_its_phones_can_say(labels):
    drawn = labels(
        "hello computer", "--words", WORDS, "--wake", "灯 台\tHH AH0 L OW1 K AH0 M P Y UW1 T ER0"
    )
    assert "HH AH0 L OW1 K AH0 M P Y UW1 T ER0" in drawn.splitlines()

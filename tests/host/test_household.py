"""Whose voice, whole entries, every word checked, and sleep."""

import numpy as np
import pytest

from lessico import Recognizer
from lessico.audio.files import read_clip
from lessico.text.wordlist import read_word_list
from support import known_miss, speak, with_pauses

ENTRIES = ["lights on", "kitchen", "stop", "unlock the back gate", "close the side window"]


def hiss(length, level=3):
    return np.random.default_rng(0).normal(0, level, length)


def listen(entries, samples):
    recognizer = Recognizer(entries)
    samples = np.rint(samples + hiss(len(samples))).astype(np.int16)
    return recognizer.feed(samples) + recognizer.flush()


def words(entries, samples):
    return [result.word for result in listen(entries, samples) if result.word]


@pytest.mark.parametrize("below_db", [20, 30])
def test_the_nearest_voice_is_followed(below_db):
    radio = speak(
        "and the weather for tomorrow is mostly dry with a light wind from the west all day", "awb"
    )
    samples, command = radio * 10 ** (-below_db / 20), speak("kitchen")
    samples[32_000:][: len(command)] += command
    assert words(ENTRIES, samples) == ["kitchen"]


def test_a_word_on_the_radio_gives_way_to_a_user_who_is_about_to_speak():
    def trimmed(text):
        samples = speak(text)
        return samples[slice(*np.flatnonzero(abs(samples) > abs(samples).max() / 30)[[0, -1]])]

    radio = trimmed("kitchen") / 10
    behind = [np.pad(radio, (8000, 2240)), hiss(2400, radio.std())]
    samples = np.concatenate([*behind, np.pad(trimmed("lights on"), (0, 16000))])
    assert words(ENTRIES, samples) == ["lights on"]


def test_a_quiet_command_is_heard_alone_and_soon_after_something_loud():
    quiet, door = speak("kitchen") / 30, hiss(4000, 9000) * np.logspace(0, -2, 4000)
    assert words(ENTRIES, with_pauses(quiet)) == ["kitchen"]
    assert words(ENTRIES, with_pauses(speak("stop"), quiet, seconds=0.6)) == ["stop", "kitchen"]
    assert words(ENTRIES, with_pauses(door, quiet, seconds=0.5)) == ["kitchen"]


def test_an_entry_is_not_cut_at_a_pause():
    halves = with_pauses(speak("close the"), speak("side window"), seconds=0.3)
    assert words(ENTRIES, halves) == ["close the side window"]
    assert words(
        ["lights", "lights on"], with_pauses(speak("lights"), speak("on"), seconds=0.3)
    ) == ["lights on"]
    assert words(["lights", "lights on"], with_pauses(speak("lights"), seconds=2)) == ["lights"]


@pytest.mark.parametrize(
    "text",
    [
        "lock the back gate",
        "unlock the front gate",
        "close the side",
        "never close the side window",
    ],
)
def test_one_wrong_missing_or_extra_word_counts(text):
    assert words(ENTRIES, with_pauses(speak(text), seconds=2)) == []
    assert Recognizer(ENTRIES).recognize(speak(text), 16000).status == "unknown"


@pytest.mark.parametrize(
    ("clip", "entries", "expected"),
    [
        ("split-fan", "split-fan", "turn on the bathroom fan"),
        ("prefix", "prefix", "left right"),
        ("lock", "doors", None),
        ("dont", "doors", None),
    ],
)
def test_the_reported_cases(shared, clip, entries, expected):
    listed = [entry.text for entry in read_word_list(shared / "cases" / f"{entries}.txt")]
    recognizer = Recognizer(listed)
    samples = read_clip(shared / "cases" / f"{clip}.flac")
    assert recognizer.recognize(samples, 16000).word == expected
    assert [result.word for result in recognizer.feed(samples) + recognizer.flush()] == [expected]


@pytest.mark.parametrize("level", [0, 3, 100])
def test_sleep_loses_neither_a_first_consonant_nor_the_time(level):
    def after(seconds):
        samples = np.pad(speak("stop").astype(float), (16000 * seconds, 16000))
        noise = hiss(30 * 16000, level)[-len(samples) :]
        (result,) = Recognizer(["stop", "top"]).feed(np.rint(samples + noise).astype(np.int16))
        return result.word, pytest.approx(result.start - seconds, abs=0.06)

    assert after(20) == after(0)
    assert after(20)[0] == "stop"


@pytest.mark.parametrize("model", ["en", "en-small"])
def test_a_second_try_is_heard(model):
    samples = with_pauses(speak("photograph"), speak("lights off"))
    results = Recognizer(["stop", "lights off"], model=model).feed(samples)
    assert [result.word for result in results] == [None, "lights off"]


def test_a_last_hiss_ends_when_it_can_no_longer_be_heard():
    samples = speak("yes")
    power = samples[: len(samples) // 320 * 320].reshape(-1, 320).var(axis=1)
    heard_until = (np.flatnonzero(power > power.max() / 1e5)[-1] + 1) * 0.02  # 50 dB down
    (result,) = Recognizer(["yes", "kitchen"]).feed(with_pauses(samples))
    assert result.end == pytest.approx(heard_until, abs=0.06)


@pytest.mark.parametrize("voice", ["rms", "slt", "awb"])
@pytest.mark.parametrize("word", ["six", "five", "pat"])
def test_a_clip_that_is_cut_close_is_heard_as_with_silence_round_it(request, word, voice):
    words = ["six", "eight", "fix", "sick", "five", "nine", "fine", "pat", "at", "cap"]
    recognizer, said = Recognizer(words, threshold=0, nbest=2), speak(word, voice)
    first, last = np.flatnonzero(np.abs(said) > np.abs(said).max() / 8)[[0, -1]]
    close, padded = (
        recognizer.recognize(np.pad(said[first:last], zeros), 16000) for zeros in (0, 8000)
    )
    assert close.word == padded.word
    if word == "pat" and voice != "rms":
        known_miss(request, "so little of it is left that it counts as a click, and is forgotten")
    assert close.nbest[0].score == pytest.approx(padded.nbest[0].score, rel=0.05)
    assert 0 <= close.start < close.end <= (last - first) / 16000 + 0.03

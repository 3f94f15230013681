"""Teaching entries by example."""

import numpy as np
import pytest
import soundfile
import soxr

from benchmarks.tasks import enrolment
from benchmarks.tasks.scenes.staging import QUIET
from lessico import Recognizer
from lessico.text.wordlist import read_word_list
from lessico_tools.analysis.scene import Scene
from support import speak, speak_in


def takes_of(speech):
    return [soxr.resample(speech, 16000, rate) for rate in (15200, 16000, 16800)]


def heard(recognizer, speech):
    stream = Scene().stage(speech, 2, 0)
    return [result.word for result in recognizer.feed(stream) + recognizer.flush() if result.word]


@pytest.fixture
def teach(lessico, tmp_path):
    def run(takes, *options):
        rows = ["path\ttext\n"]
        for text, own in takes.items():
            for samples in own:
                soundfile.write(tmp_path / f"{len(rows)}.wav", samples, 16000)
                rows.append(f"{len(rows)}.wav\t{text}\n")
        (tmp_path / "manifest.tsv").write_text("".join(rows))
        return lessico("enrol", tmp_path, "-o", tmp_path / "taught.txt", *options)

    return run


def listening(lessico, tmp_path):
    assert lessico("build", tmp_path / "taught.txt", "-o", tmp_path / "taught.lxi").status == 0
    return Recognizer.from_image(tmp_path / "taught.lxi")


def test_readings_come_from_the_speech_and_not_the_spelling(lessico, teach, tmp_path):
    said = {"灯": "banana", "word": "umbrella stand", '#1, or "two"': "chocolate"}
    ran = teach({text: takes_of(speak(words)) for text, words in said.items()})
    assert (ran.status, ran.err) == (0, "")
    assert "3 entries taught, from 9 takes" in ran.out
    recognizer = listening(lessico, tmp_path)
    assert [heard(recognizer, speak(words)) for words in said.values()] == [[t] for t in said]
    assert heard(recognizer, speak("word")) == []


def test_another_language_with_its_model(teach, tmp_path):
    takes = {word: takes_of(speak_in("fi", word)) for word in ("valot", "keittiö")}
    assert teach(takes, "--language", "it").status == 0
    lines = (tmp_path / "taught.txt").read_text().splitlines()[2:]
    assert heard(Recognizer(lines, language="it"), speak_in("fi", "keittiö")) == ["keittiö"]


def test_a_take_that_disagrees_is_dropped(lessico, teach, tmp_path):
    ran = teach({"tea": [*takes_of(speak("banana"))[:2], speak("open the door"), np.zeros(9000)]})
    assert "3.wav: it disagrees with the other takes of 'tea'" in ran.err
    assert "4.wav: no speech" in ran.err
    recognizer = listening(lessico, tmp_path)
    assert [heard(recognizer, speak(w)) for w in ("banana", "open the door")] == [["tea"], []]


def test_an_entry_with_no_two_takes_alike_is_not_taught(teach, tmp_path):
    ran = teach({"a": takes_of(speak("banana")), "b": [speak("fish"), speak("open the door")]})
    assert (ran.status, "record them again: 'b'" in ran.err) == (1, True)
    assert {entry.text for entry in read_word_list(tmp_path / "taught.txt")} == {"a"}


def test_typed_and_taught_entries_share_a_list(lessico, teach, tmp_path):
    typed = "kitchen\tid=4\nTea\tthreshold=0.6\tweight=2\tdo=GP15 high\nlamp\tsay it as: light\n"
    (tmp_path / "typed.txt").write_text(typed)
    assert teach({"tea": takes_of(speak("banana"))}, "--words", tmp_path / "typed.txt").status == 0
    before, after = (read_word_list(tmp_path / name) for name in ("typed.txt", "taught.txt"))
    for old, new in zip(before, [after[0], after[1], after[-1]], strict=True):
        assert (old.text, old.weight, old.options) == (new.text, new.weight, new.options)
    recognizer = listening(lessico, tmp_path)
    results = [heard(recognizer, speak(words)) for words in ("kitchen", "banana", "light")]
    assert results == [["kitchen"], ["Tea"], ["lamp"]]
    assert lessico("enrol", tmp_path, "-o", tmp_path / "typed.txt").fails("overwrite")


def test_it_warns_of_entries_that_sound_alike(teach, tmp_path):
    (tmp_path / "typed.txt").write_text("kitchen\nwindow\n")
    said = {"a": "banana", "b": "bananas", "c": "kitchen", "d": "umbrella"}
    takes = {text: takes_of(speak(words)) for text, words in said.items()}
    takes["b"] = takes_of(speak("banana", "awb"))[:1] + takes["a"][:2]
    warnings = teach(takes, "--words", tmp_path / "typed.txt").err.splitlines()
    pairs = [line.split(": ")[2].split(" sound alike")[0] for line in warnings if "alike" in line]
    assert pairs == ["'a' and 'b'", "'c' and 'kitchen'"]


def test_a_taught_wake_phrase(teach, tmp_path):
    teach({"chef": takes_of(speak("hello umbrella"))})
    lines = (tmp_path / "taught.txt").read_text().splitlines()[2:]
    recognizer = Recognizer(["kitchen"], wake=lines)
    assert heard(recognizer, speak("hello umbrella, kitchen")) == ["chef", "kitchen"]


@pytest.mark.slow
def test_the_floor_on_real_speakers(bench):
    listed, unlisted = enrolment.hear(bench, list(enrolment.digit_speakers(bench)), QUIET)
    assert (listed.streams, unlisted.streams) == (120, 120)
    assert listed.right >= 0.9
    assert unlisted.accepted <= 0.1

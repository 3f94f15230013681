"""The benchmark's scenes measure what they say they do."""

import importlib.util
import math
import zlib

import numpy as np
import pytest

import lessico
from benchmarks.corpora import Bench
from benchmarks.engines.sphinx import decoder as sphinx
from benchmarks.engines.sphinx import listener
from benchmarks.tasks.scenes import hearing
from benchmarks.tasks.scenes.scripts import SCENES, Answer, Script
from benchmarks.tasks.scenes.staging import Stream
from lessico.audio.convert import Converter
from support import speak

SECOND = 16000
NEAR_MISSES = ("near-misses-replaced", "near-misses-extended")


def stream_of(text, said=None):
    speech = speak(said or text)
    end = np.flatnonzero(np.abs(speech) > np.abs(speech).max() / 10)[-1]
    return Stream(text, np.pad(speech, SECOND), SECOND + end)


def test_a_stream_is_right_if_it_gives_its_entry_and_no_other():
    yes, no, late = Answer("yes", 1.25 * SECOND), Answer("no", SECOND), Answer("yes", math.inf)
    answers = [[yes], [late], [yes, yes], [no, yes], [no], []]
    streams = [Stream("yes", np.zeros(60 * SECOND, np.int16), SECOND)] * len(answers)
    outcome = hearing.outcome_of([Script(["yes", "no"], streams)], lambda _: answers)
    assert outcome == hearing.Outcome(6, 2 / 6, 2 / 6, 5 / 6, 60, [0.25, math.inf])


def test_an_answer_is_timed_by_the_audio_that_it_needed():
    stream = stream_of("kitchen")
    ((answer,),) = hearing.lessico_hears([Script(["kitchen", "garden"], [stream])])
    for length, words in ((answer.heard_samples, ["kitchen"]), (answer.heard_samples - 160, [])):
        results = lessico.Recognizer(["kitchen", "garden"]).feed(stream.samples[:length])
        assert [result.word for result in results] == words


def test_pocketsphinx_listens_and_rejects_and_is_asked_only_once(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    streams = [stream_of("kitchen"), stream_of("", "nobody saw a thing")]
    script = Script(["Kitchen", "garden"], streams)
    answers = listener.hears([script])
    assert [[answer.entry for answer in own] for own in answers] == [["Kitchen"], []]

    monkeypatch.setattr(sphinx, "decode", lambda *_: "garden")
    assert listener.hears([script]) == answers
    quieter = [stream._replace(samples=stream.samples // 2) for stream in streams]
    for changed in (script._replace(streams=quieter), script._replace(menu=["garden"])):
        assert listener.hears([changed])[0][0].entry == "garden"


@pytest.fixture(scope="module")
def few(shared, tmp_path_factory):
    """The corpora, with a few clips of each."""
    whole, root = shared / "corpora", tmp_path_factory.mktemp("corpora")
    for name in ("vocab", "noise", "rooms"):
        (root / name).symlink_to(whole / name)
    for name, every in {"commands": 70, "talk": 60, "wake": 45, "words": 120}.items():
        heading, *rows = (whole / "eval" / name / "manifest.tsv").read_text("utf-8").splitlines()
        kept = [f"{whole}/eval/{name}/{row}" for row in rows[::every]]
        (root / "eval" / name).mkdir(parents=True)
        (root / "eval" / name / "manifest.tsv").write_text("\n".join([heading, *kept]), "utf-8")
    return root


@pytest.mark.parametrize("name", ["far-talker-20", "prefixes"])
def test_a_subset_has_the_streams_of_the_whole(few, name):
    def streams(every):
        scripts = SCENES[name].scripts(Bench(few), every)
        return [(s.text, s.samples.tobytes()) for script in scripts for s in script.streams]

    assert streams(2) == streams(1)[::2] != streams(1)


@pytest.fixture(scope="module")
def definition(shared):
    found = importlib.util.spec_from_file_location("definition", shared / "scenes.py")
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    return module


def noting(notes):
    """A recogniser that hears nothing, and notes its list, its menu and a checksum of its audio."""

    class Recognizer:
        def __init__(self, entries):
            notes.append(note := {"entries": list(entries), "menu": None, "audio": 0})
            self._note = note

        def enable(self, menu):
            self._note["menu"] = menu

        def feed(self, audio):
            samples = Converter(SECOND).convert(audio, last=True)
            self._note["audio"] = zlib.crc32(samples.tobytes(), self._note["audio"])
            return []

        def flush(self):
            return []

    return Recognizer


@pytest.mark.parametrize("name", [*(n for n in SCENES if n not in NEAR_MISSES), "near-misses"])
def test_lists_and_audio_are_those_of_the_scenes_definition(few, definition, name, monkeypatch):
    ours, theirs = [], []
    monkeypatch.setattr(hearing, "Recognizer", noting(ours))
    monkeypatch.setattr(lessico, "Recognizer", noting(theirs))
    for own in [name] if name in SCENES else NEAR_MISSES:
        hearing.run(Bench(few), own)
    definition.SCENES[name](few)
    assert ours == theirs != []

"""Each engine is driven properly, and its answers are scored as the manual says."""

import math

import numpy as np
import pytest

from benchmarks.engines import lessico as ours
from benchmarks.engines import moonshine, wake_models
from benchmarks.engines.sphinx import decoder, listener, searches
from benchmarks.streams import Answer, Meaning, Outcome, Script, Stream, outcome_of
from benchmarks.tasks import orders, wake
from benchmarks.tasks.scenes import traps
from benchmarks.tasks.scenes.staging import QUIET
from lessico import Recognizer
from support import speak

SECOND = 16000


@pytest.fixture
def no_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def stream_of(text, said=None):
    speech = speak(said or text)
    end = np.flatnonzero(np.abs(speech) > np.abs(speech).max() / 10)[-1]
    return Stream(text, np.pad(speech, SECOND), SECOND + end)


def test_a_stream_is_right_if_it_gives_its_entry_and_no_other():
    yes, no, late = Answer("yes", 1.25 * SECOND), Answer("no", SECOND), Answer("yes", math.inf)
    answers = [[yes], [late], [yes, yes], [no, yes], [no], []]
    streams = [Stream("yes", np.zeros(60 * SECOND, np.int16), SECOND)] * len(answers)
    outcome = outcome_of([Script(["yes", "no"], streams)], answers)
    assert outcome == Outcome(6, 2 / 6, 2 / 6, 5 / 6, 7, 0.1, [0.25, math.inf])


def test_an_order_with_a_slot_too_many_is_understood_but_wrong():
    said, more, other = (
        Meaning.of("order", slots)
        for slots in ({"drink": "latte"}, {"drink": "latte", "size": "small"}, {"drink": "mocha"})
    )
    scripts = [Script([], [Stream(said, np.zeros(1), 1)] * 5)]
    answers = [[Answer(heard, 1)] for heard in (said, more, other, other)] + [[]]
    assert orders.shares_of(scripts, lambda _: answers) == (2 / 5, 1 / 5, 3 / 5)


def test_an_answer_is_timed_by_the_audio_that_it_needed():
    stream = stream_of("kitchen")
    ((answer,),) = ours.hears([Script(["kitchen", "garden"], [stream])])
    for length, words in ((answer.heard_samples, ["kitchen"]), (answer.heard_samples - 160, [])):
        results = Recognizer(["kitchen", "garden"]).feed(stream.samples[:length])
        assert [result.word for result in results] == words


def test_pocketsphinx_listens_and_rejects_and_is_asked_only_once(monkeypatch, no_cache):
    streams = [stream_of("kitchen"), stream_of("", "nobody saw a thing")]
    script = Script(["Kitchen", "garden"], streams)
    answers = listener.hears([script])
    assert [[answer.entry for answer in own] for own in answers] == [["Kitchen"], []]

    monkeypatch.setattr(decoder, "decode", lambda *_: "garden")
    assert listener.hears([script]) == answers
    quieter = [stream._replace(samples=stream.samples // 2) for stream in streams]
    for changed in (script._replace(streams=quieter), script._replace(menu=["garden"])):
        assert listener.hears([changed])[0][0].entry == "garden"


def test_pocketsphinx_fills_the_slots_of_an_order(bench, no_cache):
    assert orders.shares_of(orders.at_snr(None, bench, 200), searches.understands).exact > 0


def test_moonshines_digits_and_punctuation_are_matched(bench, no_cache):
    (script,) = traps.home(True, QUIET, bench, 37)
    assert any(isinstance(value, int) for s in script.streams for _, value in s.said.slots)
    assert outcome_of([script], moonshine.hears([script])).right == 1


@pytest.mark.parametrize("detects", [wake_models.micro_detects, wake_models.open_detects])
def test_a_detection_belongs_to_its_own_clip(bench, no_cache, detects):
    scripts = wake.saying({"other": "computer", "alexa": "alexa", "third": "snowboy"}, bench, 66)
    found = detects(["alexa"], [script.streams[1].samples for script in scripts])
    assert [sum(score > 0.5 for _, score in own) for own in found] == [0, 1, 0]


def test_a_burst_of_high_scores_is_one_detection():
    scores = np.zeros(200)
    scores[[10, 11, 12, 100]] = 0.5, 0.9, 0.7, 0.2
    assert wake_models.peaks(scores) == [11, 100]

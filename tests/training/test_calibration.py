"""What confidence is fitted on."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from lessico.model import load_model
from lessico_tools.training.calibration.fit import outcomes, pronouncer
from lessico_tools.training.calibration.pieces import Piece, Pieces
from lessico_tools.training.calibration.strangers import as_a_stranger_says
from lessico_tools.training.calibration.streams import Stage
from lessico_tools.training.calibration.trials import Script, Stream, Trial
from lessico_tools.training.development import as_good_as_unheard
from support import speak

WORDS = ("window", "kitchen", "yellow", "garden", "pencil", "morning")


@pytest.fixture(scope="module")
def words():
    return [Piece((text,), speak(text).astype(np.float32)) for text in WORDS]


def test_a_stranger_changes_a_word_but_still_says_it(words):
    rng, model, window = np.random.default_rng(0), load_model(), words[0].samples
    sayings = [as_a_stranger_says(window, rng) for _ in range(30)]
    assert 10 < len({len(saying) for saying in sayings}) < 25
    streams = [Stream(Stage.recorded(np.pad(own, 8000), rng), "window") for own in sayings]
    found = list(outcomes(model, Trial("words", list(WORDS), streams), pronouncer(model)))
    assert sum(outcome.right for outcome in found) >= 27


def test_a_second_try_comes_after_a_word_that_is_not_listed(words):
    talk, model = [speak("seven black ships sailed past").astype(np.float32)], load_model()
    script = Script(Pieces(words, [], [], talk, []), Stage(talk, []), [])
    trial = script.second_tries(np.random.default_rng(0))
    assert [stream.said for stream in trial.streams] == trial.entries
    assert len(trial.entries) == 3
    first = replace(trial, streams=trial.streams[:1])
    assert [outcome.right for outcome in outcomes(model, first, pronouncer(model))] == [False, True]


def test_an_entry_that_is_heard_at_another_time_is_not_the_one_said(words):
    samples, model = np.pad(words[0].samples, (8000, 40000)).astype(np.int16), load_model()
    streams = [Stream(samples, "window", False, middle) for middle in ((700, 1000), (2500, 2800))]
    found = outcomes(model, Trial("words", list(WORDS), streams), pronouncer(model))
    assert [outcome.right for outcome in found] == [True, False]


def test_a_wrong_entry_counts_most_where_voices_blur():
    trial = Trial("words", ["on", "off"], [])
    close, blurred = (Stream(np.zeros(0), "on", is_blurred) for is_blurred in (False, True))
    assert trial.count(close, True) == trial.count(blurred, True)
    assert trial.count(blurred, False) > 2 * trial.count(close, False)


def test_only_a_large_corpus_lends_its_own_speech_to_calibration():
    minute = SimpleNamespace(frames=slice(0, 6000))
    assert as_good_as_unheard([minute] * 300) == []
    assert len(as_good_as_unheard([minute] * 1260)) == 180

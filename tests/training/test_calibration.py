"""What confidence is fitted on."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from lessico.formats.rivals import common_words
from lessico.model import load_model
from lessico_core.recognizer import FEATURES
from lessico_tools.formats.corpus import Clip
from lessico_tools.training.confidence import outcomes
from lessico_tools.training.confidence.harm import count_of
from lessico_tools.training.confidence.near_misses import NearMisses
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.confidence.strangers import as_a_stranger_says
from lessico_tools.training.confidence.streams import Setting, Stage
from lessico_tools.training.confidence.trials import Script, Stream, Trial
from lessico_tools.training.confidence.words import Words
from lessico_tools.training.data.development import as_good_as_unheard
from support import speak

WORDS = ("window", "kitchen", "yellow", "garden", "pencil", "morning")


@pytest.fixture(scope="module")
def words():
    return [Piece((text,), speak(text).astype(np.float32)) for text in WORDS]


def heard(trial):
    return list(outcomes.of_a_list(load_model(), trial, Words(load_model(), WORDS)))


def test_a_stranger_changes_a_word_but_still_says_it(words):
    rng, window = np.random.default_rng(0), words[0].samples
    sayings = [as_a_stranger_says(window, rng) for _ in range(30)]
    assert 10 < len({len(saying) for saying in sayings}) < 25
    streams = [Stream(Stage.recorded(np.pad(own, 8000), rng), "window") for own in sayings]
    found = heard(Trial(list(WORDS), streams))
    assert sum(outcome.right for outcome in found) >= 27


def test_a_second_try_comes_after_a_word_that_is_not_listed(words):
    talk, model = [speak("seven black ships sailed past").astype(np.float32)], load_model()
    script = Script(Pieces(words, [], [], [], talk, []), Stage(talk, []), Words(model, WORDS))
    trial = script.second_tries(np.random.default_rng(0))
    assert [stream.said for stream in trial.streams] == trial.entries
    assert len(trial.entries) == 3
    first = replace(trial, streams=trial.streams[:1])
    assert [outcome.right for outcome in heard(first)] == [False, True]


def test_an_entry_that_is_heard_at_another_time_is_not_the_one_said(words):
    samples = np.pad(words[0].samples, (8000, 40000)).astype(np.int16)
    streams = [
        Stream(samples, "window", middle_ms=middle) for middle in ((700, 1000), (2500, 2800))
    ]
    found = heard(Trial(list(WORDS), streams))
    assert [outcome.right for outcome in found] == [True, False]


def test_what_each_outcome_counts():
    def count(case, right=False, model="en", setting=None, **named):
        features = np.array([named.get(name, 0) for name in FEATURES])
        return count_of(outcomes.Outcome(features, right, case, setting), load_model(model))

    over_talk = Setting("talker", False, (1, 1))
    assert count("listed", setting=over_talk) > count("listed", right=True, setting=over_talk)
    assert count("listed", words=2) > count("listed")
    assert count("before") > count("listed", right=True)
    assert count("unlisted") < count("unlisted", entries=10)
    assert count("unlisted") < count("unlisted", model="multi")
    assert count("unlisted", entries=10) > count("unlisted", model="en-vq", entries=10)
    assert count("listed", right=True) < count("listed", right=True, long_sentence=4)
    assert count("before") < count("before", long_sentence=4)


def test_every_trap_differs_from_what_was_said():
    text = "never shut the garden gate"
    misses = NearMisses(Words(load_model(), [text, "shot late cut hat"]))
    said, rng = Piece(tuple(text.split()), np.zeros(0)), np.random.default_rng(0)
    traps = [misses.of(said, rng) for _ in range(200)]
    assert {kind for kind, _ in traps} == {"replaced", "alike", "unsaid", "before", "after"}
    assert all(words != list(said.words) for _, words in traps)
    assert ("before", ["shut", "the", "garden", "gate"]) in traps


def test_negations_and_numbers_are_common_words_though_no_transcript_has_them():
    section = Words(load_model(), ["a rare word", *["the garden"] * 3]).common_section()
    spellings = [word.spelling for word in common_words(section, "en")]
    assert {"don't", "sixty", "garden"} <= set(spellings)
    assert "rare" not in spellings


def test_only_a_large_corpus_lends_its_own_speech_to_calibration():
    minute = SimpleNamespace(frames=slice(0, 6000), clip=Clip("", "a long tale, well told", "ann"))
    assert as_good_as_unheard([minute] * 300) == []
    assert len(as_good_as_unheard([minute] * 1260)) == 180
    command = SimpleNamespace(frames=slice(0, 100), clip=Clip("", "lights off", "ann"))
    assert as_good_as_unheard([minute] * 1260 + [command] * 50).count(command) == 50

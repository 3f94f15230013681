"""Fits confidence: of entries and sentences, of wake phrases, and of second passes."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lessico.formats.classifier import (
    NEVER,
    OF_ENTRIES,
    OF_KEYWORDS,
    OF_SENTENCES,
    OF_WAKE_PHRASES,
    Classifier,
    columns_of,
)
from lessico.formats.listening import Listening
from lessico.formats.settings import WHOLE_FEATURES
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_core.recognizer import FEATURES
from lessico_tools.common.console import track
from lessico_tools.training.confidence import outcomes, wake
from lessico_tools.training.confidence.harm import count_of
from lessico_tools.training.confidence.hits import Hits, fit_hits
from lessico_tools.training.confidence.keywords import KEYWORD_INPUTS
from lessico_tools.training.confidence.outcomes import Outcome
from lessico_tools.training.confidence.pieces import Pieces
from lessico_tools.training.confidence.regression import fit_classifier, logistic_regression
from lessico_tools.training.confidence.sentences import Grammars
from lessico_tools.training.confidence.streams import Stage
from lessico_tools.training.confidence.trials import Script
from lessico_tools.training.confidence.words import Words

CONFIDENCE_SECTIONS = ("hear", "comm", OF_ENTRIES, OF_SENTENCES, OF_KEYWORDS, OF_WAKE_PHRASES)
ENTRY_INPUTS = (
    *(name for name in FEATURES[: FEATURES.index("lead")] if name != "menu_share"),
    "long_sentence",
)
WAKE_INPUTS = (*KEYWORD_INPUTS, "several_words", *(n for n in FEATURES if n.startswith("weakest")))

_FEWEST_WORDS, _FEWEST_OUTCOMES = 50, 50
_MOST_ROUNDS, _WORDS_FOR_A_ROUND = 48, 150
_FITS = 4

Found = TypeVar("Found")


def has_enough_words(pieces: Pieces) -> bool:
    return len({piece.text for piece in pieces.words}) >= _FEWEST_WORDS


def _rounds(
    pieces: Pieces, what: str, one: Callable[[np.random.Generator], list[Found]], one_in: int = 1
) -> list[Found]:
    count = min(len(pieces.words) // _WORDS_FOR_A_ROUND, _MOST_ROUNDS) // one_in + 1
    numbers = track(range(count), f"calibrating {what}", count)
    return [found for number in numbers for found in one(np.random.default_rng(number))]


def _are_enough(right: list[bool] | Array) -> bool:
    count = int(np.count_nonzero(right))
    return min(count, len(right) - count) >= _FEWEST_OUTCOMES


def _columns(found: list[Outcome], model: Model) -> tuple[Array, Array, Array]:
    counts = [count_of(outcome, model) for outcome in found]
    features, right = [own.features for own in found], [own.right for own in found]
    return np.array(features), np.array(right), np.array(counts)


def _without(model: Model, *tags: str) -> Model:
    return replace(model, sections={k: v for k, v in model.sections.items() if k not in tags})


def calibrate_wholes(model: Model, pieces: Pieces, stage: Stage, words: Words) -> Model:
    """The second passes judge an utterance as a whole, by the weights of the model's tuning."""
    script, bare = Script(pieces, stage, words), _without(model, *CONFIDENCE_SECTIONS)

    def one_round(rng: np.random.Generator) -> list[Outcome]:
        trials = script.word_lists(rng)
        return [own for trial in trials for own in outcomes.of_a_list(bare, trial, words)]

    found = _rounds(pieces, "whole utterances", one_round, one_in=4)
    if not _are_enough([outcome.right for outcome in found]):
        return model
    features, right, counts = _columns(found, model)
    inputs = features[:, columns_of([*FEATURES[:WHOLE_FEATURES], "entries"])]
    *weights, list_weight, bias = logistic_regression(inputs, right, counts).round(4).tolist()
    tuning = replace(model.tuning, weights=tuple(weights), list_weight=list_weight, bias=bias)
    return replace(model, tuning=tuning)


def with_a_listener(model: Model, words: Words) -> Model:
    """Ready for trials: it works out every feature, and accepts nothing."""
    listening = Listening(list_weight=model.tuning.list_weight)
    sections = {OF_ENTRIES: NEVER.pack()}
    if model.scorer == "neural":
        sections["comm"] = words.common_section()
    else:  # its chips have no room for rivals, or for a menu's wide beam
        listening = replace(listening, menu_beam=model.tuning.beam)
    return _without(model, "comm", OF_SENTENCES).with_sections(hear=listening.pack(), **sections)


def entry_classifier(found: list[Outcome], model: Model) -> Classifier:
    has_rivals = "comm" in model.sections
    inputs = [name for name in ENTRY_INPUTS if has_rivals or not name.startswith("rival")]
    fits = _FITS if model.scorer == "neural" else 1  # each takes 1 KiB, which a vq board may lack
    return fit_classifier(inputs, *_columns(found, model), fits)


def calibrate_entries(model: Model, pieces: Pieces, stage: Stage, words: Words) -> Model:
    """One classifier serves lists and sentences. The model is as it was if trials are too few."""
    script, grammars = Script(pieces, stage, words), Grammars(pieces, stage, words)
    ready = with_a_listener(model, words)

    def one_round(rng: np.random.Generator) -> list[Outcome]:
        of_lists = [own for t in script.round(rng) for own in outcomes.of_a_list(ready, t, words)]
        return of_lists + [o for t in grammars.round(rng) for o in outcomes.of_sentences(ready, t)]

    found = _rounds(pieces, "entries and sentences", one_round)
    if not _are_enough([outcome.right for outcome in found]):
        return model
    return ready.with_sections(**{OF_ENTRIES: entry_classifier(found, ready).pack()})


def calibrate_wake_phrases(model: Model, pieces: Pieces, stage: Stage, words: Words) -> Model:
    """It needs a model whose keywords are calibrated, since the same search finds both."""
    if OF_KEYWORDS not in model.sections:
        return model
    calls = wake.Calls(pieces, stage, words)
    ready = model.with_sections(**{OF_WAKE_PHRASES: NEVER.pack()})

    def one_round(rng: np.random.Generator) -> list[Hits]:
        return [hits for trial in calls.round(rng) for hits in wake.hits_of(ready, trial, words)]

    found = _rounds(pieces, "wake phrases", one_round)
    if not found or not _are_enough((hits := Hits.joined(found)).is_said[hits.is_first]):
        return model
    return model.with_sections(**{OF_WAKE_PHRASES: fit_hits(WAKE_INPUTS, hits).pack()})

"""Fits the core's confidence, so that it is the chance of being right."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from lessico.formats.listening import Listening
from lessico.formats.settings import WHOLE_TERMS, Tuning
from lessico.formats.tree import Path
from lessico.image import Image
from lessico.model import Model
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.calibration.pieces import Pieces
from lessico_tools.training.calibration.regression import hinged_regression, logistic_regression
from lessico_tools.training.calibration.streams import Stage
from lessico_tools.training.calibration.trials import Script, Trial

_FEWEST_WORDS = 50
_MOST_ROUNDS, _WORDS_FOR_A_ROUND = 96, 60
_ONE_ROUND_IN = 4  # has second tries, and is heard without the listener too

Pronouncer = Callable[[str], list[Path]]


class Outcome(NamedTuple):
    terms: Array
    entries: int
    right: bool
    count_as: float


def pronouncer(model: Model) -> Pronouncer:
    """Remembers, since the same words are on list after list."""

    @cache
    def paths_of(text: str) -> list[Path]:
        return Vocabulary.of([Entry(text, "", "")], model).paths if can_say(model, text) else []

    return paths_of


def outcomes(model: Model, trial: Trial, paths_of: Pronouncer) -> Iterator[Outcome]:
    entries = [text for text in trial.entries if paths_of(text)]
    paths = [path._replace(word=n) for n, text in enumerate(entries) for path in paths_of(text)]
    core = CoreRecognizer(Image.build(Vocabulary(entries, paths), model).core)
    core.set_threshold(0)
    for stream in trial.streams:
        sounds = {path.phones for path in paths_of(stream.said)} if stream.said else set()
        for result in core.each_result(stream.samples, ends_stream=True):
            heard = {path.phones for path in paths_of(entries[result.nbest[0][0]])}
            right = bool(heard & sounds) and stream.is_heard_in(result)
            yield Outcome(core.confidence_terms(), len(entries), right, trial.count(stream, right))


def columns(found: list[Outcome]) -> tuple[Array, ...]:
    return tuple(np.array(column) for column in zip(*found, strict=True))


def are_enough(found: list[Outcome]) -> bool:
    right = sum(outcome.right for outcome in found)
    return min(right, len(found) - right) >= _FEWEST_WORDS


def _tuned(tuning: Tuning, found: list[Outcome]) -> Tuning:
    terms, entries, right, counts = columns(found)
    terms = np.column_stack([terms[:, :WHOLE_TERMS], np.log2(entries)])
    *weights, list_weight, bias = logistic_regression(terms, right, counts).round(4).tolist()
    return replace(tuning, weights=tuple(weights), list_weight=list_weight, bias=bias)


def calibrate(
    model: Model, listening: Listening, pieces: Pieces, stage: Stage, other_words: list[str]
) -> Model:
    """The model as it is, if there are too few words to do better."""
    if len({piece.text for piece in pieces.words}) < _FEWEST_WORDS:
        return model
    script = Script(pieces, stage, other_words)
    paths_of = pronouncer(model)
    with_listener = model.with_sections(hear=listening.pack())
    without = replace(model, sections={k: v for k, v in model.sections.items() if k != "hear"})
    by_parts: list[Outcome] = []
    as_a_whole: list[Outcome] = []
    rounds = min(len(pieces.words) // _WORDS_FOR_A_ROUND + 1, _MOST_ROUNDS)
    for number in track(range(rounds), "calibrating", rounds):
        for trial in script.round():
            by_parts += outcomes(with_listener, trial, paths_of)
            if number % _ONE_ROUND_IN == 0 and trial.kind != "phrases":
                as_a_whole += outcomes(without, trial, paths_of)
    rng = np.random.default_rng(2)
    for _ in range(0, rounds, _ONE_ROUND_IN):
        by_parts += outcomes(with_listener, script.second_tries(rng), paths_of)

    if not (are_enough(by_parts) and are_enough(as_a_whole)):
        return model
    tuning, (terms, _, right, counts) = _tuned(model.tuning, as_a_whole), columns(by_parts)
    odds = hinged_regression(terms, right, counts)
    hear = replace(listening, list_weight=tuning.list_weight, odds=odds).pack()
    return replace(model, tuning=tuning).with_sections(hear=hear)

"""Fits the core's confidence, so that it is the chance of being right."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from lessico.formats.listening import Listening
from lessico.formats.settings import WHOLE_TERMS
from lessico.formats.tree import Path
from lessico.image import Image
from lessico.model import Model
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.calibration.pieces import Pieces
from lessico_tools.training.calibration.streams import Stage
from lessico_tools.training.calibration.trials import Script, Trial

_FEWEST_WORDS = 50
_RIDGE = 0.1
_MOST_ROUNDS, _WORDS_FOR_A_ROUND = 16, 100
_ONE_ROUND_IN = 3  # is heard without the listener too, which has half as many weights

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
    for samples, said in trial.streams:
        sounds = {path.phones for path in paths_of(said)} if said else set()
        for result in core.each_result(samples, ends_stream=True):
            right = any(path.phones in sounds for path in paths_of(entries[result.nbest[0][0]]))
            yield Outcome(core.confidence_terms(), len(entries), right, trial.count(said))


def logistic_regression(terms: Array, right: Array, counts: Array | float = 1) -> Array:
    """A weight for each term, and then the bias. `counts` is how much each row counts."""
    design = np.column_stack([terms, np.ones(len(terms))])
    weights: Array = np.zeros(design.shape[1])
    for _ in range(25):
        chance = 1 / (1 + np.exp(-np.clip(design @ weights, -30, 30)))
        slope = design.T @ (counts * (right - chance)) - _RIDGE * weights
        curvature = (design.T * (counts * chance * (1 - chance))) @ design
        weights += np.linalg.solve(curvature + _RIDGE * np.eye(len(weights)), slope)
    return weights


def _fitted(found: list[Outcome], count: int) -> list[float] | None:
    """The weights of the first `count` terms, that of the list's length, and the bias."""
    right = np.array([outcome.right for outcome in found], bool)
    if min(right.sum(), (~right).sum()) < _FEWEST_WORDS:
        return None
    terms = np.array([[*own.terms[:count], np.log2(own.entries)] for own in found])
    counts = np.array([outcome.count_as for outcome in found])
    return logistic_regression(terms, right, counts).round(4).tolist()


def calibrate(
    model: Model, listening: Listening, pieces: Pieces, noises: list[Array], other_words: list[str]
) -> Model:
    """The model as it is, if there are too few words to do better."""
    if len({piece.text for piece in pieces.words}) < _FEWEST_WORDS:
        return model
    script = Script(pieces, Stage(pieces.sentences, noises), other_words)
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

    parts, whole = _fitted(by_parts, len(listening.weights)), _fitted(as_a_whole, WHOLE_TERMS)
    if not parts or not whole:
        return model
    tuning = replace(model.tuning, weights=tuple(whole[:-2]), list_weight=whole[-2], bias=whole[-1])
    listening = replace(listening, weights=tuple(parts[:-2]), list_weight=parts[-2], bias=parts[-1])
    hear = replace(listening, whole_list_weight=tuning.list_weight).pack()
    return replace(model, tuning=tuning).with_sections(hear=hear)

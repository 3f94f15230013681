"""Fits the confidence of sentences. A grammar is made round each thing that was said."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from hassil.expression import Alternative, Expression, Sequence, TextChunk

from lessico.model import Model
from lessico.sentences.build import Sentences
from lessico.sentences.compiler import compile_sentences
from lessico.sentences.source import Block, Scope, Source, Template
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.calibration.fit import Outcome, Pronouncer, are_enough, columns
from lessico_tools.training.calibration.pieces import Piece, Pieces
from lessico_tools.training.calibration.regression import hinged_regression
from lessico_tools.training.calibration.streams import Setting, Stage

_SENTENCES_IN_A_GRAMMAR, _ROUNDS = 12, 3
_SHARE_WITH_CHOICES, _SHARE_BEFORE_AN_OPTION = 0.35, 0.15  # of the words
_SHARE_NOT_LISTED = 0.4
_COUNT_OF_A_NEAR_MISS = 0.07  # so that one in twenty of what is said to a device is one
_IDLE_SECONDS = {"talker": 15, "babble": 5}


class Said(NamedTuple):
    samples: Array
    text: str  # empty if nobody spoke to the device
    is_listed: bool


class Grammars:
    def __init__(self, model: Model, pieces: Pieces, stage: Stage, paths_of: Pronouncer) -> None:
        self._model, self._stage, self._rng = model, stage, np.random.default_rng(0)
        every = {piece.text: piece for piece in [*pieces.phrases, *pieces.wholes]}.values()
        self._pieces = [p for p in every if all(w[-1].isalpha() and paths_of(w) for w in p.words)]
        self._words = [word for piece in self._pieces for word in piece.words]
        self._rare = sorted(set(self._words))

    def trials(self) -> Iterator[tuple[CoreRecognizer, list[Said]]]:
        order = self._rng.permutation(len(self._pieces))
        for first in range(0, len(order), _SENTENCES_IN_A_GRAMMAR):
            pieces = [self._pieces[n] for n in order[first : first + _SENTENCES_IN_A_GRAMMAR]]
            listed = (self._rng.random(len(pieces)) > _SHARE_NOT_LISTED).tolist()
            blocks = [self._block(*pair) for pair in zip(pieces, listed, strict=True)]
            graph = compile_sentences(Source("calibration", blocks=blocks), "en")
            said = [
                Said(self._staged(piece), piece.text, own)
                for piece, own in zip(pieces, listed, strict=True)
            ]
            for kind, seconds in _IDLE_SECONDS.items():
                sound = self._stage.background(kind, seconds * SAMPLE_RATE, self._rng)
                said.append(Said(self._stage.recorded(sound, self._rng), "", False))
            yield CoreRecognizer(Sentences(graph, self._model).image()[0].core), said

    def _staged(self, piece: Piece) -> Array:
        return self._stage.stream(piece.samples, Setting.drawn(self._rng, (3, 2)), self._rng)

    def _block(self, piece: Piece, is_listed: bool) -> Block:
        words, parts = list(piece.words), list[Expression]()
        if not is_listed:  # a word of it is another, is missing, or was never said
            place = int(np.argmax([len(word) * self._rng.uniform(0.5, 1) for word in words]))
            other = self._any(self._rare, 1)
            changes = (
                [*words[:place], other, *words[place + 1 :]],
                [*words, other],
                words[:place] + words[place + 1 :],
            )
            words = [word.strip() for word in changes[self._rng.choice(3, p=(0.6, 0.2, 0.2))]]
        for word in words:
            rivals = 4 * (self._rng.random() < _SHARE_WITH_CHOICES)
            parts.append(_one_of([f"{word} ", *(self._any(self._rare, 1) for _ in range(rivals))]))
            if self._rng.random() < _SHARE_BEFORE_AN_OPTION:
                parts.append(_one_of(["", *(self._any(self._rare, 1) for _ in range(3))]))
        endings = (self._any(self._words, 1) + self._any(self._rare, 1) for _ in range(8))
        template = Template(Sequence([*parts, _one_of(["", *endings])]), piece.text, "")
        return Block(piece.text, [template], {}, {}, {}, Scope())

    def _any(self, words: list[str], count: int) -> str:
        return "".join(f"{words[n]} " for n in self._rng.integers(len(words), size=count))


def _one_of(texts: list[str]) -> Expression:
    return Alternative([TextChunk(text) for text in texts])


def outcomes(core: CoreRecognizer, said: Said) -> Iterator[Outcome]:
    core.set_threshold(0)
    count = _COUNT_OF_A_NEAR_MISS if said.text and not said.is_listed else 1
    for result in core.each_result(said.samples, ends_stream=True):
        if result.sentence:
            yield Outcome(core.confidence_terms(), 1, result.sentence.words == said.text, count)


def calibrate_sentences(model: Model, pieces: Pieces, stage: Stage, paths_of: Pronouncer) -> Model:
    grammars, found = Grammars(model, pieces, stage, paths_of), list[Outcome]()
    for _ in track(range(_ROUNDS), "calibrating sentences", _ROUNDS):
        for core, sayings in grammars.trials():
            found += (outcome for said in sayings for outcome in outcomes(core, said))
    if not are_enough(found):
        return model
    terms, _, right, counts = columns(found)
    return model.with_sections(sent=hinged_regression(terms, right, counts).pack())

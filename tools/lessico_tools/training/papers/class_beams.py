"""Chooses the beam of the first pass, the three-dimensional dynamic programming (3DP) matcher."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from lessico.formats import tree
from lessico.formats.classes import Classes
from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer

# The first pass may lose as many words as the direct search gets wrong, within these bounds.
_LEAST_LOST, _MOST_LOST = 0.003, 0.03

_LIST_LENGTH, _TRIALS_OF_COST = 1000, 40
_BEAMS = np.geomspace(64, 1024, 41).round().astype(int).tolist()
_WIDENED_IN_VAIN = 1.2  # times the last beam that kept one word more
_OPERATIONS_TO_VERIFY_A_WORD = 70  # as in the benchmark's Table VIII


class Heard(NamedTuple):
    lattice: Array
    phones: bytes


class Fit(NamedTuple):
    classes: Classes
    too_many_lost: int
    operations: float  # for a word, in both passes

    @property
    def beam(self) -> int:
        return int(self.classes.header["beam"])


class HeardWords:
    """Words as class lattices, and a list of them. The model's classes need no costs yet."""

    def __init__(self, model: Model, examples: Sequence[tuple[Array, bytes]]) -> None:
        said = list(dict.fromkeys(phones for _, phones in examples))[:_LIST_LENGTH]
        number = {phones: word for word, phones in enumerate(said)}
        self._image = Image.build(Vocabulary.of_paths(said), model, "two-pass")
        self._trees: dict[bytes, bytes] = {}
        first_pass = CoreRecognizer(self._image.core)
        direct = CoreRecognizer(self._image.core, SEARCHES.index("direct"))
        self.heard: list[Heard] = []
        listed, recognised = [], []
        for log_mel_q8, phones in examples:
            first_pass.recognize_frames(log_mel_q8)
            self.heard.append(Heard(first_pass.segments(first_pass.matched_estimates()), phones))
            if phones in number:
                listed.append((number[phones], self.heard[-1].lattice))
                if number[phones] in dict(direct.recognize_frames(log_mel_q8).nbest):
                    recognised.append(listed[-1])
        # To lose a word that the second pass would get wrong costs nothing.
        self._trials = recognised or listed
        errors = 1 - len(recognised) / len(listed)
        share_lost = min(max(errors, _LEAST_LOST), _MOST_LOST)
        self._may_lose = int(share_lost * len(self._trials))

    def _matcher(self, classes: Classes) -> CoreRecognizer:
        spelling = classes.spelling.tobytes()
        if spelling not in self._trees:
            leaves = tree.leaf_indices(self._image.sections["TREE"])
            self._trees[spelling] = classes.tree(self._image.vocabulary.paths, leaves)
        image = self._image.with_sections(clas=classes.pack(), ctre=self._trees[spelling])
        return CoreRecognizer(image.core)

    def cheapest(self, choices: Iterable[Classes]) -> Classes:
        """The choice that costs least at its narrowest beam, or failing that loses fewest words."""
        fits: list[Fit] = []
        for classes in choices:
            to_beat = min((fit.operations for fit in fits if not fit.too_many_lost), default=inf)
            fits.append(self.narrowest(classes, to_beat))
        return min(fits, key=lambda fit: (fit.too_many_lost, fit.operations)).classes

    def narrowest(self, classes: Classes, to_beat: float = inf) -> Fit:
        """The narrowest beam that keeps enough words.

        The search stops early at a beam that costs more than `to_beat`, or when widening no longer
        helps: the heuristics lose some words at any beam.
        """
        lost, fits = self._trials, []
        for beam in _BEAMS:
            widened = classes.with_settings(beam=beam, final_beam=beam)
            matcher = self._matcher(widened)
            # A word that a beam keeps is taken to be kept by wider ones.
            lost = [trial for trial in lost if trial[0] not in matcher.preselect(trial[1])[0]]
            fits.append(Fit(widened, max(len(lost) - self._may_lose, 0), self._cost(matcher)))
            best = min(fits, key=lambda fit: fit.too_many_lost)
            in_vain = len(lost) < len(self._trials) / 2 and beam > _WIDENED_IN_VAIN * best.beam
            if not best.too_many_lost or fits[-1].operations > to_beat or in_vain:
                break
        return best

    def _cost(self, matcher: CoreRecognizer) -> float:
        operations = [
            _OPERATIONS_TO_VERIFY_A_WORD * len(matcher.preselect(lattice)[0])
            + matcher.operations()[0]
            for _, lattice in self._trials[:: 1 + len(self._trials) // _TRIALS_OF_COST]
        ]
        return float(np.mean(operations))

"""`lessico dictate`, from samples to words."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_core.lattices import Beams
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.running.dictation.dictionary import Dictionary
from lessico_tools.running.dictation.sentences import best_sentence
from lessico_tools.running.dictation.syllable_recogniser import SyllableRecogniser
from lessico_tools.running.dictation.syllables import Syllabifier, WordTree
from lessico_tools.running.dictation.word_recogniser import WordRecogniser
from lessico_tools.running.lattice import PAUSE, PHONE_MASK, Lattice, search, verify
from lessico_tools.running.pieces import pieces
from lessico_tools.running.words import TimedWord

METHODS = ("frames", "syllables")

_MAX_ACTIVE, _PATH_BEAM, _END_BEAM, _LATTICE_BEAM = 6000, 55, 28, 20
# A penalty in nats on a word after a pause. Without it, syllables that are said apart would each
# pass for a short word.
_AFTER_A_PAUSE = 10


class Dictation:
    def __init__(
        self, dictionary: Dictionary, method: str = "frames", verified: bool = True
    ) -> None:
        self._dictionary, self._method, self._verified = dictionary, method, verified
        nats = _PATH_BEAM, _END_BEAM, max(dictionary.prior.min(), 0)
        self._beams = Beams(_MAX_ACTIVE, *(round(cost * COST_PER_NAT) for cost in nats))

    def __call__(self, blocks: Iterable[Array]) -> Iterator[TimedWord]:
        dictionary = self._dictionary
        for piece in pieces(dictionary.image, blocks):
            path, lattice = best_sentence(
                self._weighed(self._lattice(piece.costs)), dictionary.grammar
            )
            yield from lattice.timed(path, piece, dictionary.words.__getitem__)

    def _weighed(self, lattice: Lattice) -> Lattice:
        arcs = lattice.arcs.copy()
        arcs["cost"] += _AFTER_A_PAUSE * (
            (arcs["word"] != PAUSE) & (arcs["source"] & PHONE_MASK == 0)
        )
        return Lattice.of([arcs], self._dictionary.prior).pruned(_LATTICE_BEAM)

    def _lattice(self, costs: Array) -> Lattice:
        dictionary = self._dictionary
        if self._method == "frames":
            return search(dictionary.image, dictionary.tolls, costs, self._beams)
        tree, syllables = self._levels
        syllables.hear(costs)
        lattice = WordRecogniser(
            tree, dictionary.prior, syllables.candidates, syllables.rest
        ).lattice()
        if not self._verified:
            return lattice
        proposed = np.unique(self._weighed(lattice).arcs["word"])
        return verify(dictionary.image, dictionary.tolls, proposed, costs, self._beams)

    @cached_property
    def _levels(self) -> tuple[WordTree, SyllableRecogniser]:
        dictionary, model = self._dictionary, self._dictionary.model
        tree = WordTree(dictionary.paths, dictionary.prior, Syllabifier.of(model), dictionary.links)
        core = CoreRecognizer(dictionary.image.core)
        return tree, SyllableRecogniser(core, model.hmm, tree.syllables, dictionary.paths)

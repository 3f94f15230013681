"""Saying every entry of a list without a speaker, to learn which are heard as which."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from lessico.errors import LessicoError
from lessico.formats.settings import SEARCHES
from lessico.formats.templates import Archive, pack_groups
from lessico.formats.tree import leaf_indices
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_core.artificial import NO_WORD, Templates, costs_of
from lessico_core.recognizer import CoreImage, CoreRecognizer

# Like `map`. The tools pass one that uses every core and shows progress.
Mapper = Callable[[Callable[[int], Any], Sequence[int]], Iterable[Any]]

HYPOTHESES = 10
# A real word is clear or slurred throughout. Templates mixed freely would average that away, and
# flatter the list. So each round takes its templates from one tier of clarity.
TIERS = 6
_FEWEST_TEMPLATES = 6

# A word's group holds what was said when it came among the hypotheses, the likeliest first.
_ROUNDS_FOR_GROUPS, _LARGEST_GROUP = TIERS, 16
NARROWING, _HEADS, _CANDIDATES = 6, 10, 128


def template_costs(model: Model, core: CoreRecognizer) -> tuple[Archive, Array]:
    """The model's templates, and the costs of all their steps in a row."""
    try:
        archive = Archive.unpack(model.sections["tmpl"])
        return archive, costs_of(core, archive.observations)
    except (KeyError, ValueError):
        raise LessicoError(f"model {model.name} has no templates of speech to join") from None


class ArtificialSpeaker:
    def __init__(self, model: Model, image: CoreImage, tree: bytes) -> None:
        self._image, self.leaves = image, leaf_indices(tree)
        archive, costs = template_costs(model, self._core())
        self.held_out = archive.held_out
        ends = np.cumsum(archive.lengths)
        spans = np.column_stack([ends - archive.lengths, ends])
        misfit = np.add.reduceat(costs, spans[:, 0], dtype=np.float32) / archive.lengths[:, None]
        choices = []
        for state in range(costs.shape[1]):
            # A state that was seldom heard borrows the templates that fit it best.
            own = np.flatnonzero(archive.states == state)
            if len(own) < _FEWEST_TEMPLATES:
                own = np.union1d(
                    own, np.argsort(misfit[:, state], kind="stable")[:_FEWEST_TEMPLATES]
                )
            choices.append(np.array_split(spans[own.repeat(-(-TIERS // len(own)))], TIERS))
        self._tiers = [Templates(costs, list(tier)) for tier in zip(*choices, strict=True)]

    def say_all(self, seed: int, max_active: int = 0, *, share: bool = True) -> tuple[Array, int]:
        """The hypotheses for each pronunciation, in the order of `leaves`; and the operations."""
        mixed = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
        matches, operations = self._tiers[seed % TIERS].say_every_word(
            self._core(max_active), mixed, HYPOTHESES, share=share
        )
        return matches[self.leaves], operations

    def groups(
        self, max_active: int, mapper: Mapper = map, rounds: int = _ROUNDS_FOR_GROUPS
    ) -> bytes:
        """The `grps` section. It learns the mistakes of the narrow pass that it is to mend."""
        narrow, count = max(max_active // NARROWING, 16), len(self.leaves)
        heard = np.array(
            list(mapper(lambda seed: self.say_all(seed, narrow)[0]["word"], range(rounds)))
        )
        _, said, rank = np.nonzero(heard != NO_WORD)
        pairs, which = np.unique(
            heard[heard != NO_WORD].astype(np.int64) * count + said, return_inverse=True
        )
        words, members = np.divmod(pairs, count)
        order = np.lexsort((-np.bincount(which, 1 / (1 + rank)), words))
        order = order[np.arange(len(order)) - np.searchsorted(words, words) < _LARGEST_GROUP]
        leaves = self.leaves[members[order]]
        return pack_groups(
            self._image.word_count, words[order], leaves, NARROWING, _HEADS, _CANDIDATES
        )

    def _core(self, max_active: int = 0) -> CoreRecognizer:
        return CoreRecognizer(self._image, SEARCHES.index("direct"), max_active)

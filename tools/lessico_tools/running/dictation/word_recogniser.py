"""Mérialdo's word recogniser: partial words, extended by the syllables that may come next."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.running.dictation.syllable_recogniser import Candidates
from lessico_tools.running.dictation.syllables import PAUSE_SYLLABLE, ROOT, WordTree
from lessico_tools.running.lattice import ARC, PAUSE, STEP_SHIFT, Lattice

_HEAD_SHIFT = 8  # of the partial word alone
_BEAM, _MOST_PARTIAL_WORDS = 36.0, 150

_PARTIAL_WORD = np.dtype(
    [
        ("phone", "i8"),  # the partial word ends in the middle of this phone
        ("node", "i8"),  # of the word tree
        ("origin", "i8"),  # the node of the lattice at which it began
        ("before", "f8"),  # the best cost up to there
        ("cost", "f8"),  # its own
    ]
)


class WordRecogniser:
    """For one utterance. `candidates` is asked about a step and a phone only if a partial word
    ends there. `rest` is steps + 1 x phones: an estimate of the cost of what then remains."""

    def __init__(
        self,
        tree: WordTree,
        prior: Array,
        candidates: Callable[[int, int], Candidates],
        rest: Array,
    ) -> None:
        self._tree, self._prior, self._candidates, self._rest = tree, prior, candidates, rest
        self._arriving: dict[int, list[Array]] = defaultdict(list)
        self._arcs: list[tuple[int, int, int, float]] = []

    def lattice(self) -> Lattice:
        self._extend(0, self._begin_words({0: 0.0}))
        for step in range(1, len(self._rest)):
            if step in self._arriving:
                partial = self._pruned(step, np.concatenate(self._arriving.pop(step)))
                fresh = self._begin_words(self._end_words(step, partial))
                inside = partial[self._tree.goes_on[partial["node"]] & (partial["node"] != ROOT)]
                if step < len(self._rest) - 1:
                    self._extend(step, self._pruned(step, np.concatenate([inside, fresh])))
        return Lattice.of([np.array(self._arcs, ARC)], self._prior)

    def _pruned(self, step: int, partial: Array) -> Array:
        """The most promising, with one for each junction and node of the tree."""
        promise = partial["before"] + partial["cost"] + self._tree.outlook[partial["node"]]
        promise += self._rest[step, partial["phone"]]
        order = np.argsort(promise, kind="stable")
        order = order[promise[order] <= promise[order[0]] + _BEAM]
        _, first = np.unique(partial["node"][order] << 8 | partial["phone"][order], True)
        return partial[order[np.sort(first)[:_MOST_PARTIAL_WORDS]]]

    def _end_words(self, step: int, partial: Array) -> dict[int, float]:
        """Records whole words and pauses. Returns the best cost at each node that they reach."""
        reached: dict[int, float] = {}
        is_whole = self._tree.is_word[partial["node"]] | (partial["node"] == ROOT)
        for phone, node, origin, before, cost in partial[is_whole].tolist():
            junction = step << STEP_SHIFT | phone
            for word, penalty in self._tree.words.get(node, [(PAUSE, 0)]):
                total = before + cost + penalty + (0 if word == PAUSE else self._prior[word])
                for head in {ROOT, self._tree.liaison_head.get(word, ROOT)}:
                    target = junction | head << _HEAD_SHIFT
                    self._arcs.append((origin, target, word, cost + penalty))
                    reached[target] = min(total, reached.get(target, np.inf))
        return reached

    def _begin_words(self, reached: dict[int, float]) -> Array:
        """A word begins at the root, or at a head: by liaison, or after an elided word."""
        for junction, cost in list(reached.items()):
            if (junction >> _HEAD_SHIFT) % 256 == ROOT:
                for word, head in self._tree.elision_head.items():
                    target = junction | head << _HEAD_SHIFT
                    self._arcs.append((junction, target, word, 0))
                    reached[target] = min(cost + self._prior[word], reached.get(target, np.inf))
        rows = [(n % 256, (n >> _HEAD_SHIFT) % 256, n, cost, 0) for n, cost in reached.items()]
        return np.array(rows, _PARTIAL_WORD)

    def _extend(self, step: int, partial: Array) -> None:
        for phone in np.unique(partial["phone"]).tolist():
            own, heard = partial[partial["phone"] == phone], self._candidates(step, phone)
            which, candidate, nodes = self._tree.follow(own["node"], heard.syllable)
            pauses = np.flatnonzero(heard.syllable == PAUSE_SYLLABLE)
            pausing, pause = np.indices((len(own), len(pauses))).reshape(2, -1)
            candidate = np.concatenate([candidate, pauses[pause]])
            longer = own[np.concatenate([which, pausing])]
            longer["node"][: len(nodes)] = nodes
            longer["phone"] = heard.phone[candidate]
            longer["cost"] += heard.cost[candidate]
            ends = heard.end[candidate]
            for end in np.unique(ends).tolist():
                self._arriving[end].append(longer[ends == end])

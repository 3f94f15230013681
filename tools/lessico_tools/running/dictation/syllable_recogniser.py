"""Mérialdo's syllable recogniser: the syllabic tree, followed by the looped phonetic model.

A forward pass through the tree gives the chance of each syllable and of each place where it may
end. A backward pass through the loop gives the chance of all that follows. Their product ranks
syllables of any length against each other.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lessico.formats.hmm import COST_PER_NAT, Hmm
from lessico.formats.tree import AFTER_PAUSE, Path
from lessico_core.arrays import Array
from lessico_core.lattices import SyllableMatcher
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.running.dictation.syllables import PAUSE_SYLLABLE
from lessico_tools.running.prefix_tree import PrefixTree

_SCALE = 0.5  # of the costs, which overstate the evidence
_TREE_BEAM, _CANDIDATE_BEAM, _MOST_CANDIDATES = 14, 16, 400
_LONGEST_SYLLABLE_STEPS = 100
_SHARE_OF_PAUSES = 0.05


class Candidates(NamedTuple):
    syllable: Array
    end: Array  # step
    phone: Array  # in whose middle it ends
    cost: Array  # nats


class LoopedModel:
    """Any string of phones, each as likely after the one before as it is in the dictionary."""

    def __init__(self, hmm: Hmm, paths: Sequence[Path]) -> None:
        phones = np.frombuffer(b"\0".join([b"", *(p.phones for p in paths), b""]), np.uint8)
        counts = np.full((len(hmm.chains), len(hmm.chains)), 0.01)
        np.add.at(counts, (phones[:-1] % AFTER_PAUSE, phones[1:] % AFTER_PAUSE), 1)
        counts /= counts.sum(axis=1, keepdims=True)
        # A word's end leads to the start of another, or now and then to a pause.
        self._chances = counts + counts[:, :1] * counts[0]
        self._chances[:, 0] = _SHARE_OF_PAUSES
        self._chances[0, 0] = 1
        self.moves = np.exp(hmm.transitions * (-_SCALE / COST_PER_NAT)).astype(np.float32)
        self._states, is_link = np.maximum(hmm.chains, 0), hmm.chains >= 0
        is_last = is_link & (is_link.sum(axis=2, keepdims=True) == 1 + np.arange(is_link.shape[2]))
        self._stay = self.moves[self._states, 0] * (self._states > 0)
        self._onward = self.moves[self._states, 1] * (is_link & ~is_last)
        self._out = self.moves[self._states, 1] * is_last

    def backward(self, likelihood: Array) -> tuple[Array, Array]:
        """Steps + 1 x phones: the chance of the rest, from the middle of each phone. And the
        likelihoods, scaled so that the best of these chances is 1 at every step."""
        beta = np.ones((len(likelihood) + 1, len(self._chances)))
        scaled, ahead = likelihood.copy(), np.zeros(self._states.shape)
        for step in range(len(likelihood) - 1, -1, -1):
            inside = self._stay * ahead + self._out * beta[step + 1][:, None]
            inside[..., :-1] += self._onward[..., :-1] * ahead[..., 1:]
            ahead = inside * likelihood[step][self._states]
            beta[step] = (self._chances * ahead[..., 0]).sum(axis=1)
            scale = beta[step].max()
            beta[step], ahead, scaled[step] = (
                beta[step] / scale,
                ahead / scale,
                scaled[step] / scale,
            )
        return beta, scaled


class SyllableRecogniser:
    def __init__(
        self, core: CoreRecognizer, hmm: Hmm, syllables: list[bytes], paths: Sequence[Path]
    ) -> None:
        self._loop = LoopedModel(hmm, paths)
        tree = PrefixTree.of(syllables)
        ending_at = np.full(len(tree.node), -1, np.int32)
        ending_at[[tree.node[syllable] for syllable in syllables]] = range(len(syllables))
        self._tree = SyllableMatcher(core, tree.parent, tree.symbol, ending_at, self._loop.moves)
        self._last_phone = np.array([syllable[-1] for syllable in syllables])

    def hear(self, costs: Array) -> None:
        likelihood = np.exp(costs * np.float32(-_SCALE / COST_PER_NAT))
        beta, self._likelihood = self._loop.backward(likelihood)
        self.rest = -np.log(beta + 1e-300) / _SCALE  # the cost of what follows each junction

    def candidates(self, step: int, phone: int) -> Candidates:
        """The likeliest syllables to follow a junction, each with its likeliest ends."""
        heard = self._likelihood[step : step + _LONGEST_SYLLABLE_STEPS]
        found = self._tree.endings(
            phone, heard, np.exp(-_TREE_BEAM - _SCALE * self.rest[step, phone])
        )
        syllable, end = found["syllable"], step + found["steps"].astype(np.int64)
        cost = -np.log(np.minimum(found["alpha"], np.finfo(np.float32).max).astype(float)) / _SCALE
        merit = cost + self.rest[end, self._last_phone[syllable]]
        best = np.argsort(merit, kind="stable")[:_MOST_CANDIDATES]
        best = best[merit[best] <= merit.min(initial=np.inf) + _CANDIDATE_BEAM / _SCALE]
        # A pause is always kept, so that the search cannot come to a dead end.
        best = np.union1d(best, np.flatnonzero(syllable == PAUSE_SYLLABLE)[:1])
        return Candidates(syllable[best], end[best], self._last_phone[syllable[best]], cost[best])

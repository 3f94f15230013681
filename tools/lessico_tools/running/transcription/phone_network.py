"""The acoustic-phonetic network: several ways to cut speech into segments, and to label each."""

from dataclasses import dataclass

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.sounds import Sounds
from lessico_core.arrays import Array

UNSUPPORTED = 255  # the worst score: no evidence at all
SCORE_FOR_A_NAT = 25

_SOFTENING = 0.6  # of the costs, which overstate the evidence
_LEAST_CHANGE = 0.25  # between steps, for a boundary where the best label stays the same
_MOST_PARTS, _WORST_MERGED_SCORE = 4, 60
_LABELS = 8


def score_of(chance: Array) -> Array:
    return np.minimum(-SCORE_FOR_A_NAT * np.log(chance + 1e-30), UNSUPPORTED).round().astype(int)


@dataclass(frozen=True)
class PhoneNetwork:
    """Nodes are in order of time. Arcs are sorted by their beginnings, and then by their ends."""

    step: Array  # of each node
    begin: Array  # of each arc
    end: Array
    scores: Array  # arcs x sounds

    def leaving(self, node: int) -> range:
        return range(*np.searchsorted(self.begin, [node, node + 1]))

    def steps(self, arc: int) -> int:
        return int(self.step[self.end[arc]] - self.step[self.begin[arc]])

    @staticmethod
    def of(costs: Array, sounds: Sounds) -> "PhoneNetwork":
        chances = sounds.posteriors(costs * (_SOFTENING / COST_PER_NAT))
        change = np.pad(np.abs(np.diff(chances, axis=0)).sum(axis=1) / 2, 1)
        peaks = (change[1:-1] >= np.maximum(change[:-2], change[2:])) & (
            change[1:-1] > _LEAST_CHANGE
        )
        inner = 1 + np.flatnonzero(peaks | (np.diff(chances.argmax(axis=1)) != 0))
        step = np.concatenate([[0], inner, [len(costs)]])

        # An arc is one of the parts between boundaries, or several that one label fits.
        begin, more = np.indices((len(step), _MOST_PARTS)).reshape(2, -1)
        inside = begin + 1 + more < len(step)
        begin, end = begin[inside], (begin + 1 + more)[inside]
        logs = np.vstack([np.zeros(chances.shape[1]), np.log(chances).cumsum(axis=0)])[step]
        scores = score_of(np.exp((logs[end] - logs[begin]) / (step[end] - step[begin])[:, None]))
        np.put_along_axis(scores, np.argsort(scores, axis=1)[:, _LABELS:], UNSUPPORTED, axis=1)
        kept = (end == begin + 1) | (scores.min(axis=1) <= _WORST_MERGED_SCORE)
        return PhoneNetwork(step, begin[kept], end[kept], scores[kept])

    @staticmethod
    def of_labels(labels: Array, sound_count: int) -> "PhoneNetwork":
        """One certain path, from a sound for each step."""
        step = np.flatnonzero(np.diff(labels, prepend=-1, append=-1))
        arcs = np.arange(len(step) - 1)
        return PhoneNetwork(step, arcs, arcs + 1, score_of(np.eye(sound_count)[labels[step[:-1]]]))

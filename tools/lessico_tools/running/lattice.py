"""Word lattices: the words that may have been said, and where they meet."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.tree import TOLL_NATS
from lessico.image import Image
from lessico_core.arrays import Array
from lessico_core.lattices import Beams, word_arcs
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.running.pieces import Piece
from lessico_tools.running.words import TimedWord

PAUSE = -1
STEP_SHIFT = 16  # a node is step << 16 | phone, since words meet in the middle of a phone
PHONE_MASK = 0xFF

ARC = np.dtype([("source", "i8"), ("target", "i8"), ("word", "i8"), ("cost", "f8")])

_HALF_PHONE_STEPS = 2
_NATS_FOR_ODDS_OF_E = 4  # the costs overstate the evidence by about this much


def arcs_of(source: Array, target: Array, word: Array | int, cost: Array | float) -> Array:
    arcs = np.empty(len(source), ARC)
    arcs["source"], arcs["target"], arcs["word"], arcs["cost"] = source, target, word, cost
    return arcs


def runs(keys: Array) -> Iterator[slice]:
    """The stretches in which `keys` stays the same."""
    edges = [0, *(np.flatnonzero(np.diff(keys)) + 1).tolist(), len(keys)] if len(keys) else []
    return (slice(start, stop) for start, stop in pairwise(edges))


def _either(a: float, b: float) -> float:
    """Log-add: the cost of either of two paths."""
    return min(a, b) - (math.log1p(math.exp(-abs(a - b))) if max(a, b) < math.inf else 0)


@dataclass(frozen=True)
class Lattice:
    """Paths run from node 0 to any node of the last step. Every arc leads to a higher node."""

    arcs: Array  # of ARC, in the order of their targets. A cost is acoustic, in nats
    prior: Array  # each word's cost before anything is heard, and last that of a pause

    @staticmethod
    def of(parts: list[Array], prior: Array) -> "Lattice":
        arcs = np.concatenate(parts)
        return Lattice(arcs[np.argsort(arcs["target"], kind="stable")], np.append(prior, 0))

    def regrets(self) -> Array:
        """For each arc, how much more the best path through it costs than the best path of all."""
        through, best = self._through(min, 1)
        return through - best

    def pruned(self, beam: float) -> "Lattice":
        return replace(self, arcs=self.arcs[self.regrets() <= beam])

    def best_path(self) -> Array:
        """The arcs of the cheapest path, in order. Of homophones, the first in the list wins."""
        near = self.arcs[self.regrets() < 1e-6]
        near = near[np.lexsort((near["word"], -near["target"]))]
        path, node = [], near["target"][0]
        for arc in near:
            if arc["target"] == node:
                path.append(arc)
                node = arc["source"]
        return np.array(path[::-1], ARC)

    def timed(self, path: Array, piece: Piece, spell: Callable[[int], str]) -> Iterator[TimedWord]:
        """A path's words, with their times. Confidence is the word's posterior in the lattice."""
        through, total = self._through(_either, _NATS_FOR_ODDS_OF_E)
        shares, (starts, ends) = np.exp(total - through), _steps(self.arcs, len(piece.costs))
        for arc, start, end in zip(path, *_steps(path, len(piece.costs)), strict=True):
            if arc["word"] != PAUSE:
                middle = (start + end) / 2
                inside = (starts <= middle) & ((middle < ends) | (starts == ends))
                share = shares[inside & (self.arcs["word"] == arc["word"])].sum()
                times = piece.seconds(int(start)), piece.seconds(int(end))
                yield TimedWord(spell(int(arc["word"])), *times, round(min(float(share), 1.0), 3))

    def _through(
        self, either: Callable[[float, float], float], scale: float
    ) -> tuple[Array, float]:
        """The cost of the paths through each arc, and that of all: by a forward and a backward
        pass, with `either` to join two ways."""
        costs = (self.arcs["cost"] + self.prior[self.arcs["word"]]) / scale
        nodes = np.unique(np.concatenate([[0], self.arcs["source"], self.arcs["target"]]))
        source, target = (np.searchsorted(nodes, self.arcs[end]) for end in ("source", "target"))
        rows = list(zip(source.tolist(), target.tolist(), costs.tolist(), strict=True))
        forward = [0.0] + [np.inf] * (len(nodes) - 1)
        for a, b, cost in rows:
            forward[b] = either(forward[b], forward[a] + cost)
        steps = nodes >> STEP_SHIFT
        backward = np.where(steps == steps[np.isfinite(forward)].max(), 0, np.inf).tolist()
        for a, b, cost in reversed(rows):
            backward[a] = either(backward[a], backward[b] + cost)
        return np.array(forward)[source] + costs + np.array(backward)[target], backward[0]


def _steps(arcs: Array, last: int) -> tuple[Array, Array]:
    """Where each arc starts and ends."""
    starts, ends = (
        np.minimum((nodes >> STEP_SHIFT) + _HALF_PHONE_STEPS * (nodes & PHONE_MASK > 0), last)
        for nodes in (arcs["source"], arcs["target"])
    )
    return starts, ends


def search(
    image: Image, tolls: Array, costs: Array, beams: Beams, enabled: Array | None = None
) -> Lattice:
    """A lattice from the tree Viterbi search, with a word free to begin at every step.

    `tolls` are the image's language-model look-ahead costs.
    """
    core = CoreRecognizer(image.core)
    if enabled is not None:
        core.set_enabled(enabled)
    found, tolled = word_arcs(core, costs, beams), TOLL_NATS * tolls.astype(float)
    source, target = (
        found[step].astype(np.int64) << STEP_SHIFT | found[phone]
        for step, phone in (("start", "phone_before"), ("end", "phone"))
    )
    words = arcs_of(
        source, target, found["word"], found["cost"] / COST_PER_NAT - tolled[found["word"]]
    )
    steps = np.arange(len(costs) + 1) << STEP_SHIFT
    staying = (costs[:, 0] + image.model.hmm.transitions[0, 0]) / COST_PER_NAT
    pauses = arcs_of(steps[:-1], steps[1:], PAUSE, staying)
    return Lattice.of([words, pauses], tolled + beams.word_cost / COST_PER_NAT)


def verify(image: Image, tolls: Array, proposed: Array, costs: Array, beams: Beams) -> Lattice:
    """The same search, for only the words that a cheaper one has proposed."""
    return search(image, tolls, costs, beams, np.isin(np.arange(len(tolls)), proposed))

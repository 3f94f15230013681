"""The costs of 3DP, estimated by aligning class lattices with what was said (Fissore et al.)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lessico.formats.classes import RELIABILITY_BINS, SYMBOL
from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_core.recognizer import CLASSES

METRICS = ("C1", "C2", "C3", "C4")

SUBSTITUTED, CONTINUED, INSERTED, DELETED = range(4)
_RIGHT, _WRONG, _SPURIOUS = range(3)
_ITERATIONS = 3
_PRIOR_COUNT = 0.3


class Example(NamedTuple):
    segments: Array
    symbols: bytes


EDIT = np.dtype(
    [
        (name, int)
        for name in ("kind", "symbol", "label", "level", "length", "reliability", "loudness")
    ]
)


def reliability_bin(reliability_q4: Array) -> Array:
    octaves = np.log2((reliability_q4.astype(int) >> 2) + 1)
    return np.minimum(np.floor(2 * octaves + 1e-9).astype(int), RELIABILITY_BINS - 1)


@dataclass(frozen=True)
class EditCosts:
    symbols: Array  # of SYMBOL
    reliability: Array  # right, wrong or inserted x bins

    @staticmethod
    def levenshtein(own_classes: Array) -> "EditCosts":
        symbols = np.zeros(len(own_classes), SYMBOL)
        symbols["own_class"], symbols["deletion"] = own_classes, 1
        symbols["substitution"][..., 0] = 2 * (own_classes[:, None] != np.arange(CLASSES))
        symbols["insertion"][..., 0] = 1
        return EditCosts(symbols, np.zeros((3, RELIABILITY_BINS), int))

    def align(self, example: Example) -> Sequence[tuple[int, ...]]:
        """The cheapest edits, each with the fields of EDIT."""
        segments, symbols = example.segments, np.frombuffer(example.symbols, np.uint8) - 1
        prices, labels = self._prices(segments, symbols).tolist(), segments["label"].tolist()
        deletion = self.symbols["deletion"][symbols].tolist()
        # A cell is a cost and a chain of edits, for each count of symbols and each level.
        nowhere = (float("inf"), ())
        cells: list[list[tuple[float, Any]]] = [[(0, ()), nowhere]]
        for place, cost in enumerate(deletion):
            total, chain = cells[-1][0]
            cells.append([(total + cost, (chain, DELETED, place, 0, 0)), nowhere])
        for step, pair in enumerate(labels):
            old, cells = cells, [[nowhere, nowhere]]
            for place, cost in enumerate(deletion):
                cells.append([nowhere, nowhere])
                for level in range(1 + (pair[0] != pair[1])):
                    price, shorter = prices[step][level][place], cells[place][level]
                    ways = [(shorter[0] + cost, DELETED, shorter[1])]
                    for before in (0, 1):
                        parent, own = old[place][before], old[place + 1][before]
                        kind = (
                            CONTINUED
                            if step and labels[step - 1][before] == pair[level]
                            else INSERTED
                        )
                        ways.append((parent[0] + price[SUBSTITUTED], SUBSTITUTED, parent[1]))
                        ways.append((own[0] + price[kind], kind, own[1]))
                    total, kind, chain = min(ways, key=lambda way: way[:2])
                    cells[-1][level] = (total, (chain, kind, place, step, level))
        edits, chain = [], min(cells[-1], key=lambda cell: cell[0])[1]
        rows = segments[["length", "reliability", "loudness"]].tolist()
        while chain:
            chain, kind, place, step, level = chain
            length, reliability, loudness = rows[step]
            edits.append(
                (
                    kind,
                    symbols[place],
                    labels[step][level],
                    level,
                    length,
                    reliability[level],
                    loudness,
                )
            )
        return edits[::-1]

    def _prices(self, segments: Array, symbols: Array) -> Array:
        """Segments x levels x symbols x (substituted, continued, inserted)."""
        label, length = segments["label"][..., None], segments["length"][:, None, None].astype(int)
        bins = reliability_bin(segments["reliability"])[..., None]
        substitution, insertion = (
            self.symbols[name][symbols, label].astype(int) for name in ("substitution", "insertion")
        )
        taken_as = np.where(self.symbols["own_class"][symbols] == label, _RIGHT, _WRONG)
        continued = substitution[..., 1] * length + self.reliability[taken_as, bins]
        inserted = (
            insertion[..., 0] + insertion[..., 1] * length + self.reliability[_SPURIOUS, bins]
        )
        return np.stack([continued + substitution[..., 0], continued, inserted], axis=3)


def _cost(share: Array, most: int = 255) -> Array:
    return np.minimum(np.rint(-np.log(share) * COST_PER_NAT), most)


def _reestimate(edits: Array, own_classes: Array, metric: str) -> EditCosts:
    """C1 prices an edit by how often it happens, and C2 by that for each of its steps. C3 adds
    the segment's reliability to C2. C4 is C1 and reliability, with a small share of C2."""
    if metric == "C4":
        once, by_step = (_reestimate(edits, own_classes, part) for part in ("C1", "C3"))
        for name in ("substitution", "insertion"):
            once.symbols[name][..., 1] = np.rint(0.3 * by_step.symbols[name][..., 1])
        once.symbols["deletion"] += by_step.symbols["deletion"] // 10
        return EditCosts(once.symbols, by_step.reliability)
    by_length = metric != "C1"
    kind, symbol, label = edits["kind"], edits["symbol"], edits["label"]
    matched = (kind == SUBSTITUTED) | (kind == CONTINUED)
    count = len(own_classes)
    duration = (np.bincount(symbol[matched], edits["length"][matched], count) + 5) / (
        np.bincount(symbol[kind == SUBSTITUTED], None, count) + 1
    )
    weight = (
        np.where(kind == DELETED, duration[symbol], edits["length"])
        if by_length
        else kind != CONTINUED
    )
    tallies = np.full((count, 2, CLASSES), _PRIOR_COUNT)
    kept = kind != DELETED
    np.add.at(
        tallies, (symbol[kept], (kind[kept] == INSERTED).astype(int), label[kept]), weight[kept]
    )
    deleted = np.bincount(symbol[~kept], weight[~kept], count) + _PRIOR_COUNT
    total = tallies.sum(axis=(1, 2)) + deleted

    symbols = np.zeros(count, SYMBOL)
    symbols["own_class"] = own_classes
    symbols["deletion"] = _cost(deleted / total, 1000) * (duration if by_length else 1)
    for index, name in enumerate(("substitution", "insertion")):
        symbols[name][..., int(by_length)] = _cost(tallies[:, index] / total[:, None])

    histogram = np.ones((3, RELIABILITY_BINS))
    taken_as = np.where(
        kind == INSERTED, _SPURIOUS, np.where(own_classes[symbol] == label, _RIGHT, _WRONG)
    )
    np.add.at(histogram, (taken_as[kept], reliability_bin(edits["reliability"][kept])), 1)
    reliability = _cost(histogram / histogram.sum(axis=1, keepdims=True))
    return EditCosts(
        symbols, (reliability - reliability.min(axis=0)).astype(int) * (metric == "C3")
    )


def estimate_costs(
    examples: list[Example], own_classes: Array, metric: str
) -> tuple[EditCosts, Array]:
    """The costs, and the edits of the last alignment."""
    costs = EditCosts.levenshtein(own_classes)
    for _ in range(_ITERATIONS):
        edits = np.array([edit for example in examples for edit in costs.align(example)], EDIT)
        costs = _reestimate(edits, own_classes, metric)
    return costs, edits

"""The edit costs of the first pass, from aligning class lattices with the truth (Fissore et
al.)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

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
# How much of C2 goes into C4. No command fits these; the benchmark's `two-pass` compares metrics.
_C4_SHARE_BY_STEP, _C4_DELETION_DIVISOR = 0.3, 10
_BATCH, _WAYS, _NO_PATH = 128, 8, 1 << 40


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

    def align(self, *examples: Example) -> Array:
        """The cheapest edits of each example, as an array of EDIT. Those of like length are
        aligned together, and come together."""
        ordered = sorted(examples, key=lambda example: len(example.segments))
        batches = (ordered[n : n + _BATCH] for n in range(0, len(ordered), _BATCH))
        return np.array([edit for batch in batches for edit in self._align(batch)], EDIT)

    def _align(self, batch: list[Example]) -> Iterator[tuple[int, ...]]:
        segments = _padded([example.segments for example in batch])
        symbols = _padded([np.frombuffer(example.symbols, np.uint8) - 1 for example in batch])
        costs, ways = self._trellis(segments, symbols)
        for number, example in enumerate(batch):
            step, place = len(example.segments), len(example.symbols)
            level, edits = int(costs[step, number, :, place].argmin()), []
            rows = example.segments[["label", "length", "reliability", "loudness"]].tolist()
            while place:
                kind, level_before = divmod(int(ways[step, number, level, place]), 2)
                label, length, reliability, loudness = rows[max(step - 1, 0)]
                symbol = symbols[number, place - 1]
                edits.append(
                    (kind, symbol, label[level], level, length, reliability[level], loudness)
                )
                place -= kind in (SUBSTITUTED, DELETED)
                if kind != DELETED:
                    step, level = step - 1, level_before
            yield from edits[::-1]

    def _trellis(self, segments: Array, symbols: Array) -> tuple[Array, Array]:
        """Micro-segments taken x examples x levels x symbols taken: the least cost, and the way
        there, which is twice the last edit's kind plus the level before it."""
        deleted = np.pad(self.symbols["deletion"][symbols].astype(int), ((0, 0), (1, 0)))
        deleted = deleted.cumsum(axis=1)[:, None]
        shape = (segments.shape[1] + 1, len(segments), 2, symbols.shape[1] + 1)
        costs, ways = np.full(shape, _NO_PATH), np.full(shape, 2 * DELETED, np.uint8)
        costs[0, :, :1] = deleted
        for step, heard in enumerate(segments.T):
            substituted, continued, inserted = self._prices(heard, symbols)
            # A cost and its way are one number, so that ties go to the lowest way.
            best = np.full(shape[1:], _NO_PATH * _WAYS)
            for before in (0, 1):
                old, label = costs[step][:, before, None], segments["label"][:, step - 1, before]
                goes_on = ((heard["label"] == label[:, None]) & (step > 0))[..., None]
                for cost, kind in (
                    (old[..., :-1] + substituted, SUBSTITUTED),
                    (
                        old[..., 1:] + np.where(goes_on, continued, inserted),
                        np.where(goes_on, CONTINUED, INSERTED),
                    ),
                ):
                    best[..., 1:] = np.minimum(best[..., 1:], cost * _WAYS + 2 * kind + before)
            best[heard["label"][:, 0] == heard["label"][:, 1], 1] = _NO_PATH * _WAYS
            least, way = np.divmod(best, _WAYS)
            costs[step + 1] = np.minimum.accumulate(least - deleted, axis=2) + deleted
            ways[step + 1] = np.where(costs[step + 1] < least, 2 * DELETED, way)
        return costs, ways

    def _prices(self, heard: Array, symbols: Array) -> tuple[Array, Array, Array]:
        """The costs of substituting, continuing or inserting one micro-segment of each example, as
        examples x levels x symbols."""
        label, length = heard["label"][..., None], heard["length"][:, None, None].astype(int)
        bins, symbols = reliability_bin(heard["reliability"])[..., None], symbols[:, None]
        substitution, insertion = (
            self.symbols[name][symbols, label].astype(int) for name in ("substitution", "insertion")
        )
        taken_as = np.where(self.symbols["own_class"][symbols] == label, _RIGHT, _WRONG)
        continued = substitution[..., 1] * length + self.reliability[taken_as, bins]
        inserted = (
            insertion[..., 0] + insertion[..., 1] * length + self.reliability[_SPURIOUS, bins]
        )
        return continued + substitution[..., 0], continued, inserted


def _padded(rows: list[Array]) -> Array:
    block = np.zeros((len(rows), max(map(len, rows))), rows[0].dtype)
    for place, row in zip(block, rows, strict=True):
        place[: len(row)] = row
    return block


def _cost(share: Array, most: int = 255) -> Array:
    return np.minimum(np.rint(-np.log(share) * COST_PER_NAT), most)


def _reestimate(edits: Array, own_classes: Array, metric: str) -> EditCosts:
    """C1 prices an edit by how often it happens, and C2 by that for each of its steps. C3 adds
    the segment's reliability to C2. C4 is C1 and reliability, with a small share of C2."""
    if metric == "C4":
        once, by_step = (_reestimate(edits, own_classes, part) for part in ("C1", "C3"))
        for name in ("substitution", "insertion"):
            once.symbols[name][..., 1] = np.rint(_C4_SHARE_BY_STEP * by_step.symbols[name][..., 1])
        once.symbols["deletion"] += by_step.symbols["deletion"] // _C4_DELETION_DIVISOR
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
        edits = costs.align(*examples)
        costs = _reestimate(edits, own_classes, metric)
    return costs, edits

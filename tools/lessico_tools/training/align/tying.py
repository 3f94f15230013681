"""Context-dependent states: half-phones that sound alike share one, by a decision tree."""

import heapq
from typing import NamedTuple

import numpy as np

from lessico.languages import ipa
from lessico_core.arrays import Array
from lessico_tools.training.align.flat_start import mean_and_variance
from lessico_tools.training.data.halves import FIRST, SECOND, STEADY, Halves
from lessico_tools.training.data.transcript import SILENCE_INDEX

# Sentences have few word edges beside silence; a word said alone has two.
_WEIGHT_BESIDE_SILENCE = 4


class _Split(NamedTuple):
    loss: float  # minus the gain, for a heap
    state: int
    moved: Array


def _questions(symbols: list[str], halves: Halves) -> Array:
    """Questions x labels: about the neighbour's traits and identity, and the phone's stress."""
    phone, half, context = halves.parts(np.arange(halves.count))
    facing = [
        [ipa.traits(s, at_end=side == FIRST) | {s.lstrip(ipa.STRESS)} for s in symbols]
        for side in (FIRST, SECOND, STEADY)
    ]
    asked = sorted({trait for side in facing for traits in side for trait in traits})
    answers = np.array([[[trait in t for t in side] for side in facing] for trait in asked])
    stressed = np.array([ipa.STRESS in symbol for symbol in symbols])
    return np.vstack([answers[:, half, context], stressed[phone]])


def _spread(sums: Array) -> Array:
    return sums[..., 0] * np.log(mean_and_variance(sums)[1]).sum(axis=-1)


def tie_states(
    symbols: list[str], halves: Halves, statistics: Array, states: int, fewest_frames: int
) -> Array:
    """A state for each label, heard or not. `symbols` is the phones in IPA; silence is state 0."""
    phone, half, context = halves.parts(np.arange(halves.count))
    questions = _questions(symbols, halves)
    weights = np.where((context == SILENCE_INDEX) & (half != STEADY), _WEIGHT_BESIDE_SILENCE, 1)
    statistics = statistics * weights[:, None]

    _, family = np.unique([s.lstrip(ipa.STRESS) for s in symbols], return_inverse=True)
    roots = np.where(phone == SILENCE_INDEX, -1, 3 * family[phone] + half)
    state_of: Array = np.unique(roots, return_inverse=True)[1]
    splits: list[_Split] = []

    def propose(state: int) -> None:
        members = np.flatnonzero(state_of == state)
        whole = statistics[members].sum(axis=0)
        yes = questions[:, members] @ statistics[members]
        gains = _spread(whole) - _spread(yes) - _spread(whole - yes)
        gains[np.minimum(yes[:, 0], whole[0] - yes[:, 0]) < fewest_frames] = 0
        if gains.max() > 0:
            moved = members[questions[gains.argmax(), members]]
            heapq.heappush(splits, _Split(-gains.max(), state, moved))

    count = int(state_of.max()) + 1
    for state in range(1, count):
        propose(state)
    while splits and count < states:
        split = heapq.heappop(splits)
        state_of[split.moved] = count
        propose(split.state)
        propose(count)
        count += 1
    return state_of

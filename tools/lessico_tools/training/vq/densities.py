"""Discrete HMMs: their counts, smoothing, and re-estimation by Forward-Backward."""

from dataclasses import dataclass

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training.align.alignment import Slots

# A state's own counts are mixed with this many frames' worth of its phone part's.
_BORROWED_FRAMES = 20
_UNIFORM_SHARE = 0.003
_NEIGHBOURLY_SHARE = 0.15


def rows_of(quantiser: Quantiser, codes: Array) -> Array:
    """Steps x streams: the rows of the table that each step's codes pick."""
    return codes + quantiser.first_codes[:-1].astype(np.int16)


def one_hot(rows: Array, row_count: int) -> Array:
    marks = np.zeros((len(rows), row_count), np.float32)
    np.put_along_axis(marks, rows, 1, axis=1)
    return marks


@dataclass(frozen=True)
class Counts:
    codes: Array  # table rows x states: how often each was seen in each
    visits: Array  # states: how often each was entered

    @staticmethod
    def none(quantiser: Quantiser, states: int) -> "Counts":
        return Counts(np.zeros((quantiser.first_codes[-1], states)), np.zeros(states))

    @staticmethod
    def along(quantiser: Quantiser, rows: Array, path: Array, states: int) -> "Counts":
        """Viterbi counts, from a path of one state for each step."""
        counts = Counts.none(quantiser, states)
        for stream in rows.T:
            cells = np.bincount(stream.astype(int) * states + path, None, counts.codes.size)
            counts.codes[:] += cells.reshape(counts.codes.shape)
        counts.visits[:] = np.bincount(
            path[np.flatnonzero(np.diff(path, prepend=-1))], None, states
        )
        return counts


@dataclass(frozen=True)
class Densities:
    """Costs in nats."""

    table: Array  # table rows x states
    transitions: Array  # states x 2: staying and leaving

    @staticmethod
    def estimate(counts: Counts, quantiser: Quantiser, family: Array) -> "Densities":
        """Smoothed three ways: over neighbouring codes, over the states of one `family`, and with
        a floor. No counts at all give the flat start."""
        kin = (family[:, None] == family).astype(np.float64)
        tables = []
        parts = np.split(counts.codes, quantiser.first_codes[1:-1])
        for own, codebook in zip(parts, quantiser.codebooks, strict=True):
            spread = _neighbourliness(codebook) @ own + 1e-6
            borrowed = spread @ kin
            seen = own.sum(axis=0)
            blur = _NEIGHBOURLY_SHARE + (1 - _NEIGHBOURLY_SHARE) * len(own) / (seen + len(own))
            mixed = (
                (1 - blur) * own
                + blur * spread
                + _BORROWED_FRAMES * borrowed / borrowed.sum(axis=0)
            )
            chances = (1 - _UNIFORM_SHARE) * mixed / mixed.sum(axis=0) + _UNIFORM_SHARE / len(own)
            tables.append(-np.log(chances))
        leaving = np.clip((counts.visits + 1) / (parts[0].sum(axis=0) + 3), 0.02, 0.8)
        transitions = -np.log(np.stack([1 - leaving, leaving], axis=1))
        return Densities(np.concatenate(tables).astype(np.float32), transitions)

    def costs(self, rows: Array, states: Array | slice = slice(None)) -> Array:
        table = np.ascontiguousarray(self.table[:, states])
        costs: Array = table[rows[:, 0]]
        for stream in rows.T[1:]:
            costs += table[stream]
        return costs


def _neighbourliness(codebook: Array) -> Array:
    """Codes x codes: how a count is shared out, by distance against that of the nearest few."""
    points = codebook.astype(np.float64)
    distances = ((points[:, None] - points) ** 2).sum(axis=2)
    reach = np.sort(distances, axis=0)[1:4].mean(axis=0) + 1e-3
    weights = np.exp(-distances / reach)
    return weights / weights.sum(axis=0)


def expected_counts(
    densities: Densities,
    quantiser: Quantiser,
    state_of: Array,
    clips: list[tuple[Slots, Array]],
    scale: float,
) -> Counts:
    """Forward-Backward over clips, each its slots and table rows. `scale` weighs the densities."""
    counts = Counts.none(quantiser, len(densities.transitions))
    for slots, rows in clips:
        states, local = np.unique(state_of[slots.labels], return_inverse=True)
        graph = slots.graph(local, densities.transitions[states])
        if found := graph.forward_backward(densities.costs(rows, states) * np.float32(scale)):
            _, occupancy, visits = found
            counts.codes[:, states] += one_hot(rows, len(counts.codes)).T @ occupancy
            counts.visits[states] += visits
    return counts


def table_in_bytes(table: Array) -> Array:
    """The table as bytes. Only differences within a row count, so each row starts from 0."""
    costs: Array = np.rint((table - table.min(axis=1, keepdims=True)) * COST_PER_NAT)
    return costs.clip(max=255)


def sharpen(
    table: Array,
    rows: Array,
    path: Array,
    steps: int,
    rng: np.random.Generator,
    stiffness: float = 10,
) -> Array:
    """Discriminative training of the table, by frame-level cross-entropy.

    Counting assumes that the streams are independent, and this corrects for that. `stiffness` is
    the weight of an L2 penalty on the change.
    """
    batch, rate = 1024, 0.02
    priors = -np.log(np.bincount(path, minlength=table.shape[1]) + 1.0).astype(np.float32)
    start, change, power = table, np.zeros_like(table), np.zeros_like(table)
    for step in range(steps):
        chosen = rng.integers(len(rows), size=batch)
        marks = one_hot(rows[chosen], len(table))
        costs = marks @ (start + change) + priors
        chances = np.exp(np.maximum(costs.min(axis=1, keepdims=True) - costs, -30))
        chances /= chances.sum(axis=1, keepdims=True)
        chances[np.arange(batch), path[chosen]] -= 1
        gradient = marks.T @ chances - change * np.float32(stiffness * batch / len(rows))
        power += (gradient**2 - power) / min(step + 1, 200)
        change += (
            np.float32(rate * (1 - step / steps)) * gradient / (np.sqrt(power) + np.float32(0.02))
        )
    return start + change

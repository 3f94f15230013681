"""The hear section: the listener's settings, which are the same whatever the list."""

import struct
from dataclasses import dataclass

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.settings import Settings
from lessico_core.arrays import Array

TERMS, HINGES = 15, 8

_LAYOUT = struct.Struct("<6Hi")
_LEVELS_PER_DB = 8 / 3


@dataclass(frozen=True)
class Odds:
    """lx_regression. Sum 0 is the plain one, and the rest are the hinges."""

    biases: Array  # sums
    weights: Array  # sums x terms
    gains: Array  # hinges

    @staticmethod
    def fixed(log_odds: float) -> "Odds":
        biases = np.pad([log_odds], (0, HINGES))
        return Odds(biases, np.zeros((HINGES + 1, TERMS)), np.zeros(HINGES))

    @staticmethod
    def plain(bias: float, weights: Array) -> "Odds":
        odds = Odds.fixed(bias)
        odds.weights[0] = weights
        return odds

    def log_odds(self, terms: Array) -> Array:
        sums = terms @ self.weights.T + self.biases
        return sums[..., 0] + np.maximum(sums[..., 1:], 0) @ self.gains

    def pack(self) -> bytes:
        sums = np.column_stack([self.biases * 2**8, self.weights * 2**12])
        return np.rint(np.append(sums, self.gains * 2**12)).astype("<i4").tobytes()


@dataclass(frozen=True)
class Listening:
    """lx_listening, in nats. The first six were chosen on held-out speakers; `lessico train` fits
    the rest."""

    rise_db: float = 3.0
    restart_cost: float = 12.0
    allowance: float = 2.0
    most_doubt: float = 50.0
    slack: float = 10.0
    menu_beam: float = 400.0
    list_weight: float = 0.0
    odds: Odds = Odds.fixed(-10)

    def pack(self) -> bytes:
        costs = (self.restart_cost, self.allowance, self.most_doubt, self.slack, self.menu_beam)
        settings = _LAYOUT.pack(
            round(self.rise_db * _LEVELS_PER_DB),
            *(round(cost * COST_PER_NAT) for cost in costs),
            round(self.list_weight * 2**12),
        )
        return settings + self.odds.pack()


def with_odds(section: bytes, odds: bytes) -> bytes:
    """A model's `sent` section has the odds for sentences, which take the place of its own."""
    return section[: _LAYOUT.size] + odds


def standing_in(settings: Settings) -> bytes:
    """Sentences and wake phrases need a listener. Where training has fitted none, this one
    judges by the weights for whole utterances."""
    weights = np.pad(settings.weights_q12, (0, TERMS - len(settings.weights_q12))) / 2**12
    odds = Odds.plain(settings.bias_q8 / 2**8, weights)
    return Listening(menu_beam=settings.beam / COST_PER_NAT, odds=odds).pack()

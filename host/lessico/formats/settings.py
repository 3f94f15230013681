"""A model's tuning, and the TUNE section that it gives for a list of some length."""

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lessico.formats.hmm import COST_PER_NAT

SEARCHES = ("auto", "direct", "two-pass", "groups")
WHOLE_FEATURES = 6  # those of confidence that judge an utterance as a whole

_LAYOUT = struct.Struct(f"<9H2xi{WHOLE_FEATURES}i")

# States searched at once, by the length of the list: what the RAM of a small board allows.
_ACTIVE_STATES = ((10, 112), (100, 224), (1_000, 640), (20_000, 1_200), (200_000, 3_600))
_LONGEST_UTTERANCE_MS = 20_000


def _by_length(words: int, points: Sequence[tuple[int, float]]) -> float:
    return math.exp(np.interp(math.log(words), *np.log(points).T))


@dataclass(frozen=True)
class Tuning:
    """In nats. The log odds that a word is right are the bias, plus the weighted terms of
    c_core's confidence.c, plus `list_weight` for each doubling of the list."""

    beam: float = 50.0
    short_list_beam: float = 400.0  # a short list can afford to keep its runners-up
    least_evidence: float = 12.0
    least_clarity: float = 1.5
    closing_silence_ms: int = 60  # the scorer's look-ahead comes on top
    longest_pause_ms: int = 800
    threshold: float = 0.5
    bias: float = 0.0
    list_weight: float = 0.0
    weights: tuple[float, ...] = (0.0,) * WHOLE_FEATURES
    other_accents: bool = False  # whether a list gets readings that the dictionary lacks

    def settings(self, words: int, frames_per_step: int, readings: int = 0) -> "Settings":
        """With `readings`, the search has room for as many words as that."""
        beam = _by_length(words, ((10, self.short_list_beam), (5_000, self.beam)))
        step_ms = 10 * frames_per_step
        return Settings(
            search=SEARCHES.index("direct"),
            max_active=round(_by_length(readings or words, _ACTIVE_STATES)),
            beam=round(beam * COST_PER_NAT),
            threshold=thousandths(self.threshold),
            least_evidence=round(self.least_evidence * COST_PER_NAT),
            closing_silence=self.closing_silence_ms // step_ms,
            longest_pause=self.longest_pause_ms // step_ms,
            longest_utterance=_LONGEST_UTTERANCE_MS // step_ms,
            least_clarity=round(self.least_clarity * COST_PER_NAT),
            bias_q8=round((self.bias + self.list_weight * math.log2(words)) * 2**8),
            weights_q12=tuple(round(weight * 2**12) for weight in self.weights),
        )


class Settings(NamedTuple):
    """lx_settings."""

    search: int
    max_active: int
    beam: int
    threshold: int
    least_evidence: int
    closing_silence: int
    longest_pause: int
    longest_utterance: int
    least_clarity: int
    bias_q8: int
    weights_q12: tuple[int, ...]

    def pack(self) -> bytes:
        return _LAYOUT.pack(*self[:-1], *self.weights_q12)

    @staticmethod
    def unpack(section: bytes) -> "Settings":
        values = _LAYOUT.unpack(section)
        return Settings._make((*values[:-WHOLE_FEATURES], values[-WHOLE_FEATURES:]))


def thousandths(threshold: float) -> int:
    """Only 0 itself turns rejection off."""
    return max(round(threshold * 1000), int(threshold > 0))

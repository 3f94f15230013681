"""A model's tuning, and the TUNE section that it gives for a list of some length."""

import math
import struct
from dataclasses import dataclass

import numpy as np

from lessico._formats.hmm import COST_PER_NAT

SEARCHES = ("auto", "direct", "two-pass")
CONFIDENCE_TERMS = 5

# States searched at once, by the length of the list: what the RAM of a small board allows.
_ACTIVE_STATES = ((10, 96), (100, 192), (1_000, 400), (20_000, 1_000), (200_000, 3_600))
_CLOSING_SILENCE_MS, _LONGEST_PAUSE_MS, _LONGEST_UTTERANCE_MS = 180, 800, 20_000


@dataclass(frozen=True)
class Tuning:
    """In nats. The log odds that a word is right are the bias, plus the weighted terms of
    c_core's confidence.c, plus `list_weight` for each doubling of the list."""

    beam: float = 50.0
    least_evidence: float = 12.0
    threshold: float = 0.5
    bias: float = 0.0
    list_weight: float = 0.0
    weights: tuple[float, ...] = (0.0,) * CONFIDENCE_TERMS

    def pack(self, words: int, search: str, frames_per_step: int) -> bytes:
        lengths, states = np.log(_ACTIVE_STATES).T
        durations = (_CLOSING_SILENCE_MS, _LONGEST_PAUSE_MS, _LONGEST_UTTERANCE_MS)
        return struct.pack(
            f"<8Hi{CONFIDENCE_TERMS}i",
            SEARCHES.index(search),
            round(math.exp(np.interp(math.log(words), lengths, states))),
            round(self.beam * COST_PER_NAT),
            round(self.threshold * 1000),
            round(self.least_evidence * COST_PER_NAT),
            *(duration // (10 * frames_per_step) for duration in durations),
            round((self.bias + self.list_weight * math.log2(words)) * 2**8),
            *(round(weight * 2**12) for weight in self.weights),
        )

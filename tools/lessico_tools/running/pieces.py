"""A recording of any length, as the scorer's costs in pieces that end in pauses."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lessico.image import Image
from lessico_core.arrays import Array
from lessico_core.frontend import FRAMES_PER_SECOND, SAMPLE_RATE
from lessico_core.recognizer import CoreRecognizer

LONGEST_SECONDS = 30

_PAUSE_SECONDS = 0.4


class Piece(NamedTuple):
    costs: Array  # steps x states
    first_step: int
    steps_per_second: int

    def seconds(self, step: int) -> float:
        return round((self.first_step + step) / self.steps_per_second, 3)


def _best_cut(costs: Array, width: int) -> int:
    """The middle of the most silent stretch, outside the first third."""
    earliest = len(costs) // 3
    unlike_silence = np.convolve(costs[earliest:, 0], np.ones(width), "valid")
    return earliest + len(unlike_silence) - 1 - int(unlike_silence[::-1].argmin()) + width // 2


def pieces(image: Image, blocks: Iterable[Array]) -> Iterator[Piece]:
    core = CoreRecognizer(image.core)
    rate = FRAMES_PER_SECOND // core.shape.frames_per_step
    waiting, done = np.empty((0, core.shape.states), np.uint16), 0
    for block in blocks:
        for start in range(0, len(block), SAMPLE_RATE):
            waiting = np.vstack([waiting, core.stream_costs(block[start:][:SAMPLE_RATE])])
            if len(waiting) > LONGEST_SECONDS * rate:
                cut = _best_cut(waiting[: LONGEST_SECONDS * rate], round(_PAUSE_SECONDS * rate))
                yield Piece(waiting[:cut], done, rate)
                waiting, done = waiting[cut:], done + cut
    waiting = np.vstack([waiting, core.stream_costs(np.zeros(0, np.int16))])
    if len(waiting):
        yield Piece(waiting, done, rate)


def whole_costs(image: Image, samples: Array) -> Array:
    return np.concatenate([piece.costs for piece in pieces(image, [samples])])

"""Converts samples of any type, rate and channel count to the core's 16 kHz mono int16."""

import numpy as np
from numpy.typing import ArrayLike

from lessico.audio.mixing import Mixer
from lessico.audio.samples import as_frames, on_int16_scale
from lessico.errors import LessicoError
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

LOWEST_RATE, HIGHEST_RATE = 8_000, 384_000
BLOCKS_PER_SECOND = 50  # of live audio


def is_between(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and low <= float(value) <= high


class Converter:
    """Converts one recording, block by block.

    If it is `live`, the way in which channels are mixed does not depend on the blocks' lengths.
    """

    def __init__(self, rate: float, name: str = "audio", *, live: bool = False) -> None:
        if not is_between(rate, LOWEST_RATE, HIGHEST_RATE):
            raise LessicoError(
                f"{name}: the sample rate is {rate!r}, but must be "
                f"{LOWEST_RATE} to {HIGHEST_RATE} Hz"
            )
        self._name = name
        self._mixer = Mixer(int(rate // BLOCKS_PER_SECOND) if live else None)
        self._resampler = None
        if rate != SAMPLE_RATE:
            import soxr

            self._resampler = soxr.ResampleStream(rate, SAMPLE_RATE, 1, dtype="float32")

    def convert(self, block: ArrayLike, *, last: bool = False) -> Array:
        frames = as_frames(block, self._name)
        is_native = frames.dtype == np.int16 and frames.shape[1] == 1 and self._resampler is None
        if is_native and self._mixer.is_idle:
            return frames[:, 0]
        mono = self._mixer.mix(on_int16_scale(frames), last=last)
        if self._resampler is not None:
            mono = self._resampler.resample_chunk(mono, last=last)
        return np.clip(np.rint(mono), -32768, 32767).astype(np.int16)

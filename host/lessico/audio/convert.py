"""Samples of any type, rate and channel count to the core's."""

import numpy as np
from numpy.typing import ArrayLike

from lessico.errors import LessicoError
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

LOWEST_RATE, HIGHEST_RATE = 8_000, 384_000
MAX_CHANNELS = 32

# Floats are meant to lie within -1 to 1. Processing overshoots that, but not this far.
_LARGEST_OVERSHOOT = 8.0


def is_between(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float | np.integer | np.floating) and low <= float(value) <= high


class Converter:
    """Converts one stream, block by block. What it learns of scale and channels, it keeps."""

    def __init__(self, rate: float, name: str = "audio") -> None:
        if not is_between(rate, LOWEST_RATE, HIGHEST_RATE):
            raise LessicoError(
                f"{name}: the sample rate is {rate!r}, but must be "
                f"{LOWEST_RATE} to {HIGHEST_RATE} Hz"
            )
        self.rate = rate
        self._name = name
        self._full_scale = 1.0
        self._covariance: Array | None = None
        self._resampler = None
        if rate != SAMPLE_RATE:
            import soxr

            self._resampler = soxr.ResampleStream(rate, SAMPLE_RATE, 1, dtype="float32")

    def convert(self, block: ArrayLike, *, last: bool = False) -> Array:
        samples = self._as_frames(block)
        if samples.dtype == np.int16 and samples.shape[1] == 1 and self._resampler is None:
            return samples[:, 0]
        mono = self._mix(self._on_int16_scale(samples))
        if self._resampler is not None:
            mono = self._resampler.resample_chunk(mono, last=last)
        return np.clip(np.rint(mono), -32768, 32767).astype(np.int16)

    def _as_frames(self, block: ArrayLike) -> Array:
        """Frames x channels. Bytes are little-endian int16, as sound cards give them."""
        if isinstance(block, bytes | bytearray):
            if len(block) % 2:
                raise LessicoError(f"{self._name}: an odd number of bytes is not 16-bit samples")
            block = np.frombuffer(block, "<i2")
        try:
            samples = np.asarray(block)
        except ValueError:
            raise LessicoError(f"{self._name}: the rows differ in length") from None
        if samples.dtype.kind not in "iuf" or samples.ndim not in (1, 2):
            raise LessicoError(
                f"{self._name}: expected an array of numbers with one or two axes, "
                f"not {samples.ndim} of {samples.dtype.name}"
            )
        if samples.ndim == 1 or samples.size == 0:
            return samples.reshape(-1, 1)
        if samples.shape[1] > MAX_CHANNELS:
            samples = samples.T
        if samples.shape[1] > MAX_CHANNELS:
            raise LessicoError(f"{self._name}: more than {MAX_CHANNELS} channels")
        return samples

    def _on_int16_scale(self, samples: Array) -> Array:
        kind, bits = samples.dtype.kind, 8 * samples.dtype.itemsize
        if kind != "f" and bits <= 16:
            middle = 1 << bits - 1 if kind == "u" else 0
            return (samples.astype(np.float32) - middle) * (1 << 16 - bits)

        # Wider types hold any scale: take the smallest of the usual ones that the values fit.
        peak = max(float(samples.max(initial=0)), -float(samples.min(initial=0)))
        if not np.isfinite(peak):
            raise LessicoError(f"{self._name}: some samples are NaN or infinite")
        whole = kind != "f" or (peak > 0 and bool((samples == np.rint(samples)).all()))
        if whole or peak > _LARGEST_OVERSHOOT:
            fitting = next((s for s in (2.0**15, 2.0**23, 2.0**31) if peak <= 1.5 * s), peak)
            self._full_scale = max(self._full_scale, fitting)
        wide = samples.astype(np.promote_types(samples.dtype, np.float32), copy=False)
        return (wide * (32768 / self._full_scale)).astype(np.float32, copy=False)

    def _mix(self, samples: Array) -> Array:
        """The mean of the live channels, with any that is inverted turned round."""
        if samples.shape[1] == 1 or len(samples) == 0:
            return samples[:, 0]
        centred = samples - samples.mean(axis=0)
        covariance = (centred.T @ centred).astype(np.float64)
        if self._covariance is not None and self._covariance.shape == covariance.shape:
            covariance += self._covariance
        self._covariance = covariance
        power = np.diag(covariance)
        weights = np.where(covariance[power.argmax()] < 0, -1, 1) * (power >= power.max() / 4)
        return samples @ (weights / np.abs(weights).sum()).astype(np.float32)

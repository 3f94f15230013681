"""What full scale is. Types of up to 16 bits say so; wider ones hold samples of any scale."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array

# Floats are meant to lie within -1 to 1. Processing overshoots that, but not this far.
_LARGEST_OVERSHOOT = 8.0
_HEADROOM = 1.5
_FULL_SCALES = [2.0 ** (bits - 1) for bits in range(16, 1024, 8)]  # of 16 bits, of 24, and so on
_SIGNED_PEAKS = [_HEADROOM * full for full in _FULL_SCALES[:-1]]
_UNSIGNED_PEAKS = [2 * full - 1 for full in _FULL_SCALES[:-1]]


class Scale(NamedTuple):
    """What the samples so far have shown. More samples can only raise a field."""

    sounding: bool = False
    fractional: bool = False
    large: bool = False  # too large for the scale of 1
    offset: bool = False  # unsigned, with silence in the middle of the range
    width: int = 0  # the smallest of _FULL_SCALES that fits

    def after(self, samples: Array) -> "Scale":
        if says_its_scale(samples):
            return self
        peak = max(float(samples.max(initial=0)), -float(samples.min(initial=0)))
        kind = samples.dtype.kind
        return Scale(
            self.sounding or peak > 0,
            self.fractional or (kind == "f" and bool((samples != np.rint(samples)).any())),
            self.large or peak > _LARGEST_OVERSHOOT,
            self.offset or (kind == "u" and peak >= _FULL_SCALES[0]),
            max(self.width, bisect_left(_UNSIGNED_PEAKS if kind == "u" else _SIGNED_PEAKS, peak)),
        )

    def holds_for(self, samples: Array) -> int:
        """How many of these frames come before the first that shows something new."""
        if self.after(samples) == self:
            return len(samples)
        return bisect_left(
            range(len(samples)), True, key=lambda last: self.after(samples[: last + 1]) != self
        )

    @property
    def full(self) -> float:
        return 1.0 if self.fractional and not self.large else _FULL_SCALES[self.width]

    def misread(self, later: "Scale") -> bool:
        """Whether the samples so far would have come out differently on a later scale."""
        return self.sounding and (self.full, self.offset) != (later.full, later.offset)

    def to_int16_scale(self, samples: Array) -> Array:
        unsigned = samples.dtype.kind == "u"
        if says_its_scale(samples):
            full, offset = 2.0 ** (8 * samples.dtype.itemsize - 1), unsigned
        else:
            full, offset = self.full, unsigned and self.offset
        wide = samples.astype(np.promote_types(samples.dtype, np.float32), copy=False)
        centred = wide - full if offset else wide
        return (centred * (32768 / full)).astype(np.float32, copy=False)


def says_its_scale(samples: Array) -> bool:
    return samples.dtype.kind != "f" and samples.dtype.itemsize <= 2

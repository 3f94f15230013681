"""A level meter, and warnings about an input that is silent or clipping."""

import math
import sys

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.common.console import report_warning

_SILENT_SECONDS = 3
_SILENT_SWING = 4  # a live microphone's own noise is more than this
_CLIPPED_LEVEL, _CLIPPED_SAMPLES = 32700, 8
_METER_WIDTH, _METER_RANGE_DB = 30, 60


class LevelWatch:
    def __init__(self, show_meter: bool) -> None:
        self._show_meter = show_meter and sys.stderr.isatty()
        self._silent_samples = 0
        self._heard_sound = False
        self._warned: set[str] = set()

    def observe(self, block: Array) -> None:
        if not len(block):
            return
        samples = block.astype(np.int32)
        self._heard_sound |= bool(np.ptp(samples) > _SILENT_SWING)
        self._silent_samples += len(samples)
        if not self._heard_sound and self._silent_samples >= _SILENT_SECONDS * SAMPLE_RATE:
            self.warn(
                "the input is silent; check that it is the right device, that it is not muted, "
                "and that the privacy settings let this program use it"
            )
        if np.count_nonzero(np.abs(samples) >= _CLIPPED_LEVEL) >= _CLIPPED_SAMPLES:
            self.warn("the input is clipping; turn its gain down")
        if self._show_meter:
            decibels = 20 * math.log10(max(float(samples.std()), 1) / 32768)
            bar = "#" * round(_METER_WIDTH * max(1 + decibels / _METER_RANGE_DB, 0))
            print(
                f"\r[{bar:<{_METER_WIDTH}}] {decibels:4.0f} dB", end="", file=sys.stderr, flush=True
            )

    def clear(self) -> None:
        """Makes way for a line of text."""
        if self._show_meter:
            print("\r" + " " * (_METER_WIDTH + 10), end="\r", file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        """Once for each message."""
        if message not in self._warned:
            self._warned.add(message)
            self.clear()
            report_warning(message)

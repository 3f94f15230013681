"""What a device reports of its microphone and its load, and what is likely to be wrong."""

import math
from typing import NamedTuple

_FULL_SCALE = 32768
_METER_WIDTH, _METER_RANGE_DB = 30, 90
_CLIPPED_SHARE = 0.001
_LEAST_SWING = 2  # a live microphone's own noise is more than this


class Reading(NamedTuple):
    samples: int
    lowest: int
    highest: int
    clipped: int
    right_channel_is_live: int
    busy_microseconds: int
    microseconds: int
    overruns: int  # since the device started

    @staticmethod
    def of_all(readings: list["Reading"]) -> "Reading":
        heard = [reading for reading in readings if reading.samples] or readings
        return Reading._make(map(sum, zip(*readings, strict=True)))._replace(
            lowest=min(reading.lowest for reading in heard),
            highest=max(reading.highest for reading in heard),
            overruns=readings[-1].overruns,
        )

    @property
    def peak_db(self) -> float:
        """Half the swing, so that an offset does not count."""
        return 20 * math.log10(max((self.highest - self.lowest) / 2, 1) / _FULL_SCALE)

    @property
    def load(self) -> float | None:
        """The share of the time that went on listening. None if the board has no timer."""
        return self.busy_microseconds / self.microseconds if self.microseconds else None

    def line(self) -> str:
        bar = "#" * round(_METER_WIDTH * max(1 + self.peak_db / _METER_RANGE_DB, 0))
        load = "" if self.load is None else f", load {self.load:.0%}"
        return f"[{bar:<{_METER_WIDTH}}] peak {self.peak_db:3.0f} dB{load}"

    def fault(self) -> str | None:
        if not self.samples:
            return "no samples come: the board's audio clock is not running"
        if self.highest - self.lowest >= _LEAST_SWING:
            if self.clipped > _CLIPPED_SHARE * self.samples:
                return (
                    "the sound is clipped: speak from further away; in a quiet room, look for a "
                    "loose wire, or WS and SCK swapped"
                )
            return None
        if self.right_channel_is_live:
            return "the sound is on the right channel: connect the microphone's L/R to ground"
        if self.highest == self.lowest == -1:
            return "all ones: SD is held high; check that it is on the right pin, and GND too"
        if self.highest == self.lowest == 0:
            return "all zeros: nothing drives SD; check the wires of SD, VDD, SCK and WS"
        return "the level is stuck: check that SD is not joined to SCK or WS"

"""What the commands for running speech find."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lessico_core.arrays import Array
from lessico_core.spotter import Hit


class TimedWord(NamedTuple):
    word: str
    start: float  # seconds
    end: float
    confidence: float

    @staticmethod
    def of(hit: Hit, spelling: str) -> "TimedWord":
        return TimedWord(spelling, hit.start_ms / 1000, hit.end_ms / 1000, hit.confidence / 1000)


# From one recording, in blocks of samples, to its words.
Listener = Callable[[Iterable[Array]], Iterator[TimedWord]]

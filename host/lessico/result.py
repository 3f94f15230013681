"""What recognition returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Status = Literal["silence", "unknown", "word"]
STATUSES: tuple[Status, ...] = ("silence", "unknown", "word")  # in the order of lx_status


class Match(NamedTuple):
    word: str
    score: int  # the core's integer: higher is better


@dataclass(frozen=True)
class Result:
    """One utterance. `word` is None unless `status` is "word"; times are seconds."""

    status: Status
    word: str | None
    confidence: float
    start: float | None
    end: float | None
    nbest: tuple[Match, ...]


def make_result(
    status: int, confidence: int, start_ms: int, end_ms: int, nbest: list[Match]
) -> Result:
    """From the fields of an lx_result, on the host or from a device."""
    name = STATUSES[status]
    if name == "silence":
        return Result(name, None, 0.0, None, None, ())
    word = nbest[0].word if name == "word" else None
    return Result(name, word, confidence / 1000, start_ms / 1000, end_ms / 1000, tuple(nbest))

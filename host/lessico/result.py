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
    """One utterance.

    Attributes
    ----------
    status : str
        "word"; "unknown" for speech that is not on the list; or "silence".
    word : str or None
        The entry as it was typed, if `status` is "word".
    confidence : float
        From 0 to 1: the chance that the nearest entry is right, if half of what is said is on the
        list.
    start, end : float or None
        Seconds from the start of the clip or the stream. None for silence.
    nbest : tuple of (word, score)
        The nearest entries, best first, even if `status` is "unknown". A score is an integer, the
        same on a device: 16 times the natural logarithm of how much likelier it is than silence.

    Examples
    --------
    >>> import lessico
    >>> result = lessico.Recognizer(["on", "kitchen"]).recognize("examples/clips/kitchen.wav")
    >>> result.status, result.word, result.nbest[0].word
    ('word', 'kitchen', 'kitchen')
    >>> result.confidence > 0.5 and result.start < result.end
    True
    """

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

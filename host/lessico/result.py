"""What recognition returns."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lessico_core.sentences import Sentence

Status = Literal["silence", "unknown", "word", "wake"]
STATUSES: tuple[Status, ...] = ("silence", "unknown", "word", "wake")  # in the order of lx_status


class Match(NamedTuple):
    word: str
    score: int  # the core's integer: higher is better


@dataclass(frozen=True)
class Result:
    """One utterance.

    Attributes
    ----------
    status : str
        "word"; "unknown" for speech that is not on the list; "silence"; or "wake".
    word : str or None
        The entry as it was typed, if `status` is "word"; or the sentence as it was heard; or the
        wake phrase.
    confidence : float
        From 0 to 1: how sure the recogniser is of the nearest entry. It is cautious: at 0.5, the
        default threshold, acting and asking again are about equally costly.
    start, end : float or None
        Seconds from the start of the clip or the stream. None for silence.
    nbest : tuple of (word, score)
        The nearest entries, best first, even if `status` is "unknown". A score is an integer, the
        same on a device: 16 times the natural logarithm of how much likelier it is than silence.
        Of sentences there are at most four, each with another meaning.
    intent : str or None
        A sentence's, if `status` is "word".
    slots : dict or None
        The same: each slot's name and value.
    meanings : tuple of (words, intent, slots)
        Of sentences: what each of `nbest` means, even if `status` is "unknown".
    row : int or None
        The nearest entry's row in the image's tables, as `lx_nearest_row` gives it.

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
    intent: str | None = None
    slots: dict[str, Any] | None = field(default=None, hash=False)
    meanings: tuple[Sentence, ...] = field(default=(), compare=False, repr=False)
    row: int | None = field(default=None, compare=False, repr=False)


def make_result(
    status: int,
    confidence: int,
    start_ms: int,
    end_ms: int,
    nbest: list[Match],
    sentence: Sentence | None = None,
    row: int | None = None,
    other_sentences: tuple[Sentence, ...] = (),
) -> Result:
    """From the fields of an lx_result, on the host or from a device."""
    name, times = STATUSES[status], (start_ms / 1000, end_ms / 1000)
    if name == "silence":
        return Result(name, None, 0.0, None, None, ())
    if sentence and name == "wake":
        return Result(name, sentence.words, confidence / 1000, *times, ())
    meanings = (sentence, *other_sentences)[: len(nbest)] if sentence else ()
    if meanings:
        nbest = [Match(own.words, match.score) for own, match in zip(meanings, nbest, strict=False)]
    word = nbest[0].word if name == "word" else None
    meaning = (sentence.intent, sentence.slots) if sentence and word else (None, None)
    return Result(name, word, confidence / 1000, *times, tuple(nbest), *meaning, meanings, row)

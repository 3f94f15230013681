"""What a task gives an engine to hear, and what it gets back."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE


class Meaning(NamedTuple):
    intent: str
    slots: frozenset[tuple[str, object]]

    @classmethod
    def of(cls, intent: str, slots: Mapping[str, object]) -> "Meaning":
        return cls(intent, frozenset(slots.items()))


class Stream(NamedTuple):
    said: str | Meaning
    samples: Array
    speech_end: int  # in samples


class Script(NamedTuple):
    """Streams, each heard afresh, and what is listened for in them."""

    entries: list[str]
    streams: list[Stream]
    menu: list[str] | None = None  # the entries that are enabled, if not all
    grammar: str | None = None  # the text of a sentence file, in place of entries
    wake: list[str] | None = None  # with these phrases, only wakes count as answers
    is_segmented: bool = False  # each stream is one utterance, and needs no endpointing


class Answer(NamedTuple):
    """An entry, a meaning or a wake phrase that an engine accepted."""

    entry: str | Meaning
    heard_samples: float  # when it said so; infinite if it waited for the stream to be closed


Listener = Callable[[list[Script]], list[list[Answer]]]  # the answers to each stream
Detections = list[tuple[str, float]]  # in one stream: wake phrases, each with its score


@dataclass(frozen=True)
class Outcome:
    """Shares are of the streams, from 0 to 1."""

    streams: int
    right: float  # gave what was said, and nothing else
    wrong: float  # gave something else
    accepted: float  # gave anything
    answers: int
    hours: float
    delays: list[float]  # seconds from the end of speech to the answer, for those that are right

    def delay(self, quantile: float = 0.5) -> float:
        return float(np.quantile(self.delays or [math.nan], quantile, method="inverted_cdf"))


def streams_of(scripts: list[Script]) -> list[Stream]:
    return [stream for script in scripts for stream in script.streams]


def outcome_of(scripts: list[Script], answers: list[list[Answer]]) -> Outcome:
    streams = streams_of(scripts)
    pairs = list(zip(streams, answers, strict=True))
    right = [(s, own[0]) for s, own in pairs if [answer.entry for answer in own] == [s.said]]
    return Outcome(
        len(streams),
        len(right) / len(streams),
        sum(any(answer.entry != s.said for answer in own) for s, own in pairs) / len(streams),
        sum(map(bool, answers)) / len(streams),
        sum(map(len, answers)),
        sum(len(stream.samples) for stream in streams) / SAMPLE_RATE / 3600,
        [max(answer.heard_samples - s.speech_end, 0) / SAMPLE_RATE for s, answer in right],
    )

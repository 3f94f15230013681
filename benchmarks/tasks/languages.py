"""The model `multi`, on speakers whom it has never heard."""

from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.corpora import Bench, Task, accuracy_of, image_of
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Tables, percent, table, with_interval
from lessico import Recognizer
from lessico.languages import multi
from lessico.model import model_for
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.evaluation import Recording

ITALIAN_1011 = Task("words-italian", "italian-1011")

_LIST_LENGTH, _SHORTEST_LIST = 100, 95


class Shares(NamedTuple):
    right: float  # with rejection off, and no credit for a homophone
    clips: int


class Rejection(NamedTuple):
    right: float  # of the listed words: accepted, and right
    accepted: float  # of the others


def recordings_of(bench: Bench, code: str) -> list[Recording]:
    return bench.corpus({"en": "words", "fr": "words-french"}.get(code, f"languages/{code}"))


def among_100(bench: Bench, code: str, model: str | None = None) -> Shares:
    recordings, right = recordings_of(bench, code), []
    for first in range(0, len(recordings) - _SHORTEST_LIST + 1, _LIST_LENGTH):
        group = recordings[first : first + _LIST_LENGTH]
        recognizer = Recognizer(
            [text for text, _ in group], model=model, language=code, threshold=0
        )
        right += [recognizer.recognize(clip, SAMPLE_RATE).word == text for text, clip in group]
    return Shares(float(np.mean(right)), len(right))


def half_listed(bench: Bench, code: str, model: str | None = None) -> Rejection:
    """Every second one of the first words is listed, and all of them are said."""
    recordings = recordings_of(bench, code)[: 2 * _LIST_LENGTH]
    entries = sorted({text for text, _ in recordings[::2]})
    recognizer = Recognizer(entries, model=model, language=code)
    heard = [(text, recognizer.recognize(clip, SAMPLE_RATE).word) for text, clip in recordings]
    return Rejection(
        float(np.mean([word == text for text, word in heard if text in entries])),
        float(np.mean([word is not None for text, word in heard if text not in entries])),
    )


def _row(bench: Bench, code: str) -> list[object]:
    recordings = recordings_of(bench, code)
    texts = list(dict.fromkeys(text for text, _ in recordings))
    return [
        f"`{code}`",
        with_interval(*among_100(bench, code)),
        len(texts),
        percent(accuracy_of(image_of(texts, model_for(None, code)), recordings)),
        *map(percent, half_listed(bench, code)),
    ]


def telephone_italian(bench: Bench, model: str | None = None) -> float:
    return accuracy_of(
        bench.image(ITALIAN_1011, model_for(model, "it")), bench.recordings(ITALIAN_1011)
    )


def measure(bench: Bench) -> Tables:
    rows = side_by_side([partial(_row, bench, code) for code in ("en", *multi.MEASURED)])
    rows.append(["`it`, at 8 kHz", "", 1011, percent(telephone_italian(bench)), "", ""])
    heading = ["language", "right among 100", "all entries", "right among all"]
    return {"languages": table([*heading, "listed: right", "unlisted: accepted"], rows)}

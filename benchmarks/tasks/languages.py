"""The model `multi`, on speakers whom it has never heard."""

from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.corpora import Bench, Task, accuracy_of, image_of
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables, percent, table, with_interval
from lessico import Recognizer
from lessico.languages import multi
from lessico.model import model_for
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.evaluation import Recording, evaluate

ITALIAN_1011 = Task("words-italian", "italian-1011")

_LIST_LENGTH, _SHORTEST_LIST = 100, 95


class Shares(NamedTuple):
    right: float  # with rejection off, and no credit for a homophone
    accepted: float  # and right, at the default threshold
    clips: int


def recordings_of(bench: Bench, code: str) -> list[Recording]:
    return bench.corpus({"en": "words", "fr": "words-french"}.get(code, f"languages/{code}"))


def among_100(bench: Bench, code: str, model: str | None = None) -> Shares:
    recordings, right, accepted = recordings_of(bench, code), [], []
    for first in range(0, len(recordings) - _SHORTEST_LIST + 1, _LIST_LENGTH):
        group = recordings[first : first + _LIST_LENGTH]
        recognizer = Recognizer([text for text, _ in group], model=model, language=code)
        for text, samples in group:
            result = recognizer.recognize(samples, SAMPLE_RATE)
            right.append(text in [match.word for match in result.nbest])
            accepted.append(result.word == text)
    return Shares(float(np.mean(right)), float(np.mean(accepted)), len(right))


def _row(bench: Bench, code: str) -> list[object]:
    recordings, model = recordings_of(bench, code), model_for(None, code)
    texts, own = list(dict.fromkeys(text for text, _ in recordings)), among_100(bench, code)
    every = evaluate(image_of(texts, model), recordings)
    half = evaluate(image_of(texts[::2][:_LIST_LENGTH], model), recordings)
    return [
        f"`{code}`",
        with_interval(own.right, own.clips),
        percent(own.accepted),
        percent(half.summary(model.tuning.threshold)["false_accepts"]),
        len(texts),
        percent(every.summary(0)["accuracy"]),
        percent(every.summary(model.tuning.threshold)["accuracy"]),
    ]


def telephone_italian(bench: Bench, model: str | None = None) -> float:
    return accuracy_of(
        bench.image(ITALIAN_1011, model_for(model, "it")), bench.recordings(ITALIAN_1011)
    )


def measure(bench: Bench) -> Tables:
    rows = side_by_side([partial(_row, bench, code) for code in ("en", *multi.MEASURED)])
    rows.append(["`it`, at 8 kHz", "", "", "", 1011, percent(telephone_italian(bench)), ""])
    heading = ["language", "among 100", "with rejection", "unlisted accepted"]
    return {"any speaker": table([*heading, "all entries", "right", "with rejection"], rows)}

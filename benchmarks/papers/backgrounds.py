"""The three searches on words-1011, where the word is not all that a clip holds."""

from functools import cache
from typing import NamedTuple

import numpy as np

from benchmarks.corpora import TASKS, Bench, accuracy_of, speech_power, to_int16
from benchmarks.report.tables import Tables, percent, table
from benchmarks.tasks.scenes.staging import TALKER, background
from lessico.image import Image
from lessico.model import load_model
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

_SEARCHES = ("direct", "two-pass", "groups")
_SECONDS_AFTER = 0.3


class Background(NamedTuple):
    sound: str
    snr_db: int
    seconds_before: float


BACKGROUNDS = {
    "café, 10 dB": Background("cafe", 10, 0.3),
    "5 s of café first, 20 dB": Background("cafe", 20, 5),
    "2 s of a talker first, 20 dB": Background(TALKER, 20, 2),
}


def _mixed(bench: Bench, word: Array, number: int, around: Background) -> Array:
    margins = [round(seconds * SAMPLE_RATE) for seconds in (around.seconds_before, _SECONDS_AFTER)]
    padded = np.pad(word.astype(float), margins)
    other = background(bench, around.sound, number, len(padded))
    power = speech_power(other) if around.sound == TALKER else np.mean(other**2)
    return to_int16(
        padded + other * np.sqrt(speech_power(word) / power / 10 ** (around.snr_db / 10))
    )


@cache
def _image(bench: Bench, search: str) -> Image:
    return bench.image(TASKS["words-1011"], load_model(), search)


def accuracies(bench: Bench, around: Background, every: int = 1) -> dict[str, float]:
    numbered = list(enumerate(bench.corpus("words")))[::every]
    heard = [(text, _mixed(bench, word, number, around)) for number, (text, word) in numbered]
    return {search: accuracy_of(_image(bench, search), heard, search) for search in _SEARCHES}


def measure(bench: Bench) -> Tables:
    rows = [
        [name, *map(percent, accuracies(bench, around).values())]
        for name, around in BACKGROUNDS.items()
    ]
    return {"backgrounds": table(["background", *_SEARCHES], rows)}

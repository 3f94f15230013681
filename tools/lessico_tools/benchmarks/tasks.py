"""The tasks that the product is measured on: which clips, against which list."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lessico._audio.files import read_clip
from lessico._text.corpus import read_corpus
from lessico._text.wordlist import Entry, entries_from, read_word_list
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.parallel import map_on_all_cores

Recording = tuple[str, Array]  # what is said, and the samples

NOISE_DECIBELS_BELOW = 10


@dataclass(frozen=True)
class Task:
    corpus: str
    words: str
    noisy: bool = False
    with_own_texts: bool = False  # the list also holds whatever the corpus says

    def entries(self, corpora: Path) -> list[Entry]:
        listed = read_word_list(corpora / "vocab" / f"{self.words}.txt")
        if self.with_own_texts:
            listed += entries_from(sorted({c.text for c in read_corpus(corpora / "eval" / self.corpus)}))
        return listed

    def recordings(self, corpora: Path) -> list[Recording]:
        clean = load_recordings(corpora / "eval" / self.corpus)
        if not self.noisy:
            return clean
        noise = read_clip(corpora / "noise" / "eval" / "cafe.opus")
        return [(text, in_noise(samples, noise, i)) for i, (text, samples) in enumerate(clean)]


ACCURACY_TASKS = {
    "words-1011": Task("words", "words-1011"),
    "words-18388": Task("words", "words-18388"),
    "commands": Task("commands", "commands-35"),
    "phrases": Task("phrases", "words-1011", with_own_texts=True),
    "telephone": Task("digits-telephone", "digits"),
    "words-noisy": Task("words", "words-1011", noisy=True),
    "commands-noisy": Task("commands", "commands-35", noisy=True),
    "words-188892": Task("words", "words-188892"),
}


@cache
def load_recordings(corpus: Path) -> list[Recording]:
    clips = read_corpus(corpus)
    return list(map_on_all_cores(lambda c: (c.text, read_clip(c.path)), clips, "reading audio"))


def speech_power(samples: Array) -> float:
    """The mean power of the 20 ms frames that are within 20 dB of the loudest."""
    frame = SAMPLE_RATE // 50
    whole = samples[: len(samples) // frame * frame].astype(np.float64)
    power = (whole.reshape(-1, frame) ** 2).mean(axis=1)
    return float(power[power >= power.max() / 100].mean())


def to_int16(signal: Array) -> Array:
    """Scaled down, if it would clip."""
    fitted: Array = np.rint(signal * min(1, 32767 / max(np.abs(signal).max(), 1)))
    return fitted.astype(np.int16)


def in_noise(samples: Array, noise: Array, number: int) -> Array:
    padded = np.pad(samples.astype(np.float64), 3 * SAMPLE_RATE // 10)
    stretch = noise[number * 7919 % (len(noise) - len(padded)) :][: len(padded)].astype(np.float64)
    gain = np.sqrt(speech_power(samples) / 10 ** (NOISE_DECIBELS_BELOW / 10) / np.mean(stretch**2))
    return to_int16(padded + gain * stretch)

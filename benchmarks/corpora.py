"""The recordings, lists and grammars, and which clips are tested against which list."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lessico.audio.files import read_clip
from lessico.image import Image
from lessico.model import Model
from lessico.text.wordlist import Entry, entries_from, read_word_list
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.evaluation import Recording, evaluate
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.formats.corpus import read_corpus

LESSICO, SPHINX, MOONSHINE = "Lessico", "PocketSphinx", "Moonshine"
MICRO_WAKE_WORD, OPEN_WAKE_WORD = "microWakeWord", "openWakeWord"

_NOISY_SNR_DB = 10

_vocabularies: dict[Hashable, Vocabulary] = {}


@dataclass(frozen=True)
class Task:
    corpus: str
    words: str
    noisy: bool = False
    with_own_texts: bool = False  # the list also holds whatever the corpus says


TASKS = {
    "words-1011": Task("words", "words-1011"),
    "words-18388": Task("words", "words-18388"),
    "british": Task("words-british", "words-18388", with_own_texts=True),
    "commands": Task("commands", "commands-35"),
    "phrases": Task("phrases", "words-1011", with_own_texts=True),
    "telephone": Task("digits-telephone", "digits"),
    "words-noisy": Task("words", "words-1011", noisy=True),
    "commands-noisy": Task("commands", "commands-35", noisy=True),
    "words-188892": Task("words", "words-188892"),
}


@dataclass(frozen=True)
class Bench:
    corpora: Path
    docs: Path | None = None  # where plots go
    checkpoints: Path | None = None
    engine: str = LESSICO  # whose cells are measured

    def corpus(self, name: str) -> list[Recording]:
        return _load(self.corpora / "eval" / name)

    def noise(self, name: str) -> Array:
        return read_clip(self.noise_path(name))

    def noise_path(self, name: str) -> Path:
        return self.corpora / "noise" / "eval" / f"{name}.opus"

    def list_path(self, name: str) -> Path:
        return self.corpora / "vocab" / f"{name}.txt"

    def grammar(self, name: str) -> str:
        return (self.corpora / "vocab" / f"{name}.yaml").read_text("utf-8")

    def entries(self, task: Task) -> list[Entry]:
        listed = read_word_list(self.list_path(task.words))
        if task.with_own_texts:
            listed += entries_from(sorted({text for text, _ in self.corpus(task.corpus)}))
        return listed

    def recordings(self, task: Task) -> list[Recording]:
        clean = self.corpus(task.corpus)
        if not task.noisy:
            return clean
        noise = self.noise("cafe")
        return [(text, in_noise(samples, noise, i)) for i, (text, samples) in enumerate(clean)]

    def image(self, task: Task, model: Model, search: str = "auto") -> Image:
        return Image.build(vocabulary_of(self.entries(task), model), model, search)


def vocabulary_of(entries: list[Entry], model: Model) -> Vocabulary:
    """A long list takes a while to pronounce, and several parts and models share each."""
    speech = (model.language, model.phones, model.sections.get("lexi"), model.tuning.other_accents)
    key = (tuple(entries), speech)
    if key not in _vocabularies:
        _vocabularies[key] = Vocabulary.of(entries, model)
    return _vocabularies[key]


def image_of(words: list[str], model: Model) -> Image:
    return Image.build(Vocabulary.of(entries_from(words), model), model)


def accuracy_of(image: Image, recordings: list[Recording], search: str = "auto") -> float:
    """With rejection off."""
    return float(
        np.mean([trial.is_right() for trial in evaluate(image, recordings, search).trials])
    )


@cache
def _load(corpus: Path) -> list[Recording]:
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
    return np.rint(signal * min(1, 32767 / max(np.abs(signal).max(), 1))).astype(np.int16)


def in_noise(samples: Array, noise: Array, number: int) -> Array:
    padded = np.pad(samples.astype(np.float64), 3 * SAMPLE_RATE // 10)
    stretch = noise[number * 7919 % (len(noise) - len(padded)) :][: len(padded)].astype(np.float64)
    gain = np.sqrt(speech_power(samples) / 10 ** (_NOISY_SNR_DB / 10) / np.mean(stretch**2))
    return to_int16(padded + gain * stretch)

"""A development set: words of speakers who were left out of training, each set in silence."""

import zlib
from dataclasses import dataclass

import numpy as np

from lessico._languages.base import Language
from lessico_core.arrays import Array
from lessico_tools.training.augment import Augmenter
from lessico_tools.training.dataset import Dataset, Utterance
from lessico_tools.training.excerpts import ExcerptSource
from lessico_tools.training.workspace import Arrays

_ONE_SPEAKER_IN = 20
_FEWEST_SPEAKERS = 20
_SHORTEST_WORD_FRAMES = 32


def hold_out(utterances: list[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """Those to train on, and those of one speaker in twenty. Too few speakers are all kept."""

    def is_held(speaker: str) -> bool:
        return bool(speaker) and zlib.crc32(speaker.encode()) % _ONE_SPEAKER_IN == 0

    if len({utterance.clip.speaker for utterance in utterances}) < _FEWEST_SPEAKERS:
        return utterances, []
    kept = [utterance for utterance in utterances if not is_held(utterance.clip.speaker)]
    return kept, [utterance for utterance in utterances if is_held(utterance.clip.speaker)]


@dataclass(frozen=True)
class DevelopmentSet:
    texts: list[str]
    log_mel_q8: Array  # words x frames x bands

    @staticmethod
    def cut_from(
        dataset: Dataset,
        utterances: list[Utterance],
        alignment: Arrays,
        language: Language,
        noise_log_mel: Array,
        harshness: float,
        most: int = 2000,
    ) -> "DevelopmentSet":
        source = ExcerptSource(dataset, utterances, alignment)
        words = source.words[source.words["end"] - source.words["start"] >= _SHORTEST_WORD_FRAMES]
        spelt = [_spellings(utterance.clip.text, language) for utterance in utterances]
        words = words[np.array([bool(spelt[index]) for index in words["utterance"]], bool)]
        words = words[np.argsort(-words["weight"], kind="stable")[:most]]
        augmenter = Augmenter(source, noise_log_mel, seed=1)
        log_mel, _ = augmenter.render(source.set_alone(augmenter.rng, words), harshness)
        texts = [spelt[word["utterance"]][word["place"]] for word in words]
        return DevelopmentSet(texts, np.rint(log_mel * 256).astype(np.int16))


def _spellings(text: str, language: Language) -> list[str]:
    """The text's words, if they are the ones that alignment counts."""
    return text.split() if len(text.split()) == len(language.say(text)) else []

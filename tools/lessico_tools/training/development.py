"""A development set: words of speakers who were left out of training, each set in silence."""

import zlib
from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.augment import Augmenter
from lessico_tools.training.dataset import Utterance
from lessico_tools.training.excerpts import ExcerptSource
from lessico_tools.training.labelling import Labelled

_ONE_SPEAKER_IN = 20
_SHORTEST_WORD_FRAMES = 32
_HOURS_OF_ONE_SPEAKER = 2


def has_many_speakers(utterances: list[Utterance]) -> bool:
    """Where the clips do not say, hours of speech are taken to be many people's."""
    unnamed = sum(u.frames.stop - u.frames.start for u in utterances if not u.clip.speaker)
    speakers = {utterance.clip.speaker for utterance in utterances}
    return len(speakers) >= _ONE_SPEAKER_IN or unnamed > _HOURS_OF_ONE_SPEAKER * 360_000


def hold_out(utterances: list[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """Those to train on, and those of one speaker in twenty. A few speakers are all kept."""

    def is_held(speaker: str) -> bool:
        return bool(speaker) and zlib.crc32(speaker.encode()) % _ONE_SPEAKER_IN == 0

    if not has_many_speakers(utterances):
        return utterances, []
    kept = [utterance for utterance in utterances if not is_held(utterance.clip.speaker)]
    return kept, [utterance for utterance in utterances if is_held(utterance.clip.speaker)]


def words_alone(
    labelled: Labelled,
    utterances: list[Utterance],
    noise_log_mel: Array,
    harshness: float,
    most: int,
) -> tuple[Array, Array, Array]:
    """The words that are most like words said alone, with their frames and labels once they are."""
    source = ExcerptSource(labelled.dataset, utterances, labelled.alignment)
    words = source.words[source.words["end"] - source.words["start"] >= _SHORTEST_WORD_FRAMES]
    words = words[np.argsort(-words["weight"], kind="stable")[:most]]
    if not len(words):
        return words, np.zeros(0), np.zeros(0)
    augmenter = Augmenter(source, noise_log_mel, seed=1)
    variety = 1 if has_many_speakers(labelled.dataset.utterances) else 0.1
    log_mel, labels = augmenter.render(source.set_alone(augmenter.rng, words), harshness, variety)
    return words, np.rint(log_mel * 256).astype(np.int16), labels


@dataclass(frozen=True)
class DevelopmentSet:
    texts: list[str]
    log_mel_q8: Array  # words x frames x bands
    noises_q8: Array  # the same, with no word

    @staticmethod
    def cut_from(
        labelled: Labelled,
        utterances: list[Utterance],
        noise_log_mel: Array,
        harshness: float,
        most: int = 2000,
    ) -> "DevelopmentSet":
        # Only where the text's words are the ones that alignment counts can a word be named.
        say = labelled.language.say
        plain = [u for u in utterances if len(u.clip.text.split()) == len(say(u.clip.text))]
        if not plain:
            return DevelopmentSet([], np.zeros(0), np.zeros(0))
        words, log_mel_q8, _ = words_alone(labelled, plain, noise_log_mel, harshness, most)
        texts = [plain[word["utterance"]].clip.text.split()[word["place"]] for word in words]
        source = ExcerptSource(labelled.dataset, plain, labelled.alignment)
        noises = Augmenter(source, noise_log_mel, seed=2).noise_alone(most)
        return DevelopmentSet(texts, log_mel_q8, np.rint(noises * 256).astype(np.int16))

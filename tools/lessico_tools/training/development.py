"""Who is left out of training, and words that are cut out and set in silence."""

import zlib

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.augment import Augmenter
from lessico_tools.training.dataset import Utterance
from lessico_tools.training.excerpts import ExcerptSource
from lessico_tools.training.labelling import Labelled

_ONE_SPEAKER_IN = 20
_SHORTEST_WORD_FRAMES = 32
_HOURS_OF_ONE_SPEAKER = 2
_HOURS_TOO_MANY_TO_LEARN, _HOURS_FOR_VARIETY = 10, 3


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


def as_good_as_unheard(kept: list[Utterance]) -> list[Utterance]:
    """A sample of them, if they are too many for a model to have learnt by heart."""
    hours = sum(u.frames.stop - u.frames.start for u in kept) / 360_000
    return kept[:: round(hours / _HOURS_FOR_VARIETY)] if hours >= _HOURS_TOO_MANY_TO_LEARN else []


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

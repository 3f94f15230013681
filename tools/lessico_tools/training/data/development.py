"""The held-out speakers, and isolated words cut from their sentences."""

import zlib

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.augment.spectra import Augmenter
from lessico_tools.training.data.dataset import Utterance
from lessico_tools.training.data.excerpts import ExcerptSource

_ONE_SPEAKER_IN = 20
_SHORTEST_WORD_FRAMES = 32
_HOURS_OF_ONE_SPEAKER, _WORDS_OF_A_COMMAND = 2, 3
_HOURS_TOO_MANY_TO_LEARN, _HOURS_FOR_VARIETY = 10, 3


def has_many_speakers(utterances: list[Utterance]) -> bool:
    """With no speaker names in the corpus, over two hours of speech counts as many speakers."""
    unnamed = sum(u.frames.stop - u.frames.start for u in utterances if not u.clip.speaker)
    speakers = {utterance.clip.speaker for utterance in utterances}
    return len(speakers) >= _ONE_SPEAKER_IN or unnamed > _HOURS_OF_ONE_SPEAKER * 360_000


def is_held_out(speaker: str) -> bool:
    return bool(speaker) and zlib.crc32(speaker.encode()) % _ONE_SPEAKER_IN == 0


def hold_out(utterances: list[Utterance]) -> tuple[list[Utterance], list[Utterance]]:
    """The training set, and the held-out set of one speaker in twenty.

    With few speakers, none is held out.
    """
    if not has_many_speakers(utterances):
        return utterances, []
    kept = [utterance for utterance in utterances if not is_held_out(utterance.clip.speaker)]
    return kept, [utterance for utterance in utterances if is_held_out(utterance.clip.speaker)]


def _is_a_command(utterance: Utterance) -> bool:
    return bool(utterance.clip.speaker) and len(utterance.clip.text.split()) <= _WORDS_OF_A_COMMAND


def as_good_as_unheard(kept: list[Utterance]) -> list[Utterance]:
    """With ten hours or more, about three hours of training speech for calibration to use too, and
    all that named speakers said as briefly as a command.

    The model is too small to have memorised that much.
    """
    hours = sum(u.frames.stop - u.frames.start for u in kept) / 360_000
    if hours < _HOURS_TOO_MANY_TO_LEARN:
        return []
    one_in = round(hours / _HOURS_FOR_VARIETY)
    return [u for number, u in enumerate(kept) if number % one_in == 0 or _is_a_command(u)]


def words_alone(
    labelled: Labelled,
    utterances: list[Utterance],
    noise_log_mel: Array,
    harshness: float,
    most: int,
) -> tuple[Array, Array, Array]:
    """Cuts out the words that sound most like isolated ones, and surrounds each with silence.

    Returns the words, their log mel frames and their labels.
    """
    source = ExcerptSource(labelled.dataset, utterances, labelled.alignment)
    words = source.words[source.words["end"] - source.words["start"] >= _SHORTEST_WORD_FRAMES]
    words = words[np.argsort(-words["weight"], kind="stable")[:most]]
    if not len(words):
        return words, np.zeros(0), np.zeros(0)
    augmenter = Augmenter(source, noise_log_mel, seed=1)
    variety = 1 if has_many_speakers(labelled.dataset.utterances) else 0.1
    log_mel, labels = augmenter.render(source.set_alone(augmenter.rng, words), harshness, variety)
    return words, np.rint(log_mel * 256).astype(np.int16), labels

"""The truth about recordings of sentences, and errors against it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from benchmarks.report.tables import percent
from lessico.image import Image
from lessico.sounds import Sounds
from lessico_core.arrays import Array
from lessico_core.frontend import FRAMES_PER_SECOND, SAMPLE_RATE
from lessico_tools.analysis.evaluation import Recording
from lessico_tools.running.words import Listener, TimedWord
from lessico_tools.training.align.alignment import best_path
from lessico_tools.training.data.transcript import Transcript


class Alignment(NamedTuple):
    """Model-labelled: the times are those of the scorer's own best path through the text."""

    words: list[TimedWord]
    sounds: Array  # at each step


def align(image: Image, sounds: Sounds, text: str, costs: Array) -> Alignment:
    model, hmm = image.model, image.model.hmm
    spoken = [model.speech.pronounce(word) for word in text.split()]
    transcript = Transcript.of(spoken, {phone: n for n, phone in enumerate(model.phones)})
    path = best_path(transcript, hmm, costs)
    assert path is not None
    states, arcs = path
    source, target = transcript.source[arcs], transcript.target[arcs]
    before, after = transcript.phone[source], transcript.phone[target]
    place = transcript.word[
        np.where((before > 0) & (states == hmm.chains[before, after, 0]), source, target)
    ]
    seconds = hmm.frames_per_step / FRAMES_PER_SECOND
    spans = (np.flatnonzero(place == n)[[0, -1]] + (0, 1) for n in range(len(spoken)))
    words = [
        TimedWord(w, a * seconds, b * seconds, 1)
        for w, (a, b) in zip(text.split(), spans, strict=True)
    ]
    return Alignment(words, sounds.of_state[states])


def hours(recordings: list[Recording]) -> float:
    return sum(len(samples) for _, samples in recordings) / SAMPLE_RATE / 3600


def heard_by(listener: Listener, recordings: list[Recording]) -> list[list[str]]:
    return [[found.word for found in listener([samples])] for _, samples in recordings]


def word_errors(recordings: list[Recording], heard: Iterable[list[str]]) -> Array:
    """For each recording: the substitutions, insertions and deletions; and the words said."""
    said = [text.split() for text, _ in recordings]
    return np.array(
        [(Levenshtein.distance(a, b), len(a)) for a, b in zip(said, heard, strict=True)]
    )


def rate(errors: Array) -> float:
    return float(errors[:, 0].sum() / errors[:, 1].sum())


def rate_with_interval(errors: Array) -> str:
    """Errors come in clusters, so the 95% interval is from resampling whole recordings."""
    draws = np.random.default_rng(0).integers(len(errors), size=(2000, len(errors)))
    low, high = np.quantile([rate(errors[draw]) for draw in draws], [0.025, 0.975])
    return f"{percent(rate(errors))} ({percent(low)}–{percent(high)})"

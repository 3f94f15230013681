"""Held-out speakers are few, and read with care into microphones like those of training. Fitted on
them alone, confidence is too hard on everyone else. So their words are made less familiar."""

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

_SHARE_CHANGED = 0.6
_SLOWEST, _FASTEST = 0.74, 1.24  # the voice changes with the speed
_COLOUR_HZ, _COLOUR_DB = np.geomspace(100, 8000, 10), 6
_SHARE_OVERLOADED, _SHARE_SWALLOWED = 0.2, 0.35
_MOST_SWALLOWED, _SWALLOWED_GAIN = 0.25, 0.1  # of the word's length
_LONGEST_WORD = int(0.6 * SAMPLE_RATE)  # a phrase loses no more than such a word would


def _through_a_microphone(samples: Array, rng: np.random.Generator) -> Array:
    size = 1 << len(samples).bit_length()
    hz = np.fft.rfftfreq(size, 1 / SAMPLE_RATE)
    decibels = np.interp(hz, _COLOUR_HZ, rng.normal(0, _COLOUR_DB, len(_COLOUR_HZ)))
    heard = np.fft.irfft(np.fft.rfft(samples, size) * 10 ** (decibels / 20))[: len(samples)]
    rail = np.abs(heard).max() * (rng.uniform(0.1, 0.5) if rng.random() < _SHARE_OVERLOADED else 1)
    clipped: Array = heard.clip(-rail, rail)
    return clipped


def _swallowed(samples: Array, rng: np.random.Generator) -> Array:
    """With its first or its last sound barely said."""
    first, last = np.flatnonzero(np.abs(samples) >= np.abs(samples).max() / 30)[[0, -1]]
    edge, places = rng.uniform(0, _MOST_SWALLOWED), np.arange(len(samples))
    inside = places - first if rng.random() < 0.5 else last - places
    inside = inside / min(last - first + 1, _LONGEST_WORD)
    return samples * np.interp(inside, [edge, edge + 0.05], [_SWALLOWED_GAIN, 1])


def as_a_stranger_says(speech: Array, rng: np.random.Generator) -> Array:
    if rng.random() > _SHARE_CHANGED:
        return speech
    places = np.arange(0, len(speech), rng.uniform(_SLOWEST, _FASTEST))
    speech = np.interp(places, np.arange(len(speech)), speech)
    speech = _swallowed(speech, rng) if rng.random() < _SHARE_SWALLOWED else speech
    return _through_a_microphone(speech, rng).astype(np.float32)

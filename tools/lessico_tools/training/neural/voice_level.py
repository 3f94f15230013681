"""The level of the voice that the listener follows, as the network is told of it.

The core's own is in acoustics/recent.c. Levels here are log2 energies, and 0 is no voice.
"""

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import BANDS

PARTS = 4  # of the spectrum: each frame has an input for each
DEEPEST = 16

_FADE_PER_STEP = 5 / 256


def step_levels(log_mel: Array, frames_per_step: int) -> Array:
    """Rows x steps, from rows x frames x bands."""
    return log_mel.reshape(len(log_mel), -1, frames_per_step * BANDS).max(axis=2)


def follow(levels: Array, is_speech: Array, before: Array, look_ahead: int) -> Array:
    """Rows x steps: the fading peak of each row's speech, from its level `before` the row.

    The listener learns that a step is speech only once it has come out of the network."""
    lag, fade = look_ahead + 1, _FADE_PER_STEP * np.arange(levels.shape[1], dtype=np.float32)
    known = np.pad(levels * is_speech, ((0, 0), (lag, 0)))[:, :-lag]
    known[:, 0] = before
    return np.maximum.accumulate(known + fade, axis=1) - fade


def depths(steps: Array, voice: Array) -> Array:
    """How far each part of each frame lies below the voice. `steps` is steps x all their bands."""
    parts = steps
    while parts.shape[1] * BANDS > steps.shape[1] * PARTS:  # quicker than max along a short axis
        parts = np.maximum(parts[:, ::2], parts[:, 1::2])
    return np.clip(voice[:, None] - parts, 0, DEEPEST)

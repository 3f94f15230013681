"""A crowd, mixed as waves. Summed as mel energies it is too smooth, and so too easy to tell from
one voice."""

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.training.augment import rooms

_PIECE_SAMPLES = 8 * SAMPLE_RATE
_FEWEST_VOICES, _MOST_VOICES = 4, 24
_SHARE_INDOORS = 0.9
_BUILDING_UP_FRAMES = 20  # before the room is full of it


def _piece(talk: Array, rng: np.random.Generator) -> Array:
    starts = rng.integers(len(talk), size=rng.integers(_FEWEST_VOICES, _MOST_VOICES + 1))
    voices = talk.take(starts[:, None] + np.arange(_PIECE_SAMPLES), mode="wrap")
    crowd = 10 ** rng.uniform(-0.4, 0, len(voices)) @ voices
    if rng.random() < _SHARE_INDOORS:
        crowd = rooms.convolved(crowd, rooms.noise_response(rng))
    samples = np.rint(crowd * 1500 / (crowd.std() + 1e-9)).clip(-32767, 32767).astype(np.int16)
    return frontend.log_mel(samples)[_BUILDING_UP_FRAMES:]


def babble(clips: list[Array], pieces: int) -> Array:
    """Frames, of pieces that are all as loud, end to end."""
    rng = np.random.default_rng(0)
    talk = np.concatenate([clip / np.float32(clip.std() + 1e-9) for clip in clips])
    return np.concatenate([_piece(talk, rng) for _ in range(pieces)])

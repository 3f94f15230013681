"""The core's front end, over whole clips."""

import numpy as np

from lessico_core._native import lib
from lessico_core.arrays import Array, checked, pointer

SAMPLE_RATE = 16000
FRAMES_PER_SECOND = 100
BANDS: int = lib.LX_BANDS


def log_mel(samples: Array) -> Array:
    """Frames x bands of log2 energies in Q8, from int16 samples."""
    samples = checked(samples, np.int16, None)
    frames = np.empty((lib.lxh_frame_count(len(samples)), BANDS), np.int16)
    lib.lxh_log_mel(pointer(samples), len(samples), pointer(frames))
    return frames


def cepstra(log_mel_q8: Array, count: int) -> Array:
    """Frames x count cepstra in Q7."""
    log_mel_q8 = checked(log_mel_q8, np.int16, None, BANDS)
    if not 0 < count <= lib.LX_MAX_CEPSTRA:
        raise ValueError(f"the front end gives 1 to {lib.LX_MAX_CEPSTRA} cepstra")
    result = np.empty((len(log_mel_q8), count), np.int16)
    lib.lxh_cepstra(pointer(log_mel_q8), len(log_mel_q8), pointer(result), count)
    return result

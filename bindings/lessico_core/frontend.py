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


def vq_encode(
    section: bytes, log_mel_q8: Array, frames_per_step: int, sizes: tuple[int, int, int]
) -> tuple[Array, Array, Array]:
    """The vq scorer's inputs, vector and codes at each step. `sizes` is how many of each."""
    frames = checked(log_mel_q8, np.int16, None, BANDS)
    if frames_per_step not in (1, 2):
        raise ValueError("a step is one frame or two")
    words, steps = np.frombuffer(section, np.uint32).copy(), len(frames) // frames_per_step
    inputs, vectors, codes = (
        np.empty((steps, size), kind)
        for size, kind in zip(sizes, (np.int16, np.int8, np.uint8), strict=True)
    )
    rows = [part for array in (inputs, vectors, codes) for part in (pointer(array), array.shape[1])]
    if not lib.lxh_vq_encode(
        pointer(words), len(words), pointer(frames), steps, frames_per_step, *rows
    ):
        raise ValueError("not a valid VQHM section of that shape")
    return inputs, vectors, codes

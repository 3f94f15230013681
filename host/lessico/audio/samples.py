"""Arrays and buffers of samples. The type sets the scale, and the shape is frames by channels."""

import array

import numpy as np
from numpy.typing import ArrayLike

from lessico.errors import LessicoError
from lessico_core.arrays import Array

MAX_CHANNELS = 32

# Full scale for floats is 1. Filters and decoders overshoot that, but not this far.
_LARGEST_FLOAT = 8


def plain_bytes(block: object) -> bytes | None:
    """The content of a buffer that has no sample type. Sound cards fill those with int16."""
    if isinstance(block, np.ndarray):
        return None
    try:
        view = memoryview(block)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return None
    with view:
        holds_8_bit = isinstance(view.obj, np.ndarray | array.array) and view.obj.itemsize == 1
        untyped = view.format in ("B", "c", "<c") and view.ndim == 1 and not holds_8_bit
        return view.tobytes() if untyped else None


def as_frames(block: ArrayLike, name: str) -> Array:
    """Frames x channels. Samples that cannot be meant as their type and shape say are refused."""
    if (data := plain_bytes(block)) is not None:
        if len(data) % 2:
            raise LessicoError(f"{name}: an odd number of bytes is not 16-bit samples")
        return np.frombuffer(data, "<i2")[:, None]
    try:
        samples = np.asarray(block)
    except ValueError:
        raise LessicoError(f"{name}: the rows differ in length") from None
    if samples.dtype.kind not in "iuf" or samples.ndim not in (1, 2):
        raise LessicoError(
            f"{name}: expected an array of numbers with one or two axes, "
            f"not {samples.ndim} of {samples.dtype.name}"
        )
    if samples.size == 0:
        return np.zeros((0, 1), np.int16)
    _check_scale(samples, name)
    frames = samples.reshape(len(samples), -1)
    if frames.shape[1] > MAX_CHANNELS:
        raise LessicoError(
            f"{name}: the shape {frames.shape} means more than {MAX_CHANNELS} channels; "
            "pass frames by channels, which may be samples.T"
        )
    return frames


def _check_scale(samples: Array, name: str) -> None:
    if samples.dtype.kind != "f":
        if samples.dtype.itemsize > 4:
            raise LessicoError(
                f"{name}: 64-bit integers and lists of int have no full scale; "
                "pass np.array(samples, np.int16), or int32, or floats from -1 to 1"
            )
    elif not np.isfinite(peak := np.abs(samples).max()):
        raise LessicoError(f"{name}: some samples are NaN or infinite")
    elif peak > _LARGEST_FLOAT:
        raise LessicoError(
            f"{name}: floating-point samples must be from -1 to 1, but these reach {peak:.5g}; "
            "divide them by their full scale, such as 32768"
        )


def on_int16_scale(samples: Array) -> Array:
    """As float32. An unsigned type has its silence in the middle of its range."""
    full = 1 if samples.dtype.kind == "f" else 2 ** (8 * samples.dtype.itemsize - 1)
    scaled = samples.astype(np.float32) * np.float32(32768 / full)
    return scaled - 32768 if samples.dtype.kind == "u" else scaled

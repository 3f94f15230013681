"""Handing numpy arrays to C."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessico_core._native import ffi

Array = NDArray[Any]

_C_TYPES = {"f4": "float", "f8": "double"} | {
    f"{kind}{size}": f"{prefix}int{8 * size}_t"
    for kind, prefix in (("i", ""), ("u", "u"))
    for size in (1, 2, 4)
}


def pointer(array: Array) -> Any:
    """A typed pointer that keeps the array alive; cffi refuses it where C wants another type."""
    return ffi.from_buffer(_C_TYPES[array.dtype.str[1:]] + "[]", array)


def checked(array: Array, dtype: type, *shape: int | None) -> Array:
    """The array, contiguous, if it has this type and shape. None stands for any length."""
    fits = array.ndim == len(shape) and all(
        wanted in (None, length) for wanted, length in zip(shape, array.shape, strict=True)
    )
    if array.dtype != dtype or not fits:
        raise ValueError(f"expected {np.dtype(dtype)} {shape}, got {array.dtype} {array.shape}")
    return np.require(array, requirements=["C", "A"])


def indices(array: Array, limit: int, length: int | None = None) -> Array:
    """The array as int32, if every element is in range(limit)."""
    if array.size and not (array.min() >= 0 and array.max() < limit):
        raise ValueError(f"an index is outside 0 to {limit - 1}")
    return checked(array.astype(np.int32, copy=False), np.int32, length)

"""Arrays and buffers, as programs hold them, to frames x channels."""

import array

import numpy as np
from numpy.typing import ArrayLike

from lessico.errors import LessicoError
from lessico_core.arrays import Array

MAX_CHANNELS = 32

_USUAL_CHANNELS = 8
_MOST_CHUNKS_HELD = 16


def as_frames(block: ArrayLike, name: str) -> Array:
    """A whole clip, or a block long enough for its shape to show which axis is time."""
    data = _plain_bytes(block)
    if data is not None and len(data) % 2:
        raise LessicoError(f"{name}: an odd number of bytes is not 16-bit samples")
    samples = _numbers(block, name) if data is None else np.frombuffer(data, "<i2")[:, None]
    return samples.T if samples.shape[1] > MAX_CHANNELS else samples


class StreamLayout:
    """The same for chunks that may be cut anywhere, even in the middle of a sample."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._odd_byte = b""
        self._channel_axis, self._channels = 1, 0
        self._held: list[Array] = []  # too short to show which axis is time

    def frames(self, chunk: ArrayLike) -> list[Array]:
        """Copies, because sound libraries fill the same buffer again."""
        if (data := _plain_bytes(chunk)) is not None:
            data = self._odd_byte + data
            self._odd_byte = data[len(data) // 2 * 2 :]
            return [*self.rest(), np.frombuffer(data, "<i2", len(data) // 2)[:, None]]
        samples = _numbers(chunk, self._name)
        if not samples.size:
            return []
        if self._odd_byte:
            raise LessicoError(f"{self._name}: the bytes before this array ended in half a sample")
        if not self._held and samples.shape[self._channel_axis] == self._channels:
            return [self._turned(samples.copy())]
        earlier = [] if _channel_axes([*self._held, samples]) else self.rest()
        self._held.append(samples.copy())
        in_doubt = len(_channel_axes(self._held)) > 1 and len(self._held) < _MOST_CHUNKS_HELD
        return earlier if in_doubt else earlier + self.rest()

    def rest(self) -> list[Array]:
        """What has been held back, by the likelier reading of its shape."""
        held, self._held = self._held, []
        if held:
            rows, columns = held[0].shape
            likelier = 0 if columns > max(rows, _USUAL_CHANNELS) else 1
            axes = _channel_axes(held)
            self._channel_axis = likelier if likelier in axes else axes[0]
            self._channels = held[0].shape[self._channel_axis]
        return [self._turned(samples) for samples in held]

    def _turned(self, samples: Array) -> Array:
        return samples if self._channel_axis else samples.T


def _channel_axes(chunks: list[Array]) -> list[int]:
    """The axes that could be the channels: short, and of one length throughout."""
    lengths = [{chunk.shape[axis] for chunk in chunks} for axis in (0, 1)]
    return [
        axis for axis, seen in enumerate(lengths) if len(seen) == 1 and max(seen) <= MAX_CHANNELS
    ]


def _plain_bytes(block: object) -> bytes | None:
    """The content of a buffer that has no type of sample. Sound cards fill those with int16."""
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


def _numbers(block: ArrayLike, name: str) -> Array:
    """With two axes, in either order."""
    try:
        samples = np.asarray(block)
    except ValueError:
        raise LessicoError(f"{name}: the rows differ in length") from None
    if samples.dtype.kind not in "iuf" or samples.ndim not in (1, 2):
        raise LessicoError(
            f"{name}: expected an array of numbers with one or two axes, "
            f"not {samples.ndim} of {samples.dtype.name}"
        )
    if samples.dtype.kind == "f" and not np.isfinite(samples).all():
        raise LessicoError(f"{name}: some samples are NaN or infinite")
    if samples.ndim == 1 or samples.size == 0:
        return samples.reshape(-1, 1)
    if min(samples.shape) > MAX_CHANNELS:
        raise LessicoError(f"{name}: more than {MAX_CHANNELS} channels")
    return samples

"""Mixes several channels down to one."""

import numpy as np

from lessico_core.arrays import Array


class Mixer:
    """The mean of the channels that are not silent, with any inverted one flipped back.

    With `block_frames`, channels are weighed in blocks of that length, however the audio arrives.
    """

    def __init__(self, block_frames: int | None = None) -> None:
        self._block_frames = block_frames
        self._waiting = np.zeros((0, 1), np.float32)
        self._covariance: Array = np.zeros((1, 1))
        self._weights: Array = np.ones(1)

    @property
    def is_idle(self) -> bool:
        return not len(self._waiting)

    def mix(self, frames: Array, *, last: bool = False) -> Array:
        mixed = []
        if len(frames) and frames.shape[1] != self._waiting.shape[1]:
            mixed.append(self._mix_block(self._waiting))
            self._start(frames.shape[1])
        if not len(frames):
            frames = self._waiting
        elif len(self._waiting):
            frames = np.concatenate([self._waiting, frames])
        size = (self._block_frames if frames.shape[1] > 1 else None) or max(len(frames), 1)
        ready = len(frames) if last else len(frames) // size * size
        mixed += [self._mix_block(frames[at : at + size]) for at in range(0, ready, size)]
        self._waiting = frames[ready:].copy()
        return np.concatenate([np.zeros(0, np.float32), *mixed])

    def _start(self, channels: int) -> None:
        self._waiting = np.zeros((0, channels), np.float32)
        self._covariance, self._weights = np.zeros((channels, channels)), np.zeros(channels)

    def _mix_block(self, frames: Array) -> Array:
        if frames.shape[1] == 1 or not len(frames):
            return frames[:, 0]
        frames = np.ascontiguousarray(frames)  # so that sums round alike for any layout
        centred = frames - frames.mean(axis=0)
        self._covariance += centred.T @ centred
        power = np.diag(self._covariance)
        signs = np.where(self._covariance[power.argmax()] < 0, -1, 1)
        weights = signs * (power >= power.max() / 4)
        # When the other of two opposed channels becomes the louder, the mix must not turn over.
        self._weights = -weights if weights @ self._weights < 0 else weights
        return frames @ (self._weights / np.abs(weights).sum()).astype(np.float32)

"""One client's audio, decoded as it arrives."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lessico import LessicoError, Recognizer, Result
from lessico.audio.convert import HIGHEST_RATE, LOWEST_RATE
from lessico_core.arrays import Array

MAX_UTTERANCE_SECONDS = 30
MAX_CHANNELS = 8

# Home Assistant sends 10 ms at a time. Decoding so little would cost more in calls than in work.
_BLOCKS_PER_SECOND = 25


class Format(NamedTuple):
    rate: int
    width: int
    channels: int

    def check(self) -> None:
        limits = (LOWEST_RATE, HIGHEST_RATE), (1, 4), (1, MAX_CHANNELS)
        for name, value, (low, high) in zip(self._fields, self, limits, strict=True):
            if not isinstance(value, int) or not low <= value <= high:
                raise LessicoError(f"the audio's {name} must be {low} to {high}, not {value!r:.20}")

    def int16_frames(self, pcm: bytes | bytearray) -> Array:
        """PCM is as in a WAV file: little-endian, and signed unless it has 8 bits."""
        samples = np.frombuffer(pcm, np.uint8).reshape(-1, self.width)
        if self.width == 1:
            return ((samples.astype(np.int16) - 128) << 8).reshape(-1, self.channels)
        return np.ascontiguousarray(samples[:, -2:]).view("<i2").reshape(-1, self.channels)


class AudioStream:
    """Cuts chunks of any length into equal blocks for a recogniser."""

    def __init__(self, recognizer: Recognizer, audio_format: Format) -> None:
        audio_format.check()
        self.recognizer, self.format = recognizer, audio_format
        frame_bytes = audio_format.width * audio_format.channels
        self._block_bytes = audio_format.rate // _BLOCKS_PER_SECOND * frame_bytes
        self._frame_bytes = frame_bytes
        self._pending = bytearray()
        self._bytes_taken = 0

    @property
    def seconds(self) -> float:
        return self._bytes_taken / self._frame_bytes / self.format.rate

    def hear(self, pcm: bytes) -> Iterator[list[Result]]:
        """The results of each block in turn, so that the caller can let others run between."""
        self._pending += pcm
        self._bytes_taken += len(pcm)
        while len(self._pending) >= self._block_bytes:
            block = self._pending[: self._block_bytes]
            del self._pending[: self._block_bytes]
            yield self.recognizer.feed(self.format.int16_frames(block), self.format.rate)

    def finish(self) -> list[Result]:
        whole = len(self._pending) - len(self._pending) % self._frame_bytes
        frames = self.format.int16_frames(self._pending[:whole])
        return self.recognizer.feed(frames, self.format.rate) + self.recognizer.flush()


def transcript_of(results: list[Result]) -> str:
    """The one command that an utterance ends with, or nothing.

    Unknown speech before it is usually the end of the wake word. Speech after it may change its
    meaning, as in "turn off the light ... in the hall", and so may a second command.
    """
    spoken = [result for result in results if result.status != "silence"]
    commands = {result.word for result in spoken if result.status == "word"}
    if len(commands) != 1 or spoken[-1].status != "word":
        return ""
    return spoken[-1].word or ""

"""Putting speech in a room, over noise."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

DEFAULT_SNR_DB = 10.0

_ROOM_CUBIC_METRES, _METRES_AWAY = 60, 2
_FIRST_ECHO_SAMPLES = 40
_HISS = 1.6  # the deviation of a good microphone's own noise, in units of a sample
_LEVEL_FRAME = SAMPLE_RATE // 50


@dataclass(frozen=True)
class Scene:
    noise: Array | None = None
    snr_db: float = DEFAULT_SNR_DB
    reverberation_seconds: float = 0  # RT60; with 0 the speaker is close to the microphone
    noise_name: str = ""

    @staticmethod
    def of(noise: Path | None, snr_db: float | None, room: float | None) -> "Scene":
        """From --noise, --snr and --room. An SNR with no recording is that of pink noise."""
        if noise is None:
            steady = None if snr_db is None else _pink_noise()
            return Scene(steady, snr_db or 0, room or 0, "pink noise")
        samples = read_clip(noise).astype(np.float32)
        if len(samples) < SAMPLE_RATE // 2 or not samples.std():
            raise LessicoError(
                f"{noise}: a recording of noise needs half a second of sound or more"
            )
        snr_db = DEFAULT_SNR_DB if snr_db is None else snr_db
        return Scene(samples - samples.mean(), snr_db, room or 0, noise.name)

    @staticmethod
    def living_room() -> "Scene":
        return Scene.of(None, 15, 0.4)

    @property
    def is_quiet(self) -> bool:
        return self.noise is None and not self.reverberation_seconds

    def __str__(self) -> str:
        room = f"{_METRES_AWAY} m away in a room with an RT60 of {self.reverberation_seconds:g} s"
        parts = [room] * bool(self.reverberation_seconds)
        parts += [f"{self.noise_name} at {self.snr_db:g} dB SNR"] * (self.noise is not None)
        return ", ".join(parts) or "quiet"

    def stage(self, speech: Array, margin_seconds: float, seed: int) -> Array:
        """16-bit samples, with a margin on each side. Speech keeps its level unless it would clip.
        Each seed gives another place in the room, and another stretch of the noise."""
        rng = np.random.default_rng(seed)
        audio = np.pad(speech.astype(np.float32), round(margin_seconds * SAMPLE_RATE))
        if self.reverberation_seconds:
            audio = _convolved(audio, _room_response(self.reverberation_seconds, rng))
        if self.noise is not None:
            start = rng.integers(len(self.noise))
            noise = self.noise.take(start + np.arange(len(audio)), mode="wrap")
            if power := np.square(noise).mean():
                audio += noise * np.sqrt(speech_power(audio) / power / 10 ** (self.snr_db / 10))
        audio += _HISS * rng.standard_normal(len(audio), np.float32)
        return np.rint(audio * min(32767 / np.abs(audio).max(), 1)).astype(np.int16)


def speech_power(audio: Array) -> float:
    """The mean over the 20 ms frames that are within 20 dB of the loudest."""
    frames = audio[: len(audio) // _LEVEL_FRAME * _LEVEL_FRAME].reshape(-1, _LEVEL_FRAME)
    power = np.square(frames).mean(axis=1)
    return float(power[power >= power.max() / 100].mean())


def _room_response(rt60: float, rng: np.random.Generator) -> Array:
    """The direct sound and a diffuse tail, whose ratio follows from Sabine's critical distance."""
    length = max(round(rt60 * SAMPLE_RATE), 1)
    tail = rng.standard_normal(length) * np.logspace(0, -3, length)
    critical_metres = 0.057 * np.sqrt(_ROOM_CUBIC_METRES / rt60)
    tail *= _METRES_AWAY / critical_metres / np.linalg.norm(tail)
    response = np.concatenate([[1], np.zeros(_FIRST_ECHO_SAMPLES), tail])
    return (response / np.linalg.norm(response)).astype(np.float32)


def _convolved(audio: Array, response: Array) -> Array:
    size = 1 << (len(audio) + len(response)).bit_length()
    return np.fft.irfft(np.fft.rfft(audio, size) * np.fft.rfft(response, size))[: len(audio)]


@cache
def _pink_noise() -> Array:
    length = 1 << 18
    hz = np.fft.rfftfreq(length, 1 / SAMPLE_RATE)
    white = np.fft.rfft(np.random.default_rng(0).standard_normal(length))
    return np.fft.irfft(white * (hz > 50) / np.sqrt(hz + 1)).astype(np.float32)

"""Streams as a device hears them. These are mixed as waves, and so owe nothing to the shortcuts
that the network was trained with."""

from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.training.household import rooms, sounds

# How often each is met: the kind of background, and whether the speaker is across the room.
_BACKGROUNDS = {
    "none": 0.45,
    "talker": 0.22,
    "babble": 0.1,
    "recorded": 0.1,
    "music": 0.07,
    "clatter": 0.06,
}
_SHARE_FAR, _SHARE_AFTER_A_BANG = 0.3, 0.05
_ROOMS, _SYNTHETIC_PIECES = 40, 40
_LEVEL_SAMPLES = 320


class Setting(NamedTuple):
    background: str
    is_far: bool
    margins: tuple[float, float]  # seconds before the speech, and after

    @staticmethod
    def drawn(rng: np.random.Generator, margins: tuple[float, float] | None = None) -> "Setting":
        background = rng.choice(list(_BACKGROUNDS), p=list(_BACKGROUNDS.values()))
        before = rng.uniform(0.3, 1 if background == "none" else 2)
        after = 2 if background in ("talker", "babble") else 1
        return Setting(background, rng.random() < _SHARE_FAR, margins or (before, after))

    @property
    def blurs_voices(self) -> bool:
        return self.background == "talker" and self.is_far


def _speech_level(samples: Array) -> float:
    """The mean power of the frames within 20 dB of the loudest."""
    frames = np.resize(samples, (len(samples) // _LEVEL_SAMPLES + 1, _LEVEL_SAMPLES))
    powers = np.square(frames).mean(axis=1)
    return float(powers[powers >= powers.max() / 100].mean()) + 1e-9


class Stage:
    """`sentences` are other speech, and `noises` recordings; there may be none of those."""

    def __init__(self, sentences: list[Array], noises: list[Array]) -> None:
        rng = np.random.default_rng(1)
        self._responses = [rooms.noise_response(rng) for _ in range(_ROOMS)]
        talk = np.concatenate([own / np.sqrt(_speech_level(own)) for own in sentences])
        clatter = sounds.pieces(sounds.clatter, _SYNTHETIC_PIECES, rng)
        self._banks = {
            "talker": talk,
            "music": sounds.pieces(sounds.music, _SYNTHETIC_PIECES, rng),
            "clatter": clatter,
            "recorded": np.concatenate(noises) if noises else clatter,
        }

    def stream(self, speech: Array, setting: Setting, rng: np.random.Generator) -> Array:
        """int16 samples."""
        kind, is_far = setting.background, setting.is_far
        before, after = (int(seconds * SAMPLE_RATE) for seconds in setting.margins)
        audio = np.pad(speech, (before, after))
        if rng.random() < _SHARE_AFTER_A_BANG:
            bang = self._stretch("clatter", before // 3, rng)
            audio[: len(bang)] += bang * (np.abs(speech).max() / np.abs(bang).max(initial=1))
        audio = self._in_a_room(audio, rng) if is_far else audio
        if kind != "none":
            other = self.background(kind, len(audio), rng)
            other = self._in_a_room(other, rng) if is_far else other
            below_db = rng.triangular(4, 10, 32 if kind == "talker" else 25)
            own = _speech_level(other) if kind == "talker" else np.square(other).mean() + 1e-9
            audio = audio + other * np.sqrt(_speech_level(audio) / own / 10 ** (below_db / 10))
        return self.recorded(audio, rng)

    def background(self, kind: str, count: int, rng: np.random.Generator) -> Array:
        if kind != "babble":
            return self._stretch(kind, count, rng)
        voices = sum(self._stretch("talker", count, rng) for _ in range(rng.integers(4, 12)))
        return self._in_a_room(np.asarray(voices), rng)

    @staticmethod
    def recorded(audio: Array, rng: np.random.Generator) -> Array:
        """At some level, over a microphone's hiss."""
        gain = 32000 * 10 ** rng.uniform(-1.7, 0) / (np.abs(audio).max() + 1e-9)
        hiss = rng.standard_normal(len(audio), np.float32) * rng.uniform(0.5, 4)
        return np.rint(audio * gain + hiss).astype(np.int16)

    def _stretch(self, kind: str, count: int, rng: np.random.Generator) -> Array:
        bank = self._banks[kind]
        start = rng.integers(max(len(bank) - count, 1))
        return np.resize(bank[start : start + count], count).astype(np.float32)

    def _in_a_room(self, audio: Array, rng: np.random.Generator) -> Array:
        return rooms.convolved(audio, self._responses[rng.integers(len(self._responses))])

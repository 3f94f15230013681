"""Streams as a device hears them. These are mixed as waves, and so owe nothing to the shortcuts
that the network was trained with."""

from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.training.augment import rooms, sounds

# How often each is met: the kind of background, and whether the speaker is across the room.
_BACKGROUNDS = {
    "none": 0.36,
    "talker": 0.22,
    "babble": 0.11,
    "recorded": 0.12,
    "music": 0.07,
    "clatter": 0.08,
    "hum": 0.04,
}
_SHARE_FAR, _SHARE_AFTER_A_BANG = 0.33, 0.05
_SHARE_CUT_CLOSE = 0.3  # of quiet streams, as clips and push-to-talk are
_ROOMS, _SYNTHETIC_PIECES, _TALKERS = 40, 40, 2200
_LEVEL_SAMPLES = 320
_PIECE, _MOST_FAR_PIECES, _CROWDS = 15 * SAMPLE_RATE, 120, 40


class Setting(NamedTuple):
    background: str
    is_far: bool
    margins: tuple[float, float]  # seconds before the speech, and after

    @staticmethod
    def drawn(rng: np.random.Generator, margins: tuple[float, float] | None = None) -> "Setting":
        background = rng.choice(list(_BACKGROUNDS), p=list(_BACKGROUNDS.values()))
        before = rng.uniform(0.3, 1 if background == "none" else 2)
        after = 2 if background in ("talker", "babble") else 1
        if background == "none" and rng.random() < _SHARE_CUT_CLOSE:
            before, after = rng.uniform(0, 0.2, 2)
        return Setting(background, rng.random() < _SHARE_FAR, margins or (before, after))

    @property
    def blurs_voices(self) -> bool:
        return self.background == "talker" and self.is_far


def _speech_level(samples: Array) -> float:
    """The mean power of the frames within 20 dB of the loudest."""
    frames = np.resize(samples, (len(samples) // _LEVEL_SAMPLES + 1, _LEVEL_SAMPLES))
    powers = np.square(frames).mean(axis=1)
    return float(powers[powers >= powers.max() / 100].mean()) + 1e-9


def _stretch(bank: Array, count: int, rng: np.random.Generator) -> Array:
    start = rng.integers(max(len(bank) - count, 1))
    return np.resize(bank[start : start + count], count).astype(np.float32)


class Stage:
    """`sentences` are other speech, and `noises` recordings; there may be none of those."""

    def __init__(self, sentences: list[Array], noises: list[Array]) -> None:
        rng = np.random.default_rng(1)
        self._responses = [rooms.noise_response(rng) for _ in range(_ROOMS)]
        talkers = (own.astype(np.float32) for own in sentences[:: 1 + len(sentences) // _TALKERS])
        talk = np.concatenate([own / _speech_level(own) ** 0.5 for own in talkers])
        clatter = sounds.pieces(sounds.clatter, _SYNTHETIC_PIECES, rng)
        self._near = {
            "talker": talk,
            "music": sounds.pieces(sounds.music, _SYNTHETIC_PIECES, rng),
            "clatter": clatter,
            "recorded": np.concatenate(noises) if noises else clatter,
        }
        # Backgrounds go through their rooms once, since that takes longer than hearing them.
        self._far = {kind: self._in_rooms(bank, rng) for kind, bank in self._near.items()}
        crowds = [
            sum(_stretch(self._far["talker"], _PIECE, rng) for _ in range(rng.integers(4, 12)))
            for _ in range(_CROWDS)
        ]
        self._near["babble"] = self._far["babble"] = np.concatenate([c / np.std(c) for c in crowds])

    def stream(self, speech: Array, setting: Setting, rng: np.random.Generator) -> Array:
        """int16 samples."""
        kind, is_far = setting.background, setting.is_far
        before, after = (int(seconds * SAMPLE_RATE) for seconds in setting.margins)
        if is_far:
            echoes = min(after, SAMPLE_RATE * 7 // 10)
            speech, after = self._in_a_room(np.pad(speech, (0, echoes)), rng), after - echoes
        audio = np.pad(speech, (before, after))
        if rng.random() < _SHARE_AFTER_A_BANG:
            bang = self.background("clatter", before // 3, rng, is_far)
            audio[: len(bang)] += bang * (np.abs(speech).max() / np.abs(bang).max(initial=1))
        if kind != "none":
            other = self.background(kind, len(audio), rng, is_far)
            below_db = rng.triangular(4, 10, 32 if kind == "talker" else 25)
            own = _speech_level(other) if kind == "talker" else np.square(other).mean() + 1e-9
            audio = audio + other * np.sqrt(_speech_level(audio) / own / 10 ** (below_db / 10))
        return self.recorded(audio, rng)

    def idle(self, kind: str, seconds: float, rng: np.random.Generator) -> Array:
        """int16 samples of a sound alone. It may begin, and end, in a quiet room."""
        sound = self.background(kind, int(seconds * SAMPLE_RATE), rng, rng.random() < _SHARE_FAR)
        if kind == "hum":  # a motor may run for only a moment
            sound = sound[: int(len(sound) * min(rng.uniform(0.1, 2), 1))]
        return self.recorded(np.pad(sound, rng.integers(2, size=2) * SAMPLE_RATE), rng)

    def background(
        self, kind: str, count: int, rng: np.random.Generator, is_far: bool = False
    ) -> Array:
        if kind == "hum":
            return sounds.hum(count, rng)
        return _stretch((self._far if is_far else self._near)[kind], count, rng)

    @staticmethod
    def recorded(audio: Array, rng: np.random.Generator) -> Array:
        """At some level, over a microphone's hiss."""
        gain = 32000 * 10 ** rng.uniform(-1.7, 0) / (np.abs(audio).max() + 1e-9)
        hiss = rng.standard_normal(len(audio), np.float32) * rng.uniform(0.5, 4)
        return np.rint(audio * gain + hiss).astype(np.int16)

    def _in_rooms(self, bank: Array, rng: np.random.Generator) -> Array:
        starts = rng.permutation(np.arange(0, len(bank), _PIECE))[:_MOST_FAR_PIECES]
        pieces = (bank[start : start + _PIECE].astype(np.float32) for start in starts)
        return np.concatenate([self._in_a_room(piece, rng) for piece in pieces])

    def _in_a_room(self, audio: Array, rng: np.random.Generator) -> Array:
        return rooms.convolved(audio, self._responses[rng.integers(len(self._responses))])

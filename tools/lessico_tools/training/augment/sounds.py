"""Synthetic music, clatter and hums, for a household that has few recordings."""

from collections.abc import Callable

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

KINDS = ("music", "clatter", "hum")

_PIECE_SECONDS = 4
_TABLE = 2048
_SCALE = np.array([0, 2, 4, 5, 7, 9, 11])


def _times(seconds: float) -> Array:
    return np.arange(int(seconds * SAMPLE_RATE) + 2, dtype=np.float32) / SAMPLE_RATE


def _add(piece: Array, sound: Array, start_seconds: float) -> None:
    room = piece[int(start_seconds * SAMPLE_RATE) :][: len(sound)]
    room += sound[: len(room)]


def _hiss(rng: np.random.Generator, count: int, middle_hz: float, octaves: float) -> Array:
    hz = np.fft.rfftfreq(count, 1 / SAMPLE_RATE) + 1
    shape = np.exp(-np.square(np.log2(hz / middle_hz) / octaves))
    hiss = np.fft.irfft(np.fft.rfft(rng.normal(size=count)) * shape, count)
    return hiss / (hiss.std() + 1e-9)


def _instrument(rng: np.random.Generator) -> Callable[[float, float], Array]:
    """From a pitch in Hz and a length in seconds to a note: plucked, struck, bowed or blown."""
    numbers = np.arange(1, 41)
    partials = numbers ** -rng.uniform(0.4, 2.2) * rng.lognormal(0, 0.7, len(numbers))
    attack, decay = np.exp(rng.uniform(np.log([0.002, 0.08]), np.log([0.15, 3])))
    vibrato = rng.uniform(0, 0.015) * (rng.random() < 0.35)
    dulling, release = rng.uniform(0, 8), rng.uniform(0.02, 0.25)

    def play(hz: float, seconds: float) -> Array:
        time = _times(seconds + 3 * release)
        phase = hz * (time + vibrato / 35 * np.sin(35 * time))
        place = (phase * _TABLE).astype(np.int64) % _TABLE
        audible = partials * (numbers * hz < SAMPLE_RATE / 2)
        bright, dull = (np.fft.irfft([0, *p], _TABLE)[place] for p in (audible, audible / numbers))
        tone = (dull + (bright - dull) * np.exp(-dulling * time)) * _TABLE / np.linalg.norm(audible)
        fading = time / decay + np.maximum(time - seconds, 0) / release
        return tone * np.minimum(time / attack, 1) * np.exp(-fading)

    return play


def music(rng: np.random.Generator) -> Array:
    piece = np.zeros(_PIECE_SECONDS * SAMPLE_RATE)
    beat, key_hz = rng.uniform(0.35, 0.8), 55 * 2 ** rng.random()
    for _ in range(rng.integers(1, 5)):
        play, gain = _instrument(rng), rng.lognormal(0, 0.5)
        degree, chord = rng.integers(0, 26), rng.choice([1, 1, 2, 3])
        length = beat * rng.choice([0.25, 0.5, 0.5, 1, 2, 4])
        for start in np.arange(0, _PIECE_SECONDS, length):
            degree = np.clip(degree + rng.integers(-3, 4), 0, 30)
            for note in degree + 2 * np.arange(chord * (rng.random() < 0.85)):
                hz = key_hz * 2 ** (note // 7 + _SCALE[note % 7] / 12)
                _add(piece, gain * rng.lognormal(0, 0.2) * play(hz, length), start)
    for middle_hz, ring in ((70, 0.08), (1200, 0.06), (7000, 0.03)) * (rng.random() < 0.55):
        time = _times(6 * ring)
        drum = _hiss(rng, len(time), middle_hz, rng.uniform(0.7, 3)) * np.exp(-time / ring)
        drum *= rng.lognormal(0.3 if middle_hz < 5000 else -1, 0.6)
        for start in np.arange(0, _PIECE_SECONDS, beat / 2):
            _add(piece, drum * (rng.random() < 0.5), start)
    return piece


def clatter(rng: np.random.Generator) -> Array:
    """Knocks, scrapes, and things that ring."""
    piece = _hiss(rng, _PIECE_SECONDS * SAMPLE_RATE, rng.uniform(100, 3000), 4)
    piece *= rng.lognormal(-4, 1)
    for _ in range(rng.integers(3, 25)):
        middle_hz, ring = np.exp(rng.uniform(np.log([100, 0.004]), np.log([6000, 0.15])))
        time = _times(6 * ring)
        sound = _hiss(rng, len(time), middle_hz, rng.uniform(0.5, 4))
        if rng.random() < 0.5:
            modes = np.minimum(middle_hz * rng.uniform(0.6, 4, (rng.integers(2, 7), 1)), 7800)
            sound = sound * np.exp(-time / 0.004) + np.sin(2 * np.pi * modes * time).mean(axis=0)
        elif rng.random() < 0.3:
            sound *= np.minimum(time / ring, 1) ** 2
        _add(piece, sound * np.exp(-time / ring) * rng.lognormal(), rng.uniform(0, _PIECE_SECONDS))
    return piece


def hum(count: int, rng: np.random.Generator) -> Array:
    """A motor, a transformer or a buzzer: harmonics of the mains, or of any low pitch."""
    hz = rng.choice([50, 60, 100, 120]) if rng.random() < 0.6 else rng.uniform(60, 400)
    numbers = np.arange(1, min(rng.integers(4, 50), SAMPLE_RATE // 2 // hz))
    partials = numbers ** -rng.uniform(0.3, 2.2) * rng.lognormal(0, 0.5, len(numbers))
    cycle = np.fft.irfft([0, *partials * np.exp(2j * np.pi * rng.random(len(numbers)))], _TABLE)
    phase = np.arange(count) * (hz * _TABLE / SAMPLE_RATE)
    return np.interp(phase, np.arange(_TABLE), cycle / cycle.std(), period=_TABLE).astype(
        np.float32
    )


def _piece_of_hum(rng: np.random.Generator) -> Array:
    return hum(_PIECE_SECONDS * SAMPLE_RATE, rng)


def pieces(
    make: Callable[[np.random.Generator], Array], count: int, rng: np.random.Generator
) -> Array:
    """int16 samples: pieces that are all as loud, end to end."""
    sounds = (make(rng) for _ in range(count))
    levelled = [sound * (1000 / (sound.std() + 1e-9)) for sound in sounds]
    return np.concatenate(levelled).clip(-32767, 32767).astype(np.int16)


def synthesise(count: int) -> dict[str, Array]:
    """Frames of each kind."""
    rng = np.random.default_rng(0)
    makers = zip(KINDS, (music, clatter, _piece_of_hum), strict=True)
    return {kind: frontend.log_mel(pieces(make, count, rng)) for kind, make in makers}

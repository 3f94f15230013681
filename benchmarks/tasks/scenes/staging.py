"""Puts a clip into a stream: in a room or close by, over a background, at one of four levels."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from benchmarks.corpora import Bench
from lessico.audio.convert import Converter
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.formats.corpus import Clip, read_corpus

TALKER = "talker"

_FRAME = SAMPLE_RATE // 50
_MARGIN = 2 * SAMPLE_RATE
_PEAKS = (0.8, 0.3, 0.1, 0.03)
_HISS = 5e-5
_SPEECH_DECIBELS, _TRIMMING_DECIBELS = 20, 30  # below the loudest frame
_TALK_STRIDE, _NOISE_STRIDE = 7, 79190  # clips and samples, from one stream to the next


class Stream(NamedTuple):
    text: str
    samples: Array
    speech_end: int  # in samples


@dataclass(frozen=True)
class Surroundings:
    background: str | None = None  # TALKER, or the name of a noise
    decibels_below: int = 0
    far: bool = False


@cache
def clips_of(bench: Bench, corpus: str) -> list[Clip]:
    return read_corpus(bench.corpora / "eval" / corpus)


@cache
def signal_of(path: Path) -> Array:
    """Not rounded to 16 bits, since it is still to be scaled."""
    return soundfile.read(path, dtype="float32")[0]


def stage(bench: Bench, text: str, speech: Array, number: int, around: Surroundings) -> Stream:
    """`number` chooses the level, the room and the stretch of background."""
    signal = np.pad(speech, _MARGIN)
    speech_end = _extent(signal, _SPEECH_DECIBELS).stop
    if around.far:
        signal = _reverberated(bench, signal, number)
    if around.background:
        behind = _background(bench, around.background, number, len(signal))
        if around.far:
            behind = _reverberated(bench, behind, number + 1)
        power = _speech_power(behind) if around.background == TALKER else np.mean(behind**2)
        excess = _speech_power(signal) / power / 10 ** (around.decibels_below / 10)
        signal = signal + np.sqrt(excess) * behind
    signal = signal / np.abs(signal).max() * _PEAKS[number % len(_PEAKS)]
    hiss = np.random.default_rng(number).normal(scale=_HISS, size=len(signal))
    samples = Converter(SAMPLE_RATE).convert((signal + hiss).astype(np.float32), last=True)
    return Stream(text, samples, speech_end)


def joined(first: Array, second: Array, pause_seconds: float) -> Array:
    """Two words at the same level, with just that much silence between them."""
    before, after = (
        word[_extent(word, _TRIMMING_DECIBELS)] / np.sqrt(_speech_power(word))
        for word in (first, second)
    )
    return np.concatenate([before, np.zeros(round(pause_seconds * SAMPLE_RATE)), after])


def _loud_frames(signal: Array, decibels: int) -> tuple[Array, Array]:
    """The indices and the powers of the frames that are within `decibels` of the loudest."""
    frames = signal[: len(signal) - len(signal) % _FRAME].reshape(-1, _FRAME)
    powers = np.mean(frames**2, axis=1)
    (loud,) = np.nonzero(powers >= powers.max() / 10 ** (decibels // 10))
    return loud, powers[loud]


def _speech_power(signal: Array) -> Array:
    return _loud_frames(signal, _SPEECH_DECIBELS)[1].mean()


def _extent(signal: Array, decibels: int) -> slice:
    loud, _ = _loud_frames(signal, decibels)
    return slice(int(loud[0]) * _FRAME, int(loud[-1] + 1) * _FRAME)


def _background(bench: Bench, name: str, number: int, length: int) -> Array:
    if name == TALKER:
        talk = clips_of(bench, "talk")
        path, start = talk[number * _TALK_STRIDE % len(talk)].path, 0
    else:
        path, start = bench.noise_path(name), number * _NOISE_STRIDE
    looped = signal_of(path)
    return looped[(start + np.arange(length)) % len(looped)]


def _reverberated(bench: Bench, signal: Array, number: int) -> Array:
    rooms = sorted((bench.corpora / "rooms").iterdir())
    response = signal_of(rooms[number % len(rooms)])
    size = len(signal) + len(response)
    spectrum = np.fft.rfft(signal, size) * np.fft.rfft(response, size)
    return np.fft.irfft(spectrum, size)[: len(signal)]

"""Puts a clip into a stream: in a room or close by, over a background, at one of four levels."""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.corpora import Bench
from benchmarks.streams import Meaning, Stream
from lessico.audio.convert import Converter
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.formats.corpus import Clip, read_corpus

TALKER, HUM = "talker", "hum"

_FRAME = SAMPLE_RATE // 50
_MARGIN = 2 * SAMPLE_RATE
_PEAKS = (0.8, 0.3, 0.1, 0.03)
_HISS = 5e-5
_SPEECH_DECIBELS, _TRIMMING_DECIBELS = 20, 30  # below the loudest frame
_TALK_STRIDE, _NOISE_STRIDE = 7, 79190  # clips and samples, from one stream to the next
_HUM_PITCHES, _HUM_HARMONICS = (100, 120), 20
_HUM_PERIOD = SAMPLE_RATE // 20  # a whole number of cycles at either pitch
_PEAK_NOISES = ("kitchen", "cafe")


@dataclass(frozen=True)
class Surroundings:
    background: str | None = None  # TALKER, HUM, or the name of a noise
    snr_db: int = 0
    far: bool = False


QUIET = Surroundings()
ROOM = Surroundings("kitchen", snr_db=15, far=True)


@cache
def clips_of(bench: Bench, corpus: str) -> list[Clip]:
    return read_corpus(bench.corpora / "eval" / corpus)


@cache
def signal_of(path: Path) -> Array:
    """Not rounded to 16 bits, since it is still to be scaled."""
    return soundfile.read(path, dtype="float32")[0]


def stage(
    bench: Bench, said: str | Meaning, speech: Array, number: int, around: Surroundings
) -> Stream:
    """`number` chooses the level, the room and the stretch of background."""
    signal = np.pad(speech, _MARGIN)
    speech_end = _extent(signal, _SPEECH_DECIBELS).stop
    if around.far:
        signal = reverberated(bench, signal, number)
    if around.background:
        behind = background(bench, around.background, number, len(signal))
        if around.far:
            behind = reverberated(bench, behind, number + 1)
        power = _speech_power(behind) if around.background == TALKER else np.mean(behind**2)
        excess = _speech_power(signal) / power / 10 ** (around.snr_db / 10)
        signal = signal + np.sqrt(excess) * behind
    signal = signal / np.abs(signal).max() * _PEAKS[number % len(_PEAKS)]
    return Stream(said, _samples(over_hiss(signal, number)), speech_end)


def unstaged(said: str | Meaning, signal: Array) -> Stream:
    return Stream(said, _samples(signal), len(signal))


def _samples(signal: Array) -> Array:
    return Converter(SAMPLE_RATE).convert(signal.astype(np.float32), last=True)


def over_hiss(signal: Array, number: int) -> Array:
    """With a microphone's own noise."""
    return signal + np.random.default_rng(number).normal(scale=_HISS, size=len(signal))


def mixed_by_peaks(bench: Bench, speech: Array, number: int, snr_db: int, frame: int) -> Array:
    """As in Picovoice's benchmarks, the SNR is that of the loudest frame of each signal."""
    noise = background(bench, _PEAK_NOISES[number % len(_PEAK_NOISES)], number, len(speech))
    excess = _powers(speech, frame).max() / _powers(noise, frame).max() / 10 ** (snr_db / 10)
    mixture = speech + np.sqrt(excess) * noise
    return mixture / np.abs(mixture).max() / 2


def joined(first: Array, second: Array, pause_seconds: float) -> Array:
    """Two words at the same level, with just that much silence between them."""
    before, after = (
        word[_extent(word, _TRIMMING_DECIBELS)] / np.sqrt(_speech_power(word))
        for word in (first, second)
    )
    return np.concatenate([before, np.zeros(round(pause_seconds * SAMPLE_RATE)), after])


def _powers(signal: Array, frame: int) -> Array:
    return np.mean(signal[: len(signal) - len(signal) % frame].reshape(-1, frame) ** 2, axis=1)


def _loud_frames(signal: Array, decibels: int) -> tuple[Array, Array]:
    """The indices and the powers of the frames that are within `decibels` of the loudest."""
    powers = _powers(signal, _FRAME)
    (loud,) = np.nonzero(powers >= powers.max() / 10 ** (decibels // 10))
    return loud, powers[loud]


def _speech_power(signal: Array) -> Array:
    return _loud_frames(signal, _SPEECH_DECIBELS)[1].mean()


def _extent(signal: Array, decibels: int) -> slice:
    loud, _ = _loud_frames(signal, decibels)
    return slice(int(loud[0]) * _FRAME, int(loud[-1] + 1) * _FRAME)


def background(bench: Bench, name: str, number: int, length: int) -> Array:
    if name == HUM:
        return np.resize(_hum(number), length)
    if name == TALKER:
        talk = clips_of(bench, "talk")
        path, start = talk[number * _TALK_STRIDE % len(talk)].path, 0
    else:
        path, start = bench.noise_path(name), number * _NOISE_STRIDE
    looped = signal_of(path)
    return looped[(start + np.arange(length)) % len(looped)]


def _hum(number: int) -> Array:
    """One period of the sound of a motor or a transformer on the mains."""
    rng, pitch = np.random.default_rng(number), _HUM_PITCHES[number % len(_HUM_PITCHES)]
    roll_off, harmonics = rng.uniform(0.8, 2), np.arange(1, _HUM_HARMONICS + 1)
    gains, phases = rng.uniform((0.4, 0), (1, 6), (_HUM_HARMONICS, 2)).T
    angles = np.outer(np.arange(_HUM_PERIOD), 2 * np.pi * pitch * harmonics / SAMPLE_RATE)
    return np.sin(angles + phases) @ (gains / harmonics**roll_off)


def reverberated(bench: Bench, signal: Array, number: int) -> Array:
    rooms = sorted((bench.corpora / "rooms").iterdir())
    room = rooms[number % len(rooms)]
    # Not scipy's fftconvolve, which rounds otherwise: a scene is defined to the last bit.
    size = len(signal) + len(signal_of(room))
    spectrum = np.fft.rfft(signal, size) * _spectrum_of(room, size)
    return np.fft.irfft(spectrum, size)[: len(signal)]


@lru_cache(maxsize=64)  # most commands are of one length
def _spectrum_of(room: Path, size: int) -> Array:
    return np.fft.rfft(signal_of(room), size)

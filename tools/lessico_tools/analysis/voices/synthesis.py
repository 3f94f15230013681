"""A parametric synthesiser: from phones to spectra, and from spectra to samples.

The speech is for a recogniser's ears. It has real speakers' levels in each band, which decide what
noise will hide, and it is slurred at random, as real speech is.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lessico.formats.tree import AFTER_PAUSE
from lessico.languages import ipa
from lessico.languages.english.arpabet import TO_IPA, is_vowel
from lessico.languages.multi.phones import STAND_INS, shared
from lessico.model import Model
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.frontend import BANDS, SAMPLE_RATE
from lessico_tools.analysis.voices.table import PARTS, UNITS_PER_OCTAVE, Voices

_HOP = SAMPLE_RATE // frontend.FRAMES_PER_SECOND
_WINDOW = np.hanning(2 * _HOP + 1)[:-1].astype(np.float32)
_HZ = np.fft.rfftfreq(len(_WINDOW), 1 / SAMPLE_RATE)
_HARMONIC_SHARE = (0.98 / (1 + (_HZ / 3500) ** 4)).astype(np.float32)  # of a voiced sound's power
_SILENT_OCTAVES = 6  # how far the sound falls at each end, below a speaker's own pauses
_MICROPHONE_OCTAVES = 1.0  # the deviation of a microphone's response: 3 dB
_HIGHEST_PITCH = 160  # above it, harmonics clash with those left in the voice's own spectra
_PEAKS = (26_000, 10_000, 3_300, 1_000)


class Utterance(NamedTuple):
    samples: Array
    states: Array  # that it passes through
    shares: Array  # frames x the PARTS of those states: what each frame's spectrum is made of


class Synthesiser:
    """The voices are English. They say another model's phones as the nearest English ones."""

    def __init__(self, model: Model, voices: Voices) -> None:
        self._voices = voices
        own = self._voices.phones.tolist()
        self._english = [
            [own.index(name) for name in _in_english(model.speech.ipa(phone))]
            for phone in model.phones[1:]
        ]
        self._is_vowel = np.array([is_vowel(name) for name in own])
        self._is_voiced = np.array(
            [name in TO_IPA and "voiceless" not in ipa.traits(TO_IPA[name]) for name in own]
        )

    def say(self, path: bytes, rng: np.random.Generator) -> Array:
        """One reading, by any of the voices, at any pace and level."""
        return self.utter(path, rng).samples

    def utter(self, path: bytes, rng: np.random.Generator) -> Utterance:
        phones = [own for phone in path for own in self._english[phone % AFTER_PAUSE - 1]]
        voice = int(rng.integers(len(self._voices.pitches)))
        octaves, voicing, states, shares = self._spectra([0, *phones, 0], voice, rng)
        pitch = min(self._voices.pitches[voice], _HIGHEST_PITCH) * rng.lognormal(0, 0.08)
        samples = _vocode(octaves, voicing, pitch * np.linspace(1.25, 0.8, len(octaves)), rng)
        return Utterance(samples * (rng.choice(_PEAKS) / np.abs(samples).max()), states, shares)

    def _spectra(
        self, phones: Sequence[int], voice: int, rng: np.random.Generator
    ) -> tuple[Array, Array, Array, Array]:
        """Each frame's log mel energies and how voiced it is; then as in Utterance."""
        voices = self._voices
        chains = voices.chains[phones[:-1], phones[1:]]
        diphone, place = np.nonzero(chains >= 0)
        # A diphone starts in its first phone, unless that is silence, and goes on in its second.
        owners = diphone + ((place > 0) | (diphone == 0))
        states = chains[diphone, place]
        owners, states = (np.r_[0, row] for row in (owners, states))

        # The voices were reading aloud. A short command is slower, most of all in its last vowels.
        slowing = np.exp((owners - len(phones) + 2) / 4) * np.where(
            self._is_vowel[phones][owners], 1, 0.4
        )
        pace = rng.lognormal(0, 0.12) * rng.lognormal(0, 0.15, len(phones))[owners] * (1 + slowing)
        lengths = np.where(states[:, None] > 0, voices.frames[states] * pace[:, None], 3).ravel()

        slips = rng.standard_normal((len(phones), BANDS)) @ voices.variation.T
        slips *= voices.variability * rng.lognormal(0, 0.3)
        targets = voices.spectra[voice, states] / UNITS_PER_OCTAVE + slips[owners, None]
        targets = targets.reshape(-1, BANDS)
        targets[[0, -1]] -= _SILENT_OCTAVES
        targets += np.interp(
            np.linspace(0, 4, BANDS), range(5), rng.normal(0, _MICROPHONE_OCTAVES, 5)
        )

        centres = np.cumsum(lengths) - lengths / 2
        at = np.interp(np.arange(lengths.sum()), centres, np.arange(len(centres)))
        weights = np.maximum(1 - np.abs(at[:, None] - np.arange(len(centres))), 0)
        voicing = weights @ self._is_voiced[phones][owners].repeat(PARTS)
        return weights @ targets, voicing, states, weights


def _in_english(symbol: str) -> list[str]:
    names = {sound: name for name, sound in TO_IPA.items()}
    return [names[symbol]] if symbol in names else [STAND_INS[p] for p in shared([symbol])]


@cache
def _bands() -> tuple[Array, Array]:
    """Bands x bins: interpolation between the bands' centres. And each band's log energy for white
    noise, which takes the front end's own tilt and widths out of a spectrum."""
    centres = np.linspace(np.log1p(60 / 700), np.log1p(7800 / 700), BANDS + 2)[1:-1]
    spread = np.array([np.interp(np.log1p(_HZ / 700), centres, row) for row in np.eye(BANDS)])
    white = np.random.default_rng(0).normal(0, 3000, 2 * SAMPLE_RATE).astype(np.int16)
    return spread, frontend.log_mel(white).mean(axis=0) / 256


def _vocode(octaves: Array, voicing: Array, pitches: Array, rng: np.random.Generator) -> Array:
    """Pulses and noise, both white, are mixed and then filtered frame by frame."""
    length = (len(octaves) + 1) * _HOP
    hz = np.interp(np.arange(length) / _HOP, np.arange(len(pitches)), pitches)
    phase, harmonics = np.pi * np.cumsum(hz / SAMPLE_RATE), SAMPLE_RATE // 2 // hz.max()
    pulses = np.sin((2 * harmonics + 1) * phase) / np.sin(phase) / np.sqrt(2 * harmonics + 1)
    sources = np.array([pulses - pulses.mean(), rng.standard_normal(length)], np.float32)
    frames = np.lib.stride_tricks.sliding_window_view(sources, len(_WINDOW), axis=1)[:, ::_HOP]
    voiced, noise = np.fft.rfft(frames * _WINDOW)

    spread, white = _bands()
    share = voicing.clip(0, 1)[:, None] * _HARMONIC_SHARE
    gains = np.exp2((octaves - white) @ spread / 2)
    shaped = np.fft.irfft(gains * (np.sqrt(share) * voiced + np.sqrt(1 - share) * noise))
    return np.pad(shaped[:, :_HOP].ravel(), (0, _HOP)) + np.pad(shaped[:, _HOP:].ravel(), (_HOP, 0))

"""The pitch of a child, or of an adult who speaks to one. The corpora have almost none.

Above about 250 Hz the harmonics lie further apart than the low mel bands, and so carve them up.
"""

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_tools.training.augment.spectra import BAND_HZ, energy_of
from lessico_tools.training.data.excerpts import FRAMES

_PITCHES_HZ = np.geomspace(190, 560, 96)
_HIGHEST_HARMONIC_HZ = 7900
_VOICED_BELOW_HZ, _HISSED_ABOVE_HZ = 1100, 2800
_BLURRED_HZ = 90  # hides the speaker's own harmonics


def _comb(pitch_hz: float, flat: Array) -> Array:
    """The energy in each band of equal harmonics, over that of white noise of the same power."""
    time = np.arange(frontend.SAMPLE_RATE // 10) / frontend.SAMPLE_RATE
    harmonics = np.arange(pitch_hz, _HIGHEST_HARMONIC_HZ, pitch_hz)[:, None]
    wave = np.cos(2 * np.pi * harmonics * time + np.arange(len(harmonics))[:, None] ** 2).sum(0)
    return _spectrum(wave) / flat


def _spectrum(wave: Array) -> Array:
    samples = np.rint(wave * 1000 / wave.std()).astype(np.int16)
    spectrum: Array = energy_of(frontend.log_mel(samples))[2:-2].mean(axis=0)
    return spectrum


class HighPitch:
    def __init__(self, rng: np.random.Generator) -> None:
        flat = _spectrum(rng.standard_normal(1 << 17))
        self._combs = np.stack([_comb(pitch, flat) for pitch in _PITCHES_HZ])
        blur = np.exp(-0.5 * ((BAND_HZ[:, None] - BAND_HZ) / _BLURRED_HZ) ** 2)
        self._blur = (blur / blur.sum(axis=0)).astype(np.float32)

    def raised(self, energy: Array, speech: Array, rng: np.random.Generator) -> Array:
        """`energy` is rows x frames x bands, and `speech` rows x frames."""
        rows = len(energy)
        low = energy[..., BAND_HZ < _VOICED_BELOW_HZ].sum(axis=2)
        high = energy[..., BAND_HZ > _HISSED_ABOVE_HZ].sum(axis=2)
        voiced = (speech * low / (low + high / 4 + 1e-6))[..., None]
        breath = np.minimum(10 ** rng.uniform(-2.2, -1, (rows, 1, 1)) * (1 + BAND_HZ / 700), 1)
        combs = self._combs[self._melodies(rows, rng)] * (1 - breath) + breath
        return ((energy @ self._blur * combs) ** voiced * energy ** (1 - voiced)).astype(np.float32)

    @staticmethod
    def _melodies(rows: int, rng: np.random.Generator) -> Array:
        """Rows x frames of places among the pitches."""
        phase = np.arange(FRAMES) * rng.uniform(0.03, 0.15, (rows, 1)) + rng.uniform(
            0, 7, (rows, 1)
        )
        height = rng.uniform(0.15, 0.75, (rows, 1)) + rng.uniform(0, 0.3, (rows, 1)) * np.sin(phase)
        return np.rint(np.clip(height, 0, 1) * (len(_PITCHES_HZ) - 1)).astype(int)

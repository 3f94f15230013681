"""The voices' file: for each speaker, the mean spectrum of each half of each HMM state."""

from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

import numpy as np

from lessico.files import replacing
from lessico.model import SHIPPED
from lessico_core.arrays import Array

VOICES = SHIPPED / "voices.npz"
UNITS_PER_OCTAVE = 4  # of a stored spectrum: 0.75 dB
PARTS = 2  # spectra for each state


@dataclass(frozen=True)
class Voices:
    phones: Array  # their names, silence first
    chains: Array  # phones x phones x width: the states of each diphone, padded with -1
    frames: Array  # states x PARTS: each one's mean length
    spectra: Array  # voices x states x PARTS x bands of log mel energy, as bytes
    pitches: Array  # each voice's median, in Hz
    variation: Array  # bands x bands: times unit noise, how one token differs from its mean
    variability: Array  # a scalar: the share of that variation which the synthesiser applies

    def save(self, path: Path) -> None:
        with replacing(path) as stream:
            np.savez_compressed(stream, **vars(self))


@cache
def load_voices(path: Path = VOICES) -> Voices:
    with np.load(path) as stored:
        return Voices(*(stored[field.name] for field in fields(Voices)))

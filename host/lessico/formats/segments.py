"""What Nakagawa and Sakai's matcher knows: of a model, in `lith`; and of a list, in `segm`."""

import struct
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lessico.formats.container import padded
from lessico_core.arrays import Array

# An element's traits, above its significance of 1 to 3.
SPANS_THREE, ELONGATED, SHARES = 0x04, 0x08, 0x10

_LONGEST_MS = 0xFFFF


class Element(NamedTuple):
    main: int
    sub: int
    sub_weight: int  # percent
    traits: int


class LexicalEntry(NamedTuple):
    word: int
    elements: list[Element]
    shortest_ms: int = 0
    longest_ms: int = _LONGEST_MS


class Calibration(NamedTuple):
    """`lessico train` fits the first three, where it can hold speakers out. The defaults are for
    models without the section, and let most words through."""

    least_direct: int = 90  # the likelihoods, of 100, at which an entry is proposed
    least_sequential: int = 85
    points_for_a_nat: int = 40  # of similarity, for the distance between two sounds
    sharpness: int = 1  # the power that the scorer's posteriors are raised to
    coarticulation: int = 50  # percent
    neighbour_weight: int = 90  # percent: of a weak vowel heard as the sound beside it
    closure_weight: int = 80  # percent: of a stop heard as silence
    vowel_significance: int = 3
    voiced_significance: int = 1

    def pack(self) -> bytes:
        return padded(bytes(self))

    @staticmethod
    def unpack(section: bytes) -> "Calibration":
        return Calibration(*section[: len(Calibration._fields)])


@dataclass(frozen=True)
class Matching:
    sound_of: Array  # each state's
    similarity: Array  # sound in the entry x sound heard, 0 to 100
    entries: list[LexicalEntry]
    coarticulation: int = Calibration().coarticulation
    least_direct: int = Calibration().least_direct
    least_sequential: int = Calibration().least_sequential

    def pack(self) -> bytes:
        elements = [element for entry in self.entries for element in entry.elements]
        settings = self.coarticulation, self.least_direct, self.least_sequential
        return padded(
            struct.pack("<II4B", len(self.entries), len(elements), len(self.similarity), *settings),
            self.sound_of.astype(np.uint8).tobytes(),
            self.similarity.astype(np.uint8).tobytes(),
            b"".join(
                struct.pack("<IIHH", word, len(own), *(min(ms, _LONGEST_MS) for ms in durations))
                for word, own, *durations in self.entries
            ),
            np.array(elements, np.uint8).tobytes(),
        )

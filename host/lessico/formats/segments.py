"""The `segm` section: what Nakagawa and Sakai's matcher knows of the sounds and the entries."""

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


@dataclass(frozen=True)
class Matching:
    sound_of: Array  # each state's
    similarity: Array  # sound in the entry x sound heard, 0 to 100
    entries: list[LexicalEntry]
    coarticulation: int = 50  # percent
    least_direct: int = 90  # the likelihoods at which an entry is proposed
    least_sequential: int = 85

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

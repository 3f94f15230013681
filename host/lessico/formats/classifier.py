"""The weights of confidence, as lx_classifier has them."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lessico.formats.container import Reader, padded
from lessico_core.arrays import Array
from lessico_core.recognizer import FEATURES

# The sections of a model. In an image of sentences, theirs takes the place of the entries'.
OF_ENTRIES, OF_SENTENCES, OF_KEYWORDS, OF_WAKE_PHRASES = "cent", "csen", "ckey", "cwak"

_HEADER = struct.Struct("<HH")


@dataclass(frozen=True)
class Classifier:
    """Sum 0 is the plain one, and the rest are the hidden units'."""

    inputs: tuple[str, ...]  # names of FEATURES
    biases: Array  # sums
    weights: Array  # sums x inputs
    gains: Array  # hidden units

    @staticmethod
    def linear(inputs: Sequence[str], bias: float, weights: Sequence[float]) -> "Classifier":
        return Classifier(tuple(inputs), np.array([bias]), np.array([weights]), np.zeros(0))

    def log_odds(self, features: Array) -> Array:
        """`features` has a column for each of FEATURES."""
        sums = features[..., columns_of(self.inputs)] @ self.weights.T + self.biases
        return sums[..., 0] + np.maximum(sums[..., 1:], 0) @ self.gains

    def pack(self) -> bytes:
        sums = np.column_stack([self.biases * 2**8, self.weights * 2**12])
        weights = np.rint(np.append(sums, self.gains * 2**12)).astype("<i4")
        return with_inputs(self.inputs, len(self.gains), weights.tobytes())

    @staticmethod
    def unpack(section: bytes) -> "Classifier":
        count, hidden = _HEADER.unpack_from(section)
        reader = Reader(section, _HEADER.size)
        inputs = tuple(FEATURES[number] for number in reader.take(np.uint8, count))
        sums, gains = reader.take("<i4", 1 + hidden, 1 + count), reader.take("<i4", hidden)
        return Classifier(inputs, sums[:, 0] / 2**8, sums[:, 1:] / 2**12, gains / 2**12)


# With this, the core works out every feature, and accepts nothing.
NEVER = Classifier.linear(["doubt"], -10, [0])


def columns_of(names: Sequence[str]) -> list[int]:
    return [FEATURES.index(name) for name in names]


def with_inputs(inputs: Sequence[str], hidden_units: int, weights: bytes) -> bytes:
    """A section, from weights that are packed already."""
    return padded(_HEADER.pack(len(inputs), hidden_units), bytes(columns_of(inputs)), weights)

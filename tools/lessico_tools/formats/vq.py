"""The VQHM section: the vq scorer's projection, codebooks and densities."""

import struct
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lessico.formats.container import Reader, padded
from lessico_core import frontend
from lessico_core.arrays import Array

_HEADER = struct.Struct("<4B2H")
_STREAM = np.dtype([("first", "u1"), ("dimensions", "u1"), ("codes", "<u2")])


@dataclass(frozen=True)
class Quantiser:
    """From frames to codes. Each codebook covers the next few components of the vector."""

    cepstra: int
    delay: int
    frames_per_step: int
    projection: Array  # int16, dimensions x inputs
    shift: int
    centre: Array
    codebooks: tuple[Array, ...]  # int8, codes x dimensions

    @cached_property
    def first_codes(self) -> Array:
        """Where each stream's rows begin in the table of costs, and last, how many there are."""
        return np.cumsum([0, *map(len, self.codebooks)])

    def encode(self, log_mel_q8: Array) -> tuple[Array, Array, Array]:
        """The core's inputs, vector and codes at each step."""
        sizes = (self.projection.shape[1], len(self.projection), len(self.codebooks))
        return frontend.vq_encode(self._without_costs, log_mel_q8, self.frames_per_step, sizes)

    def pack(self, costs: Array) -> bytes:
        """`costs` has a row for each code of each stream, and a column for each state."""
        costs = np.pad(costs, ((0, 0), (0, -costs.shape[1] % 4)))
        widths = [codebook.shape[1] for codebook in self.codebooks]
        streams = zip(np.cumsum([0, *widths]), widths, map(len, self.codebooks), strict=False)
        shape = (len(self.projection), len(widths), costs.shape[1], self.shift)
        return padded(
            _HEADER.pack(self.cepstra, self.delay, *shape),
            self.projection.astype("<i2").tobytes(),
            self.centre.astype("<i2").tobytes(),
            np.array(list(streams), _STREAM).tobytes(),
            b"".join(codebook.astype(np.int8).tobytes() for codebook in self.codebooks),
            costs.astype(np.uint8).tobytes(),
        )

    @staticmethod
    def unpack(section: bytes, frames_per_step: int) -> tuple["Quantiser", Array]:
        """From a section that the core's loader has passed."""
        cepstra, delay, dimensions, count, states, shift = _HEADER.unpack_from(section)
        reader = Reader(section, _HEADER.size)
        projection = reader.take("<i2", dimensions, (2 * delay + 1) * cepstra + 2)
        centre, streams = reader.take("<i2", dimensions), reader.take(_STREAM, count)
        sizes = streams["codes"].astype(int) * streams["dimensions"]
        parts = np.split(reader.take(np.int8, sizes.sum()), np.cumsum(sizes)[:-1])
        codebooks = tuple(p.reshape(n, -1) for p, n in zip(parts, streams["codes"], strict=True))
        quantiser = Quantiser(cepstra, delay, frames_per_step, projection, shift, centre, codebooks)
        return quantiser, reader.take(np.uint8, int(streams["codes"].sum()), states)

    @cached_property
    def _without_costs(self) -> bytes:
        return self.pack(np.zeros((self.first_codes[-1], 4)))

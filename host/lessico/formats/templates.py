"""The `tmpl` section of a model, and the `grps` section that it gives an image."""

import struct
from dataclasses import dataclass

import numpy as np

from lessico.formats.container import Reader, padded
from lessico_core.arrays import Array


@dataclass(frozen=True)
class Archive:
    """Stretches of real speech, as the scorer observed them, each of which stayed in one state.

    Those of a state are in the order of how clearly their whole word was said.
    """

    states: Array  # of each template
    lengths: Array
    observations: Array  # the steps of all, in a row
    held_out: bool  # whether the model was trained without these speakers

    def pack(self) -> bytes:
        return padded(
            struct.pack("<IHH", len(self.states), self.observations.shape[1], self.held_out),
            np.column_stack([self.states, self.lengths]).astype("<u2").tobytes(),
            self.observations.tobytes(),
        )

    @staticmethod
    def unpack(section: bytes) -> "Archive":
        reader = Reader(section)
        (count,), (size, held_out) = reader.take("<u4", 1).tolist(), reader.take("<u2", 2).tolist()
        states, lengths = reader.take("<u2", count, 2).astype(int).T
        if lengths.min() == 0:
            raise ValueError("an empty template")
        return Archive(states, lengths, reader.take(np.uint8, lengths.sum(), size), bool(held_out))


def pack_groups(
    words: int, heard: Array, leaves: Array, narrowing: int, heads: int, candidates: int
) -> bytes:
    """Each of `leaves` joins the group of its word in `heard`, which must be sorted."""
    starts = np.searchsorted(heard, np.arange(words + 1))
    header = struct.pack("<3H2x", narrowing, heads, candidates)
    return header + np.concatenate([starts, leaves]).astype("<u4").tobytes()

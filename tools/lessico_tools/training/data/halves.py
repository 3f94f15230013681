"""Half-phones, the labels that alignment gives.

The first half of a phone is told apart by the phone before it, and the second by the phone after.
A diphone is then one second half and one first half, whatever lies beyond them, and so words
share every state of their common beginning in a lexical tree.
"""

from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.data.transcript import SILENCE_INDEX

FIRST, SECOND, STEADY = 0, 1, 2
SILENT = 0  # the label of silence, which has neither halves nor context


@dataclass(frozen=True)
class Halves:
    """With `steady`, a phone also has a middle that no neighbour affects. The halves on either
    side of a boundary are then Fissore et al.'s transition unit."""

    phone_count: int
    steady: bool = False

    @property
    def count(self) -> int:
        return self._parts * self.phone_count**2

    def label(self, phone: Array, part: Array | int, context: Array | int) -> Array:
        labels = (self._parts * phone + part) * self.phone_count + context
        return np.where(phone == SILENCE_INDEX, SILENT, labels)

    def parts(self, labels: Array) -> tuple[Array, Array, Array]:
        """Phone, part and context."""
        rest, context = np.divmod(labels, self.phone_count)
        return rest // self._parts, rest % self._parts, context

    def beside_silence(self, labels: Array) -> Array:
        return labels - labels % self.phone_count

    def chains(self) -> Array:
        """Phones x phones x parts: the labels of each diphone, padded with -1."""
        before, after = np.indices((self.phone_count, self.phone_count))
        links = [self.label(before, SECOND, after), self.label(after, FIRST, before)]
        if self.steady:
            links.append(np.where(after == SILENCE_INDEX, -1, self.label(after, STEADY, 0)))
        chains = np.stack(links, axis=2)
        chains[SILENCE_INDEX, :, :-1] = chains[SILENCE_INDEX, :, 1:]
        chains[SILENCE_INDEX, :, -1] = -1
        return chains

    def state_chains(self, state_of: Array) -> Array:
        labels = self.chains()
        return np.where(labels >= 0, state_of[labels], -1)

    def context_free_states(self) -> Array:
        """A state for each label: one for silence, and one for each part of each phone."""
        phone, part, _ = self.parts(np.arange(self.count))
        return (self._parts * (phone - 1) + part + 1) * (phone != SILENCE_INDEX)

    @property
    def _parts(self) -> int:
        return 3 if self.steady else 2

"""Half-phones, the labels that alignment gives.

The first half of a phone is told apart by the phone before it, and the second by the phone after.
A diphone is then one second half and one first half, whatever lies beyond them, and so words
share every state of their common beginning in a lexical tree.
"""

from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.transcript import SILENCE_INDEX

FIRST, SECOND = 0, 1
SILENT = 0  # the label of silence, which has neither halves nor context


@dataclass(frozen=True)
class Halves:
    phone_count: int

    @property
    def count(self) -> int:
        return 2 * self.phone_count**2

    def label(self, phone: Array, half: Array | int, context: Array | int) -> Array:
        labels = (2 * phone + half) * self.phone_count + context
        return np.where(phone == SILENCE_INDEX, SILENT, labels)

    def parts(self, labels: Array) -> tuple[Array, Array, Array]:
        """Phone, half and context."""
        rest, context = np.divmod(labels, self.phone_count)
        return rest // 2, rest % 2, context

    def beside_silence(self, labels: Array) -> Array:
        return labels - labels % self.phone_count

    def chains(self) -> Array:
        """Phones x phones x 2: the labels of each diphone, padded with -1."""
        before, after = np.indices((self.phone_count, self.phone_count))
        chains = np.stack([self.label(before, SECOND, after), self.label(after, FIRST, before)], 2)
        chains[SILENCE_INDEX, :, 0] = chains[SILENCE_INDEX, :, 1]
        chains[SILENCE_INDEX, :, 1] = -1
        return chains

    def context_free_states(self) -> Array:
        """A state for each label: one for silence, and two for each phone."""
        phone, half, _ = self.parts(np.arange(self.count))
        return np.maximum(2 * phone + half - 1, 0) * (phone != SILENCE_INDEX)

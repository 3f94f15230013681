"""A model's sounds: its phones with the stress left out."""

from dataclasses import dataclass

import numpy as np

from lessico.languages import ipa
from lessico.model import Model
from lessico_core.arrays import Array


@dataclass(frozen=True)
class Sounds:
    symbols: list[str]  # in IPA, with silence first
    of_phone: Array
    of_state: Array

    @staticmethod
    def of(model: Model) -> "Sounds":
        plain = [model.speech.ipa(phone).lstrip(ipa.STRESS) for phone in model.phones]
        plain = ["ʌ" if symbol == "ə" and "ʌ" in plain else symbol for symbol in plain]
        symbols = list(dict.fromkeys(plain))
        of_phone = np.array([symbols.index(symbol) for symbol in plain])
        # A diphone starts in its first phone, unless that is silence, and goes on in its second.
        hmm = model.hmm
        before, after, place = np.nonzero(hmm.chains >= 0)
        owner = np.where((place == 0) & (before > 0), before, after)
        of_state = np.zeros(len(hmm.transitions), np.int64)
        of_state[hmm.chains[before, after, place]] = of_phone[owner]
        return Sounds(symbols, of_phone, of_state)

    def posteriors(self, costs_in_nats: Array) -> Array:
        """Steps x sounds, from steps x states. Each sound counts as much as its best state."""
        lowest = np.full((len(self.symbols), len(costs_in_nats)), np.inf)
        for sound in np.unique(self.of_state):
            lowest[sound] = costs_in_nats[:, self.of_state == sound].min(axis=1)
        likelihood = np.exp(lowest.min(axis=0) - lowest).T
        return likelihood / likelihood.sum(axis=1, keepdims=True)

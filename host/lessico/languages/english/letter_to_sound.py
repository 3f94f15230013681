"""Pronunciations for words that no dictionary has.

A small convolutional network gives each letter a label: no phone, one, or two.
"""

from pathlib import Path

import numpy as np

from lessico.languages.base import Phones, Pronunciation, distinct
from lessico.languages.english.arpabet import is_vowel
from lessico_core.arrays import Array

ALPHABET = " 'abcdefghijklmnopqrstuvwxyz"
DILATIONS = (1, 1, 2, 4, 1, 1)
WEIGHTS = Path(__file__).parents[2] / "models" / "en-letters.npz"

# A second guess is kept if it is at most this much less likely than the first, in nats.
_SECOND_GUESS_MARGIN = 1.5


class LetterToSound:
    def __init__(self, weights: Path = WEIGHTS) -> None:
        with np.load(weights, allow_pickle=False) as stored:
            self._labels = [tuple(label.split()) for label in stored["labels"].tolist()]
            self._weights = {k: stored[k].astype(np.float32) for k in stored if k != "labels"}

    def guess(self, word: str) -> list[Pronunciation]:
        """The likeliest pronunciation of a word in ALPHABET, and a second one if it is close."""
        logits = self._logits(word)
        second, first = np.argsort(logits, axis=1)[:, -2:].T
        letters = np.arange(len(word))
        margins = logits[letters, first] - logits[letters, second]
        guesses = [Pronunciation(self._phones(first), 0, guessed=True)]
        if margins.min() < _SECOND_GUESS_MARGIN:
            other = np.where(letters == margins.argmin(), second, first)
            guesses.append(Pronunciation(self._phones(other), 1, guessed=True))
        return distinct(guess for guess in guesses if guess.phones)

    def _logits(self, word: str) -> Array:
        weights, count = self._weights, len(word)
        hidden = weights["letters"][[ALPHABET.index(letter) for letter in word]]
        for layer, dilation in enumerate(DILATIONS):
            padded = np.zeros((count + 2 * dilation, hidden.shape[1]), np.float32)
            padded[dilation:-dilation] = hidden
            taps = np.concatenate([padded[:count], hidden, padded[2 * dilation :]], axis=1)
            hidden = hidden + np.maximum(taps @ weights[f"w{layer}"] + weights[f"b{layer}"], 0)
        return hidden @ weights["w_out"] + weights["b_out"]

    def _phones(self, labels: Array) -> Phones:
        """Letters are labelled one by one, so both of a double letter may claim its sound."""
        phones: list[str] = []
        for label in labels.tolist():
            for phone in self._labels[label]:
                if is_vowel(phone) or phones[-1:] != [phone]:
                    phones.append(phone)
        return tuple(phones)

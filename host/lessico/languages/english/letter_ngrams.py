"""How likely a word's labelled letters are, each given the four before it.

This is a joint 5-gram with Kneser-Ney smoothing. It remembers runs of letters that the network is
too small to, and it reads in the other direction, so the two make different mistakes.
"""

import numpy as np

from lessico_core.arrays import Array

ORDER = 5
EDGE = 0  # the code that stands between words

_BITS, _DISCOUNT = 12, 0.9


def _last(grams: Array, length: int) -> Array:
    return grams & ((1 << _BITS * length) - 1)


class LetterNgrams:
    """A code is any small number that stands for a letter together with its label."""

    def __init__(self, text: Array, code_count: int) -> None:
        """`text` is the codes of many words, with ORDER - 1 edges round each."""
        seen = np.bincount(text, minlength=code_count) > 0
        self._numbers = np.where(seen, np.cumsum(seen), 0)
        self._uniform = 1 / seen.sum()
        grams = self._grams(text)[(text[ORDER - 1 :] != EDGE) | (text[ORDER - 2 : -1] != EDGE)]
        self._tables: list[tuple[Array, Array]] = []  # n-grams and running counts, shortest first
        for length in range(ORDER, 0, -1):
            # A shorter one is counted once for each longer one that it ends.
            grams, counts = np.unique(_last(grams, length), return_counts=True)
            self._tables.insert(0, (grams, np.concatenate([[0], np.cumsum(counts)])))

    def log_chances(self, words: Array) -> Array:
        """For each row of codes."""
        queries = self._grams(np.pad(words, ((0, 0), (ORDER - 1, 1)), constant_values=EDGE))
        queries, places = np.unique(queries, return_inverse=True)
        chance = np.full(len(queries), self._uniform)
        for length, (grams, running) in enumerate(self._tables, 1):
            gram = _last(queries, length)
            context = gram >> _BITS << _BITS
            bounds = np.column_stack([context, gram, gram + 1, context + (1 << _BITS)])
            first, own, after, end = np.searchsorted(grams, bounds).T
            count, total = running[after] - running[own], running[end] - running[first]
            mass = np.maximum(count - _DISCOUNT, 0) + _DISCOUNT * (end - first) * chance
            np.divide(mass, total, out=chance, where=total > 0)
        return np.log(chance)[places].reshape(len(words), -1).sum(axis=1)

    def _grams(self, codes: Array) -> Array:
        """Each run of ORDER codes as one integer, with the latest in its lowest bits."""
        numbers, count = self._numbers[codes], codes.shape[-1] - ORDER + 1
        grams = np.zeros_like(numbers[..., :count], np.int64)
        for start in range(ORDER):
            grams = grams << _BITS | numbers[..., start : start + count]
        return grams

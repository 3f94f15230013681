"""A small network that gives each letter of a word a label: no phone, one, or two.

Convolutions see the letters round each one. An LSTM remembers the labels chosen so far, and goes
from the last letter to the first, since it is a word's ending that places its stress. Its best
few answers are then weighed with an n-gram's opinion of them.
"""

from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

import numpy as np

from lessico.languages.base import Phones
from lessico.languages.english.arpabet import is_vowel
from lessico.languages.english.letter_ngrams import LetterNgrams
from lessico_core.arrays import Array

ALPHABET = " 'abcdefghijklmnopqrstuvwxyz"
DILATIONS = (1, 1, 2, 3)
WEIGHTS = Path(__file__).parents[2] / "models" / "en-letters.npz"

Chances = dict[Phones, float]  # a word's likeliest pronunciations, each with its probability

# The search keeps this many paths for a word, and none below this share of the likeliest.
_BEAM_WIDTH, _BEAM_SHARE = 6, 0.02
_WORDS_AT_ONCE = 128
_NGRAM_WEIGHT = 0.45


def codes_of(letters: Array, labels: Array) -> Array:
    """For the n-gram. No word has the alphabet's first letter, so none of its codes is an edge."""
    return labels * len(ALPHABET) + letters


def _unit_power(hidden: Array) -> Array:
    power = np.einsum("...i,...i->...", hidden, hidden) / hidden.shape[-1]
    return hidden * power[..., None] ** -0.5


def _times(rows: Array, matrix: Array) -> Array:
    """As one product: numpy would make one for each index of the first axis."""
    return (rows.reshape(-1, len(matrix)) @ matrix).reshape(*rows.shape[:-1], -1)


def _survivors(joint: Array, owners: Array) -> tuple[Array, Array, Array]:
    """The paths to extend, their next labels, and their chances beside their word's likeliest.

    `joint` has a row for each path and a column for each label. `owners` are the paths' words.
    """
    best = np.zeros(owners[-1] + 1, np.float32)
    np.maximum.at(best, owners, joint.max(axis=1))
    near = np.flatnonzero(joint >= _BEAM_SHARE * best[owners, None])
    parents, labels = np.divmod(near, joint.shape[1])
    words = owners[parents]
    chance = joint[parents, labels] / best[words]
    ranks = np.arange(len(words)) - np.searchsorted(words, words)
    kept = np.lexsort((-chance, words))[ranks < _BEAM_WIDTH]
    return parents[kept], labels[kept], chance[kept]


class LetterToSound:
    def __init__(self, weights: Path = WEIGHTS) -> None:
        with np.load(weights, allow_pickle=False) as stored:
            self._labels = [tuple(label.split()) for label in stored["labels"].tolist()]
            self._ngrams = LetterNgrams(stored["text"], len(self._labels) * len(ALPHABET))
            self._weights = {
                k: stored[k].astype(np.float32) for k in {*stored} - {"labels", "text"}
            }
        self._gates_after_label = self._weights["previous"] @ self._weights["w_gates"]

    def chances(self, words: Iterable[str]) -> dict[str, Chances]:
        """For words in ALPHABET. Many at once are far quicker than one at a time."""
        found: dict[str, Chances] = {word: {} for word in words}
        for _, group in groupby(sorted(found, key=len), len):
            alike = list(group)
            for start in range(0, len(alike), _WORDS_AT_ONCE):
                batch = alike[start : start + _WORDS_AT_ONCE]
                for owner, path, share in zip(*self._search(batch), strict=True):
                    if phones := self._phones(path):
                        word = found[batch[owner]]
                        word[phones] = word.get(phones, 0) + share
        return found

    def _search(self, words: list[str]) -> tuple[list[int], list[list[int]], list[float]]:
        """For words of one length: each path's word, its labels and its probability."""
        letters = np.array([[ALPHABET.index(letter) for letter in word] for word in words])
        weights, hidden = self._weights, self._in_context(letters)
        own_weights, memory_weights = np.split(weights["w_out"], [hidden.shape[-1]])
        letter_gates = _times(hidden, weights["w_gates"]) + weights["b_gates"]
        letter_logits = _times(hidden, own_weights) + weights["b_out"]

        owners, chance = np.arange(len(words)), np.ones(len(words), np.float32)
        paths = np.full((len(words), 1), len(self._labels))  # the word's edge
        memory = cell = np.zeros((len(words), len(memory_weights)), np.float32)
        for own_gates, own_logits in zip(letter_gates, letter_logits, strict=True):
            memory, cell = self._remember(own_gates[owners], paths[:, 0], memory, cell)
            logits = own_logits[owners] + memory @ memory_weights
            odds = np.exp(logits - logits.max(axis=1, keepdims=True))
            odds *= (chance / odds.sum(axis=1))[:, None]
            parents, labels, chance = _survivors(odds, owners)
            owners, memory, cell = owners[parents], memory[parents], cell[parents]
            paths = np.column_stack([labels, paths[parents]])

        paths = paths[:, :-1]
        second_opinion = self._ngrams.log_chances(codes_of(letters[owners], paths))
        scores = _NGRAM_WEIGHT * second_opinion + (1 - _NGRAM_WEIGHT) * np.log(chance)
        totals = np.full(len(words), -np.inf)
        np.logaddexp.at(totals, owners, scores)
        return owners.tolist(), paths.tolist(), np.exp(scores - totals[owners]).tolist()

    def _in_context(self, letters: Array) -> Array:
        """By letter, from the last, and then by word."""
        weights, count = self._weights, letters.shape[1]
        hidden = weights["letters"][letters.T[::-1]]
        for layer, dilation in enumerate(DILATIONS):
            scaled, reach = _unit_power(hidden), max(count - dilation, 0)
            earlier, own, later = np.split(weights[f"w{layer}"], 3)
            total = _times(scaled, own) + weights[f"b{layer}"]
            if reach:
                total[dilation:] += _times(scaled[:reach], earlier)
                total[:reach] += _times(scaled[dilation:], later)
            hidden += np.maximum(total, 0)
        return _unit_power(hidden)

    def _remember(
        self, gates: Array, labels: Array, memory: Array, cell: Array
    ) -> tuple[Array, Array]:
        """A step of the LSTM, whose gates are in PyTorch's order."""
        gates += self._gates_after_label[labels]
        gates += memory @ self._weights["w_memory"]
        size = cell.shape[1]
        new = np.tanh(gates[:, 2 * size : 3 * size])
        opened = 0.5 + 0.5 * np.tanh(0.5 * gates)
        cell = opened[:, size : 2 * size] * cell + opened[:, :size] * new
        return opened[:, 3 * size :] * np.tanh(cell), cell

    def _phones(self, labels: list[int]) -> Phones:
        """Both of a double letter may claim its sound."""
        phones: list[str] = []
        for label in labels:
            for phone in self._labels[label]:
                if is_vowel(phone) or phones[-1:] != [phone]:
                    phones.append(phone)
        return tuple(phones)

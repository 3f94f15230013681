"""Trains a language model from text, with classes that it induces itself.

Words go into the classes under which the text's pairs of words are likeliest, by the exchange
method. What comes out is much like parts of speech, in any language and with no tagger.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from lessico.languages.base import Language
from lessico_core.arrays import Array
from lessico_tools.common.console import track
from lessico_tools.running.dictation.language_model import (
    BOUNDARY,
    LONGEST_ENDING,
    TRIGRAM,
    LanguageModel,
    ending_of,
    spelling_of,
)

_FEWEST_CLASSES, _MOST_CLASSES, _WORDS_FOR_A_CLASS = 30, 200, 2000
_RARE_BELOW, _MOST_UNITS, _WORDS_FOR_AN_ENDING = 6, 20_000, 40
_ROUNDS = 6

_SENTENCE_END = re.compile(r"[.!?…]+(?=\s|$)")
_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)*")


def sentences_of(lines: Iterable[str], language: Language) -> Iterator[list[str]]:
    """A sentence ends at a full stop or with its line. An elided word, such as l', stands apart."""
    for line in lines:
        for sentence in _SENTENCE_END.split(spelling_of(line)):
            words = []
            for word in _WORD.findall(sentence):
                head, mark, rest = word.partition("'")
                words += [head + mark, rest] if rest and language.elision(head + mark) else [word]
            if words:
                yield words


def _entropy_terms(counts: Array) -> Array:
    return counts * np.log(np.maximum(counts, 1))


class _Exchange:
    """Unit 0 is the boundary of sentences, and keeps its class to itself."""

    def __init__(self, text: Array, units: int, classes: int) -> None:
        pairs, counts = np.unique(text[:-1] * units + text[1:], return_counts=True)
        first, second = np.divmod(pairs, units)
        self._count = np.bincount(text, minlength=units)
        self._repeats = np.bincount(first, counts * (first == second), units)
        self._neighbours = []
        for own, other in ((first, second), (second, first)):
            order = np.flatnonzero(own != other)
            order = order[np.argsort(own[order], kind="stable")]
            starts = np.searchsorted(own[order], np.arange(units + 1))
            self._neighbours.append((starts, other[order], counts[order]))
        self.order = 1 + np.argsort(-self._count[1:], kind="stable")
        self.class_of = np.zeros(units, np.int64)
        self.class_of[self.order] = np.minimum(np.arange(1, units), classes - 1)
        self._pairs = np.zeros((classes, classes))
        np.add.at(self._pairs, (self.class_of[first], self.class_of[second]), counts)
        self._sizes = np.bincount(self.class_of, self._count, classes)

    def move(self, unit: int) -> None:
        """Moves a unit to the class that maximises the text's likelihood."""
        after, before = (
            np.bincount(self.class_of[other[span]], counts[span], len(self._sizes))
            for starts, other, counts in self._neighbours
            for span in [slice(starts[unit], starts[unit + 1])]
        )
        self._add(unit, after, before, -1)
        gain = 2 * (_entropy_terms(self._sizes) - _entropy_terms(self._sizes + self._count[unit]))
        own = self._pairs.diagonal()
        for pairs, added in ((self._pairs, after), (self._pairs.T, before)):
            met = np.flatnonzero(added)
            gain += (
                _entropy_terms(pairs[:, met] + added[met]) - _entropy_terms(pairs[:, met])
            ).sum(1)
            gain -= _entropy_terms(own + added) - _entropy_terms(own)
        gain += _entropy_terms(own + after + before + self._repeats[unit]) - _entropy_terms(own)
        self.class_of[unit] = 1 + gain[1:].argmax()
        self._add(unit, after, before, 1)

    def _add(self, unit: int, after: Array, before: Array, sign: int) -> None:
        own = self.class_of[unit]
        self._pairs[own] += sign * after
        self._pairs[:, own] += sign * before
        self._pairs[own, own] += sign * self._repeats[unit]
        self._sizes[own] += sign * self._count[unit]


def _units(counts: dict[str, int]) -> tuple[dict[str, int], dict[str, int]]:
    """Numbers for the words, and for their endings. A rare word has the number of its ending."""
    # In a short text every word is rare, so each is its own unit.
    least = _RARE_BELOW if len(counts) > 2000 else 1
    common = [word for word, count in counts.items() if count >= least][:_MOST_UNITS]
    rare = list(counts)[len(common) :]
    shared = Counter(w[-n:] for w in rare for n in range(1, LONGEST_ENDING + 1) if len(w) > n)
    endings = {"", *(ending for ending, words in shared.items() if words >= _WORDS_FOR_AN_ENDING)}
    used = dict.fromkeys(["", *(ending_of(word, endings) for word in rare)])
    of_ending = {ending: number for number, ending in enumerate(used, 1 + len(common))}
    of_word = {word: number for number, word in enumerate(common, 1)}
    return of_word | {word: of_ending[ending_of(word, of_ending)] for word in rare}, of_ending


def train_language_model(sentences: list[list[str]]) -> LanguageModel:
    counts = dict(Counter(word for sentence in sentences for word in sentence).most_common())
    of_word, of_ending = _units(counts)
    text = np.array([0, *(u for sentence in sentences for u in [*map(of_word.get, sentence), 0])])
    units = 1 + max(of_ending.values())
    classes = min(max(len(text) // _WORDS_FOR_A_CLASS, _FEWEST_CLASSES), _MOST_CLASSES, units)
    exchange = _Exchange(text, units, classes)
    moves = np.tile(exchange.order, _ROUNDS).tolist()
    for unit in track(moves, "finding classes", len(moves)):
        exchange.move(unit)

    tagged = exchange.class_of[np.append(0, text)]
    triples = np.column_stack([tagged[:-2], tagged[1:-1], tagged[2:]])
    triples[triples[:, 1] == BOUNDARY, 0] = BOUNDARY  # a sentence forgets the one before
    seen, times = np.unique(triples, axis=0, return_counts=True)
    trigrams = np.zeros(len(seen), TRIGRAM)
    trigrams["classes"], trigrams["count"] = seen, times
    word_classes, ending_classes = (
        {key: int(exchange.class_of[unit]) for key, unit in numbers.items()}
        for numbers in (of_word, of_ending)
    )
    return LanguageModel(counts, word_classes, ending_classes, trigrams)

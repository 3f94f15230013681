"""A transcript as a graph of phones, with every pronunciation and every possible pause."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lessico.formats.tree import AFTER_PAUSE
from lessico.languages.base import PAUSE, Phones, Pronunciation
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array

SILENCE_INDEX = 0
NO_WORD = -1

_PAUSE_COST, _ANY_PHONE_COST = 2.0, 4.0


@dataclass(frozen=True)
class Transcript:
    """Nodes are phones, and arcs the diphones between them. The first and last are silence."""

    phone: Array  # of each node
    word: Array  # of each node: its place in the text, or NO_WORD
    source: Array  # of each arc
    target: Array
    cost: Array
    likeliest: Array  # the phones of each word's first pronunciation, in a row

    @staticmethod
    def of(words: list[list[Pronunciation]], index: Mapping[str, int]) -> "Transcript":
        nodes = [(SILENCE_INDEX, NO_WORD)]
        arcs: list[tuple[int, int, float]] = []

        def follow(sources: list[int], phone: int, word: int, cost: float) -> list[int]:
            arcs.extend((source, len(nodes), cost) for source in sources)
            nodes.append((phone, word))
            return [len(nodes) - 1]

        ends = [0]
        for place, variants in enumerate(words):
            starts = ends + follow(ends, SILENCE_INDEX, NO_WORD, _PAUSE_COST if place else 0)
            ends = []
            for variant in variants:
                tips, cost = starts, float(variant.penalty)
                for phone in variant.phones:
                    if phone != PAUSE:
                        tips, cost = follow(tips, index[phone], place, cost), 0
                ends += tips
        follow(ends, SILENCE_INDEX, NO_WORD, 0)

        phone_of, word_of = np.array(nodes, np.int32).T
        source, target, costs = np.array(arcs, np.float32).T
        likeliest = [index[p] for variants in words for p in variants[0].phones if p != PAUSE]
        return Transcript(
            phone_of,
            word_of,
            source.astype(np.int32),
            target.astype(np.int32),
            costs.copy(),
            np.array(likeliest),
        )

    @staticmethod
    def of_word(vocabulary: Vocabulary, word: int, phones: Phones) -> "Transcript":
        """One entry of a list, as one word."""
        variants = [
            Pronunciation(tuple(phones[phone % AFTER_PAUSE] for phone in path.phones))
            for path in vocabulary.paths
            if path.word == word
        ]
        return Transcript.of([variants], {phone: index for index, phone in enumerate(phones)})

    @staticmethod
    def of_anything(phone_count: int) -> "Transcript":
        """Any phones in any order: a node for each, and one more to end on."""
        source, target = np.indices((phone_count, phone_count + 1), np.int32).reshape(2, -1)
        phone = np.arange(phone_count + 1) % phone_count
        cost = np.where(phone[target] == SILENCE_INDEX, 0, _ANY_PHONE_COST).astype(np.float32)
        return Transcript(phone, np.full_like(phone, NO_WORD), source, target, cost, phone[:0])

"""Syllables, and Mérialdo's tree of words by their syllables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lessico.formats.tree import AFTER_PAUSE, TOLL_NATS, Path
from lessico.languages import ipa
from lessico.model import Model
from lessico_core.arrays import Array

PAUSE_SYLLABLE = 0
ROOT = 0


class Syllabifier:
    """Splits by maximal onset: a vowel takes as many consonants as could begin a word."""

    def __init__(self, symbols: Sequence[str]) -> None:
        self._traits = [ipa.traits(symbol) for symbol in symbols]
        self._is_vowel = ["vowel" in traits for traits in self._traits]
        self._onsets: dict[bytes, int] = {}
        index = {symbol: number for number, symbol in enumerate(symbols)}
        stressed = (index.get(ipa.STRESS + s.replace("ə", "ʌ"), n) for n, s in enumerate(symbols))
        self._stressing = bytes(stressed).ljust(256, b"\0")

    @staticmethod
    def of(model: Model) -> "Syllabifier":
        return Syllabifier([model.speech.ipa(phone) for phone in model.phones])

    def split(self, phones: bytes) -> list[bytes]:
        plain = bytes(phone % AFTER_PAUSE for phone in phones)
        vowels = [place for place, phone in enumerate(plain) if self._is_vowel[phone]]
        starts = [0]
        for earlier, later in zip(vowels, vowels[1:], strict=False):
            marked = [n for n in range(earlier + 1, later + 1) if phones[n] >= AFTER_PAUSE]
            starts.append(marked[0] if marked else later - self._onset(plain[earlier + 1 : later]))
        return [plain[a:b] for a, b in zip(starts, [*starts[1:], len(plain)], strict=True)]

    def with_pauses(self, phones: bytes) -> bytes:
        """The same path, with a pause allowed before each syllable."""
        first, *others = self.split(phones)
        return first + b"".join(bytes([own[0] | AFTER_PAUSE]) + own[1:] for own in others)

    def readings(self, path: Path) -> Iterator[tuple[list[bytes], int]]:
        """A word's syllables and their penalty: as usual, and each stressed, as if said apart."""
        yield (usual := self.split(path.phones)), path.penalty
        if len(usual) > 1 and (apart := [own.translate(self._stressing) for own in usual]) != usual:
            yield apart, path.penalty + 1

    def takes_a_link(self, syllable: bytes) -> bool:
        return bool(self._traits[syllable[0]] & {"vowel", "glide"})

    def _onset(self, consonants: bytes) -> int:
        if consonants not in self._onsets:
            traits, length = [self._traits[phone] for phone in reversed(consonants)], 0
            if traits and not traits[0] >= {"nasal", "velar"}:
                length = 1
                while length < min(len(traits), 3) and _may_precede(
                    traits[length], traits[length - 1]
                ):
                    length += 1
            self._onsets[consonants] = length
        return self._onsets[consonants]


def _may_precede(first: frozenset[str], second: frozenset[str]) -> bool:
    if first >= {"sibilant", "alveolar", "voiceless"}:
        return bool(second & {"nasal", "liquid", "glide"}) or second >= {"stop", "voiceless"}
    rises = bool(first & {"stop", "fricative"} and second & {"liquid", "glide"})
    return rises and "sibilant" not in first and "alveolar" not in first & second


@dataclass(frozen=True)
class Links:
    """How French words run together. Each link is the consonants that join the next word."""

    liaisons: dict[int, bytes]  # words whose silent ending is heard before a vowel
    elisions: dict[int, bytes]  # words that are nothing but their link, such as l'


class WordTree:
    """The word/syllable tree. Node 0 is its root, and the next few are its heads: a head has the
    root's arcs that start with a vowel, each with the head's consonants put in front."""

    def __init__(
        self, paths: Sequence[Path], prior: Array, syllabifier: Syllabifier, links: Links
    ) -> None:
        self.heads = sorted({*links.liaisons.values(), *links.elisions.values()})
        self.liaison_head = {w: 1 + self.heads.index(link) for w, link in links.liaisons.items()}
        self.elision_head = {w: 1 + self.heads.index(link) for w, link in links.elisions.items()}
        self.words: dict[int, list[tuple[int, float]]] = {}  # at a node, each with its penalty
        numbers, children = {b"\0": PAUSE_SYLLABLE}, dict[tuple[int, int], int]()
        outlook = [0.0] * (1 + len(self.heads))
        spoken = (path for path in paths if path.word not in links.elisions)
        for path in sorted(spoken, key=lambda path: prior[path.word]):
            for syllables, penalty in syllabifier.readings(path):
                node = ROOT
                for syllable in syllables:
                    arc = node, numbers.setdefault(syllable, len(numbers))
                    if (node := children.setdefault(arc, len(outlook))) == len(outlook):
                        outlook.append(prior[path.word])
                self.words.setdefault(node, []).append((path.word, TOLL_NATS * penalty))
        for syllable, number in list(numbers.items())[1:]:
            if (ROOT, number) in children and syllabifier.takes_a_link(syllable):
                for head, link in enumerate(self.heads, 1):
                    linked = numbers.setdefault(link + syllable, len(numbers))
                    children[head, linked] = children[ROOT, number]

        self.syllables = list(numbers)
        self.outlook = np.array(outlook)  # the cost of the likeliest word at or below each node
        arcs = np.array(list(children), np.int64).reshape(-1, 2)
        keys = arcs[:, 0] * len(numbers) + arcs[:, 1]
        order = np.argsort(keys)
        self._keys = np.append(keys[order], np.iinfo(np.int64).max)
        self._children = np.array(list(children.values()), np.int64)[order]
        self.is_word = np.isin(np.arange(len(outlook)), list(self.words))
        self.goes_on = np.isin(np.arange(len(outlook)), arcs[:, 0])

    def follow(self, nodes: Array, syllables: Array) -> tuple[Array, Array, Array]:
        """For each arc that there is from one of the nodes by one of the syllables: the index of
        that node, that of the syllable, and the node that it leads to."""
        wanted = nodes[:, None] * len(self.syllables) + syllables
        places = np.searchsorted(self._keys, wanted)
        node, syllable = np.nonzero(self._keys[places] == wanted)
        return node, syllable, self._children[places[node, syllable]]

"""What every language offers: a way to pronounce, and the sound of each of its phones."""

import heapq
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.languages import ipa
from lessico.languages.graph import Choice, Wording, best_first

SILENCE = ipa.SILENCE
PAUSE = "_"  # between phones: the speaker may stop here, or not
MAX_PRONUNCIATIONS = 16  # of the same words

_FEWEST_VARIANTS = 8
_STEPS_PER_PENALTY = 2

Phones = tuple[str, ...]


class Pronunciation(NamedTuple):
    phones: Phones
    penalty: int = 0  # how unlikely this variant is, from 0 to 3
    guessed: bool = False
    words: str = ""  # what is said, written out, where the language tells


def distinct(
    variants: Iterable[Pronunciation], most: int = MAX_PRONUNCIATIONS
) -> list[Pronunciation]:
    """The likeliest few, each once, likeliest first."""
    best: dict[Phones, Pronunciation] = {}
    for variant in sorted(variants, key=lambda variant: variant.penalty):
        best.setdefault(variant.phones, variant)
    return list(best.values())[:most]


def in_sequence(words: Sequence[Sequence[Pronunciation]]) -> list[Pronunciation]:
    """Ways to say words one after another, given the ways to say each."""
    return distinct(variant for _, variant in islice(_phrases(words), MAX_PRONUNCIATIONS))


def likeliest(
    wordings: Choice, sounds: Callable[[str], Sequence[Pronunciation]]
) -> list[Pronunciation]:
    """Every wording in its usual sounds, and then the likeliest of their variants.

    A wording that is missing cannot be heard, where a missing variant only costs a sound or two.
    So variants never take a wording's place.
    """

    def variants_of(wording: Wording) -> Iterator[tuple[int, Pronunciation]]:
        rarity, words = wording.rarity - wordings[0].rarity, " ".join(wording.words)
        for cost, (phones, penalty, guessed, _) in _phrases([sounds(w) for w in wording.words]):
            penalty += math.ceil(rarity / _STEPS_PER_PENALTY)
            yield cost + rarity, Pronunciation(phones, penalty, guessed or wording.guessed, words)

    streams = [variants_of(wording) for wording in wordings]
    found = [next(stream) for stream in streams]
    room = max(MAX_PRONUNCIATIONS, len(found) + _FEWEST_VARIANTS)
    found += islice(heapq.merge(*streams, key=itemgetter(0)), room - len(found))
    return distinct((variant for _, variant in found), room)


def _phrases(words: Sequence[Sequence[Pronunciation]]) -> Iterator[tuple[int, Pronunciation]]:
    """Likeliest first, each with its steps from the first. A word's variants are in that order."""
    costs = [
        [rank + _STEPS_PER_PENALTY * variant.penalty for rank, variant in enumerate(variants)]
        for variants in words
    ]
    for cost, picks in best_first(costs):
        path = [variants[pick] for variants, pick in zip(words, picks, strict=True)]
        phones = tuple(phone for word in path for phone in (PAUSE, *word.phones))[1:]
        penalty, guessed = sum(word.penalty for word in path), any(word.guessed for word in path)
        yield cost, Pronunciation(phones, penalty, guessed, " ".join(w.words for w in path).strip())


class Language(ABC):
    code: str
    phones: Phones = ()  # empty where the training transcripts decide the set

    @abstractmethod
    def say(self, text: str) -> list[list[Pronunciation]]:
        """The ways to say each word of a text. Raises LessicoError for what it cannot read."""

    def ipa(self, phone: str) -> str:
        return phone

    def broad_classes(self, phone: str) -> tuple[int, int]:
        """The classes that a phone begins and ends in, as indices into ipa.BROAD_CLASSES."""
        symbol = self.ipa(phone)
        return ipa.broad_class(symbol), ipa.broad_class(symbol, at_end=True)

    def check(self) -> None:  # noqa: B027
        """Raises LessicoError if something that it needs is not installed."""

    def expect(self, texts: Iterable[str]) -> None:  # noqa: B027
        """These will be pronounced next. Being told changes nothing but the time that it takes."""

    def sections(self) -> dict[str, bytes]:
        """What a model must carry, to pronounce without the files that it was trained with."""
        return {}

    def known_words(self) -> Iterable[str]:
        """Those of its own dictionary, if it has one."""
        return ()

    def weak_forms(self, word: str) -> list[Phones]:
        """Ways to say a word that it has only inside a sentence."""
        return [link] if (link := self.elision(word)) else []

    def in_another_accent(self, phones: Phones) -> Phones:
        """How many speakers would say these, whom the dictionary leaves out."""
        return phones

    def liaison(self, word: str) -> Phones:
        """The consonant that may be heard after a word, if the next begins with a vowel."""
        return ()

    def elision(self, word: str) -> Phones:
        """All that is heard of a word, such as l', that has lost its vowel to the next."""
        return ()

    def parse(self, written: str) -> Phones:
        """A pronunciation as a user writes it: phones with spaces between."""
        return tuple(written.strip("/[]").split())

    def pronounce(self, text: str) -> list[Pronunciation]:
        words = self.say(text)
        if not words:
            raise LessicoError("it has no letters or digits")
        return in_sequence(words)

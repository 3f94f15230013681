"""What every language offers: a way to pronounce, and the sound of each of its phones."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.languages import ipa

SILENCE = ipa.SILENCE
PAUSE = "_"  # between phones: the speaker may stop here, or not
MAX_PRONUNCIATIONS = 16

Phones = tuple[str, ...]


class Pronunciation(NamedTuple):
    phones: Phones
    penalty: int = 0  # how unlikely this variant is, from 0 to 3
    guessed: bool = False


def distinct(variants: Iterable[Pronunciation]) -> list[Pronunciation]:
    """The likeliest few, each once, likeliest first."""
    best: dict[Phones, Pronunciation] = {}
    for variant in sorted(variants, key=lambda variant: variant.penalty):
        best.setdefault(variant.phones, variant)
    return list(best.values())[:MAX_PRONUNCIATIONS]


def in_sequence(words: list[list[Pronunciation]]) -> list[Pronunciation]:
    """Ways to say words one after another, given the ways to say each."""
    phrases = words[0]
    for variants in words[1:]:
        # In order of rank, so that the cap drops combinations of several rare variants first.
        ranks = sorted(((i, j) for i in range(len(phrases)) for j in range(len(variants))), key=sum)
        pairs = ((phrases[i], variants[j]) for i, j in ranks)
        phrases = distinct(
            Pronunciation(
                (*a.phones, PAUSE, *b.phones), a.penalty + b.penalty, a.guessed or b.guessed
            )
            for a, b in pairs
        )
    return phrases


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

    def sections(self) -> dict[str, bytes]:
        """What a model must carry, to pronounce without the files that it was trained with."""
        return {}

    def known_words(self) -> Iterable[str]:
        """Those of its own dictionary, if it has one."""
        return ()

    def weak_forms(self, word: str) -> list[Phones]:
        """Ways to say a word that it has only inside a sentence."""
        return [link] if (link := self.elision(word)) else []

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

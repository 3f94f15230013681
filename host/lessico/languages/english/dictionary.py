"""The phones of one spoken word: from the dictionary, or else a guess."""

from collections.abc import Iterable
from functools import cache, cached_property

from lessico.languages.base import Phones, Pronunciation, distinct, in_sequence
from lessico.languages.english import additions, arpabet
from lessico.languages.english.derivation import PREFIXES, SIZES, with_s
from lessico.languages.english.guessing import guess
from lessico.languages.english.letter_to_sound import Chances, LetterToSound
from lessico.languages.gruut import Dictionary


def listed(variants: str) -> list[Pronunciation]:
    return [Pronunciation(tuple(phones.split())) for phones in variants.split("|") if phones]


@cache
def _units() -> dict[str, Phones]:
    singulars = {
        size + unit: (*before.split(), *phones.split())
        for size, before in (SIZES | {"": ""}).items()
        for unit, phones in additions.UNITS.items()
    }
    return singulars | {word + "s": with_s(phones) for word, phones in singulars.items()}


class EnglishDictionary:
    def __init__(self) -> None:
        self._expected: dict[str, Chances] = {}

    def __contains__(self, word: object) -> bool:
        return word in additions.WORDS or word in self.base or word in _units()

    @cached_property
    def base(self) -> Dictionary:
        import gruut_lang_en

        return Dictionary(gruut_lang_en)

    def expect(self, words: Iterable[str]) -> None:
        """Puts those that it lacks through the network together, in place of the last lot."""
        unknown = [word for word in words if word not in self]
        self._expected = self._letter_to_sound.chances(unknown) if unknown else {}

    def sounds(self, word: str) -> list[Pronunciation]:
        """Likeliest first. A capital letter is its name."""
        if known := self._known(word):
            return known
        if word.endswith("'s"):
            return [v._replace(phones=with_s(v.phones)) for v in self.sounds(word[:-2])]
        prefix, hyphen, stem = word.partition("-")
        if hyphen:
            in_parts = in_sequence([listed(PREFIXES[prefix]), self.sounds(stem)])
            return distinct(in_parts + self._known(prefix + stem))
        chances = self._expected.get(word) or self._letter_to_sound.chances([word])[word]
        return guess(word, chances, self._known) or [
            variant._replace(guessed=True)
            for variant in in_sequence([self._known(c) for c in word.upper() if c.isalpha()])
        ]

    @cached_property
    def _letter_to_sound(self) -> LetterToSound:
        return LetterToSound()

    def _known(self, word: str) -> list[Pronunciation]:
        if word not in self and word not in additions.LETTERS:
            return []
        if added := additions.LETTERS.get(word) or additions.WORDS.get(word):
            return listed(added)
        found = [
            tuple(arpabet.FROM_DICTIONARY[symbol] for symbol in symbols)
            for symbols in self.base.lookup(word)
        ]
        return [Pronunciation(phones) for phones in dict.fromkeys(found or [_units()[word]])]

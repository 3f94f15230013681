"""From English as it is typed to phones."""

import re
from collections.abc import Iterable
from functools import lru_cache

from lessico.errors import LessicoError
from lessico.languages.base import Language, Phones, Pronunciation, distinct, likeliest
from lessico.languages.english import accents, arpabet
from lessico.languages.english.additions import WEAK_FORMS
from lessico.languages.english.dictionary import EnglishDictionary, listed
from lessico.languages.english.numbers import NUMERALS
from lessico.languages.english.wording.scanner import choices_of
from lessico.languages.graph import Choice, in_order
from lessico.languages.ipa import BROAD_CLASSES

# Of a wording, in steps from the entry's likeliest. Beyond it lie only several rare ways at once.
_RAREST = 4


class English(Language):
    code = "en"
    phones = arpabet.PHONES
    numerals = NUMERALS

    def __init__(self) -> None:
        self._dictionary = EnglishDictionary()
        self._in_phrase = lru_cache(maxsize=4096)(self._with_weak_forms)

    def ipa(self, phone: str) -> str:
        return arpabet.TO_IPA.get(phone, phone)

    def broad_classes(self, phone: str) -> tuple[int, int]:
        if own := arpabet.OWN_CLASSES.get(phone.rstrip("01")):
            return BROAD_CLASSES.index(own[0]), BROAD_CLASSES.index(own[1])
        return super().broad_classes(phone)

    def parse(self, written: str) -> Phones:
        return arpabet.parse(written)

    def known_words(self) -> list[str]:
        return self._dictionary.base.plain_words()

    def weak_forms(self, word: str) -> list[Phones]:
        return [variant.phones for variant in listed(WEAK_FORMS.get(word, ""))]

    def in_another_accent(self, phones: Phones) -> Phones:
        return accents.southern(phones)

    def expect(self, texts: Iterable[str]) -> None:
        self._dictionary.expect(re.findall("[a-z]{3,}", " ".join(texts).lower()))

    def say(self, text: str) -> list[list[Pronunciation]]:
        # A sign that is usually silent, such as a hyphen, is no word.
        spoken = [found for found in choices_of(text, self._dictionary) if found[0].words]
        return [self._sounds(found, in_phrase=len(spoken) > 1) for found in spoken]

    def pronounce(self, text: str) -> list[Pronunciation]:
        choices = choices_of(text, self._dictionary)
        wordings = choices[0] if len(choices) == 1 else in_order(*choices)
        if not wordings[0].words:
            raise LessicoError("it has no letters or digits")
        return self._sounds(wordings, in_phrase=sum(bool(c[0].words) for c in choices) > 1)

    def _sounds(self, wordings: Choice, *, in_phrase: bool) -> list[Pronunciation]:
        (words, least, guessed), *others = wordings
        if len(words) == 1 and not (others or guessed or in_phrase):  # most of a long list
            return [v._replace(words=words[0]) for v in self._dictionary.sounds(words[0])]
        kept = tuple(w for w in wordings if w.words and w.rarity <= least + _RAREST)
        return likeliest(kept, self._in_phrase if in_phrase else self._dictionary.sounds)

    def _with_weak_forms(self, word: str) -> list[Pronunciation]:
        return distinct(self._dictionary.sounds(word) + listed(WEAK_FORMS.get(word, "")))

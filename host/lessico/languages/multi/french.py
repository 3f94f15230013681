"""French, from the lexicon of gruut-lang-fr, with elision and liaison. Other words are guessed."""

import re
import unicodedata
from functools import cached_property

from lessico.errors import require
from lessico.languages import french, ipa
from lessico.languages.base import Phones, Pronunciation, distinct
from lessico.languages.gruut import Dictionary, Guesser
from lessico.languages.multi.phones import shared
from lessico.languages.multi.reader import WordByWord

# The lexicon also reads these as initials, or as other words.
_OWN = {
    "un": "œ̃|œ n", "une": "y n", "le": "l ə", "la": "l a", "les": "l e", "de": "d ə", "des": "d e",
    "du": "d y", "et": "e", "six": "s i s|s i", "dix": "d i s|d i", "huit": "ɥ i t|ɥ i",
}  # fmt: skip
_CLOSE_VOWELS = (("i",), ("y",), ("e",))


def _without_accents(word: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", word))


class French(WordByWord):
    def __init__(self) -> None:
        super().__init__("fr")

    def check(self) -> None:
        _ = self._dictionary

    def liaison(self, word: str) -> Phones:
        return french.liaison(word)

    def say(self, text: str) -> list[list[Pronunciation]]:
        spoken = super().say(text)
        spoken = french.linked([variants[0].words for variants in spoken], spoken)
        usual = spoken[-1][0] if spoken else Pronunciation(())
        if usual.phones[-1:] in _CLOSE_VOWELS:  # before a pause, it may end in a hiss: "oui-ch"
            spoken[-1].append(usual._replace(phones=(*usual.phones, "ç"), penalty=1))
        return spoken

    def sounds(self, word: str) -> list[Pronunciation]:
        head, apostrophe, rest = word.partition("'")
        if apostrophe and head in french.ELIDED:
            link = shared(french.ELIDED[head].split())
            others = self.sounds(rest) if rest else [Pronunciation(())]
            return [variant._replace(phones=link + variant.phones) for variant in others]
        listed = self._listed(word.strip("'"))
        variants = [
            Pronunciation(shared(symbols), int(rank > 0), not listed)
            for rank, symbols in enumerate(listed or [self._guesser.guess(word.replace("'", ""))])
        ]
        usual = variants[0]
        if word.endswith("e") and usual.phones and "vowel" not in ipa.traits(usual.phones[-1]):
            # Said with care, or in the south, a last e is not mute.
            variants.append(usual._replace(phones=(*usual.phones, "ə"), penalty=1))
        return distinct(variants)

    def _listed(self, word: str) -> list[list[str]]:
        if word in _OWN:
            return [reading.split() for reading in _OWN[word].split("|")]
        plain = word.replace("œ", "oe").replace("æ", "ae")
        for spelling in (word, plain, re.sub("(?<=..)[sx]$", "", plain)):  # plurals sound alike
            if found := self._dictionary.lookup(spelling):
                return found
        return self._dictionary.lookup(self._by_plain_letters.get(_without_accents(plain), word))

    @cached_property
    def _by_plain_letters(self) -> dict[str, str]:
        """Capitals are often typed without their accents."""
        accented = (word for word in self._dictionary.plain_words() if not word.isascii())
        return {_without_accents(word): word for word in accented}

    @cached_property
    def _dictionary(self) -> Dictionary:
        return Dictionary(require("gruut_lang_fr", "fr", "French"))

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(require("gruut_lang_fr", "fr", "French"), "fr")

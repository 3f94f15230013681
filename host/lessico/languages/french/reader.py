"""French, from the lexicon of gruut-lang-fr, with elision and liaison. Other words are guessed."""

import re
import unicodedata
from functools import cached_property

from lessico.errors import require
from lessico.languages import ipa
from lessico.languages.base import Phones, Pronunciation, distinct
from lessico.languages.french.numbers import NUMERALS
from lessico.languages.gruut import Dictionary, Guesser
from lessico.languages.reader import WordByWord

# The lexicon also reads these as initials, or as other words.
_OWN = {
    "un": "œ̃|œ n", "une": "y n", "le": "l ə", "la": "l a", "les": "l e", "de": "d ə", "des": "d e",
    "du": "d y", "et": "e", "six": "s i s|s i", "dix": "d i s|d i", "huit": "ɥ i t|ɥ i",
}  # fmt: skip
_ELIDED = {
    "c": "s", "d": "d", "j": "ʒ", "l": "l", "m": "m", "n": "n", "s": "s", "t": "t", "qu": "k",
    "jusqu": "ʒ y s k", "lorsqu": "l ɔ ʁ s k", "puisqu": "p ɥ i s k",
}  # fmt: skip
_LIAISON = {"s": "z", "x": "z", "z": "z", "t": "t", "d": "t", "n": "n"}
_CLOSE_VOWELS = (("i",), ("y",), ("e",))


def _without_accents(word: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", word))


class French(WordByWord):
    code, numerals = "fr", NUMERALS
    phones = tuple(
        "a b d e f i j k l m n o p s t u v w y z ø ŋ œ œ̃ ɑ̃ ɔ ɔ̃ ə ɛ ɛ̃ ɡ ɥ ɲ ʁ ʃ ʒ".split()  # noqa: SIM905
    )

    def check(self) -> None:
        _ = self._dictionary

    def known_words(self) -> list[str]:
        return [*self._dictionary.plain_words(), *(word + "'" for word in _ELIDED)]

    def liaison(self, word: str) -> Phones:
        return tuple(_LIAISON.get(word[-1:], "") if word != "et" else "")

    def elision(self, word: str) -> Phones:
        return tuple(_ELIDED.get(word[:-1], "").split()) if word.endswith("'") else ()

    def say(self, text: str) -> list[list[Pronunciation]]:
        spoken = super().say(text)
        for variants, following in zip(spoken, spoken[1:], strict=False):
            variants[:] = self._linked(variants, following[0].phones[:1])
        usual = spoken[-1][0] if spoken else Pronunciation(())
        # Before a pause, a close vowel may end in a hiss: "oui-ch".
        if usual.phones[-1:] in _CLOSE_VOWELS and "ç" in self.phones:
            spoken[-1].append(usual._replace(phones=(*usual.phones, "ç"), penalty=1))
        return spoken

    def _linked(self, variants: list[Pronunciation], following: Phones) -> list[Pronunciation]:
        """Before a vowel, a silent last consonant may be heard."""
        link = self.liaison(variants[0].words)
        if not (link and following and ipa.traits(following[0]) & {"vowel", "glide"}):
            return variants
        linked = [v._replace(phones=v.phones + link) for v in variants if v.phones[-1:] != link]
        return distinct(variants + linked)

    def sounds(self, word: str) -> list[Pronunciation]:
        head, apostrophe, rest = word.partition("'")
        if apostrophe and head in _ELIDED:
            link = tuple(_ELIDED[head].split())
            others = self.sounds(rest) if rest else [Pronunciation(())]
            return [variant._replace(phones=link + variant.phones) for variant in others]
        listed = self._listed(word.strip("'"))
        variants = [
            Pronunciation(tuple(symbols), int(rank > 0), not listed)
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

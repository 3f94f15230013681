"""French, from the lexicon of gruut-lang-fr, with elision and liaison."""

import re
from functools import cached_property

from lessico.errors import LessicoError, require
from lessico.languages import ipa
from lessico.languages.base import Language, Phones, Pronunciation, distinct
from lessico.languages.gruut import Dictionary
from lessico.languages.words import words_of

# fmt: off
ELIDED = {
    "c": "s", "d": "d", "j": "ʒ", "l": "l", "m": "m", "n": "n", "s": "s", "t": "t", "qu": "k",
    "jusqu": "ʒ y s k", "lorsqu": "l ɔ ʁ s k", "puisqu": "p ɥ i s k",
}
# fmt: on
_LIAISON = {"s": "z", "x": "z", "z": "z", "t": "t", "d": "t", "n": "n"}


def liaison(word: str) -> Phones:
    return tuple(_LIAISON.get(word[-1:], "") if word != "et" else "")


def linked(words: list[str], spoken: list[list[Pronunciation]]) -> list[list[Pronunciation]]:
    """Before a vowel, a silent last consonant may be heard."""
    for word, variants, following in zip(words, spoken, spoken[1:], strict=False):
        link, first = liaison(word), following[0].phones[:1]
        if link and first and ipa.traits(first[0]) & {"vowel", "glide"}:
            variants += [
                v._replace(phones=v.phones + link) for v in variants if v.phones[-1:] != link
            ]
    return [distinct(variants) for variants in spoken]


class French(Language):
    code = "fr"
    phones = tuple(
        "a b d e f i j k l m n o p s t u v w y z ø ŋ œ œ̃ ɑ̃ ɔ ɔ̃ ə ɛ ɛ̃ ɡ ɥ ɲ ʁ ʃ ʒ".split()  # noqa: SIM905
    )

    def check(self) -> None:
        _ = self._dictionary

    def known_words(self) -> list[str]:
        return [*self._dictionary.plain_words(), *(word + "'" for word in ELIDED)]

    def liaison(self, word: str) -> Phones:
        return liaison(word)

    def elision(self, word: str) -> Phones:
        return tuple(ELIDED.get(word[:-1], "").split()) if word.endswith("'") else ()

    def say(self, text: str) -> list[list[Pronunciation]]:
        words = words_of(text, "fr")
        return linked(words, [self._word(word.strip("'")) for word in words])

    @cached_property
    def _dictionary(self) -> Dictionary:
        return Dictionary(require("gruut_lang_fr", "fr", "French"))

    def _word(self, word: str) -> list[Pronunciation]:
        plain = word.replace("œ", "oe").replace("æ", "ae")
        for spelling in (word, plain, re.sub("(?<=..)[sx]$", "", plain)):  # plurals sound alike
            found = [
                tuple(p) for p in self._dictionary.lookup(spelling) if set(p) <= set(self.phones)
            ]
            if found:
                return [Pronunciation(phones) for phones in found]
        head, _, rest = word.partition("'")
        if rest and head in ELIDED:
            return [v._replace(phones=(*ELIDED[head].split(), *v.phones)) for v in self._word(rest)]
        raise LessicoError(f"{word!r} is not in the French lexicon; give its pronunciation")

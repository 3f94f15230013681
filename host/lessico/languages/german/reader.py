"""German, from the lexicon of gruut-lang-de. Other words are compounds of its words, or guessed."""

import re
from functools import cached_property

from lessico.errors import require
from lessico.languages import ipa
from lessico.languages.base import Phones, Pronunciation, distinct
from lessico.languages.german.numbers import NUMERALS
from lessico.languages.gruut import Dictionary, Guesser
from lessico.languages.reader import WordByWord

_FOLDER = "espeak"  # the package's other lexicon reads most diphthongs as two vowels
_SHORTEST_PART, _LONGEST_WORD = 4, 80

# From the lexicon's symbols, with spaces between and without stress.
_RESPELLINGS = (
    ("a ɪ", "aɪ"),
    ("a ʊ", "aʊ"),
    ("ɔ [øʏ]", "ɔɪ"),
    ("t s", "ts"),
    ("t ʃ", "tʃ"),
    ("ɑ(?= |$)", "a"),
    ("ɛː", "ɛ"),
    ("[rɾ]", "ʁ"),
)
_UMLAUTS = (("ae", "ä"), ("oe", "ö"), ("ue", "ü"))
_OWN = {"ok": "o k eɪ", "timer": "t aɪ m ɐ", "wlan": "v e l aː n", "playlist": "p l eɪ l ɪ s t"}


class German(WordByWord):
    code, numerals = "de", NUMERALS

    def check(self) -> None:
        _ = self._dictionary

    def sounds(self, word: str) -> list[Pronunciation]:
        word = word.replace("'", "")
        symbols = self._listed(word) or self._compound(word)
        written = " ".join(s.strip("ˈˌ") for s in symbols or self._guesser.guess(word))
        for pattern, sound in _RESPELLINGS:
            written = re.sub(pattern, sound, written)
        phones = ipa.aspirated(tuple(written.split()))
        usual = _with_r_as_a_vowel(phones)
        variants = [(usual, 0), (phones, 1)]
        if usual[-2:] == ("ə", "n"):  # "leben" is mostly "lebn"
            variants.append(((*usual[:-2], "n"), 0))
        return distinct(Pronunciation(own, penalty, not symbols) for own, penalty in variants)

    def _listed(self, word: str) -> list[str]:
        """Also as it is typed on a keyboard with no umlauts or ß."""
        with_umlauts = word
        for typed, letter in _UMLAUTS:
            with_umlauts = with_umlauts.replace(typed, letter)
        for spelling in (word, with_umlauts, with_umlauts.replace("ss", "ß")):
            if found := _OWN.get(spelling, "").split() or self._dictionary.first(spelling):
                return found
        return []

    def _compound(self, word: str) -> list[str]:
        """Of as few listed words as may be."""
        best: dict[int, list[list[str]]] = {0: []}
        for end in range(_SHORTEST_PART, min(len(word), _LONGEST_WORD) + 1):
            ways = [
                [*parts, last]
                for start, parts in best.items()
                if end - start >= _SHORTEST_PART and (last := self._listed(word[start:end]))
            ]
            if ways:
                best[end] = min(ways, key=len)
        return [symbol for part in best.get(len(word), []) for symbol in part]

    @cached_property
    def _dictionary(self) -> Dictionary:
        return Dictionary(require("gruut_lang_de", "de", "German"), _FOLDER)

    @cached_property
    def _guesser(self) -> Guesser:
        return Guesser(require("gruut_lang_de", "de", "German"), "de", _FOLDER)


def _with_r_as_a_vowel(phones: Phones) -> Phones:
    """Where no vowel follows it."""
    return tuple(
        "ɐ" if phone == "ʁ" and "vowel" not in ipa.traits(after) else phone
        for phone, after in zip(phones, (*phones[1:], ipa.SILENCE), strict=False)
    )

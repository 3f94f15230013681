"""From English as it is typed to phones."""

import re
import unicodedata
from functools import cached_property

from lessico.errors import LessicoError
from lessico.languages.base import Language, Phones, Pronunciation, distinct, in_sequence
from lessico.languages.english import arpabet, numbers
from lessico.languages.english.letter_to_sound import LetterToSound
from lessico.languages.gruut import Dictionary
from lessico.languages.ipa import BROAD_CLASSES

# fmt: off
_LETTER_NAMES = dict(zip("abcdefghijklmnopqrstuvwxyz", (
    "EY1", "B IY1", "S IY1", "D IY1", "IY1", "EH1 F", "JH IY1", "EY1 CH", "AY1", "JH EY1", "K EY1",
    "EH1 L", "EH1 M", "EH1 N", "OW1", "P IY1", "K Y UW1", "AA1 R", "EH1 S", "T IY1", "Y UW1",
    "V IY1", "D AH1 B AH0 L Y UW0", "EH1 K S", "W AY1", "Z IY1|Z EH1 D",
), strict=True))
# Short words lose their stress inside a phrase.
_WEAK_FORMS = {
    "am": "AH0 M", "an": "AH0 N", "and": "AH0 N|AH0 N D|AE1 N D", "are": "ER0", "as": "AH0 Z",
    "at": "AH0 T", "been": "B IH0 N|B IY1 N", "but": "B AH0 T", "can": "K AH0 N",
    "could": "K AH0 D", "for": "F ER0", "from": "F ER0 M", "had": "HH AH0 D|AH0 D",
    "has": "HH AH0 Z", "have": "HH AH0 V|AH0 V", "he": "HH IY0|IY0", "her": "HH ER0|ER0",
    "him": "IH0 M", "his": "HH IH0 Z|IH0 Z", "in": "IH0 N|IH1 N", "is": "IH0 Z",
    "it": "IH0 T", "of": "AH0 V", "or": "ER0", "our": "AA1 R", "than": "DH AH0 N",
    "that": "DH AH0 T", "the": "DH IY0", "them": "DH AH0 M", "to": "T AH0|T UW0",
    "into": "IH1 N T AH0", "was": "W AH0 Z", "were": "W ER0", "will": "W AH0 L",
    "with": "W IH0 DH|W IH0 TH", "you": "Y UW0|Y AH0", "your": "Y ER0",
}
# Where the dictionary lacks the usual reading, or one of two usual ones.
_CORRECTIONS = {
    "hifi": "HH AY1 F AY1", "tv": "T IY1 _ V IY1", "on": "AA1 N|AO1 N",
    "zero": "Z IH1 R OW0|Z IY1 R OW0",
}
_SYMBOLS = {
    "&": ["and"], "+": ["plus"], "%": ["percent"], "@": ["at"], "=": ["equals"],
    "°": ["degrees"], "#": ["number", "hash", "sharp"], "*": ["star"],
}
_CURRENCIES = {"$": "dollar", "€": "euro", "£": "pound"}
_TO_ASCII = str.maketrans({
    "’": "'", "‘": "'", "ʼ": "'", "`": "'", "´": "'", "−": "-", "ß": "ss", "æ": "ae", "Æ": "Ae",
    "œ": "oe", "Œ": "Oe", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "đ": "d", "ð": "th", "þ": "th",
    "Þ": "Th", "ı": "i", "½": " one half ", "¼": " one quarter ", "¾": " three quarters ",
})
# fmt: on

_TOKEN = re.compile(
    rf"""(?P<initials>(?<![A-Za-z])(?:[A-Za-z]\.){{2,}})
       | (?P<sign>(?<!\S)-(?=\d))? (?P<currency>[$€£])? (?P<number>{numbers.NUMBER})
         (?P<plural>'?s\b)?
       | (?P<word>'?[A-Za-z]+(?:'[A-Za-z]+)*'?)
       | (?P<other>\S)""",
    re.VERBOSE | re.ASCII,
)
_JOINED = re.compile(r"\b(wi|hi)-(fi)\b", re.IGNORECASE)
_CAMEL_PART = re.compile(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z']+|[A-Z]")
_SAYABLE_START = re.compile(
    r"(s?[ptkc]h?[rlw]?|[bdfgvw]h?[rlw]?|s[chlmnqw]|[gkp]n|ps|ts|mc\w\w?|[^aeiouy][jh]?)?[aeiouy]"
)
_LONGEST_INITIALS = 5


def _listed(variants: str) -> list[Pronunciation]:
    return [Pronunciation(tuple(phones.split())) for phones in variants.split("|") if phones]


def _with_s(stems: list[Pronunciation]) -> list[Pronunciation]:
    """Plurals and possessives."""

    def ending(last: str) -> Phones:
        if last in ("S", "Z", "SH", "ZH", "CH", "JH"):
            return ("IH0", "Z")
        return ("S",) if last in ("P", "T", "K", "F", "TH") else ("Z",)

    return [stem._replace(phones=stem.phones + ending(stem.phones[-1])) for stem in stems]


def _spelt(letters: str) -> list[Pronunciation]:
    return in_sequence([_listed(_LETTER_NAMES[c]) for c in letters.lower() if c.isalpha()])


def _plain(text: str) -> str:
    if text.isascii():
        return text
    decomposed = unicodedata.normalize("NFKD", text.translate(_TO_ASCII))
    return "".join(c for c in decomposed if not unicodedata.combining(c))


class English(Language):
    code = "en"
    phones = arpabet.PHONES

    def ipa(self, phone: str) -> str:
        return arpabet.TO_IPA.get(phone, phone)

    def broad_classes(self, phone: str) -> tuple[int, int]:
        if own := arpabet.OWN_CLASSES.get(phone.rstrip("01")):
            return BROAD_CLASSES.index(own[0]), BROAD_CLASSES.index(own[1])
        return super().broad_classes(phone)

    def parse(self, written: str) -> Phones:
        return arpabet.parse(written)

    def known_words(self) -> list[str]:
        return self._dictionary.plain_words()

    def weak_forms(self, word: str) -> list[Phones]:
        return [variant.phones for variant in _listed(_WEAK_FORMS.get(word, ""))]

    def say(self, text: str) -> list[list[Pronunciation]]:
        tokens = list(_TOKEN.finditer(_JOINED.sub(r"\1\2", _plain(text))))
        in_phrase = sum(token["other"] is None for token in tokens) > 1
        return [variants for token in tokens if (variants := self._token(token, in_phrase))]

    @cached_property
    def _dictionary(self) -> Dictionary:
        import gruut_lang_en

        return Dictionary(gruut_lang_en)

    @cached_property
    def _letter_to_sound(self) -> LetterToSound:
        return LetterToSound()

    def _token(self, token: re.Match[str], in_phrase: bool) -> list[Pronunciation]:
        if word := token["word"]:
            weak = _WEAK_FORMS.get(word.lower(), "") if in_phrase else ""
            return distinct(self._word(word) + _listed(weak))
        if token["initials"]:
            return _spelt(token["initials"])
        if number := token["number"]:
            before = "minus " if token["sign"] else ""
            unit = _CURRENCIES.get(token["currency"], "")
            after = unit + "s" if unit and number != "1" else unit
            found = self._any_of([f"{before}{r} {after}" for r in numbers.readings(number)])
            return _with_s(found) if token["plural"] else found
        symbol = token["other"]
        if symbol in _SYMBOLS:
            return self._any_of(_SYMBOLS[symbol])
        if symbol in _CURRENCIES:
            return self._any_of([_CURRENCIES[symbol] + "s", _CURRENCIES[symbol]])
        if unicodedata.category(symbol).startswith("P"):
            return []
        raise LessicoError(f"English has no sound for {symbol!r}")

    def _any_of(self, readings: list[str]) -> list[Pronunciation]:
        """Takes from each reading in turn, so that the cap leaves each its likeliest variants."""
        phrases = [in_sequence([self._word(w) for w in reading.split()]) for reading in readings]
        ranked = sorted(
            (pair for found in phrases for pair in enumerate(found)), key=lambda p: p[0]
        )
        return distinct(variant for _, variant in ranked)

    def _known(self, word: str) -> list[Pronunciation]:
        if word in _CORRECTIONS:
            return _listed(_CORRECTIONS[word])
        return [
            Pronunciation(tuple(arpabet.FROM_DICTIONARY[symbol] for symbol in symbols))
            for symbols in self._dictionary.lookup(word)
        ]

    def _word(self, typed: str) -> list[Pronunciation]:
        known = self._known(typed.lower())
        typed = typed.strip("'")
        word = typed.lower()
        known = known or self._known(word)
        if len(word) == 1:
            return _spelt(word) + (known if word == "a" else [])
        if (plural := re.fullmatch(r"([A-Z]{2,})'?s", typed)) or (
            not known and (plural := re.fullmatch(r"(.+)'[sS]", typed))
        ):
            return _with_s(self._word(plural[1]))
        if known:
            # "LED" and "US" may be initials; "STOP" and "DON'T" are only capitals.
            maybe_initials = typed.isupper() and word.isalpha() and len(word) <= 3
            return known + _spelt(word) if maybe_initials else known
        if len(parts := _CAMEL_PART.findall(typed)) > 1 and "'" not in typed:
            return in_sequence([self._word(part) for part in parts])
        if not re.search("[aeiouy]", word):
            return _spelt(word)
        guesses = self._letter_to_sound.guess(word)
        doubtful = typed.isupper() or len(word) <= 3 or not _SAYABLE_START.match(word)
        if not guesses or (doubtful and len(word) <= _LONGEST_INITIALS):
            return _spelt(word) + guesses
        return guesses

"""The phones that all languages share, and the way to them from any symbol of the IPA."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from lessico.errors import LessicoError
from lessico.languages import ipa
from lessico.languages.base import PAUSE, Phones
from lessico.languages.multi import NAME
from lessico.languages.reader import PhoneSet

# fmt: off
# Each with the English phone that stands in for it, until training has heard the real one.
STAND_INS = {
    "i": "IY1", "ɪ": "IH1", "y": "UW1", "ʏ": "UH1", "ɨ": "IH0", "e": "EY1", "ø": "UH1", "œ": "AH1",
    "ɛ": "EH1", "æ": "AE1", "a": "AA1", "aː": "AA1", "ɑ": "AA1", "ə": "AH0", "ɐ": "AH1",
    "ɚ": "ER0", "u": "UW1", "ʊ": "UH1", "o": "OW1", "ɔ": "AO1", "ɑ̃": "AO1", "ɛ̃": "AE1",
    "ɔ̃": "OW1", "eɪ": "EY1", "aɪ": "AY1", "aʊ": "AW1", "oʊ": "OW1", "ɔɪ": "OY1",
    "p": "P", "t": "T", "k": "K", "pʰ": "P", "tʰ": "T", "kʰ": "K", "b": "B", "d": "D", "ɡ": "G",
    "f": "F", "v": "V", "β": "V", "θ": "TH", "ð": "DH", "s": "S", "z": "Z", "ʃ": "SH", "ʒ": "ZH",
    "ç": "SH", "x": "HH", "ɣ": "G", "h": "HH", "m": "M", "n": "N", "ɲ": "N", "ŋ": "NG", "l": "L",
    "ɫ": "L", "ʎ": "Y", "ɹ": "R", "r": "D", "ʁ": "HH", "j": "Y", "w": "W", "t͡ʃ": "CH",
    "d͡ʒ": "JH", "t͡s": "S",
}
# Too rare in the training speech to have phones of their own, or only spelt another way.
_ALIKE = {
    "ʌ": "ɐ", "ɜ": "ɐ", "ɒ": "ɔ", "ɵ": "ʏ", "ʉ": "y", "ɯ": "ɨ", "ɤ": "ɨ", "ᵻ": "ɪ", "ɝ": "ɚ",
    "ɑː": "aː", "œ̃": "ɛ̃", "ẽ": "ɛ̃", "ɐ̃": "ɑ̃", "ã": "ɑ̃", "õ": "ɔ̃", "əʊ": "oʊ", "ʌʊ": "aʊ",
    "ɔø": "ɔɪ", "ɔʏ": "ɔɪ", "g": "ɡ", "ɾ": "r", "ɽ": "r", "ʀ": "ʁ", "χ": "x", "ʋ": "v", "ɥ": "y",
    "ʝ": "j", "ɕ": "ʃ", "ʂ": "ʃ", "ʑ": "ʒ", "ʐ": "ʒ", "ɦ": "h", "ɭ": "l", "c": "k j", "ɟ": "ɡ j",
    "q": "k", "ʔ": "", "tʃ": "t͡ʃ", "tɕ": "t͡ʃ", "ʧ": "t͡ʃ", "dʒ": "d͡ʒ", "dʑ": "d͡ʒ",
    "ʤ": "d͡ʒ", "ts": "t͡s", "ʦ": "t͡s", "ʣ": "d z",
}
# fmt: on
PHONES: Phones = tuple(sorted(STAND_INS))

_TIES = str.maketrans("", "", "\u0361\u035c")
_KNOWN = {
    unicodedata.normalize("NFD", symbol).translate(_TIES): tuple(sounds.split())
    for symbol, sounds in ({phone: phone for phone in PHONES} | _ALIKE).items()
}
_PIECE = re.compile("|".join([*sorted(_KNOWN, key=len, reverse=True), "."]))


def shared(symbols: Iterable[str]) -> Phones:
    return tuple(phone for symbol in symbols for phone in _phones_of(symbol))


@cache
def _phones_of(symbol: str) -> Phones:
    if symbol == PAUSE:
        return (PAUSE,)
    phones: list[str] = []
    for piece in _PIECE.findall(unicodedata.normalize("NFD", symbol).translate(_TIES)):
        if piece in _KNOWN:
            phones += _KNOWN[piece]
        elif ipa.is_phone(piece):
            phones.append(min(PHONES, key=lambda p: (_distance(p, piece), len(p))))
        elif piece == ipa.LONG and phones and "vowel" not in ipa.traits(phones[-1]):
            phones.append(phones[-1])  # a double consonant lasts twice as long
    return tuple(phones)


def _distance(phone: str, other: str) -> int:
    return len(ipa.traits(phone) ^ ipa.traits(other))


def _parsed(symbols: Phones) -> Phones:
    if strange := [s for s in symbols if s != PAUSE and not ipa.is_phone(s)]:
        raise LessicoError(
            f"{strange[0]!r} is not a phone in IPA; write phones as `lessico pronounce` does, "
            "or ordinary spelling after `say it as:`"
        )
    return shared(symbols)


SHARED = PhoneSet(NAME, PHONES, shared, _parsed)

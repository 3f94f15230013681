"""The English phone set: ARPAbet, with each vowel stressed (1) or not (0)."""

import re

from lessico.errors import LessicoError
from lessico.languages.base import PAUSE, Phones
from lessico.languages.ipa import STRESS

# fmt: off
_VOWELS = {
    "AA": "ɑ", "AE": "æ", "AH": "ʌ", "AO": "ɔ", "AW": "aʊ", "AY": "aɪ", "EH": "ɛ", "ER": "ɚ",
    "EY": "eɪ", "IH": "ɪ", "IY": "i", "OW": "oʊ", "OY": "ɔɪ", "UH": "ʊ", "UW": "u",
}
_CONSONANTS = {
    "B": "b", "CH": "t͡ʃ", "D": "d", "DH": "ð", "F": "f", "G": "ɡ", "HH": "h", "JH": "d͡ʒ",
    "K": "k", "L": "l", "M": "m", "N": "n", "NG": "ŋ", "P": "p", "R": "ɹ", "S": "s", "SH": "ʃ",
    "T": "t", "TH": "θ", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "ʒ",
}
_OTHER_IPA = {
    "ə": "AH", "ɝ": "ER", "ɜɹ": "ER", "ɜr": "ER", "ɜ": "ER", "ɒ": "AA", "a": "AE", "e": "EH",
    "o": "OW", "əʊ": "OW", "ɐ": "AH", "r": "R", "g": "G", "tʃ": "CH", "dʒ": "JH", "ɾ": "T",
}
# Where a phone's sound is not in the class that its symbol suggests: r and the dark l are as good
# as vowels, the vowel of "cat" glides, and the voiceless stops end in a puff of air.
OWN_CLASSES = {
    "R": ("cv", "cv"), "L": ("bv", "bv"), "AE": ("fv", "cv"),
    "P": ("pl", "fr"), "T": ("pl", "fr"), "K": ("pl", "fr"),
}
# fmt: on

TO_IPA = (
    {name + "1": STRESS + ipa for name, ipa in _VOWELS.items()}
    | {name + "0": ipa for name, ipa in _VOWELS.items()}
    | {"AH0": "ə"}
    | _CONSONANTS
)
PHONES: Phones = tuple(sorted(TO_IPA))

# The dictionary's symbols. Secondary stress counts as stress.
FROM_DICTIONARY = (
    {ipa: name for name, ipa in TO_IPA.items()}
    | {"ˌ" + ipa: name + "1" for name, ipa in _VOWELS.items()}
    | {"ʌ": "AH0"}
)

_FROM_IPA = {ipa: name for name, ipa in (_VOWELS | _CONSONANTS).items()} | _OTHER_IPA
_IPA_SYMBOL = re.compile("|".join(sorted(_FROM_IPA, key=len, reverse=True)) + r"|[^\sː.]")
_OFTEN_WEAK = {"AH", "IH", "ER", "IY"}


def is_vowel(phone: str) -> bool:
    return phone[-1] in "01"


def without_stress(phones: Phones) -> Phones:
    return tuple(phone.rstrip("01") for phone in phones)


def parse(written: str) -> Phones:
    """ARPAbet with spaces, or IPA (between slashes if it is all ASCII). Stress is optional."""
    as_ipa = written.startswith(("/", "[")) or not written.isascii()
    names = _from_ipa(written.strip("/[]")) if as_ipa else written.upper().split()
    marked = any(name[-1] in "12" for name in names)
    phones: list[str] = []
    for name in names:
        if name in _VOWELS:
            after_first = any(map(is_vowel, phones))
            weak = marked or (after_first and name in _OFTEN_WEAK)
            name += "0" if weak else "1"
        phone = name[:-1] + "1" if name.endswith("2") else name
        if phone not in TO_IPA and phone != PAUSE:
            raise LessicoError(
                f"{name!r} is not an English phone; write phones as `lessico pronounce` does, or "
                "ordinary spelling after `say it as:`"
            )
        phones.append(phone)
    return tuple(phones)


def _from_ipa(written: str) -> list[str]:
    names, stress = [], ""
    for symbol in _IPA_SYMBOL.findall(written):
        if symbol in "ˈˌ'":
            stress = "1"
        elif (name := _FROM_IPA.get(symbol, symbol)) in _VOWELS:
            names.append(name + ("0" if symbol == "ə" else stress))
            stress = ""
        else:
            names.append(name)
    return names

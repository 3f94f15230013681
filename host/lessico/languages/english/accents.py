"""The dictionary is American. This is what southern England and Australia do to its readings."""

from lessico.languages.base import PAUSE, Phones
from lessico.languages.english.arpabet import is_vowel

_WEAK_VOWEL, _BROAD_A = "AH0", "AA1"
_GLIDE_INTO_R = ("IH", "IY", "UH", "UW", "AY", "AW")  # "near", "cure", "fire", "hour"
_BROAD_AT_A_SYLLABLES_END = ("F", "S", "TH")  # "half", "glass", "bath"
_BROAD_AFTER_N = ("S", "T", "CH")  # "dance", "plant", "branch"


def southern(phones: Phones) -> Phones:
    """With no r but before a vowel, and with the broad a of "bath"."""
    return tuple(own for place in range(len(phones)) for own in _changed(phones, place))


def _changed(phones: Phones, place: int) -> Phones:
    before, phone, after, then = (PAUSE, *phones, PAUSE, PAUSE)[place : place + 4]
    links = is_vowel(then if after == PAUSE else after)  # as in "far away"
    if phone == "R" and is_vowel(before) and not links:
        return (_WEAK_VOWEL,) if before.startswith(_GLIDE_INTO_R) else ()
    if phone == "ER0" and not links:
        return (_WEAK_VOWEL,)
    if phone == "AE1" and _makes_a_broad(after, then):
        return (_BROAD_A,)
    return (phone,)


def _makes_a_broad(after: str, then: str) -> bool:
    if after == "N":
        return then in _BROAD_AFTER_N
    return after in _BROAD_AT_A_SYLLABLES_END and not is_vowel(then)

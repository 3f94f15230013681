"""Italian, by context-sensitive rules.

Where spelling does not settle a sound, or regions differ, a word gets each reading: voiced and
unvoiced s and z, and i or u as a glide (diphthong) or as a vowel (hiatus).
"""

import itertools
import re
import unicodedata

from lessico.errors import LessicoError
from lessico.languages.base import MAX_PRONUNCIATIONS, Language, Pronunciation, distinct
from lessico.languages.words import words_of

_V, _FRONT = "[aeiouàèéìòóù]", "[eièéì]"

# Letters, with their context as look-arounds, and their sounds. The first rule that fits is taken.
# Readings are divided by |. A double consonant is its sound twice, and so lasts twice as long.
_RULES = (
    (f"sci(?={_V})|sc(?={_FRONT})|sh", "ʃ"),
    (f"cci(?={_V})|cc(?={_FRONT})", "t t͡ʃ"),
    (f"ggi(?={_V})|gg(?={_FRONT})", "d d͡ʒ"),
    ("(?<=[lm][oa])gi(?=[ae]$)", "d͡ʒ|d͡ʒ i"),
    (f"ci(?={_V})", "t͡ʃ"),
    (f"gi(?={_V})", "d͡ʒ"),
    (f"c(?={_FRONT})", "t͡ʃ"),
    (f"g(?={_FRONT})", "d͡ʒ"),
    (f"gli(?={_V})", "ʎ"),
    ("gl(?=i$)", "ʎ"),
    ("gl(?=i)", "ʎ|ɡ l"),
    ("gn", "ɲ"),
    ("qu", "k w"),
    (f"gu(?={_V})", "ɡ w"),
    ("ck|[ckq]", "k"),
    ("g", "ɡ"),
    ("ph", "f"),
    ("h", ""),
    ("x", "k s"),
    (f"(?<={_V})s(?={_V})", "z|s"),
    ("s(?=[bdglmnrv])", "z"),
    ("zz", "t t͡s|d d͡z"),
    (f"z(?=i{_V})", "t͡s"),
    ("z", "t͡s|d͡z"),
    (f"[iy](?={_V})", "j|i"),
    (f"u(?={_V})", "w|u"),
    ("w", "v|w"),
    ("j", "j|d͡ʒ"),
    ("[aà]", "a"),
    ("[eèé]", "e"),
    ("[iìy]", "i"),
    ("[oòó]", "o"),
    ("[uù]", "u"),
    *((letter, letter) for letter in "bdflmnprstv"),
)
_ANY_RULE = re.compile("|".join(f"({pattern})" for pattern, _ in _RULES) + "|(.)")
_LETTER_NAMES = {
    "b": "bi", "c": "ci", "d": "di", "f": "effe", "g": "gi", "h": "acca", "j": "jei", "k": "cappa",
    "l": "elle", "m": "emme", "n": "enne", "p": "pi", "q": "cu", "r": "erre", "s": "esse",
    "t": "ti", "v": "vu", "w": "doppiavu", "x": "ics", "z": "zeta",
}  # fmt: skip


class Italian(Language):
    code = "it"
    phones = tuple(sorted({p for _, sounds in _RULES for p in sounds.replace("|", " ").split()}))

    def say(self, text: str) -> list[list[Pronunciation]]:
        return [_readings(word.replace("'", "")) for word in words_of(text, "it")]


def _readings(word: str) -> list[Pronunciation]:
    word = "".join(c if re.match(_V, c) else unicodedata.normalize("NFD", c)[0] for c in word)
    if set(word) <= set(_LETTER_NAMES):  # initials
        word = "".join(_LETTER_NAMES[letter] for letter in word)
    choices = []
    for match in _ANY_RULE.finditer(word):
        if match.lastindex is None or match.lastindex > len(_RULES):
            raise LessicoError(f"Italian has no sound for {match[0]!r}")
        choices.append(_RULES[match.lastindex - 1][1].split("|"))
    readings = itertools.islice(itertools.product(*choices), MAX_PRONUNCIATIONS)
    return distinct(Pronunciation(tuple(" ".join(reading).split())) for reading in readings)

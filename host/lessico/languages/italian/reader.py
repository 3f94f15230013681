"""Italian, by context-sensitive rules.

Where spelling does not settle a sound, or regions differ, a word gets each reading: voiced and
unvoiced s and z, and i or u as a glide (diphthong) or as a vowel (hiatus).
"""

import re

from lessico.languages.base import Pronunciation
from lessico.languages.italian.numbers import NUMERALS
from lessico.languages.reader import WordByWord
from lessico.languages.rules import Rules

_V, _FRONT = "[aeiouàèéìòóù]", "[eièéì]"

# A double consonant is its sound twice, and so lasts twice as long.
_RULES = Rules(
    "Italian",
    "àèéìòóù",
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
# Borrowed words of the home, which the rules would read letter by letter.
_RESPELT = {
    "timer": "taimer", "computer": "compiuter", "ok": "ochei", "okay": "ochei", "play": "plei",
    "playlist": "pleilist", "wifi": "uaifai", "mouse": "maus", "garage": "garasc", "tv": "tivu",
    "bluetooth": "blutut", "email": "imeil", "mail": "meil", "home": "om", "player": "pleier",
}  # fmt: skip


class Italian(WordByWord):
    code, phones, numerals = "it", tuple(sorted(_RULES.phones)), NUMERALS
    letter_names = (
        "a bi ci di e effe gi acca i jei cappa elle emme enne o pi cu erre esse ti u vu doppiavu "
        "ics ipsilon zeta"
    )

    def sounds(self, word: str) -> list[Pronunciation]:
        plain = _RULES.plain(_RESPELT.get(word, word))
        if re.fullmatch("[b-df-hj-np-tv-xz]+", plain):  # with no vowel, it is initials
            plain = "".join(self.letter_names.split()[ord(letter) - ord("a")] for letter in plain)
        return _RULES.read(plain.replace("'", ""))

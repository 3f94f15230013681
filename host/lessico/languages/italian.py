"""Italian, by context-sensitive rules.

Where spelling does not settle a sound, or regions differ, a word gets each reading: voiced and
unvoiced s and z, and i or u as a glide (diphthong) or as a vowel (hiatus).
"""

from lessico.languages.base import Language, Pronunciation
from lessico.languages.rules import Rules
from lessico.languages.words import words_of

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
_LETTER_NAMES = {
    "b": "bi", "c": "ci", "d": "di", "f": "effe", "g": "gi", "h": "acca", "j": "jei", "k": "cappa",
    "l": "elle", "m": "emme", "n": "enne", "p": "pi", "q": "cu", "r": "erre", "s": "esse",
    "t": "ti", "v": "vu", "w": "doppiavu", "x": "ics", "z": "zeta",
}  # fmt: skip


class Italian(Language):
    code = "it"
    phones = tuple(sorted(_RULES.phones))

    def say(self, text: str) -> list[list[Pronunciation]]:
        return [readings(word.replace("'", "")) for word in words_of(text, "it")]


def readings(word: str, *, may_be_initials: bool = True) -> list[Pronunciation]:
    word = _RULES.plain(word)
    if may_be_initials and set(word) <= set(_LETTER_NAMES):
        word = "".join(_LETTER_NAMES[letter] for letter in word)
    return _RULES.read(word)

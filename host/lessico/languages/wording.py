"""Numbers and signs in words, for the languages that are read word by word."""

import re
import unicodedata

from lessico.errors import LessicoError
from lessico.languages.graph import Choice, in_order, one_of, rarer
from lessico.languages.numerals import Numerals, read
from lessico.languages.words import APOSTROPHES, MINUS

_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[.\u00a0\u202f]\d{3})+(?!\d)")
_TOKEN = (
    r"(?P<ordinal>(?<![.,:])[1-9][0-9]{{0,2}})(?P<mark>(?i:{marks}))(?!\w| ?[CcFf]\b)"
    r"|(?P<digits>[0-9]+)|(?P<point>(?<![^\W\d])[.,](?=[0-9]))"
    r"|(?P<sign>° ?[Cc]\b|(?<=\d)[/:](?=\d)|[−+=&½%°€$])"
    r"|(?P<word>[^\W\d_½]+(?:'[^\W\d_½]*)*)|\S"
)
_LONGEST_NUMBER, _LONGEST_INITIALS = 12, 4


def choices_of(text: str, numerals: Numerals, letter_names: list[str]) -> list[Choice]:
    """The ways to put each word, number and sign. Words come out in lower case."""
    text = unicodedata.normalize("NFC", text.translate(APOSTROPHES))
    text = _THOUSANDS.sub(lambda number: re.sub(r"\D", "", number[0]), MINUS.sub("−", text))
    marks = "|".join(map(re.escape, sorted(numerals.ordinal_marks, key=len, reverse=True)))
    choices: list[Choice] = []
    before = None
    for token in re.finditer(_TOKEN.format(marks=marks), text):
        if token["ordinal"]:
            choices.append(_ordinal(token, numerals))
        elif token["digits"] == "5" and before == "point" and numerals.and_a_half:
            point = choices.pop()
            half = rarer(numerals.and_a_half) if text[: token.start() - 1][-1:].isdigit() else ()
            choices.append(one_of(in_order(point, numerals.digit("5")), half))
        elif token["digits"]:
            choices.append(_number(token[0], numerals, is_decimals=before == "point"))
        elif token["point"]:
            whole = "" if before == "digits" else one_of(numerals.cardinal(0), "")
            choices.append(in_order(whole, numerals.signs[","]))
        elif token["sign"]:
            choices.append(one_of(numerals.signs[token[0].lower().replace(" ", "")]))
        elif token["word"]:
            unit = numerals.unit(token[0]) if before == "digits" else ()
            choices.append(one_of(unit, _word(token[0], letter_names)))
        elif unicodedata.category(token[0])[0] != "P" or token[0] in "@#":
            raise LessicoError(f"there is no sound for {token[0]!r}; write it as a word")
        before = token.lastgroup
    return choices


def _word(word: str, letter_names: list[str]) -> Choice:
    """Capitals may be initials, or only someone's way of typing a list."""
    lower = word.lower()
    if not (lower.isascii() and lower.isalpha() and len(lower) <= _LONGEST_INITIALS):
        return one_of(lower)
    spelt = " ".join(letter_names[ord(letter) - ord("a")] for letter in lower)
    if not re.search("[aeiouy]", lower):
        return one_of(spelt)
    return one_of(lower, rarer(spelt)) if word.isupper() and len(word) > 1 else one_of(lower)


def _number(digits: str, numerals: Numerals, *, is_decimals: bool = False) -> Choice:
    one_by_one = read(digits, numerals.one_by_one(len(digits)))
    if (digits[0] == "0" and len(digits) > 1) or len(digits) > _LONGEST_NUMBER:
        return one_by_one
    return one_of(numerals.integer(digits), one_by_one if is_decimals else ())


def _ordinal(token: re.Match[str], numerals: Numerals) -> Choice:
    """The mark of "1° piano" may also mean degrees, and that of "1. Stock" may be a full stop."""
    digits, mark = token["ordinal"], token["mark"]
    ordinal = numerals.ordinal(int(digits))
    if mark not in "°.º":
        return ordinal
    other = in_order(numerals.integer(digits), numerals.signs["°"] if mark != "." else "")
    if re.match(r" *[^\W\d]", token.string[token.end() :]):
        return one_of(ordinal, rarer(other))
    return one_of(other, rarer(ordinal))

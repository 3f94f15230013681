"""Dividing a text into words, for the languages that need no more than that."""

import re
import unicodedata

from lessico.errors import LessicoError

_APOSTROPHES = str.maketrans("’‘ʼ`´", "'" * 5)
_LONGEST_NUMBER = 12
_SIGNS = {
    "it": {"-": "meno", ",": "virgola", "/": "su", "%": "per cento", "°": "gradi", "+": "più"},
    "fr": {"-": "moins", ",": "virgule", "/": "sur", "%": "pour cent", "°": "degrés", "+": "plus"},
}
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:\.\d{3})+(?!\d)")

# Marks that are silent elsewhere, but change a number.
MINUS = re.compile(r"(?<![\w%°])[-‐‑‒–—−](?=[.,]?\d)")
DECIMAL_MARK = re.compile(r"(?<![^\W\d])[.,](?=\d)")


def words_of(text: str, number_language: str | None = None) -> list[str]:
    """Lower case, with apostrophes kept. Given a language, numbers are written out in it."""
    text = unicodedata.normalize("NFC", text.translate(_APOSTROPHES).lower())
    if number_language:
        text = _with_signs_in_words(text, _SIGNS[number_language])
        text = re.sub("[0-9]+", lambda digits: f" {_in_words(digits[0], number_language)} ", text)
    for symbol in text:
        if unicodedata.category(symbol)[0] == "S" or symbol in "%&@#":
            raise LessicoError(f"there is no sound for {symbol!r}; write it as a word")
    spaced = "".join(c if c == "'" or unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return [word for word in spaced.split() if word.strip("'")]


def _with_signs_in_words(text: str, signs: dict[str, str]) -> str:
    text = _THOUSANDS.sub(lambda number: number[0].replace(".", ""), text)
    text = DECIMAL_MARK.sub(f" {signs[',']} ", MINUS.sub(f" {signs['-']} ", text))
    return re.sub(r"(?<=\d)/(?=\d)|[%+]|(?<=\d)°(?!\s?\w)", lambda s: f" {signs[s[0]]} ", text)


def _in_words(digits: str, language: str) -> str:
    from num2words import num2words

    one_by_one = digits[0] == "0" or len(digits) > _LONGEST_NUMBER
    return " ".join(
        num2words(int(part), lang=language) for part in (digits if one_by_one else [digits])
    )

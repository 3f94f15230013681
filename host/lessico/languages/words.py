"""Dividing a text into words, for a language that is only a lexicon."""

import re
import unicodedata

from lessico.errors import LessicoError

APOSTROPHES = str.maketrans("’‘ʼ`´", "'" * 5)

# Marks that are silent elsewhere, but change a number.
MINUS = re.compile(r"(?<![\w%°])[-‐‑‒–—−](?=[.,]?\d)")
DECIMAL_MARK = re.compile(r"(?<![^\W\d])[.,](?=\d)")


def words_of(text: str) -> list[str]:
    """Lower case, with apostrophes kept."""
    text = unicodedata.normalize("NFC", text.translate(APOSTROPHES).lower())
    for symbol in text:
        if unicodedata.category(symbol)[0] == "S" or symbol in "%&@#":
            raise LessicoError(f"there is no sound for {symbol!r}; write it as a word")
    spaced = "".join(c if c == "'" or unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return [word for word in spaced.split() if word.strip("'")]

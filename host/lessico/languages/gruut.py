"""The gruut-lang packages: dictionaries in SQLite files, and models that guess other words."""

import base64
import re
import sqlite3
import unicodedata
from contextlib import closing
from pathlib import Path
from types import ModuleType

from lessico.errors import LessicoError, require

_PLAIN_WORD = re.compile(r"[^\W\d_]{2,}(?:'s)?")
_LETTERS_AROUND = 3


def query(package: ModuleType, sql: str, folder: str = "") -> list[tuple[str, str]]:
    uri = (Path(str(package.__file__)).parent / folder / "lexicon.db").as_uri()
    uri = re.sub("^file://(?!/)", "file:////", uri)  # SQLite wants a UNC path's server in the path
    with closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as database:
        return database.execute(sql).fetchall()


class Dictionary:
    def __init__(self, package: ModuleType, folder: str = "") -> None:
        # Entries stay as text until they are asked for: most never are.
        self._entries = dict(
            query(package, "SELECT word, phonemes FROM word_phonemes WHERE pron_order = 0", folder)
        )
        others = "SELECT word, phonemes FROM word_phonemes WHERE pron_order > 0 ORDER BY pron_order"
        for word, phonemes in query(package, others, folder):
            self._entries[word] = f"{self._entries.get(word, phonemes)}\n{phonemes}"

    def __contains__(self, word: object) -> bool:
        return word in self._entries

    def plain_words(self) -> list[str]:
        """Without abbreviations, symbols and fragments."""
        return [word for word in self._entries if _PLAIN_WORD.fullmatch(word)]

    def lookup(self, word: str) -> list[list[str]]:
        return [line.split() for line in self._entries.get(word, "").splitlines()]

    def first(self, word: str) -> list[str]:
        return self._entries.get(word, "").partition("\n")[0].split()


class Guesser:
    """A conditional random field that gives each letter its sounds. Its names are in base 64."""

    def __init__(self, package: ModuleType, extra: str, folder: str = "") -> None:
        self._tagger = require("pycrfsuite", extra, "guessing a word's sounds").Tagger()
        self._tagger.open(str(Path(str(package.__file__)).parent / folder / "g2p" / "model.crf"))

    def guess(self, word: str) -> list[str]:
        for letter in word:
            if not unicodedata.name(letter, "").startswith("LATIN"):
                raise LessicoError(f"this language has no sound for {letter!r}")
        letters = [base64.b64encode(letter.encode()).decode() for letter in word]
        labels = self._tagger.tag([_features(letters, place) for place in range(len(word))])
        sounds = (s for label in labels for s in base64.b64decode(label).decode().split("|"))
        return [sound for sound in sounds if sound != "_"]


def _features(letters: list[str], place: int) -> dict[str, object]:
    near = range(max(place - _LETTERS_AROUND, 0), min(place + _LETTERS_AROUND + 1, len(letters)))
    around = {f"grapheme{at - place:+}".removesuffix("+0"): letters[at] for at in near}
    return {"bias": 1.0, "begin": place == 0, "end": place == len(letters) - 1, **around}

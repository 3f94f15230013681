"""The dictionaries of the gruut-lang packages: SQLite files, read in place."""

import re
import sqlite3
from contextlib import closing
from pathlib import Path
from types import ModuleType

_PLAIN_WORD = re.compile(r"[^\W\d_]{2,}(?:'s)?")


def query(package: ModuleType, sql: str) -> list[tuple[str, str]]:
    uri = (Path(str(package.__file__)).parent / "lexicon.db").as_uri()
    uri = re.sub("^file://(?!/)", "file:////", uri)  # SQLite wants a UNC path's server in the path
    with closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as database:
        return database.execute(sql).fetchall()


class Dictionary:
    def __init__(self, package: ModuleType) -> None:
        # Entries stay as text until they are asked for: most never are.
        self._entries = dict(
            query(package, "SELECT word, phonemes FROM word_phonemes WHERE pron_order = 0")
        )
        others = "SELECT word, phonemes FROM word_phonemes WHERE pron_order > 0 ORDER BY pron_order"
        for word, phonemes in query(package, others):
            self._entries[word] = f"{self._entries.get(word, phonemes)}\n{phonemes}"

    def __contains__(self, word: object) -> bool:
        return word in self._entries

    def plain_words(self) -> list[str]:
        """Without abbreviations, symbols and fragments."""
        return [word for word in self._entries if _PLAIN_WORD.fullmatch(word)]

    def lookup(self, word: str) -> list[list[str]]:
        return [line.split() for line in self._entries.get(word, "").splitlines()]

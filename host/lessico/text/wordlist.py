"""Word lists: an entry a line, then optionally its pronunciation and its options, after tabs."""

import math
import os
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from lessico.entry_options import EntryOptions, options_from
from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.text.sheets import Row, plain_rows, rows_of_file
from lessico.text.tables import NOT_TEXT, Line, is_comment, read_lines

MAX_ENTRIES = 500_000
MAX_ENTRY_CHARACTERS = 200

_NO_OPTIONS = EntryOptions()


class Entry(NamedTuple):
    text: str
    pronunciation: str  # empty where the language is to supply it
    where: str  # for messages
    weight: float | None = None  # how often it is said, beside the others
    options: EntryOptions = _NO_OPTIONS


def read_word_list(path: PathLike) -> list[Entry]:
    name = os.fspath(path)
    lines = read_lines(path)
    _check_count(len(lines) - sum(map(is_comment, lines)), name)
    return _entries(rows_of_file(lines, name), name)


def entries_from(words: Iterable[str], name: str = "word list") -> list[Entry]:
    """A program's list. Each item is as a line of a file, but none is a comment."""
    if isinstance(words, str | bytes | os.PathLike) or not isinstance(words, Iterable):
        raise LessicoError(f'expected a list of entries, such as ["on", "off"], not {words!r:.60}')
    lines = []
    for number, word in enumerate(words, 1):
        if not isinstance(word, str) or not word.strip() or NOT_TEXT.search(word):
            raise LessicoError(f"{name}, entry {number}: expected text, not {word!r:.60}")
        lines.append(Line(number, word.replace("\n", " ").replace("\r", " ")))
        _check_count(number, name)
    return _entries(plain_rows(lines, "\t", name, "entry"), name)


def _check_count(entries: int, name: str) -> None:
    if entries > MAX_ENTRIES:
        raise LessicoError(f"{name}: more than the limit of {MAX_ENTRIES:,} entries")


def _weight(written: str, where: str) -> float:
    with suppress(ValueError):
        if 0 < float(written) < math.inf:
            return float(written)
    raise LessicoError(f"{where}: the weight must be a number above 0, not {written!r}")


def _entries(rows: Iterable[Row], name: str) -> list[Entry]:
    entries: list[Entry] = []
    for where, text, pronunciation, written in rows:
        if len(text) > MAX_ENTRY_CHARACTERS:
            raise LessicoError(
                f"{where}: longer than the limit of {MAX_ENTRY_CHARACTERS} characters"
            )
        weight = _weight(written["weight"], where) if "weight" in written else None
        options = options_from(written, where) if written else _NO_OPTIONS
        entries.append(Entry(text, pronunciation, where, weight, options))
    if not entries:
        raise LessicoError(f"{name}: no entries")
    return entries

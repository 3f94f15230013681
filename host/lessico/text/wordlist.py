"""Word lists: an entry a line, then optionally its pronunciation and its weight, after tabs."""

import math
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.text.tables import NOT_TEXT, Line, cells, declared_delimiter, read_lines, tidy

MAX_ENTRIES = 500_000
MAX_ENTRY_CHARACTERS = 200

_LONGEST_LINE = 2000
_WEIGHT = re.compile(r"weight ?= ?(.*)", re.IGNORECASE)
_HEADING = re.compile(r"pronunciations?|phones|phonemes", re.IGNORECASE)
# In "yes, please" and "1,000" the comma belongs to the entry.
_CELL_BREAK = {";": re.compile(r";(?! \w)"), ",": re.compile(r",(?! \w)(?!(?<=\d,)\d{3}\b)")}


class Entry(NamedTuple):
    text: str
    pronunciation: str  # empty where the language is to supply it
    where: str  # for messages
    weight: float | None = None  # how often it is said, beside the others


def read_word_list(path: PathLike) -> list[Entry]:
    name = os.fspath(path)
    lines = [line for line in read_lines(path) if not line.text.lstrip().startswith("#")]
    delimiter = declared_delimiter(lines) or _delimiter(lines)
    return _entries(lines, delimiter, name, "line")


def entries_from(words: Iterable[str]) -> list[Entry]:
    """A program's list. Each item is as a line of a file, but none is a comment."""
    if isinstance(words, str | bytes | os.PathLike) or not isinstance(words, Iterable):
        raise LessicoError(f'expected a list of entries, such as ["on", "off"], not {words!r:.60}')
    lines = []
    for number, word in enumerate(words, 1):
        if not isinstance(word, str) or not word.strip() or NOT_TEXT.search(word):
            raise LessicoError(f"word list, entry {number}: expected text, not {word!r:.60}")
        lines.append(Line(number, word.replace("\n", " ").replace("\r", " ")))
        if number > MAX_ENTRIES:
            break
    return _entries(lines, "\t", "word list", "entry")


def _delimiter(lines: list[Line]) -> str:
    """A spreadsheet's CSV has its delimiter on every line. Anything else is divided by tabs."""
    for delimiter, cell_break in _CELL_BREAK.items():
        if all(cell_break.search(line.text) and "\t" not in line.text for line in lines):
            return delimiter
    return "\t"


def _weight(written: str, where: str) -> float:
    with suppress(ValueError):
        if 0 < float(written) < math.inf:
            return float(written)
    raise LessicoError(f"{where}: the weight must be a number above 0, not {written!r}")


def _entries(lines: list[Line], delimiter: str, name: str, unit: str) -> list[Entry]:
    if len(lines) > MAX_ENTRIES:
        raise LessicoError(f"{name}: more than the limit of {MAX_ENTRIES:,} entries")
    entries: list[Entry] = []
    for line in lines:
        where = f"{name}, {unit} {line.number}"
        if len(line.text) > _LONGEST_LINE:
            raise LessicoError(f"{where}: longer than the limit of {_LONGEST_LINE:,} characters")
        row = [tidy(cell) for cell in cells(line, delimiter, name) if cell]
        if not row or (not entries and len(row) == 2 and _HEADING.fullmatch(row[1])):
            continue
        weighted = _WEIGHT.fullmatch(row[-1]) if len(row) > 1 else None
        row, weight = (row[:-1], _weight(weighted[1], where)) if weighted else (row, None)
        if len(row) > 2:
            raise LessicoError(
                f"{where}: {len(row)} columns; a line holds one entry and at most one pronunciation"
            )
        if len(row[0]) > MAX_ENTRY_CHARACTERS:
            raise LessicoError(
                f"{where}: longer than the limit of {MAX_ENTRY_CHARACTERS} characters"
            )
        entries.append(Entry(row[0], "".join(row[1:]), where, weight))
    if not entries:
        raise LessicoError(f"{name}: no entries")
    return entries

"""Word lists: an entry a line, then optionally a tab and its pronunciation."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from lessico._errors import LessicoError
from lessico._files import PathLike
from lessico._text.tables import NOT_TEXT, Line, cells, declared_delimiter, read_lines, tidy

MAX_ENTRIES = 500_000
MAX_ENTRY_CHARACTERS = 200

_LONGEST_LINE = 2000
_HEADING = re.compile(r"pronunciations?|phones|phonemes", re.IGNORECASE)
# In "yes, please" and "1,000" the comma belongs to the entry.
_CELL_BREAK = {";": re.compile(r";(?! \w)"), ",": re.compile(r",(?! \w)(?!(?<=\d,)\d{3}\b)")}


class Entry(NamedTuple):
    text: str
    pronunciation: str  # empty where the language is to supply it
    where: str  # for messages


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
        if len(row) > 2:
            raise LessicoError(
                f"{where}: {len(row)} columns; a line holds one entry and at most one pronunciation"
            )
        if len(row[0]) > MAX_ENTRY_CHARACTERS:
            raise LessicoError(
                f"{where}: longer than the limit of {MAX_ENTRY_CHARACTERS} characters"
            )
        entries.append(Entry(row[0], "".join(row[1:]), where))
    if not entries:
        raise LessicoError(f"{name}: no entries")
    return entries

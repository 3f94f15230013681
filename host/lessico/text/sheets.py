"""Whether a list's file is a table, and which of its cells count. Where in doubt, it says so."""

import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lessico.errors import LessicoError, LessicoWarning
from lessico.text.headings import (
    LINES_SEARCHED,
    Heading,
    find_heading,
    is_annotation,
    names_entries,
)
from lessico.text.tables import Line, cells, declared_delimiter, is_comment, records, tidy

_LONGEST_LINE = 2000
_LONGEST_TITLE = 3  # lines
_WEIGHT = re.compile(r"weight ?= ?(.*)", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"0,\d+|\d+,(?!\d{3}$)\d+")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_PLAIN_HEADING = re.compile(r"pronunciations?|phones|phonemes", re.IGNORECASE)
_EMPTY = re.compile(r'[\s,;|"]*|[\s|:]*---[-\s|:]*')
# In "yes, please" and "1,000" the comma belongs to the entry.
_CELL_BREAK = {";": re.compile(r";(?! \w)"), ",": re.compile(r",(?! \w)(?!(?<=\d,)\d{3}\b)")}
_DIGIT_GROUP = re.compile(r"(?<=\d),(?=\d{3}\b)")
_NAME_THE_COLUMNS = "a first row can name the columns: entry, pronunciation, weight and any others"


class Row(NamedTuple):
    where: str
    text: str
    pronunciation: str
    weight: str | None


def rows_of_file(lines: list[Line], name: str) -> Iterator[Row]:
    is_csv = name.lower().endswith((".csv", ".tsv"))
    uncommented = [line for line in lines if not is_comment(line)]
    declared = declared_delimiter(uncommented)
    filled = list(islice((x for x in lines if not _is_empty(x)), 2 * LINES_SEARCHED))
    if heading := find_heading(filled, declared, is_csv):
        above = [line for line in uncommented if line.number < filled[heading.position].number]
        _tell_of_heading(heading, filled[heading.position], above, name)
        below = [line for line in lines if line.number > filled[heading.position].number]
        return _rows_below(heading, below, name)
    delimiter = declared or _delimiter(uncommented, name, is_csv)
    return plain_rows(_without_lone_heading(uncommented, name, is_csv), delimiter, name, "line")


def plain_rows(lines: list[Line], delimiter: str, name: str, unit: str) -> Iterator[Row]:
    """An entry, then optionally its pronunciation, then optionally `weight=`."""
    is_first = True
    for line in lines:
        where = f"{name}, {unit} {line.number}"
        if len(line.text) > _LONGEST_LINE:
            raise LessicoError(f"{where}: longer than the limit of {_LONGEST_LINE:,} characters")
        row = [tidy(cell) for cell in cells(line, delimiter, name) if cell]
        if not row or (is_first and len(row) == 2 and _PLAIN_HEADING.fullmatch(row[1])):
            continue
        weighted = _WEIGHT.fullmatch(row[-1]) if len(row) > 1 else None
        row, weight = (row[:-1], weighted[1]) if weighted else (row, None)
        if len(row) > 2:
            advice = f"; {_NAME_THE_COLUMNS}" if unit == "line" else ""
            raise LessicoError(
                f"{where}: {len(row)} columns; "
                f"a line holds one entry and at most one pronunciation{advice}"
            )
        is_first = False
        yield Row(where, row[0], "".join(row[1:]), weight)


def _is_empty(line: Line) -> bool:
    """Nothing but delimiters, or the rule under a heading."""
    return bool(_EMPTY.fullmatch(line.text))


def _tell(message: str) -> None:
    warnings.warn(message, LessicoWarning, stacklevel=2)


def _tell_of_heading(heading: Heading, line: Line, above: list[Line], name: str) -> None:
    title = [line for line in above if not _is_empty(line)]
    doubts = [heading.doubt] if heading.doubt else []
    if len(title) > _LONGEST_TITLE:
        doubts.append(f"the {len(title)} lines above it are left out as a title")
    if doubts:
        _tell(
            f"{name}, line {line.number}: read as the heading of a table, with the entries in "
            f"the column {heading.names[heading.entry]!r}; {'; '.join(doubts)}"
        )


def _rows_below(heading: Heading, lines: list[Line], name: str) -> Iterator[Row]:
    delimiter, width = heading.delimiter, len(heading.names)
    named = [at for at, column in enumerate(heading.names) if column]
    if delimiter == "\t" and named == [heading.entry, heading.pronunciation]:
        # As typed by hand, where tabs may be doubled to line the columns up.
        yield from plain_rows([x for x in lines if not is_comment(x)], "\t", name, "line")
        return
    for line in records(lines, delimiter):
        where = f"{name}, line {line.number}"
        if is_comment(line):
            if heading.entry > 0 and line.text.count(delimiter) >= width - 1:
                _tell(f"{where}: left out as a comment, because it starts with #")
            continue
        row = [tidy(cell) for cell in cells(line, delimiter, name)]
        row += [""] * (width - len(row))
        if _is_empty(line) or row[:width] == heading.names:
            continue
        weight = row[heading.weight] or None if heading.weight is not None else None
        for at, cell in enumerate(row):
            if at != heading.entry and (weighted := _WEIGHT.fullmatch(cell)):
                weight, row[at] = weighted[1], ""
        if any(row[width:]):
            raise LessicoError(
                f"{where}: more columns than the heading has; "
                f"put quotes round a cell that holds {delimiter!r}"
            )
        if weight and delimiter == ";" and _POINT_OR_THOUSANDS.fullmatch(weight):
            _tell(f"{where}: read the weight {weight} with a decimal point, and not as thousands")
        if weight and _DECIMAL_COMMA.fullmatch(weight):
            weight = weight.replace(",", ".")
        pronunciation = "" if heading.pronunciation is None else row[heading.pronunciation]
        respelt = "" if heading.respelling is None else row[heading.respelling]
        ways = [way for way in (pronunciation, respelt and f"say it as: {respelt}") if way]
        if row[heading.entry]:
            yield from (Row(where, row[heading.entry], way, weight) for way in ways or [""])
        elif ways:
            raise LessicoError(f"{where}: a pronunciation, but no entry")


def _delimiter(lines: list[Line], name: str, is_csv: bool) -> str:
    """Of a list with no heading. A CSV has it on every line, and a plain list has tabs."""
    if not lines or any("\t" in line.text for line in lines):
        return "\t"
    for delimiter, cell_break in _CELL_BREAK.items():
        divided = [line for line in lines if delimiter in line.text]
        is_table = all(cell_break.search(line.text) for line in lines)
        if not divided:
            continue
        rests = [_after_entry(line, delimiter) for line in divided]
        if all(is_annotation(cell) for rest in rests for cell in rest):
            if is_table or any(rests):
                return delimiter
        elif is_table:
            if all(len(rest) <= 1 or is_annotation(rest[-1]) for rest in rests):
                _tell(
                    f"{name}: read as a table of entries and their pronunciations, because every "
                    f"line has {delimiter!r}; put quotes round an entry that holds one"
                )
            return delimiter
    for delimiter in _CELL_BREAK:
        divided = [line for line in lines if _could_divide(line, delimiter)]
        if divided and (is_csv or len(divided) == len(lines)):
            _tell(
                f"{name}: read as plain entries, each a whole line, such as "
                f"{divided[0].text.strip()[:60]!r}; if it is a table, {_NAME_THE_COLUMNS}"
            )
            break
    return "\t"


def _after_entry(line: Line, delimiter: str) -> list[str]:
    try:
        return [cell for cell in cells(line, delimiter, "") if cell][1:]
    except LessicoError:  # told later, if this proves to be the delimiter
        return []


def _could_divide(line: Line, delimiter: str) -> bool:
    return delimiter in _DIGIT_GROUP.sub("", re.sub('"[^"]*"', "", line.text))


def _without_lone_heading(lines: list[Line], name: str, is_csv: bool) -> list[Line]:
    """A sheet of one column shows no delimiter, so only the file's name can tell."""
    filled = [line for line in lines[:10] if not _is_empty(line)]
    for position, line in enumerate(filled[: min(_LONGEST_TITLE + 1, len(filled) - 1)]):
        cell, where = line.text.strip(' \t,;"'), f"{name}, line {line.number}"
        stands_first = position == 0 or line.number > filled[position - 1].number + 1
        if not stands_first or not names_entries(cell):
            continue
        if is_csv:
            title = ", and the lines above it as a title" if position else ""
            _tell(f"{where}: read {cell!r} as the heading of its column{title}, not as an entry")
            return lines[lines.index(line) + 1 :]
        if position == 0:
            _tell(f"{where}: read {cell!r} as an entry; if it is a heading, put # before it")
    return lines

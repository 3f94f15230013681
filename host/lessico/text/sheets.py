"""A word list's rows, from a typed list or a table. A row that is left out gets a warning."""

import difflib
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from lessico.entry_options import OPTION_NAMES
from lessico.errors import LessicoError, LessicoWarning
from lessico.text.headings import (
    DELIMITERS,
    ENTRY_NAMES,
    OPTION,
    ROWS_SEARCHED,
    Heading,
    column_name,
    find_heading,
    is_annotation,
)
from lessico.text.tables import Line, cells, declared_delimiter, is_comment, tidy

_LONGEST_LINE = 2000
_OPTIONS = ("weight", *OPTION_NAMES)
_UNKNOWN_OPTION = re.compile(r"(?!say\b)([a-z]+) ?=.*|(decoys?\b.*)", re.IGNORECASE)
_OPTION_AFTER_SPACES = re.compile(rf"\s(?:{'|'.join(_OPTIONS)}) ?=|\s\sdecoy$", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"0,\d+|\d+,(?!\d{3}$)\d+")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_EMPTY = re.compile(r'[\s,;|"]*|[\s|:]*---[-\s|:]*')  # only delimiters, or Markdown's rule
_NUMBER_SIGN = re.compile(r"\s*# ?\d")
_QUOTED_OR_THOUSANDS = re.compile(r'"[^"]*"|(?<=\d),(?=\d{3}\b)')
_NAME_THE_COLUMNS = "a first row can name the columns: entry, pronunciation, weight and any others"


class Row(NamedTuple):
    where: str
    text: str
    pronunciation: str
    options: dict[str, str]  # the weight and the entry's options, as they were written


def rows_of_file(lines: list[Line], name: str) -> Iterator[Row]:
    is_csv = name.lower().endswith((".csv", ".tsv"))
    declared = declared_delimiter(lines)
    filled = [line for line in lines[: 10 * ROWS_SEARCHED] if not _EMPTY.fullmatch(line.text)]
    heading = find_heading(filled, declared or DELIMITERS, is_csv or bool(declared))
    if heading is None:
        entries = _below_lone_heading(_without_comments(lines, name, is_csv), name, is_csv)
        return plain_rows(entries, declared or _delimiter(entries, name, is_csv), name, "line")
    _warn_of_title([line for line in filled if line.number < heading.line.number], name)
    _warn_of_doubts(heading, f"{name}, line {heading.line.number}")
    return _table_rows(heading, [x for x in lines if x.number > heading.line.number], name)


def plain_rows(lines: list[Line], delimiter: str, name: str, unit: str) -> Iterator[Row]:
    """Rows with no heading: an entry, then its pronunciation and its options, if it has any."""
    for line in lines:
        where = f"{name}, {unit} {line.number}"
        if len(line.text) > _LONGEST_LINE:
            raise LessicoError(f"{where}: longer than the limit of {_LONGEST_LINE:,} characters")
        if not (row := [cell for cell in cells(line, delimiter, name) if cell]):
            continue
        if _OPTION_AFTER_SPACES.search(row[0]):
            raise LessicoError(f"{where}: put a tab before each option, and not spaces")
        if (stray := OPTION.fullmatch(tidy(row[0]))) and stray[1]:
            raise LessicoError(f"{where}: put {stray[1]}= on its entry's line, after a tab")
        options: dict[str, str] = {}
        others = [tidy(cell) for cell in row[1:] if not _take_option(cell, options, where)]
        if unknown := next(filter(None, map(_UNKNOWN_OPTION.fullmatch, others)), None):
            raise LessicoError(
                f"{where}: {unknown[0]!r:.40} is not an option; "
                "those are weight=, threshold=, id=, do= and decoy, each after a tab"
            )
        if len(others) > 1:
            advice = f"; {_NAME_THE_COLUMNS}" if unit == "line" else ""
            raise LessicoError(
                f"{where}: {len(others) + 1} columns; "
                f"a line holds one entry and at most one pronunciation{advice}"
            )
        yield Row(where, tidy(row[0]), "".join(others), options)


def _take_option(cell: str, options: dict[str, str], where: str) -> bool:
    """Adds a cell such as `weight=5` to `options`. False if the cell is something else."""
    if match := OPTION.fullmatch(tidy(cell)):
        option, value = (match[1].lower(), match[2]) if match[1] else ("decoy", "true")
        if options.setdefault(option, value) != value:
            raise LessicoError(f"{where}: {option} is given twice")
    return bool(match)


def _warn(message: str) -> None:
    warnings.warn(message, LessicoWarning, stacklevel=2)


def _warn_of_title(above: list[Line], name: str) -> None:
    title = [line for line in above if not is_comment(line) and not _EMPTY.fullmatch(line.text)]
    if title:
        shown = ", ".join(repr(line.text.strip(f"{DELIMITERS} ")[:40]) for line in title)
        _warn(f"{name}: left out as a title, above the heading: {shown}; begin a title with #")


def _warn_of_doubts(heading: Heading, where: str) -> None:
    if heading.doubt:
        _warn(
            f"{where}: read as the heading of a table, with the entries in the column "
            f"{heading.names[heading.columns['entry']]!r}; {heading.doubt}"
        )
    for at, written in enumerate(heading.names):
        meant = difflib.get_close_matches(
            column_name(written), ("pronunciation", *_OPTIONS), 1, 0.85
        )
        if meant and at not in heading.columns.values():
            _warn(f"{where}: the column {written!r} is left out; it is not the {meant[0]!r} column")


def _table_rows(heading: Heading, lines: list[Line], name: str) -> Iterator[Row]:
    columns = dict(heading.columns)
    is_two_columns = list(columns.items()) == [("pronunciation", 1), ("entry", 0)]
    if heading.delimiter == "\t" and is_two_columns and not any(heading.names[2:]):
        # A typed list, where tabs may be doubled to line the columns up.
        entries = [line for line in lines if not _is_table_comment(line, heading, name)]
        yield from plain_rows(entries, "\t", name, "line")
        return
    records = list(_records(heading, lines, name))
    ids = [row[columns["id"]] for _, row in records] if "id" in columns else []
    if any(ids) and not any(own.removesuffix(".0").isdecimal() for own in ids):
        _warn(f"{name}: the id column is left out, because it holds no whole numbers")
        del columns["id"]
    for where, row in records:
        options: dict[str, str] = {}
        for at, cell in enumerate(row):
            if at != columns["entry"] and _take_option(cell, options, where):
                row[at] = ""
        if any(row[len(heading.names) :]):
            raise LessicoError(
                f"{where}: more columns than the heading has; "
                f"put quotes round a cell that holds {heading.delimiter!r}"
            )
        given = {column: row[at] for column, at in columns.items() if row[at]}
        if "id" in given:  # pandas writes 7.0 in a column that has empty cells
            given["id"] = given["id"].removesuffix(".0")
        for option in given.keys() & set(_OPTIONS):
            _take_option(f"{option}={given[option]}", options, where)
        if "weight" in options:
            options["weight"] = _with_decimal_point(options["weight"], heading.delimiter, where)
        ways = [given["pronunciation"]] if "pronunciation" in given else []
        ways += [f"say it as: {given['respelling']}"] if "respelling" in given else []
        if "entry" in given:
            yield from (Row(where, given["entry"], way, options) for way in ways or [""])
        elif ways:
            raise LessicoError(f"{where}: a pronunciation, but no entry")
        else:
            _warn(f"{where}: left out, because it has no entry")


def _records(heading: Heading, lines: list[Line], name: str) -> Iterator[tuple[str, list[str]]]:
    """Each row's place and cells, without comments, empty rows and repeats of the heading."""
    width, remaining = len(heading.names), iter(lines)
    for line in remaining:
        if _EMPTY.fullmatch(line.text) or _is_table_comment(line, heading, name):
            continue
        row = [tidy(cell) for cell in cells(line, heading.delimiter, name, remaining)]
        row += [""] * (width - len(row))
        if row[:width] != heading.names:
            yield f"{name}, line {line.number}", row


def _is_table_comment(line: Line, heading: Heading, name: str) -> bool:
    """Spreadsheets do not quote `#1 hits`, so in a table # before a digit is a number sign."""
    if not is_comment(line) or _NUMBER_SIGN.match(line.text):
        return False
    if line.text.count(heading.delimiter) >= len(heading.names) - 1:
        _warn_of_comment(line, name)
    return True


def _warn_of_comment(line: Line, name: str) -> None:
    _warn(
        f"{name}, line {line.number}: left out as a comment: {line.text.strip()[:40]!r}; "
        "put quotes round a cell that begins with #"
    )


def _without_comments(lines: list[Line], name: str, is_csv: bool) -> list[Line]:
    """A comment such as `#1 hits` may have been meant as an entry, and in a CSV file it is one."""
    kept = []
    for line in lines:
        is_numbered = is_comment(line) and line.text.lstrip()[1:2].isdecimal()
        if not is_comment(line) or (is_numbered and is_csv):
            kept.append(line)
        elif is_numbered:
            _warn_of_comment(line, name)
    return kept


def _with_decimal_point(weight: str, delimiter: str, where: str) -> str:
    if delimiter == ";" and _POINT_OR_THOUSANDS.fullmatch(weight):
        raise LessicoError(
            f"{where}: the point in the weight {weight} could mark thousands; "
            f"write {weight.replace('.', '')} or {weight}0"
        )
    return weight.replace(",", ".") if _DECIMAL_COMMA.fullmatch(weight) else weight


def _delimiter(lines: list[Line], name: str, is_csv: bool) -> str:
    """Of a list with no heading: a tab, or else a mark that only annotations follow."""
    if not lines or any("\t" in line.text for line in lines):
        return "\t"
    rests = {delimiter: _cells_after_entries(lines, delimiter) for delimiter in ";,"}
    for delimiter, rest in rests.items():
        later = [cell for own in rest.values() for cell in own]
        if (later or len(rest) == len(lines)) and all(map(is_annotation, later)):
            return delimiter
    names_entries = any(column_name(x) in ENTRY_NAMES for x in re.split("[;,]", lines[0].text))
    for delimiter, rest in rests.items():
        for line, later in rest.items():
            # "yes, please" is an entry, but "lights on,kitchen" is a row of a table.
            is_tight = bool(re.search(f"{delimiter}[^ {delimiter}]", line.text))
            signs = is_tight + (len(rest) == len(lines)) + (is_csv or names_entries)
            if later and (signs >= 2 or any(map(is_annotation, later))):
                raise LessicoError(
                    f"{name}, line {line.number}: {len(later) + 1} columns, but no heading; "
                    f"{_NAME_THE_COLUMNS}; or put quotes round an entry that holds {delimiter!r}"
                )
    return "\t"


def _cells_after_entries(lines: list[Line], delimiter: str) -> dict[Line, list[str]]:
    """For each line that the delimiter divides, outside quotes and thousands."""
    rests = {}
    for line in lines:
        if delimiter in line.text and delimiter in _QUOTED_OR_THOUSANDS.sub("", line.text):
            with suppress(LessicoError):  # raised again if this proves to be the delimiter
                rests[line] = [cell for cell in cells(line, delimiter, "")[1:] if cell]
    return rests


def _below_lone_heading(lines: list[Line], name: str, is_csv: bool) -> list[Line]:
    """A sheet of one column shows no delimiter, so only the file's name says that it is a table."""
    filled = [line for line in lines[:10] if not _EMPTY.fullmatch(line.text)]
    for position, line in enumerate(filled[:-1][:4]):
        cell, where = line.text.strip(' \t,;"'), f"{name}, line {line.number}"
        follows_gap = position == 0 or line.number > filled[position - 1].number + 1
        if not follows_gap or column_name(cell) not in ENTRY_NAMES:
            continue
        if is_csv:
            _warn_of_title(filled[:position], name)
            _warn(f"{where}: read {cell!r} as the heading of its column, not as an entry")
            return lines[lines.index(line) + 1 :]
        if position == 0:
            _warn(f"{where}: read {cell!r} as an entry; if it is a heading, put # before it")
    return lines

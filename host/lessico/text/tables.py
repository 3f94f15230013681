"""Text files in any common encoding, as numbered rows of cells."""

import codecs
import csv
import os
import re
import unicodedata
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from lessico.errors import LessicoError, LessicoWarning
from lessico.files import MEGABYTE, PathLike, read_bytes

MAX_TEXT_BYTES, MAX_LINES = 32 * MEGABYTE, 1_000_000

_MOST_LINES_IN_A_ROW = 50
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LINE_END = re.compile("\r{0,2}\n|[\r\x85\u2028\u2029]")
# Byte-order marks of joined files, soft hyphens, zero-width and direction marks, DOS's end of file.
_INVISIBLE = re.compile("[\ufeff\xad\u200b\u200e\u200f\u2060\x1a]")
NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")


class Line(NamedTuple):
    number: int
    text: str


def tidy(text: str) -> str:
    """One Unicode form, nothing invisible, and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def read_text(path: PathLike, most_bytes: int = MAX_TEXT_BYTES) -> str:
    name = os.fspath(path)
    text = _INVISIBLE.sub("", _decode(read_bytes(path, most_bytes), name))
    if control := NOT_TEXT.search(text):
        raise LessicoError(
            f"{name}, line {_line_after(text[: control.start()])}: not plain text "
            f"(it holds the control character U+{ord(control[0]):04X})"
        )
    return text


def read_lines(path: PathLike) -> list[Line]:
    """The lines that hold anything."""
    name, lines = os.fspath(path), _LINE_END.split(read_text(path), MAX_LINES)
    if len(lines) > MAX_LINES:
        raise LessicoError(f"{name}: more than the limit of {MAX_LINES:,} lines")
    return [Line(number, line) for number, line in enumerate(lines, 1) if line.strip()]


def is_comment(line: Line) -> bool:
    return line.text.lstrip().startswith("#")


def cells(line: Line, delimiter: str, name: str) -> list[str]:
    """A line's cells, without the quotes that spreadsheets add."""
    if '"' not in line.text:
        return [cell.strip() for cell in line.text.split(delimiter)]
    try:
        text = re.sub(f'" +(?={re.escape(delimiter)})', '"', line.text.strip(" "))
        reader = csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True)
        return [cell.strip() for cell in next(reader)]
    except csv.Error:
        if delimiter != "\t" or line.text.count('"') % 2:
            raise LessicoError(f"{name}, line {line.number}: the quotes do not pair up") from None
        return [cell.strip() for cell in line.text.split(delimiter)]


def records(lines: list[Line], delimiter: str) -> Iterator[Line]:
    """The lines, joined where a cell in quotes goes on over several."""
    mark, opened = re.escape(delimiter), r' *+"(?:[^"]|"")*+'
    ends_in_quotes = re.compile(f'(?:(?:{opened}" *| *+(?!")[^{mark}]*+){mark})*+{opened}')
    record, joined = None, 0
    for line in lines:
        record = Line(record.number, f"{record.text} {line.text}") if record else line
        joined += 1
        may_go_on = joined < _MOST_LINES_IN_A_ROW and not is_comment(record)
        if not (may_go_on and '"' in record.text and ends_in_quotes.fullmatch(record.text)):
            yield record
            record, joined = None, 0
    if record:
        yield record


def declared_delimiter(lines: list[Line]) -> str | None:
    """Takes off the `sep=;` line that Excel may put first, and returns its delimiter."""
    if lines and (match := re.fullmatch(r"sep=([,;\t|])[,;\t| ]*", lines[0].text)):
        del lines[0]
        return match[1]
    return None


def _line_after(text: str) -> int:
    return _LINE_END.subn("", text)[1] + 1


def _decode(data: bytes, name: str) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise LessicoError(f"{name}: a document or spreadsheet; save it as plain text or CSV")
    encoding = _evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = _line_after(data[: error.start].decode(encoding or "utf-8", "replace"))
    # A file that mixes UTF-8 with something else has no right reading.
    if encoding is None and data.decode("utf-8", "ignore").isascii():
        text = data.decode("cp1252", "replace")
        if "\ufffd" not in text:
            shown = _LINE_END.split(text, line)[line - 1][:60]
            warnings.warn(
                f"{name}, line {line}: not UTF-8, so read as Windows-1252: {shown!r}; "
                "if that is wrong, save it as UTF-8",
                LessicoWarning,
                stacklevel=2,
            )
            return text
    raise LessicoError(f"{name}, line {line}: the text's encoding is unknown; save it as UTF-8")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    # In unmarked UTF-16, Latin letters have a zero in every other byte.
    for encoding, high_bytes in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[0:400:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None

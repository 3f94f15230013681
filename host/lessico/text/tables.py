"""Text files in any common encoding, as numbered rows of cells."""

import csv
import json
import logging
import os
import re
import unicodedata
import warnings
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from lessico.errors import LessicoError, LessicoWarning
from lessico.files import MEGABYTE, PathLike, read_bytes

MAX_TEXT_BYTES, MAX_LINES = 32 * MEGABYTE, 1_000_000

_LINE_END = re.compile("\r{0,2}\n|[\r\x85\u2028\u2029]")
# Byte-order marks of joined files, soft hyphens, zero-width and direction marks, DOS's end of file.
_INVISIBLE = re.compile("[\ufeff\xad\u200b\u200e\u200f\u2060\x1a]")
NOT_TEXT = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff]")
_DOCUMENT_MAGICS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")

# The decoder logs a complaint about an empty file, for which our callers have their own error.
logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())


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
            f"(it holds the control character U+{ord(control[0]):04X}); save it as UTF-8 text"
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


def cells(line: Line, delimiter: str, name: str, following: Iterable[Line] = ()) -> list[str]:
    """A row's cells, unquoted. A quoted cell that spans lines takes them from `following`."""
    if '"' in line.text:
        # The csv module allows spaces before a quoted cell, but not after one.
        padding = re.compile(f'(?<=") +(?={re.escape(delimiter)}|$)')
        texts = (padding.sub("", own.text) + "\n" for own in chain([line], following))
        try:
            row = next(csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True))
            return [cell.strip() for cell in row]
        except csv.Error:
            # In a typed list, paired quotes may be part of an entry: "hi" there.
            if following or delimiter != "\t" or line.text.count('"') % 2:
                raise LessicoError(
                    f"{name}, line {line.number}: the quotes do not pair up"
                ) from None
    return [cell.strip() for cell in line.text.split(delimiter)]


def declared_delimiter(lines: list[Line]) -> str | None:
    """Takes off the `sep=;` line that Excel may put first, and returns its delimiter."""
    if lines and (match := re.fullmatch(r"sep=([,;\t|])[,;\t| ]*", lines[0].text)):
        del lines[0]
        return match[1]
    return None


def _line_after(text: str) -> int:
    return _LINE_END.subn("", text)[1] + 1


def _decode(data: bytes, name: str) -> str:
    from bs4 import UnicodeDammit

    if data.startswith(_DOCUMENT_MAGICS):
        raise LessicoError(f"{name}: a document or spreadsheet; save it as plain text or CSV")
    # The first of these that fits is taken. A statistical detector misreads short UTF-8 lists.
    # Latin-1 turns the five bytes that Windows-1252 lacks into controls, which the caller refuses.
    decoded = UnicodeDammit(
        data, user_encodings=[json.detect_encoding(data), "windows-1252", "latin-1"]
    )
    text = decoded.unicode_markup or ""
    if decoded.original_encoding == "windows-1252" and not NOT_TEXT.search(text):
        if not data.decode("utf-8", "ignore").isascii():
            raise LessicoError(f"{name}: only part of it is UTF-8; save all of it as UTF-8")
        example = next((word for word in text.split() if not word.isascii()), "")
        warnings.warn(
            f"{name}: not UTF-8, so read as Windows-1252, as in {example[:60]!r}; "
            "if that is wrong, save it as UTF-8",
            LessicoWarning,
            stacklevel=2,
        )
    return text

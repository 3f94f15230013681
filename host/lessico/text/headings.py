"""The row that names a word list's columns."""

import re
from typing import NamedTuple

from lessico.text.tables import Line, is_comment, tidy

# Where a heading has several names for the entry, the earliest here wins.
_ENTRY_NAMES = (
    *("entry", "entries", "phrase", "phrases", "utterance", "utterances", "word", "words"),
    *("keyword", "keywords", "command", "commands", "vocabulary"),
    *("frase", "frasi", "parola", "parole", "comando", "comandi"),
    *("mot", "mots", "commande", "commandes"),
)
_VAGUE_ENTRY_NAMES = ("text", "sentence", "term", "name", "label", "item")
_PRONUNCIATION = re.compile(
    r"pronunciations?|pronounciations?|phones|phonemes|arpabet|ipa|pronuncia|prononciations?"
)
_RESPELLING = re.compile(r"say( it)? as|said as|sounds like")
_WEIGHT = re.compile(r"weights?|peso|poids")
_DECORATION = re.compile(r"^(voice|spoken|wake) | ?\(.*\)$|[:*]+$")
_WRITTEN_OUT = re.compile(r"[a-z]{3}|^(id|no|nr|#)\.?$")

_VOWEL = "(?:A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])"
_PHONE = f"(?:{_VOWEL}[012]?|[CDSTZ]H|HH|JH|NG|[BDFGKLMNPRSTVWYZ_])"
_PHONES = re.compile(rf"(?=.*\b{_VOWEL}\d?\b)(?=.*[ \d]){_PHONE}(?: +{_PHONE})*")
_IPA_OR_SETTING = re.compile(
    r"/.+/|\[.+\]|.*[\u0250-\u02d0].*|weight ?=.*|say( it)?( as)? ?[:=] ?\S.*|say( it)? as [^(]+",
    re.IGNORECASE,
)

_DELIMITERS = "\t;,|"
LINES_SEARCHED = 20


class Heading(NamedTuple):
    position: int  # among the lines
    delimiter: str
    names: list[str]
    entry: int
    pronunciation: int | None
    respelling: int | None  # a pronunciation in ordinary spelling
    weight: int | None
    doubt: str = ""  # why it might have been read otherwise

    @property
    def names_two_columns(self) -> bool:
        return (self.pronunciation, self.respelling, self.weight) != (None, None, None)


def is_annotation(cell: str) -> bool:
    """Whether a cell is plainly a pronunciation or a weight, and no part of an entry."""
    return bool(_PHONES.fullmatch(cell) or _IPA_OR_SETTING.fullmatch(cell))


def names_entries(cell: str) -> bool:
    return _name(cell) in _ENTRY_NAMES


def find_heading(lines: list[Line], declared: str | None, is_csv: bool) -> Heading | None:
    """Below any title. A row that names two columns is surer than one that names one."""
    found = [
        heading
        for position in range(min(len(lines), LINES_SEARCHED))
        for delimiter in declared or _DELIMITERS
        if (heading := _heading_at(lines, position, delimiter, is_csv or bool(declared)))
    ]
    return max(found, key=lambda heading: heading.names_two_columns, default=None)


def _name(cell: str) -> str:
    return _DECORATION.sub("", tidy(cell.replace('"', " ").replace("_", " ")).casefold())


def _heading_at(lines: list[Line], position: int, delimiter: str, is_csv: bool) -> Heading | None:
    text = lines[position].text
    if delimiter not in text:
        return None
    written = [cell.strip(' "') for cell in text.split(delimiter)]
    names = list(map(_name, written))
    following = lines[position + 1 : position + 1 + LINES_SEARCHED]
    below = [line.text for line in following if not is_comment(line)]
    is_numbered = bool(below) and below[0].split(delimiter)[0].strip(' "').isdecimal()
    if is_comment(lines[position]) and not (names[0] == "#" and is_numbered):
        return None
    if any(map(is_annotation, written)):
        return None

    def column(pattern: re.Pattern[str]) -> int | None:
        return next((at for at, name in enumerate(names) if pattern.fullmatch(name)), None)

    pronunciation, respelling, weight = map(column, (_PRONUNCIATION, _RESPELLING, _WEIGHT))
    others = [
        at
        for at, name in enumerate(names)
        if name and at not in (pronunciation, respelling, weight)
    ]
    entries = [names.index(name) for name in _ENTRY_NAMES + _VAGUE_ENTRY_NAMES if name in names]
    if not entries and ((pronunciation, respelling) == (None, None) or len(others) != 1):
        return None
    entry = (entries or others)[0]
    heading = Heading(position, delimiter, written, entry, pronunciation, respelling, weight)
    if not (entries and heading.names_two_columns):
        # "name, please" is an entry, and so is "word" with its phones after a tab.
        beside = [name for at, name in enumerate(names) if name and at != entry]
        is_named = any(map(_WRITTEN_OUT.search, beside)) or (is_numbered and not names[0])
        has_columns = is_csv or delimiter == "\t" or all(delimiter in row for row in below)
        has_only_title = not any(
            is_annotation(cell.strip())
            for line in lines[:position]
            for cell in line.text.split(delimiter)[1:]
        )
        if not (is_named and below and has_columns and has_only_title):
            return None
        if delimiter in ",;" and f"{delimiter} " in text and not is_csv:
            return heading._replace(doubt="the lines could also be whole entries")
    if len(entries) > 1 and names[entries[0]] not in ("entry", "entries"):
        return heading._replace(doubt=f"they could also be in {written[entries[1]]!r}")
    return heading

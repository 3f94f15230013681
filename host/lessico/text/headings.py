"""The heading: the row that names a word list's columns."""

import re
from typing import NamedTuple

from lessico.entry_options import OPTION_NAMES
from lessico.text.tables import Line, is_comment, tidy

DELIMITERS = "\t;,|"
ROWS_SEARCHED = 20

# Where a heading has several names for the entries' column, the earliest here wins.
ENTRY_NAMES = (
    *("entry", "entries", "phrase", "phrases", "utterance", "utterances", "word", "words"),
    *("keyword", "keywords", "command", "commands", "vocabulary"),
    *("frase", "frasi", "parola", "parole", "comando", "comandi"),
    *("mot", "mots", "commande", "commandes"),
)
_VAGUE_ENTRY_NAMES = ("text", "sentence", "term", "name", "label", "item")
_OTHER_COLUMNS = {
    "pronunciation": "prono?unciations?|phones|phonemes|arpabet|ipa|pronuncia|prononciations?",
    "respelling": "say( it)? as|said as|sounds like",
    "weight": "weights?|peso|poids",
} | {name: name for name in OPTION_NAMES}
_DECORATION = re.compile(r"^(voice|spoken|wake) | ?\(.*\)$|[:*]+$")

_VOWEL = "(?:A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])"
_PHONE = f"(?:{_VOWEL}[012]?|[CDSTZ]H|HH|JH|NG|[BDFGKLMNPRSTVWYZ_])"
_ARPABET = rf"(?=.*\b{_VOWEL}\d?\b)(?=.*[ \d]){_PHONE}(?: +{_PHONE})*"
_OTHER_PHONES = r"\S(?: \S{1,2}){2,}|/.+/|\[.+\]|.*[\u0250-\u02d0].*"
_RESPELLING = r"say( it)?( as)? ?[:=] ?\S.*|say( it)? as [^(]+"
OPTION = re.compile(rf"(weight|{'|'.join(OPTION_NAMES)}) ?= ?(.*)|decoy", re.IGNORECASE)
_ANNOTATION = re.compile(f"{_ARPABET}|{_OTHER_PHONES}|(?i:{_RESPELLING}|{OPTION.pattern})")


class Heading(NamedTuple):
    line: Line
    delimiter: str
    names: list[str]  # as they were written
    columns: dict[str, int]  # "entry", and those of _OTHER_COLUMNS that it has
    doubt: str  # why the row might have been read otherwise, or empty

    @property
    def is_vague(self) -> bool:
        return column_name(self.names[self.columns["entry"]]) not in ENTRY_NAMES


def is_annotation(cell: str) -> bool:
    """Whether a cell is plainly a pronunciation or an option, and so no part of an entry."""
    return bool(_ANNOTATION.fullmatch(cell))


def column_name(cell: str) -> str:
    return _DECORATION.sub("", tidy(cell.replace('"', " ").replace("_", " ")).casefold())


def find_heading(lines: list[Line], delimiters: str, is_csv: bool) -> Heading | None:
    """The first row that names the entries' column and another that we read.

    Failing that, the first row with several cells is the heading if it names the entries' column.
    """
    named = [
        heading
        for line in lines[:ROWS_SEARCHED]
        for delimiter in delimiters
        if (heading := _as_heading(line, delimiter))
    ]
    firsts = (_if_first(heading, lines, is_csv) for heading in named)
    return next((h for h in named if _is_sure(h, lines)), None) or next(filter(None, firsts), None)


def _is_sure(heading: Heading, lines: list[Line]) -> bool:
    # "word<TAB>decoy" may be an entry with its option, and "call home,phones" a row among rows.
    rows = [line.number for line in lines if not is_comment(line)]
    follows_a_row = heading.line.number - 1 in rows and heading.line.number - 2 in rows
    has_doubtful_place = heading.is_vague and follows_a_row
    return bool(heading.columns.keys() - {"entry", "decoy"}) and not has_doubtful_place


def _as_heading(line: Line, delimiter: str) -> Heading | None:
    written = [cell.strip(' "') for cell in line.text.split(delimiter)]
    names = list(map(column_name, written))
    if len(names) < 2 or (is_comment(line) and names[0] != "#"):
        return None
    if any(is_annotation(cell) and cell.lower() != "decoy" for cell in written):
        return None
    columns = {
        column: at
        for column, pattern in _OTHER_COLUMNS.items()
        for at, name in reversed(list(enumerate(names)))
        if re.fullmatch(pattern, name)
    }
    entries = [names.index(name) for name in ENTRY_NAMES + _VAGUE_ENTRY_NAMES if name in names]
    if not entries and columns.keys() & {"pronunciation", "respelling"}:
        unnamed = [at for at, name in enumerate(names) if name and at not in columns.values()]
        entries = unnamed if len(unnamed) == 1 and unnamed[0] == 0 else []
    if not entries:
        return None
    has_rival = len(entries) > 1 and names[entries[0]] not in ("entry", "entries")
    doubt = f"they could also be in {written[entries[1]]!r}" if has_rival else ""
    return Heading(line, delimiter, written, columns | {"entry": entries[0]}, doubt)


def _if_first(heading: Heading, lines: list[Line], is_csv: bool) -> Heading | None:
    """A row that names only the entries' column could be an entry itself, unless it comes first."""
    delimiter, number = heading.delimiter, heading.line.number
    above = [line for line in lines if line.number < number and not is_comment(line)]
    below = [line for line in lines if line.number > number and not is_comment(line)]
    is_alone = sum(map(bool, heading.names)) == 1
    may_be_decoy = "decoy" in heading.columns and not is_csv
    if above:
        is_title = not any(delimiter in line.text.strip(f"{delimiter} ") for line in above)
        stands_apart = above[-1].number < number - 1 or (len(above) == 1 and not heading.is_vague)
        if is_alone or may_be_decoy or not (is_title and stands_apart):
            return None
    start = heading.names[heading.columns["entry"]] + delimiter
    recurs = heading.is_vague and any(line.text.startswith(start) for line in below)
    if not below or recurs or (is_alone and heading.names[0]):
        return None
    if not is_csv and delimiter != "\t":
        # In a typed list, a comma with a space after it is punctuation: "command, please".
        is_prose = delimiter != "|" and f"{delimiter} " in heading.line.text
        if is_prose or not all(delimiter in line.text for line in below):
            return None
    if heading.is_vague or may_be_decoy:
        return heading._replace(doubt=heading.doubt or "that row could also be an entry")
    return heading

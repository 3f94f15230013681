"""A stretch of an entry that a rule has matched, and what stands round it."""

import re
from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import NamedTuple

from lessico.languages.graph import Choice, Wording

_LAST_WORD = re.compile(r"[A-Za-z0-9']+(?=[ .#-]*$)")
_NEXT_WORD = re.compile(r"[ .#-]*([A-Za-z0-9']+)")
_LOOK_BEHIND = 40


@dataclass(frozen=True, slots=True)
class Token:
    match: re.Match[str]
    dictionary: Container[str]

    def __getitem__(self, group: int | str) -> str:
        return self.match[group] or ""

    @property
    def entry(self) -> str:
        return self.match.string

    @property
    def before(self) -> str:
        return self.entry[max(self.match.start() - _LOOK_BEHIND, 0) : self.match.start()]

    @property
    def after(self) -> str:
        return self.entry[self.match.end() :]

    @property
    def alone(self) -> bool:
        return self.match[0] == self.entry

    @property
    def last_word(self) -> str:
        found = _LAST_WORD.search(self.before)
        return found[0] if found else ""

    @property
    def next_word(self) -> str:
        found = _NEXT_WORD.match(self.after)
        return found[1] if found else ""


class Rule(NamedTuple):
    pattern: re.Pattern[str]
    read: Callable[[Token], Choice]  # with no wordings, it leaves the text to the later rules


def rule(pattern: str) -> Callable[[Callable[[Token], Choice]], Rule]:
    return lambda read: Rule(re.compile(pattern, re.ASCII), read)


def spelt(letters: str) -> Choice:
    return (Wording(tuple(letter for letter in letters.upper() if letter.isalpha())),)


def plural(wordings: Choice) -> Choice:
    """With s on the last word: "eighties", "L E D's"."""

    def with_s(word: str) -> str:
        if word.endswith("ty"):
            return word[:-1] + "ies"
        return word + ("s" if word in ("hundred", "thousand", "ten") else "'s")

    return tuple(w._replace(words=(*w.words[:-1], with_s(w.words[-1]))) for w in wordings)


def table(text: str) -> dict[str, str]:
    """From "key key = value", with semicolons or line ends between."""
    rows = (row.partition(" = ") for row in re.split("[;\n]", text) if row.strip())
    return {key: value.strip() for keys, _, value in rows for key in keys.split()}


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())

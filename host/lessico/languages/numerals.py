"""How a language says numbers. Word lists and the ranges of sentences are both read from here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from lessico.languages.graph import Choice, choice, in_order, one_of, rarer, when


class Group(NamedTuple):
    """Digits that are read together, as the 27 and the 00 of "twenty seven hundred"."""

    width: int
    read: Callable[[str], Choice]  # has no wordings for digits that are not said in this way


Grouping = tuple[Group, ...]


@dataclass(frozen=True, eq=False)
class Numerals:
    """With only a code, it has the forms of Unicode's CLDR. Texts with | are choices, as in graph.

    Methods raise ValueError for a language that CLDR lacks."""

    code: str
    signs: Mapping[str, str] = field(default_factory=dict)  # the minus is −, and the point a comma
    units: Mapping[str, str] = field(default_factory=dict)  # by their symbols, in lower case
    also_said: tuple[tuple[str, str], ...] = ()  # a pattern in a written form, and what is said
    regions: tuple[str, ...] = ()  # CLDR's locales that have other words for some numbers
    hundred: str = ""  # where 1200 may be "twelve hundred"
    one_before_hundred: str = ""  # the "a" of "a hundred"
    and_a_half: str = ""
    on_the_hour: str = ""  # the minutes of 7:00
    ordinal_marks: tuple[str, ...] = ()  # typed after the digits

    @property
    def are_known(self) -> bool:
        try:
            return bool(self.written(1))
        except ValueError:
            return False

    def sign(self, typed: str) -> tuple[str, ...]:
        return texts_of(choice(self.signs[typed])) if typed in self.signs else ()

    def written(self, number: float) -> list[str]:
        """As one counts, and then in each gender and case."""
        return _spelt(number, self.code.partition("-")[0], "CARDINAL")

    def regional(self, number: int) -> list[str]:
        forms = (form for region in self.regions for form in _spelt(number, region, "CARDINAL"))
        return [form for form in dict.fromkeys(forms) if form not in self.written(number)]

    def variants(self, written: str) -> list[str]:
        """A written form, and then the other ways in which it is said."""
        others = (re.sub(pattern, said, written) for pattern, said in self.also_said)
        return list(dict.fromkeys([written, *others]))

    def cardinal(self, number: int) -> Choice:
        forms = [said for form in self.written(number) for said in self.variants(form.lower())]
        return one_of(*forms, *self.regional(number))

    def ordinal(self, number: int) -> Choice:
        return one_of(*_spelt(number, self.code.partition("-")[0], "ORDINAL"))

    def digit(self, digit: str) -> Choice:
        return one_of(*self.variants(self.written(int(digit))[0]))

    def one_by_one(self, length: int) -> Grouping:
        return (Group(1, self.digit),) * length

    def groupings(self, length: int) -> list[Grouping]:
        """The ways to say so many digits in larger groups, other than as a cardinal."""
        if length != 4 or not self.hundred:
            return []
        teens = Group(2, lambda digits: when(10 < int(digits) < 20, self.cardinal(int(digits))))
        rest = Group(2, lambda digits: when(int(digits), self.cardinal(int(digits))))
        return [
            (teens, Group(2, lambda digits: when(digits == "00", self.hundred))),
            (teens, Group(0, lambda _: choice(self.hundred)), rest),
        ]

    def integer(self, digits: str) -> Choice:
        """In every way: as a cardinal, in groups, and one by one if it is long and not round."""
        others = self.groupings(len(digits))
        if len(digits) > 2 and not digits.endswith("00"):
            others.append(self.one_by_one(len(digits)))
        return one_of(self.cardinal(int(digits)), *(rarer(read(digits, way)) for way in others))

    def unit(self, symbol: str) -> Choice:
        """What a word is called after a number, if it is the symbol of a unit."""
        return choice(self.units[symbol.lower()]) if symbol.lower() in self.units else ()


def read(digits: str, grouping: Grouping) -> Choice:
    parts = []
    for width, read_group in grouping:
        parts.append(read_group(digits[:width]))
        digits = digits[width:]
    return in_order(*parts)


def texts_of(wordings: Choice) -> tuple[str, ...]:
    """Without the very rare ones, and without silence."""
    return tuple(" ".join(w.words) for w in wordings if w.words and w.rarity <= 1)


def in_words(number: int, locale: str, ruleset: str) -> str:
    """By one of CLDR's sets of rules, with nothing but spaces between the words."""
    return _plain(_engine(locale).format_number(number, ruleset_names=[ruleset]).text)


def _spelt(number: float, locale: str, purpose: str) -> list[str]:
    from unicode_rbnf import FormatPurpose

    spelt = _engine(locale).format_number(number, FormatPurpose[purpose]).text_by_ruleset
    first = (lambda name: "numbering" not in name) if purpose == "CARDINAL" else _ordinal_rank
    return list(dict.fromkeys(_plain(spelt[name]) for name in sorted(spelt, key=first)))


def _ordinal_rank(ruleset: str) -> int:
    """Plurals and cases have the longest names, and come last."""
    return 2 * ruleset.count("-") + ("feminine" in ruleset)


def _plain(form: str) -> str:
    return re.sub(r",? |-", " ", form.replace("\u00ad", ""))


@cache
def _engine(locale: str) -> Any:
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language(locale)

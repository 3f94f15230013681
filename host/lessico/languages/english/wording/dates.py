"""Dates."""

import re

from lessico.languages.english.wording import numbers
from lessico.languages.english.wording.tokens import Token, rule
from lessico.languages.graph import Choice, choice, in_order, one_of, rarer, when

# fmt: off
_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)
# fmt: on
_SHORT = [month[:3] for month in _MONTHS]
_MONTH = rf"(?P<month>(?i:{'|'.join([*_MONTHS, 'sept', *_SHORT])}))(?![A-Za-z'])\.?"
_WEEKDAY = re.compile(r"(?i:(?:mon|tues?|wed(?:s|nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?)")
_DAY = r"(?P<day>3[01]|[12]\d|0?[1-9])(?P<th>(?i:st|nd|rd|th))?"
_YEAR = r"(?:(?:, ?|[ -])(?P<year>(?:1\d|20)\d\d)(?!\w))?"


def is_weekday(word: str) -> bool:
    return _WEEKDAY.fullmatch(word) is not None


def _year(digits: str) -> Choice:
    if not digits:
        return choice("")
    return numbers.pair(digits) if len(digits) == 2 else numbers.amount(digits)[:3]


def _date(month: int, day: int, *, day_first: bool, article: str = "the|") -> Choice:
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return ()
    name, nth = _MONTHS[month - 1], numbers.ordinal(day)
    american, british = in_order(name, "|~the", nth), in_order(article, nth, "of|~", name)
    if not article:  # it has been typed
        return british if day_first else american
    return one_of(british, rarer(american)) if day_first else one_of(american, rarer(british))


def of_figures(first: int, second: int) -> Choice:
    """Either may be the month."""
    return one_of(
        _date(first, second, day_first=False),
        rarer(_date(second, first, day_first=True), first <= 12),
    )


def _with_name(token: Token, *, day_first: bool) -> Choice:
    month, day = _SHORT.index(token["month"][:3].lower()) + 1, int(token["day"])
    article = "" if token.last_word.lower() == "the" else "the|"
    found = _date(month, day, day_first=day_first, article=article)
    typed = token["month"].lower()
    names = one_of(_MONTHS[month - 1], when(typed in token.dictionary, rarer(typed)))
    number = numbers.ordinal(day) if token["th"] else numbers.cardinal(day)
    as_written = in_order(number, names) if day_first else in_order(names, number)
    return in_order(one_of(found, rarer(as_written)), _year(token["year"]))


@rule(rf"{_MONTH}[ -]?{_DAY}(?![\w%°/]|[:.]\d){_YEAR}")
def month_first(token: Token) -> Choice:
    return _with_name(token, day_first=False)


@rule(rf"{_DAY}(?: of |[ -])?{_MONTH}{_YEAR}")
def day_first(token: Token) -> Choice:
    return _with_name(token, day_first=True)


@rule(r"(?P<a>\d{4}|\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<c>\d{4}|\d\d?)(?!\d|[-/.]\d)")
def in_figures(token: Token) -> Choice:
    a, b, c = token["a"], token["b"], token["c"]
    if len(a) == 4:
        found = in_order(_date(int(b), int(c), day_first=False), _year(a)) if len(c) <= 2 else ()
        figures = in_order(_year(a), numbers.integer(b), numbers.integer(c))
    else:
        has_year = len(c) == 4 or (len(c) == 2 and token["mark"] == "/")
        found = when(has_year, in_order(of_figures(int(a), int(b)), _year(c if has_year else "")))
        figures = in_order(numbers.amount(a), numbers.amount(b), _year(c if has_year else ""))
    return when(found, one_of(found, rarer(figures)))

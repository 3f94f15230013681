"""Whole numbers, decimals and fractions, alone or with a unit."""

import re
from typing import NamedTuple

from lessico.languages.english.wording import dates, numbers, units
from lessico.languages.english.wording.expansions import names_a_street
from lessico.languages.english.wording.tokens import Token, rule, word_set
from lessico.languages.english.wording.units import Unit
from lessico.languages.graph import Choice, as_guess, choice, in_order, one_of, rarer, when

_NUMBER = (
    r"(?P<minus>(?<![\w)%°'\"/-])-)?"
    r"(?>(?:(?P<mixed>\d{1,4})[ -](?=\d\d?/\d\d?(?![\d/])))?"
    r"(?<!/)(?P<top>\d{1,4})/(?P<bottom>\d{1,4})(?!\.?\d|/\d)(?i:(?:nd|rd|th)s?\b)?"
    r"|(?<!\d,)(?P<before_comma>\d+),(?P<after_comma>\d\d?)(?![\d.]|,\d)"
    rf"|(?P<whole>{numbers.INTEGER}|(?<![\w.])(?=\.\d))(?:\.(?P<places>\d+))?)"
)
_DECIMAL_FRACTIONS = {"5": (1, 2), "25": (1, 4), "75": (3, 4)}
_GEARS = {"2H": "~two high", "4H": "~four high", "4L": "~four low"}
_USUAL_BOTTOMS = {2, 3, 4, 5, 6, 8, 10, 16, 32, 64}
# After these, even a short or round number may be said digit by digit.
_CODE_WORDS = word_set("""
    call code course dial error ext extension fault fl flight frequency hdg heading id passcode pin
    runway rwy squawk unit vhf
""")
# After these, a letter beside the number is part of its name.
_LABELS = word_set(
    "apartment apt bay exit flat gate platform row runway rwy seat ste suite terminal"
)
_DETERMINERS = word_set("a an my our that the this your")
# After a number these end its phrase, so the unit before them does not describe them.
_NOT_NOUNS = word_set("a ago and at away by for from in left of on or per right the then to with")


class _TwoUnits(NamedTuple):
    first: str  # as they may be typed; the second may be left off
    second: str
    larger: str  # as they are called
    smaller: str
    half: int  # of the larger, in the smaller


_TWO_UNITS = (
    _TwoUnits("h|hrs?|hours?", "m|mins?|minutes?|", "hour*", "minute*", 30),
    _TwoUnits("'|ft|foot|feet", "\"|''|in|inch|inches|", "foot>feet|foot", "inch>inches", 6),
    _TwoUnits("m|mins?|minutes?", "s|secs?|seconds?|", "minute*", "second*", 30),
    _TwoUnits("lbs?|pounds?", "oz|ounces?|", "pound*", "ounce*", 8),
    _TwoUnits("st|stone", "lbs?|pounds?", "stone", "pound*", 7),
)
_SMALLER_UNITS = "|".join(pair.second.rstrip("|") for pair in _TWO_UNITS)


class _Fraction(NamedTuple):
    whole: int
    top: int
    bottom: int
    rarity: int  # a decimal is less often said as a fraction

    def alone(self) -> Choice:
        part = numbers.fraction(self.top, self.bottom, after_whole=self.whole > 0)
        found = in_order(numbers.cardinal(self.whole), "and", part) if self.whole else part
        return rarer(found, self.rarity)

    def of(self, noun: Choice, with_article: Choice) -> Choice:
        """With no whole part: "half a cup", "three quarters of a cup", "three quarter cup"."""
        part = numbers.fraction(self.top, self.bottom)
        top, one_part = numbers.cardinal(self.top), numbers.parts(self.bottom, several=False)
        found = one_of(
            in_order("half|~~half of" if self.bottom == 2 else in_order(part, "of"), with_article),
            in_order(part, noun),
            rarer(in_order(top, one_part, noun)),
        )
        return rarer(found, self.rarity)


def _fraction(token: Token) -> _Fraction | None:
    if token["top"]:
        top, bottom = int(token["top"]), int(token["bottom"])
        proper = 0 < top < bottom and (bottom in _USUAL_BOTTOMS or top == 1 or token["mixed"])
        return _Fraction(int(token["mixed"] or 0), top, bottom, 0) if proper else None
    known = _DECIMAL_FRACTIONS.get(token["places"].rstrip("0"))
    if known and len(token["whole"]) <= 2:
        return _Fraction(int(token["whole"] or 0), *known, 1)
    return None


def _in_figures(token: Token, *, counts: bool) -> Choice:
    """The number, other than as a fraction."""
    if token["before_comma"]:  # a decimal comma, or a list
        whole, places = token["before_comma"], token["after_comma"]
        listed = in_order(numbers.integer(whole), numbers.integer(places))
        return as_guess(one_of(numbers.decimal(whole, places), rarer(listed)))
    if token["places"]:
        return numbers.decimal(re.sub(r"\D", "", token["whole"]), token["places"])
    if token["whole"] and counts:
        return numbers.amount(token["whole"])
    if token["whole"]:
        beside_letters = re.search(r"\b[A-Za-z]+$", token.before) is not None
        is_code = beside_letters or token.last_word.lower() in _CODE_WORDS
        is_code = is_code or token.before.endswith("*") or (token.alone and token[0] == "0")
        return numbers.integer(token["whole"], is_code=is_code)

    top, bottom, fraction = token["top"], token["bottom"], _fraction(token)
    if fraction and (counts or (_describes_next(token) and not token.last_word)):
        return ()
    between = "~~|~~over|~~of|~~slash" if fraction else "|~slash|~over|~out of|~of|~~to"
    may_be_date = not counts and not _describes_next(token)
    found = one_of(
        in_order(numbers.integer(top), between, numbers.integer(bottom)),
        when(may_be_date, rarer(dates.of_figures(int(top), int(bottom)), 2 if fraction else 0)),
    )
    if not fraction and 0 < int(top) < int(bottom) <= 100:
        found = one_of(found, rarer(numbers.fraction(int(top), int(bottom))))
    if fraction and fraction.whole:  # "zone 2 1/2 open"
        found = rarer(numbers.fraction(fraction.top, fraction.bottom), 3)
    return in_order(numbers.integer(token["mixed"]), found) if token["mixed"] else found


def _signed(token: Token, found: Choice) -> Choice:
    return in_order("minus|negative", found) if token["minus"] else found


def _describes_next(token: Token) -> bool:
    return token.next_word.isalpha() and token.next_word.lower() not in _NOT_NOUNS


def counted(number: Choice, unit: Unit, *, is_one: bool, describes: bool = False) -> Choice:
    """A unit that describes what follows has no plural: "sixty watt bulb"."""
    if is_one:
        return one_of(in_order(number, unit.one), rarer(unit.with_article()))
    singular = unit.in_full().one
    return in_order(number, one_of(unit.several, singular if describes else rarer(singular[:1], 2)))


@rule(_NUMBER)
def number(token: Token) -> Choice:
    found = _in_figures(token, counts=False)
    if fraction := _fraction(token):
        found = one_of(fraction.alone(), found)
        if not fraction.whole and _describes_next(token):
            article = "an" if token.next_word[0] in "aeiou" else "a"
            found = one_of(found, rarer(fraction.of(choice(""), choice(article))))
    return _signed(token, found)


def _measure(token: Token) -> Choice:
    written = token["unit"]
    unit = units.unit_of(written)
    if not unit or _is_no_unit(token):
        return ()
    found = one_of(_so_many(token, unit), _with_unit_as_written(token))
    if written in ("x", "X", "×") and token["whole"] in ("2", "3") and not token["places"]:
        found = one_of(found, "~double|~twice" if token["whole"] == "2" else "~triple")
    found = one_of(found, _GEARS.get(token[0], ()))
    if token["minus"] and re.match("°|deg|[CF]$", written, re.IGNORECASE):
        below = in_order(_in_figures(token, counts=True)[:1], "below|below zero|degrees below zero")
        return one_of(_signed(token, found), rarer(below))
    return _signed(token, found)


rate = rule(rf"{_NUMBER}(?P<gap>[ -]?)(?P<unit>{units.UNIT}/{units.UNIT})")(_measure)
measure = rule(rf"{_NUMBER}(?P<gap>[ -]?)(?P<unit>{units.UNIT})")(_measure)


def _so_many(token: Token, unit: Unit) -> Choice:
    figures, fraction = _in_figures(token, counts=True), _fraction(token)
    is_one = token["whole"] == "1" and not token["places"] and not token["minus"]
    describes = _describes_next(token) or token["gap"] == "-"

    def count(number: Choice) -> Choice:
        if token["unit"].isalpha() and not units.is_symbol(token["unit"]):  # a name, in full
            return one_of(in_order(number, unit.several), when(is_one, rarer(unit.with_article())))
        return counted(number, unit, is_one=is_one, describes=describes)

    if not fraction:
        return count(figures)
    if not fraction.whole:
        return one_of(fraction.of(unit.one, unit.with_article()), count(figures))
    part = numbers.fraction(fraction.top, fraction.bottom, after_whole=True)[:1]
    split = when(
        fraction.whole == 1, in_order(unit.with_article(), "and", part)
    )  # a cup and a half
    return one_of(count(fraction.alone()), rarer(split), count(figures))


def _with_unit_as_written(token: Token) -> Choice:
    """It may be no unit: room 104F, "put 2 in bin A"."""
    written = token["unit"]
    if re.fullmatch("[A-Za-z]", written) and token["whole"]:
        return rarer(in_order(_in_figures(token, counts=False), written.upper()), 2)
    if written.lower() in ("in", "us", "um", "ha", "ah") and token["gap"] and token.next_word:
        return in_order(_in_figures(token, counts=False), written.lower())
    return ()


def _is_no_unit(token: Token) -> bool:
    """Where what follows the number only looks like one."""
    written, following = token["unit"], token.next_word.lower()
    if written in ("x", "X", "×"):
        return re.match(r" ?\.?\d", token.after) is not None  # 4x4
    if len(written) == 1 and written.isalpha():
        on_a_road = names_a_street(token.entry) or re.search("[A-Z]-$", token.before)
        begins_a_code = token["gap"] and token.after[:1].isdigit()  # M25 J10
        if begins_a_code or token.last_word.lower() in _LABELS or (written in "NSEW" and on_a_road):
            return True
    if written == "US":  # 2 US cups
        return True
    if written in ("'", '"'):
        return token.before.count(written) % 2 == 1 and not re.search(r"\d['\"]", token.before)
    if written == "a" and token["gap"]:
        return following != ""  # 2 a day
    return written.lower() == "in" and (following in _DETERMINERS or following.isdigit())


@rule(
    r"(?i:(?P<large>\d{1,3}) ?(?P<first>[a-z]+|')(?P<gap>[.,]? ?(?:and )?)"
    r"(?P<small>\d\d?)(?![\d/:]|\.\d)"
    rf"(?: ?(?P<second>{_SMALLER_UNITS})(?![a-z]))?)"
)
def in_two_units(token: Token) -> Choice:
    """1h30, 2 min 15 s, 5'10"."""
    first, second = token["first"].lower(), token["second"].lower()
    large, small = int(token["large"]), int(token["small"])
    if not second and (token["gap"] or token.after[:1].isalpha() or (first == "m" and small < 10)):
        return ()  # 5m2 is an area
    for pair in _TWO_UNITS:
        if re.fullmatch(pair.first, first) and re.fullmatch(pair.second, second):
            tail = numbers.pair(f"{small:02}") if pair.half == 30 else numbers.cardinal(small)
            return one_of(
                both(large, units.named(pair.larger), small, units.named(pair.smaller), pair.half),
                when(small, rarer(in_order(numbers.cardinal(large), tail), 2)),
            )
    return ()


def both(large: int, larger: Unit, small: int, smaller: Unit, half: int) -> Choice:
    """So many of a unit, and so many of a smaller one."""
    head = counted(numbers.cardinal(large), larger, is_one=large == 1)
    tail = in_order(numbers.cardinal(small), smaller.one if small == 1 else smaller.several)
    if not large or not small:
        return head if large else tail
    halves = one_of(
        in_order(numbers.cardinal(large), "and a half", larger.several),
        when(large == 1, in_order(larger.with_article(), "and a half")),
    )
    return one_of(
        in_order(head, "|and", tail),
        rarer(in_order(head, numbers.cardinal(small))),
        when(small == half, rarer(halves)),
    )

"""Digits, in the words that people use for them."""

import re
from functools import lru_cache

from lessico.languages.graph import Choice, choice, in_order, one_of, rarer, when
from lessico.languages.numerals import in_words

INTEGER = r"\d{1,3}(?:,\d{3})+(?!\d)|\d{1,3}(?: 000)+(?![\d,])|\d+"

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_REPEATS = {2: "double", 3: "triple"}
_PARTS = {4: "quarter|~fourth", 100: "hundredth|~one hundredth", 1000: "thousandth|~one thousandth"}
_LONGEST_CARDINAL = 12
_FM_BAND = range(87, 109)


@lru_cache(maxsize=4096)
def cardinal(number: int, form: str = "numbering") -> Choice:
    british = in_words(number, "en", f"spellout-{form}-verbose")
    american = british.replace(" and ", " ")
    if not re.match("one (hundred|thousand|.illion)", british):
        return one_of(american, british)
    rest, short_rest = british.removeprefix("one "), american.removeprefix("one ")
    return one_of(american, british, f"~a {rest}|~a {short_rest}|~~{rest}")


def ordinal(number: int) -> Choice:
    hundreds, rest = divmod(number, 100)
    found = cardinal(number, "ordinal")
    if 0 < hundreds < 10 and rest >= 10:  # "one twenty fifth street"
        return one_of(found, in_order(cardinal(hundreds), ordinal(rest)))
    return found


def one_by_one(digits: str) -> Choice:
    def run(digit: str, count: int, zero: str, doubled: bool) -> str:
        name = _DIGITS[int(digit)] if int(digit) else zero
        return f"{_REPEATS[count]} {name}" if doubled and count in _REPEATS else f"{name} " * count

    runs = [(found[1], len(found[0])) for found in re.finditer(r"(\d)\1*", digits)]
    return one_of(
        *(
            rarer(" ".join(run(*each, zero, doubled) for each in runs), 2 * doubled)
            for doubled in (False, True)
            for zero in ("zero", "oh")
        )
    )


def pair(digits: str) -> Choice:
    """Two digits after others, as in a time or a year."""
    if digits == "00":
        return choice("hundred")
    return choice(f"oh {_DIGITS[int(digits)]}") if digits[0] == "0" else cardinal(int(digits))


def amount(written: str) -> Choice:
    """A match of INTEGER that counts something."""
    digits = re.sub(r"\D", "", written)
    if len(digits) > _LONGEST_CARDINAL:
        return one_by_one(digits)
    hundreds, rest = divmod(int(digits), 100)
    found = cardinal(int(digits))
    if not 0 < hundreds < 100 or int(digits) % 1000 == 0:
        return found
    head = cardinal(hundreds)
    in_pairs = when(digits == written or not rest, in_order(head, pair(digits[-2:])))
    in_hundreds = when(
        rest and hundreds % 10, in_order(head, "hundred|hundred and", cardinal(rest))
    )
    return one_of(in_pairs, found, rarer(in_hundreds))


def integer(written: str, *, is_code: bool = False) -> Choice:
    """A match of INTEGER that may be an amount, or the name of a room, a year or a channel."""
    if not written.isdigit():
        return amount(written)
    digits = one_by_one(written)
    if written == "0":
        return choice("zero|~oh" if is_code else "zero")
    if written[0] == "0":
        in_pairs = len(written) == 4 and written[1] != "0"  # "oh eight hundred"
        return one_of(
            digits,
            in_order("oh|zero", cardinal(int(written[1])), pair(written[2:])) if in_pairs else (),
            when(len(written) == 3 and written[1] != "0", in_order("oh|zero", amount(written[1:]))),
            rarer(amount(written.lstrip("0") or "0")),
        )
    if len(written) <= 2:
        return one_of(amount(written), when(is_code, digits))
    if written.endswith("00"):
        return one_of(amount(written), rarer(digits, 0 if is_code else 3))
    if len(written) <= 4:
        return one_of(amount(written), digits)
    if len(written) <= 6:
        head = amount(written[:-4]), pair(written[-4:-2]), pair(written[-2:])
        return one_of(digits, rarer(amount(written)), rarer(in_order(*head), 2))
    return one_of(digits, rarer(amount(written), 3))


def decimal(whole: str, places: str) -> Choice:
    """The whole part may be empty."""
    short = places.rstrip("0")
    tail = one_of(
        one_by_one(places),
        rarer(amount(places)) if places[0] != "0" and len(places) <= 3 else (),
        when(short, rarer(one_by_one(short))),
    )
    if not whole.strip("0"):
        head = "zero||~oh|~~nought" if whole else "|zero|~~oh|~~nought"
        return one_of(in_order(head, "point", tail), when(not short, "~zero"))
    count = amount(whole)
    # Without its point, 90.5 would be another number.
    station = len(whole) <= 3 and int(whole) in _FM_BAND and whole[-1] != "0" and len(places) == 1
    return one_of(
        in_order(count, "point", tail),
        when(not short, rarer(count)),
        when(station, rarer(in_order(count[:1], one_by_one(places)))),
        when(
            len(whole) == 3,
            rarer(in_order(one_by_one(whole), "point|~decimal", one_by_one(places))),
        ),
        rarer(in_order(count, cardinal(int(places))), 2) if re.fullmatch("[1-9].", places) else (),
    )


def parts(bottom: int, *, several: bool) -> Choice:
    """Halves, thirds and so on."""
    if bottom == 2:
        return choice("halves" if several else "half")
    names = choice(_PARTS[bottom]) if bottom in _PARTS else ordinal(bottom)
    return tuple(w._replace(words=(*w.words[:-1], w.words[-1] + "s" * several)) for w in names)


def fraction(top: int, bottom: int, *, after_whole: bool = False) -> Choice:
    if top > 1:
        names = parts(bottom, several=True), when(after_whole, rarer(parts(bottom, several=False)))
        return in_order(cardinal(top), one_of(*names))
    article = "an" if bottom in (8, 11, 18, 80) else "a"
    return in_order(f"{article}|one" + "|" * (not after_whole), parts(bottom, several=False))

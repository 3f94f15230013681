"""Numbers that name something: ordinals, decades, episodes, versions and telephones."""

import re

from lessico.languages.english.wording import dates, numbers
from lessico.languages.english.wording.tokens import Token, plural, rule, word_set
from lessico.languages.graph import Choice, in_order, one_of, rarer, when

_BEFORE_SECONDS = word_set("add after ahead back delay every for forward rewind skip timer wait")


@rule(r"(?P<number>\d{1,3}(?:,\d{3}){1,3}|\d{1,12})(?i:st|nd|rd|th)(?![A-Za-z])")
def ordinal(token: Token) -> Choice:
    found = numbers.ordinal(int(token["number"].replace(",", "")))
    return in_order("|the", found) if dates.is_weekday(token.last_word) else found


@rule(r"(?P<cut>')?(?P<number>\d{1,4})(?P<mark>')?(?:s|(?<=0)S|(?<=')S)(?![A-Za-z])")
def decade(token: Token) -> Choice:
    """80s, and other plurals of numbers, which may be seconds instead."""
    digits = token["number"]
    is_decade = re.fullmatch(r"(1[1-9]|20)?\d0", digits)
    if not is_decade and not token["mark"]:
        return ()
    found = (
        plural(numbers.amount(digits)[:1]) if digits != "00" else one_of("two thousands|noughties")
    )
    if token["cut"] or token["mark"] or len(digits) == 4:
        return found
    seconds = "seconds|~S|second" if token.next_word.isalpha() else "seconds|~S"
    lasting = in_order(numbers.amount(digits), seconds)
    return lasting if token.last_word.lower() in _BEFORE_SECONDS else one_of(found, lasting)


@rule(r"[Ss](?P<season>\d\d?)[ :]?[Ee][Pp]?(?P<episode>\d{1,3})(?!\d)")
def episode(token: Token) -> Choice:
    season, number = numbers.amount(token["season"]), numbers.amount(token["episode"])
    return one_of(
        in_order("season|~~series", season, "episode", number),
        rarer(
            in_order("S", numbers.integer(token["season"]), "E", numbers.integer(token["episode"]))
        ),
    )


@rule(r"\d+(?:\.\d+){2,}")
def dotted(token: Token) -> Choice:
    """Versions and network addresses."""
    first, *others = map(numbers.integer, token[0].split("."))
    marks = ("dot", "point") if len(others) == 3 else ("point", "dot")
    digits = [numbers.one_by_one(group)[:1] for group in token[0].split(".")]
    return one_of(
        in_order(digits[0], *(in_order(marks[0], group) for group in digits[1:])),
        *(in_order(first, *(in_order(mark, group) for group in others)) for mark in marks),
        rarer(in_order(first, *others), 2),
    )


@rule(
    r"(?:(?:1[ .-])?(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4}|\d{3}-\d{4}|1-8\d\d"
    r"|0\d{2,4}[ -]\d{3,4}[ -]?\d{3,4})(?!\d|\.\d)"
)
def telephone(token: Token) -> Choice:
    groups = re.findall(r"\d+", token[0])
    if len(groups) == 2 and all(group.endswith("0") for group in groups):
        return ()  # a range: 800-1200

    def said(group: str, zero: int) -> Choice:
        digits = numbers.one_by_one(group)
        usual = digits[zero : zero + 1] if "0" in group else digits[:1]
        is_round = group.endswith("00") and len(group) <= 4
        grouped = numbers.integer(group)[:1] if group[0] != "0" else numbers.integer(group)
        return one_of(
            usual,
            when(is_round or len(group) == 4, rarer(grouped, 0 if is_round else 1)),
            rarer(digits, 2),
        )

    # A speaker keeps to "zero" or to "oh".
    return one_of(*(in_order(*(said(group, zero) for group in groups)) for zero in (0, 1)))

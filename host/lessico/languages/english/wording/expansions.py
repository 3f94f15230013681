"""What a few letters may be short for, given what stands round them."""

import re

from lessico.languages.english.wording import abbreviations as short
from lessico.languages.english.wording import units
from lessico.languages.english.wording.tokens import Token, table
from lessico.languages.graph import Choice, choice, one_of, rarer, when

# The dictionary takes these for other words.
_UNITS = table("psi = P S I; oz = ~ounces|~ounce; mi = ~miles; mph = M P H|~miles an hour")
_TITLES_OR_STREETS = {"st": ("saint", "street"), "dr": ("doctor", "drive")}


def names_a_street(entry: str) -> bool:
    return not short.STREETS.isdisjoint(re.findall("[a-z]+", entry.lower()))


def expansions(token: Token, typed: str) -> Choice:
    return one_of(*(find(token, typed) for find in (_abbreviation, _link, _place, _unit)))


def _abbreviation(token: Token, typed: str) -> Choice:
    key, last, following = typed.lower(), token.last_word, token.next_word
    if key in _TITLES_OR_STREETS and not token.alone:
        title, street = _TITLES_OR_STREETS[key]
        if not last:
            return choice(f"{title}|~~{street}")
        return choice(f"{title}|{street}" if following.isalpha() else f"{street}|~~{title}")
    to_number = following[:1].isdigit()
    marked = not typed.islower() or token.after[:1] == "." or to_number or last[:1].isdigit()
    return one_of(
        short.EXPANDED.get(key, ()),
        rarer(short.CLIPPED.get(key, ()), key in token.dictionary),
        when(marked, rarer(short.DISGUISED.get(key, ()))),
        when(to_number, short.BEFORE_A_NUMBER.get(key, ())),
        when(key == "am" and "i" not in (last.lower(), following.lower()), "A M"),
        when(
            re.fullmatch("[A-G]b", typed) and following.lower() in ("major", "minor"),
            f"{typed[0]} flat",
        ),
    )


def _link(token: Token, typed: str) -> Choice:
    """A letter that joins two things: 4 x 4, Roe v Wade, mac n cheese."""
    key = typed.lower()
    if key == "x" and token.next_word[:1].isdigit() and token.after[0] != "-":
        return choice("by|~times" if re.search(r"\d\D{0,4}$", token.before) else "~times")
    between_words = token.last_word.isalpha() and token.next_word.isalpha()
    return when(between_words, {"v": "versus", "n": "~and|~'n"}.get(key, ()))


def _stands_free(token: Token) -> bool:
    return token.after[:1] in " ./,)" and token.before[-1:] not in ("&", "-")


def _place(token: Token, typed: str) -> Choice:
    found: Choice = ()
    if typed.upper() in short.COMPASS and _stands_free(token) and not token.alone:
        on_a_street = names_a_street(token.entry)
        direction = rarer(short.COMPASS[typed.upper()], not on_a_street)
        found = when(typed.isupper() or on_a_street, direction)
    if typed in short.STATES and not token.next_word.isalpha():
        after_a_town = re.search(r"[A-Za-z], ?$|[A-Z][a-z]+ $", token.before)
        found = one_of(
            found, when(after_a_town, rarer(short.STATES[typed], "," not in token.before))
        )
    return found


def _unit(token: Token, typed: str) -> Choice:
    """With no number: "switch to km"."""
    key = typed.lower()
    if key in _UNITS:
        return choice(_UNITS[key])
    if len(key) == 1 or key in token.dictionary or key in short.EXPANDED or not _stands_free(token):
        return ()
    if key in short.INITIALS:
        return ()
    unit = units.unit_of(typed) if units.is_symbol(typed) else None
    return tuple(wording for wording in unit.several if wording.words) if unit else ()

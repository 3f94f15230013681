"""Divides an entry among the rules. At each place, the first rule that has a reading takes it."""

from collections.abc import Container

from lessico.languages.english.wording import codes, dates, money, quantities, symbols, times, words
from lessico.languages.english.wording.characters import plain
from lessico.languages.english.wording.tokens import Token
from lessico.languages.graph import Choice

_FROM_A_LETTER = (
    dates.month_first,
    money.code_first,
    money.country_first,
    codes.episode,
    words.joined,
    words.prefixed,
    words.stylised,
    words.initials,
    words.word,
)
_FROM_ANYTHING_ELSE = (
    money.between,
    money.sign_first,
    money.sign_last,
    money.pence,
    dates.in_figures,
    dates.day_first,
    codes.telephone,
    times.twelve_hour,
    times.with_colon,
    codes.dotted,
    quantities.in_two_units,
    codes.ordinal,
    codes.decade,
    words.joined,
    quantities.rate,
    quantities.measure,
    quantities.number,
    words.lone_unit,
    words.word,
    symbols.symbol,
)


def choices_of(text: str, dictionary: Container[str]) -> list[Choice]:
    """The wordings of each stretch of a text, in order. Every character belongs to one."""
    text, place, choices = plain(text), 0, []
    while place < len(text):
        letter = text[place].isascii() and text[place].isalpha()
        for pattern, read in _FROM_A_LETTER if letter else _FROM_ANYTHING_ELSE:
            if (match := pattern.match(text, place)) and (found := read(Token(match, dictionary))):
                choices.append(found)
                place = match.end() + text.startswith(" ", match.end())
                break
    return choices

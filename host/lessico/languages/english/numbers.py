"""The readings that English word lists have for numbers, as the ranges of sentences need them."""

from lessico.languages.english.wording import numbers, units
from lessico.languages.graph import Choice, choice, one_of, when
from lessico.languages.numerals import Group, Grouping, Numerals

# After a number, these are more often words than units.
_NOT_UNITS = ("a", "ah", "am", "ha", "in", "um", "us")


def _cardinal(digits: str) -> Choice:
    return when(int(digits), numbers.cardinal(int(digits)))


class _English(Numerals):
    def ordinal(self, number: int) -> Choice:
        return numbers.ordinal(number)

    def digit(self, digit: str) -> Choice:
        return numbers.one_by_one(digit)

    def groupings(self, length: int) -> list[Grouping]:
        if length == 3:  # "two fifty"; "two hundred" is the cardinal, and "two oh five" is digits
            tens = Group(2, lambda digits: when(digits[0] != "0", numbers.pair(digits)))
            return [(Group(1, _cardinal), tens)]
        head, hundred = Group(2, _cardinal), Group(0, lambda _: choice("hundred|hundred and"))
        in_fours = [(head, Group(2, numbers.pair)), (head, hundred, Group(2, _cardinal))]
        return in_fours if length == 4 else []

    def unit(self, symbol: str) -> Choice:
        unit = units.unit_of(symbol) if symbol not in _NOT_UNITS else None
        return one_of(unit.several, unit.one[:1]) if unit and units.is_symbol(symbol) else ()


NUMERALS = _English(
    "en",
    signs={"−": "minus|negative", "+": "plus", ",": "point"},
    also_said=(("^(hundred|thousand)$", r"\1 and"), ("^zero$", "oh")),
    one_before_hundred="a",
    and_a_half="and a half",
    on_the_hour="o'clock",
    ordinal_marks=("st", "nd", "rd", "th"),
)

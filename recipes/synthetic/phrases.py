"""Random phrases from templates, in which {kind} stands for any value of that kind."""

import re
from collections.abc import Mapping, Sequence
from random import Random

from unicode_rbnf import RbnfEngine

Values = Mapping[str, Sequence[str | int]]

TEENS_AND_TENS = (*range(13, 20), *range(30, 100, 10))  # the numbers that are most often confused

_NUMBERS = RbnfEngine.for_language("en")


def kinds_in(template: str) -> list[str]:
    return re.findall(r"{(\w+)}", template)


def filled(template: str, values: Values, rng: Random) -> tuple[str, dict[str, str | int]]:
    """The phrase in words, and the value that was drawn for each kind."""
    drawn = {kind: rng.choice(values[kind]) for kind in kinds_in(template)}
    return template.format_map({kind: _in_words(value) for kind, value in drawn.items()}), drawn


def _in_words(value: str | int) -> str:
    if isinstance(value, str):
        return value
    return _NUMBERS.format_number(value).text.replace("-", " ")

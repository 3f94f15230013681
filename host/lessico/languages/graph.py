"""An entry as a small graph: choices of words, one after another, and its likeliest paths.

Tables write a choice as text. `|` divides its wordings, and each `~` makes one a step less usual:
"oh|zero|~nought|~~" is "oh" or "zero", sometimes "nought", and now and then nothing at all.
"""

import heapq
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

MAX_WORDINGS = 40


class Wording(NamedTuple):
    words: tuple[str, ...]
    rarity: int = 0  # in steps
    guessed: bool = False


Choice = tuple[Wording, ...]  # likeliest first; with no wordings, it is a way that is closed
Part = Choice | str


def best_first(costs: Sequence[Sequence[int]]) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each way to pick one from every row of rising costs, cheapest first, with its total.

    Among equals, picks nearer the front of their rows come first.
    """
    if not all(costs):
        return
    forks = [place for place, row in enumerate(costs) if len(row) > 1]
    heap = [(sum(row[0] for row in costs), 0, (0,) * len(costs), 0)]
    while heap:
        total, depth, picks, last_changed = heapq.heappop(heap)
        yield total, picks
        # Changes go from left to right, so that no path is reached twice.
        for place in forks:
            row, pick = costs[place], picks[place] + 1
            if place >= last_changed and pick < len(row):
                changed = (*picks[:place], pick, *picks[place + 1 :])
                heapq.heappush(heap, (total + row[pick] - row[pick - 1], depth + 1, changed, place))


def choice(part: Part) -> Choice:
    return _parsed(part) if isinstance(part, str) else part


def one_of(*parts: Part) -> Choice:
    best: dict[tuple[str, ...], Wording] = {}
    for wording in sorted((w for part in parts for w in choice(part)), key=lambda w: w.rarity):
        best.setdefault(wording.words, wording)
    return tuple(islice(best.values(), MAX_WORDINGS))


def in_order(*parts: Part) -> Choice:
    """Where there are too many paths, those that leave the likeliest in one place only are kept."""
    choices = [choice(part) for part in parts]
    found = []
    costs = [[2 * w.rarity + 3 * (rank > 0) for rank, w in enumerate(row)] for row in choices]
    for _, picks in islice(best_first(costs), MAX_WORDINGS):
        path = [row[pick] for row, pick in zip(choices, picks, strict=True)]
        words = tuple(word for wording in path for word in wording.words)
        found.append(Wording(words, sum(w.rarity for w in path), any(w.guessed for w in path)))
    return one_of(tuple(found))


def rarer(part: Part, steps: int = 1) -> Choice:
    return tuple(w._replace(rarity=w.rarity + steps) for w in choice(part))


def when(condition: object, part: Part) -> Choice:
    return choice(part) if condition else ()


def as_guess(part: Part) -> Choice:
    return tuple(wording._replace(guessed=True) for wording in choice(part))


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Choice:
    return one_of(
        tuple(Wording(tuple(w.lstrip("~").split()), w.count("~")) for w in text.split("|"))
    )

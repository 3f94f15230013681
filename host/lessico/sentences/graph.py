"""A graph of words in which equal parts are one part."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple, TypeVar

from lessico.entry_options import EntryOptions
from lessico.errors import LessicoError

MAX_STATES, MAX_WORK = 60_000, 3_000_000

_Track = TypeVar("_Track", bound=Hashable)
_Outcome = TypeVar("_Outcome", bound=Hashable)


class Word(NamedTuple):
    spelling: str  # with a space after it, unless the next word is joined to it
    said: tuple[str, ...] = ()  # the ways to say it, if they are not just the spelling
    penalty: int = 0  # for a rarer wording, in the units of Pronunciation.penalty


class Call(NamedTuple):
    """Of a list or a range."""

    start: int
    slot: str  # empty if the value is not wanted
    unit: int = 0  # as in lx_call
    decimals: int = 0


class Meaning(NamedTuple):
    """Of a whole sentence; or, with no intent, of a list's value, which is then the first slot."""

    intent: str | None
    slots: tuple[tuple[str, str], ...]  # names, and values in JSON
    options: EntryOptions = EntryOptions()  # from a block's metadata


class State(NamedTuple):
    meaning: int  # 0 unless something may end here
    arcs: tuple[tuple[Word, int, int], ...]  # each with its amount and its target
    calls: tuple[tuple[Call, int], ...] = ()


class Graph:
    """A state's targets come before it."""

    def __init__(self, name: str) -> None:
        self.name, self.start = name, 0
        self.states: list[State] = []
        self.meanings: dict[Meaning | None, int] = {None: 0}
        self.intents: list[str] = []
        self.origins: dict[str, str] = {}  # where each word was first written
        # By two meanings that share some words: the one that wins, and the other.
        self.clashes: dict[tuple[int, int], str] = {}
        self._numbers: dict[State, int] = {}
        self._work = 0

    def add(self, state: State) -> int:
        if state not in self._numbers:
            if len(self.states) == MAX_STATES:
                raise self.too_large(f"{MAX_STATES:,} states")
            self._numbers[state] = len(self.states)
            self.states.append(state)
        return self._numbers[state]

    def number_of(self, meaning: Meaning) -> int:
        return self.meanings.setdefault(meaning, len(self.meanings))

    def spend(self, work: int) -> None:
        """All that the compiler does is counted, which bounds its time and its memory."""
        self._work += work
        if self._work > MAX_WORK:
            raise self.too_large(f"{MAX_WORK:,} steps of compiling")

    def too_large(self, limit: str) -> LessicoError:
        return LessicoError(
            f"{self.name}: the sentences are past the limit of {limit}; look for long "
            "permutations, and for rules that repeat other rules"
        )

    def reachable(self) -> list[int]:
        """In their order."""
        wanted = {self.start}
        for number in range(self.start, -1, -1):
            if number in wanted:
                state = self.states[number]
                wanted.update([arc[-1] for arc in state.arcs], [call[-1] for call in state.calls])
                wanted.update(call.start for call, _ in state.calls)
        return sorted(wanted)

    def divided(
        self,
        start: int,
        first: _Track,
        advance: Callable[[_Track, Word], _Track],
        outcome: Callable[[_Track, str], _Outcome],
    ) -> dict[_Outcome, int]:
        """Divides a list or a range into one for each outcome, and gives their first states.

        `advance` keeps track along the words of a value. `outcome` also gets one such value."""
        known: dict[tuple[int, _Track], dict[_Outcome, int]] = {}

        def parts(number: int, track: _Track, said: str) -> dict[_Outcome, int]:
            if (number, track) not in known:
                state = self.states[number]
                ends = {outcome(track, said): state.meaning} if state.meaning else {}
                arcs: dict[_Outcome, list[tuple[Word, int, int]]] = {key: [] for key in ends}
                for word, amount, target in state.arcs:
                    rests = parts(target, advance(track, word), said + word.spelling)
                    for key, rest in rests.items():
                        arcs.setdefault(key, []).append((word, amount, rest))
                self.spend(1)
                known[number, track] = {
                    key: self.add(State(ends.get(key, 0), tuple(own))) for key, own in arcs.items()
                }
            return known[number, track]

        return parts(start, first, "")

    def paths(self, start: int) -> Iterator[tuple[tuple[Word, ...], Any]]:
        """Every way through a list or a range, with its amount or else its meaning's number."""
        stack: list[tuple[int, tuple[Word, ...], int]] = [(start, (), 0)]
        while stack:
            number, words, total = stack.pop()
            state = self.states[number]
            if state.meaning:
                yield words, (state.meaning, total)
            stack += [(t, (*words, word), total + amount) for word, amount, t in state.arcs[::-1]]

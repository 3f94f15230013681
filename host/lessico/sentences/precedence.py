"""Where the same words have two meanings, keeps only the one that Home Assistant would choose.

The search cannot choose, since both sound the same. So each path of the graph is followed together
with every other parse of its words, and is cut where one of those ends with a better claim."""

import re
from functools import cache
from typing import NamedTuple

from lessico.languages.numerals import Numerals
from lessico.sentences.graph import Call, Graph, State, Word

_LITERAL, _NAME, _VALUE = range(3)  # what a word is a part of
_OUTSIDE = -1
_STEPS_IN_A_UNIT_OF_WORK = 4


class Rank(NamedTuple):
    """Of a block of sentences. A decoy wins, and then a user's own sentence."""

    is_decoy: bool
    is_own: bool
    order: int  # in the files


class _Place(NamedTuple):
    state: int
    after: int = _OUTSIDE  # in a list: the state that follows the list
    part: int = _LITERAL
    pending: tuple[str, ...] = ()  # the rest of an arc that is said as several words


# How many more letters a parse has in its {name}, and in its literal words, than the path has.
_Lead = tuple[int, int]
_Parses = frozenset[tuple[_Place, _Lead]]


def settle(graph: Graph, ranks: dict[int, Rank], numerals: Numerals) -> None:
    """`ranks` are by the numbers of the meanings. What was cut is noted in `graph.clashes`."""
    start = _Settler(graph, ranks, numerals).kept(
        graph.start, frozenset([(_Place(graph.start), (0, 0))]), ""
    )
    assert start is not None  # some parse of each sentence is beaten by none
    graph.start = start


class _Settler:
    def __init__(self, graph: Graph, ranks: dict[int, Rank], numerals: Numerals) -> None:
        self._graph, self._ranks, self._numerals = graph, ranks, numerals
        self._meanings = list(graph.meanings)
        self._kept: dict[tuple[int, _Parses], int | None] = {}
        self._spoken, self._moves = cache(self._words_of), cache(self._moves_from)
        self._after = cache(self._advanced)

    def kept(self, number: int, parses: _Parses, said: str) -> int | None:
        """The state without what loses to `parses`, which include its own; None if all does."""
        if (number, parses) not in self._kept:
            state, arcs, calls = self._graph.states[number], [], []
            for word, amount, target in state.arcs:
                rivals = self._after(parses, self._spoken(word), _LITERAL)
                if (then := self.kept(target, rivals, said + word.spelling)) is not None:
                    arcs.append((word, amount, then))
            for call, target in state.calls:
                calls += self._kept_values(call, target, parses, said)
            meaning = state.meaning * (not self._loses(state.meaning, parses, said))
            left = State(meaning, tuple(arcs), tuple(calls))
            self._kept[number, parses] = self._graph.add(left) if any(left) else None
        return self._kept[number, parses]

    def _kept_values(
        self, call: Call, target: int, parses: _Parses, said: str
    ) -> list[tuple[Call, int]]:
        """A list becomes several where its values differ in what may still follow them."""
        parts = self._graph.divided(
            call.start,
            parses,
            lambda rivals, word: self._after(rivals, self._spoken(word), _part_of(call)),
            lambda rivals, value: self.kept(target, rivals, said + value),
        )
        return [(call._replace(start=s), then) for then, s in parts.items() if then is not None]

    def _loses(self, meaning: int, parses: _Parses, said: str) -> bool:
        if not meaning:
            return False
        ends = [(end, lead) for place, lead in parses if (end := self._meaning_at(place))]
        winner, lead = max(ends, key=lambda end: self._claim(*end))
        if self._claim(winner, lead) == self._claim(meaning, (0, 0)):
            return False
        own, other = self._meanings[meaning], self._meanings[winner]
        assert own is not None and other is not None  # noqa: PT018
        # Within one intent, a name beside an area or a special case beside a list is on purpose.
        if own.intent != other.intent or other.options.decoy or lead == (0, 0):
            self._graph.clashes.setdefault((winner, meaning), said.strip())
        return True

    def _claim(self, meaning: int, lead: _Lead) -> tuple[int, ...]:
        is_decoy, is_own, order = self._ranks[meaning]
        return is_decoy, is_own, *lead, -order

    def _meaning_at(self, place: _Place) -> int:
        meaning = 0 if place.pending else self._graph.states[place.state].meaning
        is_in_a_list = place.after != _OUTSIDE
        return self._graph.states[place.after].meaning if meaning and is_in_a_list else meaning

    def _advanced(self, parses: _Parses, words: tuple[str, ...], part: int) -> _Parses:
        for word in words:
            best: dict[_Place, _Lead] = {}
            for place, (in_name, literal) in parses:
                for then in self._moves(place).get(word, ()):
                    lead = (
                        in_name + len(word) * ((then.part == _NAME) - (part == _NAME)),
                        literal + len(word) * ((then.part == _LITERAL) - (part == _LITERAL)),
                    )
                    own = self._graph.states[then.state]
                    if then.after != _OUTSIDE and not (then.pending or own.arcs):
                        then = _Place(then.after)  # it no longer matters which value it was
                    best[then] = max(lead, best.get(then, lead))
            self._graph.spend(1 + len(parses) // _STEPS_IN_A_UNIT_OF_WORK)
            parses = frozenset(best.items())
        return parses

    def _moves_from(self, place: _Place) -> dict[str, list[_Place]]:
        """By the word that is said next."""
        if place.pending:
            return {place.pending[0]: [place._replace(pending=place.pending[1:])]}
        state = self._graph.states[place.state]
        moves: dict[str, list[_Place]] = {}
        for word, _, target in state.arcs:
            first, *rest = self._spoken(word)
            moves.setdefault(first, []).append(_Place(target, place.after, place.part, tuple(rest)))
        others = [_Place(call.start, target, _part_of(call)) for call, target in state.calls]
        others += [_Place(place.after)] * bool(state.meaning and place.after != _OUTSIDE)
        for other in others:
            for first, places in self._moves(other).items():
                moves.setdefault(first, []).extend(places)
        self._graph.spend(len(moves) // _STEPS_IN_A_UNIT_OF_WORK)
        return moves

    def _words_of(self, word: Word) -> tuple[str, ...]:
        """So that "Lamp 2" and "lamp two" are the same words."""
        text = (word.said or (word.spelling,))[0].strip()
        if re.fullmatch("-?[0-9]{1,9}", text) and self._numerals.are_known:
            text = self._numerals.written(int(text))[0]
        return tuple(re.split(r" |(?<=\w)[-_](?=\w)", text.casefold()))


def _part_of(call: Call) -> int:
    return _NAME if call.slot == "name" else _VALUE

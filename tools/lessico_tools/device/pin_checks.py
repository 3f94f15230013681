"""Checks of `do=` that need more than the action itself: the board, the list or the sentences."""

import json
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import cache
from itertools import pairwise

from lessico.entry_options import EntryOptions
from lessico.errors import LessicoError
from lessico.formats.actions import is_percentage, parse_actions
from lessico.model import Model
from lessico.sentences.graph import Call, Graph
from lessico.vocabulary import Vocabulary
from lessico_tools.device.boards import Board

Slot = tuple[str, object]  # a name, and a value that it can have


def check_list(options: Iterable[EntryOptions], board: Board | None) -> None:
    for own in options:
        _check_board(own, board)
        if slots := [action.slot for action in parse_actions(own) if action.slot]:
            raise LessicoError(
                f"{own.where}: only sentences have slots such as {{{slots[0]}}}; "
                "give a number, as in `pwm 40%`"
            )


def check_homophones(vocabulary: Vocabulary, model: Model) -> None:
    """Of entries that sound the same only one is ever heard, and its actions would be done."""
    acting = {n: own for n, own in vocabulary.options.items() if own.do and not own.decoy}
    for group in vocabulary.homophones(model) if acting else ():
        for first, other in pairwise(word for word in group if word in acting):
            if set(parse_actions(acting[other])) != set(parse_actions(acting[first])):
                raise LessicoError(
                    f"{acting[other].where}: {vocabulary.words[other]!r} sounds the same as "
                    f"{vocabulary.words[first]!r}, which has other actions; reword one of them"
                )


def check_sentences(graph: Graph, board: Board | None) -> None:
    meanings = list(graph.meanings)
    if not any(meaning and meaning.options.do for meaning in meanings):
        return
    blocks, values = dict[str, EntryOptions](), dict[str, list[Slot]]()
    values_of = cache(lambda call: list(_values_of(call, graph)))
    for number, calls in _calls_before_each_end(graph).items():
        if (meaning := meanings[number]) and meaning.options.do:
            blocks[meaning.options.where] = meaning.options
            own = values.setdefault(meaning.options.where, [])
            own += [(name, json.loads(value)) for name, value in meaning.slots]
            own += [slot for call in calls for slot in values_of(call)]
    for where, block in blocks.items():
        _check_board(block, board)
        for action in parse_actions(block):
            if action.slot:
                _check_percentage(action.slot, values[where], where)


def _check_percentage(slot: str, values: list[Slot], where: str) -> None:
    if slot not in (names := {name for name, _ in values}):
        near = get_close_matches(slot, names, 1)
        hint = f"; did you mean {{{near[0]}}}?" if near else ""
        raise LessicoError(f"{where}: these sentences have no slot {{{slot}}}{hint}")
    for name, value in values:
        if name == slot and not is_percentage(value):
            raise LessicoError(
                f"{where}: {{{slot}}} can be {value!r:.40}, which is no percentage; "
                "`pwm` needs a number from 0 to 100"
            )


def _values_of(call: Call, graph: Graph) -> Iterator[Slot]:
    """Every value of a list, with the slots that come with it; or the two ends of a range."""
    meanings, totals = list(graph.meanings), {call.start: (0, 0)}  # the least and the most
    ends: list[int] = []
    while totals:
        state, (least, most) = graph.states[max(totals)], totals.pop(max(totals))
        for _, amount, target in state.arcs:
            low, high = totals.get(target, (least + amount, most + amount))
            totals[target] = min(low, least + amount), max(high, most + amount)
        if (meaning := meanings[state.meaning]) and call.unit:
            ends += [least, most]
        elif meaning:
            for place, (name, written) in enumerate(meaning.slots):
                yield name if place else call.slot, json.loads(written)
    for total in (min(ends), max(ends)) if ends else ():
        value = total * call.unit / 10**call.decimals
        yield call.slot, int(value) if value.is_integer() else value


def _check_board(options: EntryOptions, board: Board | None) -> None:
    if board and not board.is_voice_module and (actions := parse_actions(options)):
        raise LessicoError(
            f"{options.where}: {board.name} has no GP{actions[0].pin}; actions need a pico or pico2"
        )


def _calls_before_each_end(graph: Graph) -> dict[int, set[Call]]:
    """For each meaning of a whole sentence, the lists that are used on some way to it."""
    before, ends = {graph.start: set[Call]()}, dict[int, set[Call]]()
    for number in reversed(graph.reachable()):
        if (calls := before.pop(number, None)) is None:  # a state inside a list
            continue
        state = graph.states[number]
        ends.setdefault(state.meaning, set()).update(calls)
        for *_, target in state.arcs:
            before.setdefault(target, set()).update(calls)
        for call, target in state.calls:
            before.setdefault(target, set()).update(calls, [call])
    return ends

"""A list's values as a graph of their own, and the contexts that tie them to a sentence."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from hassil.util import check_excluded_context, check_required_context

from lessico.sentences.fragments import Fragments
from lessico.sentences.graph import Graph, Meaning
from lessico.sentences.source import Block, Template, Value

Slots = tuple[tuple[str, str], ...]


def in_json(slots: Mapping[str, Any]) -> Slots:
    return tuple((name, json.dumps(value, ensure_ascii=False)) for name, value in slots.items())


def slot_of_context(key: str, required: Any) -> str | None:
    """The slot that a required context is copied to."""
    slot = required.get("slot") if isinstance(required, dict) else None
    return slot if isinstance(slot, str) else key if slot else None


def needed_contexts(block: Block) -> list[str]:
    """One that is only copied to a slot, as Home Assistant's area is, may be the device's own."""
    return [
        key
        for key, required in block.requires.items()
        if not (slot_of_context(key, required) and required.get("value") is None)
    ]


def suits(value: Value, block: Block) -> bool:
    return check_required_context(
        block.requires, value.context, allow_missing_keys=True
    ) and check_excluded_context(block.excludes, value.context)


def slots_of_context(value: Value, block: Block) -> Slots:
    own = {key: v.get("value") if isinstance(v, dict) else v for key, v in value.context.items()}
    names = {key: slot_of_context(key, required) for key, required in block.requires.items()}
    return in_json({name: own[key] for key, name in names.items() if name and key in own})


class Lists:
    """`expand` gives the node that begins a template, given the one that follows it."""

    def __init__(self, graph: Graph, fragments: Fragments) -> None:
        self._graph, self._fragments = graph, fragments
        self._starts: dict[tuple[tuple[Value, Slots], ...], int] = {}

    def first_state(
        self, values: tuple[tuple[Value, Slots], ...], expand: Callable[[Template, int], int]
    ) -> int:
        """Each value comes with the slots that its context fills."""
        if values not in self._starts:
            nodes = [
                expand(said, self._end(rank, out, more))
                for rank, (value, more) in enumerate(values)
                for said, out in self._with_outs(value, expand)
            ]
            self._starts[values] = self._fragments.first_state(self._fragments.either(nodes))
        return self._starts[values]

    def _end(self, rank: int, out: Any, more: Slots) -> int:
        meaning = Meaning(None, in_json({"": out}) + more)
        return self._fragments.end(rank, self._graph.number_of(meaning))

    def _with_outs(
        self, value: Value, expand: Callable[[Template, int], int]
    ) -> list[tuple[Template, Any]]:
        """A template with no `out` is as many values as it has wordings."""
        if value.out is not None:
            return [(value.said, value.out)]
        found = []
        start = self._fragments.first_state(expand(value.said, self._end(0, None, ())))
        for words, _ in self._graph.paths(start):
            self._graph.spend(20 * len(words))
            text = "".join(word.spelling for word in words).strip()
            found.append((Template.plain(text, value.said.where), text))
        return found

"""Templates as a network of pieces of text, and from that the graph of whole words.

A template may divide a word, as "light[s]" does, so words are known only when pieces are joined.
The network is built from the end backwards, and equal nodes are one node."""

import re
from typing import NamedTuple

from hassil.util import remove_punctuation

from lessico.sentences.graph import Call, Graph, State, Word

NOWHERE = 0  # the node from which no sentence can be finished

_WORK_OF_A_NODE, _LONGEST_WORD = 4, 200
_VOWEL_OR_SIGN = re.compile(r"(?i)[aeiouy]|[^a-z']")


class _Node(NamedTuple):
    kind: str  # text, space, call, joined (after a call), either, or end
    label: str | Call | tuple[int, int] | None  # an end's is its rank and its meaning
    targets: frozenset[int]


class _Step(NamedTuple):
    label: Word | Call | tuple[int, int]
    target: int


class Fragments:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._nodes = [_Node("either", None, frozenset())]
        self._numbers = {self._nodes[0]: NOWHERE}
        self._steps: dict[int, frozenset[_Step]] = {}
        self._rests: dict[int, frozenset[tuple[str, int]]] = {}
        self._states: dict[frozenset[int], int] = {}
        self._origins: dict[int, str] = {}

    def end(self, rank: int, meaning: int) -> int:
        """Where the same words have several meanings, that of the lowest rank counts."""
        return self._add(_Node("end", (rank, meaning), frozenset()))

    def text(self, text: str, then: int, where: str) -> int:
        for piece in reversed(re.findall(r"\s+|\S+", text) if then else []):
            kind, label = ("space", None) if piece.isspace() else ("text", piece)
            if kind == "text" or self._nodes[then].kind != "space":
                then = self._add(_Node(kind, label, frozenset([then])))
                self._origins.setdefault(then, where)
        return then

    def call(self, call: Call, then: int) -> int:
        if then == NOWHERE:
            return NOWHERE
        joined = self._add(_Node("joined", None, frozenset([then])))
        return self._add(_Node("call", call, frozenset([joined])))

    def either(self, nodes: list[int]) -> int:
        targets = frozenset(nodes) - {NOWHERE}
        self._graph.spend(len(targets))
        return min(targets) if len(targets) == 1 else self._add(_Node("either", None, targets))

    def _add(self, node: _Node) -> int:
        self._graph.spend(1 if node in self._numbers else _WORK_OF_A_NODE)
        if self._numbers.setdefault(node, len(self._nodes)) == len(self._nodes):
            self._nodes.append(node)
        return self._numbers[node]

    def first_state(self, node: int) -> int:
        """Of the words that follow a node. Saying nothing at all does not count."""
        state = self._graph.states[self._state(frozenset([node]))]
        return self._graph.add(state._replace(meaning=0))

    def _state(self, nodes: frozenset[int]) -> int:
        """The subset construction. Since equal states are one, it also minimises."""
        if nodes not in self._states:
            words: dict[Word, set[int]] = {}
            calls: dict[Call, set[int]] = {}
            ends = []
            for node in nodes:
                self._graph.spend(len(steps := self._steps_from(node)))
                for label, target in steps:
                    if isinstance(label, Word):
                        words.setdefault(label, set()).add(target)
                    elif isinstance(label, Call):
                        calls.setdefault(label, set()).add(target)
                    else:
                        ends.append(label)
            state = State(
                min(ends)[1] if ends else 0,
                tuple((word, 0, self._state(frozenset(words[word]))) for word in sorted(words)),
                tuple((call, self._state(frozenset(calls[call]))) for call in sorted(calls)),
            )
            self._states[nodes] = self._graph.add(state)
        return self._states[nodes]

    def _steps_from(self, number: int) -> frozenset[_Step]:
        """The words, calls and ends that may come next."""
        if number not in self._steps:
            kind, label, targets = self._nodes[number]
            steps: set[_Step] = set()
            if isinstance(label, tuple):
                steps.add(_Step(label, min(targets, default=NOWHERE)))
            elif kind in ("space", "either"):
                steps = steps.union(*map(self._steps_from, targets))
            else:
                for text, target in self._rest_of_word(number):
                    steps |= self._as_steps(text, target, number)
            self._graph.spend(len(steps))
            self._steps[number] = frozenset(steps)
        return self._steps[number]

    def _as_steps(self, text: str, target: int, source: int) -> frozenset[_Step]:
        word = remove_punctuation(text).strip("-_")
        # Such as the s of "{name}s", which cannot be said apart.
        is_an_ending = self._nodes[source].kind == "joined" and not _VOWEL_OR_SIGN.search(word)
        if not word.strip("'\"") or is_an_ending:
            return self._steps_from(target)
        if len(word) > _LONGEST_WORD:
            raise self._graph.too_large(f"{_LONGEST_WORD} characters in a word")
        self._graph.origins.setdefault(word, self._origins.get(source, self._graph.name))
        is_joined = self._nodes[target].kind == "call" and not text.endswith(("-", "_"))
        return frozenset([_Step(Word(word if is_joined else f"{word} "), target)])

    def _rest_of_word(self, number: int) -> frozenset[tuple[str, int]]:
        """Each way to the next space, call or end, and that node."""
        if number not in self._rests:
            kind, label, targets = self._nodes[number]
            if kind in ("space", "call", "end"):
                return frozenset([("", number)])
            head = label if isinstance(label, str) else ""
            rests = [self._rest_of_word(target) for target in targets]
            self._graph.spend(sum(map(len, rests)) * (2 + len(head) // 20))
            self._rests[number] = frozenset((head + t, end) for rest in rests for t, end in rest)
        return self._rests[number]

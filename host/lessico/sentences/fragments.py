"""Templates as a network of pieces of text, and from that the graph of whole words.

A template may divide a word, as "light[s]" does, so words are known only when pieces are joined.
The network is built from the end backwards, and equal nodes are one node."""

import re
from functools import cache
from typing import NamedTuple

from hassil.util import fold_case, remove_punctuation

from lessico.languages.numerals import Numerals, texts_of
from lessico.sentences.graph import Call, Graph, State, Word

NOWHERE = 0  # the node from which no sentence can be finished

LONGEST_WORD = 200

_WORK_OF_A_NODE = 4
_VOWEL_OR_SIGN = re.compile(r"(?i)[aeiouy]|[^a-z']")
_PIECE = re.compile(r"\s+|\d+ \d+/\d+\S*|\S+")  # "1 1/2" is one number
_CURRENCIES = ("$", "€", "£")
_SIGN_OR_POINT = re.compile(r"[-‐‑‒–—−]?[.,]?(?=\d)")


def words_in(text: str) -> list[str]:
    """Of a text that is no template."""
    return [word for piece in _PIECE.findall(text) if (word := _without_punctuation(piece.strip()))]


def _without_punctuation(text: str) -> str:
    """The minus of -5 and the point of .5 are none."""
    sign = match[0] if (match := _SIGN_OR_POINT.match(text)) else ""
    word = sign + remove_punctuation(text[len(sign) :]).strip("-_")
    return word if word.strip("'\"") else ""


class _Node(NamedTuple):
    kind: str  # text, space, call, joined (after a call), either, or end
    label: str | Call | tuple[int, int] | None  # an end's is its rank and its meaning
    targets: frozenset[int]
    penalty: int = 0  # of the word that a text begins


class _Step(NamedTuple):
    label: Word | Call | tuple[int, int]
    target: int


class Fragments:
    def __init__(self, graph: Graph, numerals: Numerals) -> None:
        self._graph, self._numerals = graph, numerals
        self._nodes = [_Node("either", None, frozenset())]
        self._numbers = {self._nodes[0]: NOWHERE}
        self._slot_bits: dict[str, int] = {}
        self._slots = [0]  # for each node, the bits of those that may be filled from there on
        self._steps: dict[int, frozenset[_Step]] = {}
        self._rests: dict[int, frozenset[tuple[str, int]]] = {}
        self._states: dict[tuple[frozenset[int], bool], int] = {}
        self._origins: dict[int, str] = {}

    def end(self, rank: int, meaning: int) -> int:
        """Where the same words have several meanings, that of the lowest rank counts."""
        return self._add(_Node("end", (rank, meaning), frozenset()))

    def text(self, text: str, then: int, where: str, penalty: int = 0) -> int:
        for piece in reversed(_PIECE.findall(text) if then else []):
            kind, label = ("space", None) if piece.isspace() else ("text", piece)
            if kind == "text" or self._nodes[then].kind != "space":
                then = self._add(_Node(kind, label, frozenset([then]), penalty if label else 0))
                self._origins.setdefault(then, where)
        return then

    def call(self, call: Call, then: int) -> int:
        if then == NOWHERE:
            return NOWHERE
        joined = self._add(_Node("joined", "number" if call.unit else None, frozenset([then])))
        return self._add(_Node("call", call, frozenset([joined])))

    def either(self, nodes: list[int]) -> int:
        targets = frozenset(nodes) - {NOWHERE}
        self._graph.spend(len(targets))
        return min(targets) if len(targets) == 1 else self._add(_Node("either", None, targets))

    def without_slot(self, start: int, slot: str, cut: set[int]) -> int:
        """Only those ways on from a node that leave a slot alone. `cut` gets the calls that go."""
        bit = self._slot_bits.get(slot, 0)
        if not self._slots[start] & bit:
            return start

        @cache
        def without(number: int) -> int:
            kind, label, targets, penalty = self._nodes[number]
            if not self._slots[number] & bit:
                return number
            if isinstance(label, Call) and label.slot == slot:
                cut.add(number)
                return NOWHERE
            if not (kept := frozenset(map(without, targets)) - {NOWHERE}):
                return NOWHERE
            copy = self._add(_Node(kind, label, kept, penalty))
            self._origins.setdefault(copy, self._origins.get(number, self._graph.name))
            return copy

        return without(start)

    def reachable(self, start: int) -> set[int]:
        found, waiting = {start}, [start]
        while waiting:
            waiting += (new := self._nodes[waiting.pop()].targets - found)
            found |= new
        self._graph.spend(len(found))
        return found

    def after_ordinal_mark(self, node: int) -> int:
        """Where the words go on, if the node begins with such as the th of "{n}th floor"."""
        rests = self._rest_of_word(node)
        for mark, then in rests:
            may_end = any(type(step.label) is tuple for step in self._steps_from(then))
            if mark not in self._numerals.ordinal_marks or (may_end and mark in ".°"):
                return NOWHERE
        return self.either([then for _, then in rests])

    def with_keyword(self, start: int, keywords: frozenset[str]) -> int:
        """Only those ways on from a node that have one of these words."""

        def is_keyword(text: str) -> bool:
            return fold_case(_without_punctuation(text.strip())) in keywords

        @cache
        def lacking(number: int, word: str) -> int:
            """`word` is as much of the present word as has been passed."""
            kind, label, targets, penalty = self._nodes[number]
            self._graph.spend(1)
            if kind in ("space", "call", "end") and is_keyword(word):
                return number
            if kind == "either":
                return self.either([lacking(target, word) for target in targets])
            if isinstance(label, Call):
                (then,) = self._nodes[min(targets)].targets
                parts = self._graph.divided(
                    label.start,
                    False,
                    lambda has_one, word: has_one or is_keyword(word.spelling),
                    lambda has_one, _: then if has_one else lacking(then, ""),
                )
                return self.either(
                    [self.call(label._replace(start=s), n) for n, s in parts.items()]
                )
            if kind == "end":
                return NOWHERE
            text = label if isinstance(label, str) else " "
            rest = lacking(min(targets), word + text if kind == "text" else "")
            return self.text(text, rest, self._origins[number], penalty)

        return lacking(start, "")

    def _add(self, node: _Node) -> int:
        self._graph.spend(1 if node in self._numbers else _WORK_OF_A_NODE)
        if self._numbers.setdefault(node, len(self._nodes)) == len(self._nodes):
            self._nodes.append(node)
            slots = 0
            if isinstance(node.label, Call):
                slots = self._slot_bits.setdefault(node.label.slot, 1 << len(self._slot_bits))
            for target in node.targets:
                slots |= self._slots[target]
            self._slots.append(slots)
        return self._numbers[node]

    def first_state(self, node: int) -> int:
        """Of the words that follow a node. Saying nothing at all does not count."""
        state = self._graph.states[self._state(frozenset([node]), False, "")]
        return self._graph.add(state._replace(meaning=0))

    def _state(self, nodes: frozenset[int], follows_a_number: bool, said: str) -> int:
        """The subset construction. Since equal states are one, it also minimises.

        `said` is one way to come here, for messages."""
        if (nodes, follows_a_number) not in self._states:
            words: dict[Word, set[int]] = {}
            calls: dict[Call, set[int]] = {}
            ends = []
            for node in nodes:
                self._graph.spend(len(steps := self._steps_from(node)))
                for label, target in steps:
                    if isinstance(label, Word):
                        word = self._as_unit(label) if follows_a_number else label
                        words.setdefault(word, set()).add(target)
                    elif isinstance(label, Call):
                        calls.setdefault(label, set()).add(target)
                    else:
                        ends.append(label)
            meaning = min(ends)[1] if ends else 0
            for _, other in ends:
                self._graph.clashes.setdefault((meaning, other), said.strip())
            arcs = []
            for word in sorted(words):
                is_a_number = word.spelling.rstrip()[-1:].isdigit()
                then = self._state(frozenset(words[word]), is_a_number, said + word.spelling)
                arcs.append((word, 0, then))
            lists = tuple(
                (
                    call,
                    self._state(frozenset(calls[call]), bool(call.unit), f"{said}{{{call.slot}}} "),
                )
                for call in sorted(calls)
            )
            self._states[nodes, follows_a_number] = self._graph.add(
                State(meaning, tuple(arcs), lists)
            )
        return self._states[nodes, follows_a_number]

    def _as_unit(self, word: Word) -> Word:
        """The km of "5 km" is read as it is in a word list. A sign needs no number for that."""
        symbol = word.spelling.strip()
        names = texts_of(self._numerals.unit(symbol)) if any(map(str.isalpha, symbol)) else ()
        return word._replace(said=(symbol, *names)) if names else word

    def _steps_from(self, number: int) -> frozenset[_Step]:
        """The words, calls and ends that may come next."""
        if number not in self._steps:
            kind, label, targets, _ = self._nodes[number]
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
        word, origin = _without_punctuation(text), self._nodes[source]
        follows_a_number = origin.kind == "joined" and origin.label == "number"
        following = self._nodes[target].label
        is_a_sign = text in _CURRENCIES or (text and not word)
        if is_a_sign and isinstance(following, Call) and following.unit:
            return self._sign_before_a_number(text, source, following, target)
        # Such as the s of "{name}s", which cannot be said apart.
        if not word or (origin.kind == "joined" and not _VOWEL_OR_SIGN.search(word)):
            is_a_unit = word and follows_a_number and self._numerals.unit(word)
            spoken = [_Step(Word(f"{word} "), target)] if is_a_unit else []
            return self._steps_from(target).union(spoken)
        if text == f"{word}." and word.isdigit() and "." in self._numerals.ordinal_marks:
            word = text
        if len(word) > LONGEST_WORD:
            raise self._graph.too_large(f"{LONGEST_WORD} characters in a word")
        self._graph.origins.setdefault(word, self._origins.get(source, self._graph.name))
        is_joined = self._nodes[target].kind == "call" and not text.endswith(("-", "_"))
        spelling = word if is_joined else f"{word} "
        return frozenset([_Step(Word(spelling, penalty=origin.penalty), target)])

    def _sign_before_a_number(
        self, sign: str, source: int, number: Call, target: int
    ) -> frozenset[_Step]:
        """The minus of "-{n}" must be said, and the dollars of "${n}" after the number.

        The point of "{a}.{b}" may be silent, as it is in a time."""
        is_between = self._nodes[source].kind == "joined"
        if sign in _CURRENCIES:
            (then,) = self._nodes[min(self._nodes[target].targets)].targets
            where = self._origins.get(source, self._graph.name)
            return self._steps_from(self.call(number, self.text(f"{sign} ", then, where)))
        if sign == "-" and not is_between and (minus := self._numerals.sign("−")):
            return frozenset([_Step(Word(sign, minus), target)])
        if sign in (".", ",") and is_between and (point := self._numerals.sign(",")):
            return self._steps_from(target) | {_Step(Word(f"{point[0]} ", point), target)}
        return self._steps_from(target)

    def _rest_of_word(self, number: int) -> frozenset[tuple[str, int]]:
        """Each way to the next space, call or end, and that node."""
        if number not in self._rests:
            kind, label, targets, _ = self._nodes[number]
            if kind in ("space", "call", "end"):
                return frozenset([("", number)])
            head = label if kind == "text" and isinstance(label, str) else ""
            rests = [self._rest_of_word(target) for target in targets]
            self._graph.spend(sum(map(len, rests)) * (2 + len(head) // 20))
            self._rests[number] = frozenset((head + t, end) for rest in rests for t, end in rest)
        return self._rests[number]

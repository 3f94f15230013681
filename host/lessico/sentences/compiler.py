"""From what the files say to a graph of words."""

import re
import warnings
from itertools import islice

from hassil import expression as parsed

from lessico.errors import LessicoError, LessicoWarning
from lessico.formats.tree import MAX_PENALTY
from lessico.languages import numerals_of
from lessico.sentences.fragments import NOWHERE, Fragments
from lessico.sentences.graph import Call, Graph, Meaning
from lessico.sentences.lists import Lists, Slots, in_json, needed_contexts, slots_of_context, suits
from lessico.sentences.numbers import Numbers
from lessico.sentences.precedence import Rank, settle
from lessico.sentences.source import (
    Block,
    Range,
    Scope,
    SlotList,
    Source,
    Template,
    Value,
    built_in_scope,
)

# Home Assistant fills these itself, so its files use them without defining them.
_LISTS_OF_THE_HOME = ("name", "area", "floor")
_MOST_CONTEXTS, _MOST_CLASHES_NAMED = 6, 5

# If skip words were free, "could you" would stand in for "did you", and "please" for "later".
_PENALTY_OF_A_SKIP_WORD = MAX_PENALTY

# A node for each set of the needed contexts that the words so far may have given, by its bits.
Nodes = tuple[int, ...]


def compile_sentences(source: Source, language: str) -> Graph:
    """`language` is the code that numbers are read in."""
    try:
        return _Compiler(source, language).compile()
    except RecursionError:
        raise LessicoError(
            f"{source.name}: a sentence is too long, or its rules too deep"
        ) from None


class _Compiler:
    def __init__(self, source: Source, language: str) -> None:
        self.source, self.graph = source, Graph(source.name)
        self.numerals = numerals_of(language)
        self.fragments = Fragments(self.graph, self.numerals)
        self.numbers, self.lists = Numbers(self.graph, language), Lists(self.graph, self.fragments)
        self.left_out: dict[str, list[Template]] = {}
        self._built_in: Scope | None = None

    def built_in(self, missing: str, template: Template) -> Scope:
        """Home Assistant's own rules and lists, read when one is first missed."""
        if self._built_in is None:
            try:
                purpose = f"there is no {missing}, and looking among Home Assistant's"
                self._built_in = built_in_scope(self.source.language or self.numerals.code, purpose)
            except LessicoError as error:
                raise LessicoError(f"{template.where}: {error}") from None
        return self._built_in

    def compile(self) -> Graph:
        graph, starts = self.graph, []
        graph.intents = list(dict.fromkeys(block.intent for block in self.source.blocks))
        order = {intent: place for place, intent in enumerate(graph.intents)}
        blocks = sorted(
            self.source.blocks, key=lambda b: (not b.options.decoy, not b.is_own, order[b.intent])
        )
        ranks: dict[int, Rank] = {}
        for place, block in enumerate(blocks):
            meaning = graph.number_of(Meaning(block.intent, in_json(block.slots), block.options))
            ranks.setdefault(meaning, Rank(block.options.decoy, block.is_own, place))
            end = self.fragments.end(place, meaning)
            starts += _Expansion(self, block).sentences(self._after_skip_word(end))
        for cause, sentences in self.left_out.items():
            more = f" and {len(sentences) - 1:,} more" * (len(sentences) > 1)
            message = (
                f"{sentences[0].where}: left out, as {cause}: {sentences[0].text[:80]!r}{more}"
            )
            warnings.warn(message, LessicoWarning, stacklevel=2)
        if not any(starts):
            raise LessicoError(f"{self.source.name}: none of the sentences can be heard")
        graph.start = self.fragments.first_state(
            self._after_skip_word(self.fragments.either(starts))
        )
        if not any(graph.states[graph.start][1:]):
            raise LessicoError(f"{self.source.name}: the sentences have no words")
        settle(graph, ranks, self.numerals)
        self._warn_of_clashes({m: blocks[rank.order] for m, rank in ranks.items() if rank.is_own})
        return graph

    def _warn_of_clashes(self, own: dict[int, Block]) -> None:
        """`own` are the user's blocks, by their meanings."""
        messages = [
            f"{own[loser].sentences[0].where}: {self._without_skip_words(said)[:80]!r} is never "
            f"heard as this {own[loser].intent}: the same words are {_described(own[winner])}"
            for (winner, loser), said in self.graph.clashes.items()
            if winner != loser and {winner, loser} <= own.keys() and not own[loser].options.decoy
        ]
        if (more := len(messages) - _MOST_CLASHES_NAMED) > 0:
            messages[_MOST_CLASHES_NAMED - 1] += f"; {more:,} more blocks lose words in this way"
        for message in islice(messages, _MOST_CLASHES_NAMED):
            warnings.warn(message, LessicoWarning, stacklevel=2)

    def _without_skip_words(self, text: str) -> str:
        skips = "|".join(re.escape(word.text) for word in self.source.skip_words)
        return re.sub(f"^({skips}) | ({skips})$", "", text)

    def _after_skip_word(self, node: int) -> int:
        """Or after none. hassil passes over them anywhere; people say them first or last."""
        skips = (
            self.fragments.text(f" {skip.text} ", node, skip.where, _PENALTY_OF_A_SKIP_WORD)
            for skip in self.source.skip_words
        )
        return self.fragments.either([node, *skips])


def _described(block: Block) -> str:
    return f"{'a decoy' if block.options.decoy else block.intent}, at {block.sentences[0].where}"


def _filled_twice(slot: str, template: Template) -> LessicoError:
    return template.fault(
        f"the slot {slot} is filled twice; give each use a slot of its own, as in {{list:{slot}2}}"
    )


class _Expansion:
    """Of one block's sentences, with its own rules, lists and contexts."""

    def __init__(self, compiler: _Compiler, block: Block) -> None:
        self._compiler, self._block, self._fragments = compiler, block, compiler.fragments
        self._needed = needed_contexts(block)
        self._known: dict[tuple[int, Nodes], Nodes] = {}
        self._calls: dict[tuple[str, str], list[tuple[Call, int]]] = {}
        self._rules: list[str] = []
        self._within: list[Template] = []
        self._causes: dict[str, None] = {}
        self._cut: dict[str, set[int]] = {}  # by slot: later calls that an earlier one rules out
        self._is_in_a_value = False

    def sentences(self, end: int) -> list[int]:
        starts = []
        for sentence in self._block.sentences:
            if len(self._needed) > _MOST_CONTEXTS:
                raise sentence.fault(f"more than {_MOST_CONTEXTS} contexts are required")
            self._causes, self._known, self._cut = {}, {}, {}
            ends = (NOWHERE,) * (2 ** len(self._needed) - 1) + (end,)
            starts.append(self._template(sentence, ends)[0])
            for slot, cut in self._cut.items():
                if cut and starts[-1]:
                    if not cut & self._fragments.reachable(starts[-1]):
                        raise _filled_twice(slot, sentence)
                    self._causes[f"some of its wordings fill the slot {slot} twice"] = None
            if not starts[-1] and not self._causes:
                self._causes["no value of its lists has the context that it requires"] = None
            if self._block.keywords and starts[-1]:
                starts[-1] = self._fragments.with_keyword(starts[-1], self._block.keywords)
                if not starts[-1]:
                    self._causes["it has none of the required keywords"] = None
            for cause in self._causes:
                # Of Home Assistant's own sentences, a user can mend only those that lack names.
                if self._block.is_own or cause.startswith(("{name}", "{area}")):
                    self._compiler.left_out.setdefault(cause, []).append(sentence)
        return starts

    def _template(self, template: Template, then: Nodes) -> Nodes:
        self._within.append(template)
        nodes = self._expand(template.expression, then)
        self._within.pop()
        return nodes

    def _either(self, choices: list[Nodes], then: Nodes) -> Nodes:
        return tuple(
            self._fragments.either([choice[have] for choice in choices])
            for have in range(len(then))
        )

    def _expand(self, part: parsed.Expression, then: Nodes) -> Nodes:
        self._compiler.graph.spend(len(then))
        if isinstance(part, parsed.TextChunk):
            return tuple(self._fragments.text(part.text, n, self._within[-1].where) for n in then)
        if isinstance(part, parsed.Alternative):
            return self._either([self._expand(item, then) for item in part.items], then)
        if isinstance(part, parsed.Permutation):
            return self._in_any_order(part.items, 2 ** len(part.items) - 1, {0: then})
        if isinstance(part, parsed.Group):
            for item in reversed(part.items):
                then = self._expand(item, then)
            return then
        if isinstance(part, parsed.RuleReference):
            return self._rule(part.rule_name, then)
        assert isinstance(part, parsed.ListReference)
        return self._list(part, then)

    def _in_any_order(
        self, items: list[parsed.Expression], left: int, known: dict[int, Nodes]
    ) -> Nodes:
        """`left` has a bit for each item that is still to be said."""
        if left not in known:
            firsts = [
                self._expand(item, self._in_any_order(items, left & ~(1 << place), known))
                for place, item in enumerate(items)
                if left >> place & 1
            ]
            known[left] = self._either(firsts, known[0])
        return known[left]

    def _rule(self, name: str, then: Nodes) -> Nodes:
        rule = self._block.scope.rules.get(name) or self._compiler.source.scope.rules.get(name)
        rule = rule or self._compiler.built_in(f"rule <{name}>", self._within[-1]).rules.get(name)
        if rule is None:
            raise self._within[-1].fault(f"there is no rule <{name}>")
        if name in self._rules:
            chain = " > ".join([*self._rules[self._rules.index(name) :], name])
            raise rule.fault(f"the rule <{name}> refers to itself ({chain})")
        if (id(rule), then) not in self._known:
            self._rules.append(name)
            self._known[id(rule), then] = self._template(rule, then)
            self._rules.pop()
        return self._known[id(rule), then]

    def _list(self, reference: parsed.ListReference, then: Nodes) -> Nodes:
        if self._is_in_a_value:
            raise self._within[-1].fault("a list's value cannot use another list")
        slot = "" if reference.is_capture else reference.slot_name
        if slot and self._block.is_own:
            then = self._leaving_alone(slot, then)
        key = (reference.list_name, slot)
        if not self._calls.get(key):
            self._calls[key] = self._calls_of(reference, slot)
        choices = [
            tuple(self._fragments.call(call, then[have | gives]) for have in range(len(then)))
            for call, gives in self._calls[key]
        ]
        if isinstance(found := self._found(reference), Range):
            choices.append(tuple(self._as_ordinal(found, slot, node) for node in then))
        return self._either(choices, then)

    def _leaving_alone(self, slot: str, then: Nodes) -> Nodes:
        """In "[{area}] lights [{area}]", either may be said, but not both."""
        cut = self._cut.setdefault(slot, set())
        kept = tuple(self._fragments.without_slot(node, slot, cut) for node in then)
        if any(then) and not any(kept):
            raise _filled_twice(slot, self._within[-1])
        return kept

    def _as_ordinal(self, numbers: Range, slot: str, then: int) -> int:
        after = self._fragments.after_ordinal_mark(then)
        call = self._compiler.numbers.ordinals(numbers, slot) if after else None
        return self._fragments.call(call, after) if call else NOWHERE

    def _found(self, reference: parsed.ListReference) -> SlotList:
        name = reference.list_name
        for scope in (self._block.scope, self._compiler.source.scope):
            if name in scope.lists:
                return scope.lists[name]
        if inline := reference.get_inline_range():
            return Range(range(inline[0], inline[1] + 1, inline[2] or 1))
        if name in _LISTS_OF_THE_HOME:
            return []
        lists = self._compiler.built_in(f"list {{{name}}}", self._within[-1]).lists
        if name not in lists:
            raise self._within[-1].fault(f"there is no list {{{name}}}")
        return lists[name]

    def _calls_of(self, reference: parsed.ListReference, slot: str) -> list[tuple[Call, int]]:
        """Each with the bits of the needed contexts that its values give."""
        name, found = reference.list_name, self._found(reference)
        if isinstance(found, Range):
            return [(self._range(found, slot), 0)]
        if not found:
            cause = "a wildcard cannot be heard" if found is None else f"{{{name}}} has no values"
            self._causes[cause] = None
        return self._values(found or [], slot)

    def _range(self, numbers: Range, slot: str) -> Call:
        if not numbers.numbers:
            raise self._within[-1].fault("a range has no numbers")
        try:
            return self._compiler.numbers.call(numbers, slot)
        except LessicoError as error:
            raise self._within[-1].fault(str(error)) from None

    def _values(self, values: list[Value], slot: str) -> list[tuple[Call, int]]:
        self._compiler.graph.spend(len(values) // 10)
        by_gift: dict[int, list[tuple[Value, Slots]]] = {}
        for value in (value for value in values if suits(value, self._block)):
            gives = sum(1 << bit for bit, key in enumerate(self._needed) if key in value.context)
            by_gift.setdefault(gives, []).append((value, slots_of_context(value, self._block)))
        self._is_in_a_value = True
        starts = {
            gives: self._compiler.lists.first_state(
                tuple(own), lambda t, n: self._template(t, (n,))[0]
            )
            for gives, own in by_gift.items()
        }
        self._is_in_a_value = False
        states = self._compiler.graph.states
        return [(Call(start, slot), gives) for gives, start in starts.items() if states[start].arcs]

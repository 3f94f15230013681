"""The GRAM section, and the TREE that goes with it. See lx_grammar.h."""

import json
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lessico.entry_options import EntryOptions
from lessico.formats import tree
from lessico.formats.container import Reader, padded
from lessico.formats.hmm import COST_PER_NAT
from lessico.sentences.graph import Graph, Meaning, Word

MAX_NODES, MAX_WORDS, MAX_CALLS, MAX_TEXT = 1 << 18, 65_535, 65_534, 4096

# In nats, chosen on held-out speakers. A word costs about what the loop pays for one phone.
WORD_COST, HESITATION_COST, MURMUR = 3, 14, 1
_ABOVE_MURMUR = 53  # levels, or 20 dB: babble's peaks are nearer than this to its troughs

_HEADER = struct.Struct("<8I8H")
_STATE = np.dtype([("tree", "<u4"), ("arc", "<u4"), ("call", "<u2"), ("meaning", "<u2")])
_CALL = np.dtype("<u4, <i4, <u2, <u2, <u4")
_MEANING = np.dtype("<u4, <u2, <u2")
_SLOT = np.dtype("<u4, <u4, <u4, <i4, <i4")
_TEXT, _NUMBER, _JSON = range(3)
_MILLION = 10**6


class Counts(NamedTuple):
    states: int
    arcs: int
    calls: int
    meanings: int
    slots: int
    words: int
    text_bytes: int
    amounts: int


class _Texts:
    def __init__(self) -> None:
        self.data, self._offsets = bytearray(b"\0"), {"": 0}

    def offset(self, text: str) -> int:
        if text not in self._offsets:
            self._offsets[text] = len(self.data)
            self.data += text.encode() + b"\0"
        return self._offsets[text]


def words_of(graph: Graph) -> list[Word]:
    """In the order of their numbers, which start at 1."""
    return sorted({word for n in graph.reachable() for word, *_ in graph.states[n].arcs})


def _meanings_in_use(graph: Graph) -> list[int]:
    """Their numbers in the graph, in the order of their rows in the image."""
    return sorted({0, *(graph.states[number].meaning for number in graph.reachable())})


def options_of(graph: Graph) -> dict[int, EntryOptions]:
    """By row, of the meanings that have any."""
    every = list(graph.meanings)
    rows = enumerate(every[number] for number in _meanings_in_use(graph))
    return {row: meaning.options for row, meaning in rows if meaning and meaning.options}


def pack_grammar(graph: Graph, sounds: Sequence[dict[bytes, int]]) -> tuple[bytes, bytes]:
    """GRAM and TREE. `sounds` are a hesitation's, and then those of `words_of`."""
    texts, words = _Texts(), {word: n for n, word in enumerate(words_of(graph), 1)}
    order = sorted(graph.reachable(), key=lambda n: not any(a[1] for a in graph.states[n].arcs))
    place, own = {n: at for at, n in enumerate(order)}, [graph.states[n] for n in order]
    in_use = _meanings_in_use(graph)
    meaning_at = {number: at for at, number in enumerate(in_use)}
    list_starts = {call.start for state in own for call, _ in state.calls}

    trees: dict[tuple[int, ...], int] = {(): 0}
    states, arcs, calls = list[Any](), list[Any](), list[Any]()
    for number, state in zip(order, own, strict=True):
        may_hesitate = sounds[0] and (state.arcs or state.calls) and number not in list_starts
        heard = tuple(
            sorted({words[word] for word, *_ in state.arcs} | ({0} if may_hesitate else set()))
        )
        root = trees.setdefault(heard, len(trees))
        states.append((root, len(arcs), len(calls), meaning_at[state.meaning]))
        arcs += sorted((words[word], place[target], amount) for word, amount, target in state.arcs)
        for call, target in state.calls:
            name = texts.offset(call.slot)
            calls.append((name, call.unit, place[call.start], place[target], call.decimals))
    longest = _longest(graph)
    for count, most, what in (
        (len(words), MAX_WORDS, "words"),
        (len(in_use), MAX_WORDS, "values"),
        (len(calls), MAX_CALLS, "uses of lists"),
        (longest[0], MAX_TEXT, "bytes in a sentence"),
        (longest[2], MAX_TEXT, "slots in a sentence"),
        (sum(len(sounds[word]) for heard in trees for word in heard), MAX_NODES, "nodes"),
    ):
        if count > most:
            raise graph.too_large(f"{most:,} {what}")
    states.append((0, len(arcs), len(calls), 0))
    amounts = np.trim_zeros(np.array([amount for *_, amount in arcs], "<i4"), "b")
    meanings, slots = _meanings(graph, in_use, texts)
    spellings = [0, *(texts.offset(word.spelling) for word in words)]
    counts = Counts(
        len(own), len(arcs), len(calls), len(meanings), len(slots), len(spellings),
        len(texts.data), len(amounts),
    )  # fmt: skip
    costs = (round(cost * COST_PER_NAT) for cost in (WORD_COST, HESITATION_COST, MURMUR))
    section = padded(
        _HEADER.pack(*counts, place[graph.start], *longest, *costs, _ABOVE_MURMUR),
        np.array(states, _STATE).tobytes(),
        np.array([arc[:2] for arc in arcs], "<u2").tobytes(),
        amounts.tobytes(),
        np.array(calls, _CALL).tobytes(),
        np.array(meanings, _MEANING).tobytes(),
        np.array(slots, _SLOT).tobytes(),
        np.array(spellings, "<u4").tobytes(),
        bytes(texts.data),
    )
    return section, _forest(graph, trees, sounds)


def _forest(
    graph: Graph, trees: dict[tuple[int, ...], int], sounds: Sequence[dict[bytes, int]]
) -> bytes:
    rooted = [
        (tree.Path(phones, word, penalty), root)
        for heard, root in trees.items()
        for word in heard
        for phones, penalty in sounds[word].items()
    ]
    paths, roots = zip(*rooted, strict=True)
    nodes, _ = tree.build_tree(paths, [0] * len(sounds), np.array(roots))
    if len(nodes) > MAX_NODES:
        raise graph.too_large(f"{MAX_NODES:,} nodes")
    return nodes.tobytes()


def _meanings(graph: Graph, in_use: list[int], texts: _Texts) -> tuple[list[Any], list[Any]]:
    every, intents = list(graph.meanings), {name: n for n, name in enumerate(graph.intents)}
    meanings, slots = [], list[Any]()
    for own in (every[number] or Meaning(None, ()) for number in in_use):
        meanings.append((len(slots), len(own.slots), intents.get(own.intent or "", 0)))
        slots += [(texts.offset(name), *_stored(value, texts)) for name, value in own.slots]
    return meanings, slots


def _stored(written: str, texts: _Texts) -> tuple[int, int, int, int]:
    value = json.loads(written)
    if isinstance(value, str):
        return _TEXT, texts.offset(value), 0, 0
    if type(value) in (int, float) and abs(value) < 2**31 and round(value, 6) == value:
        return _NUMBER, 0, int(value), round((value - int(value)) * _MILLION)
    return _JSON, texts.offset(written), 0, 0


def _longest(graph: Graph) -> tuple[int, ...]:
    """The most bytes, words and slots of any sentence."""
    every, most = list(graph.meanings), dict[int, tuple[int, ...]]()
    for number in graph.reachable():
        state = graph.states[number]
        meaning = every[state.meaning]
        ways = [(0, 0, len(meaning.slots) if meaning else 0)]
        steps = [((len(word.spelling.encode()), 1, 0), target) for word, _, target in state.arcs]
        for call, target in state.calls:
            size, words, slots = most[call.start]
            steps.append(((size, words, max(slots, 1)), target))
        ways += [(a + most[t][0], b + most[t][1], c + most[t][2]) for (a, b, c), t in steps]
        most[number] = tuple(map(max, zip(*ways, strict=True)))
    return most[graph.start]


def counts_of(section: bytes) -> Counts:
    return Counts(*_HEADER.unpack_from(section)[:8])


def spellings_of(section: bytes) -> list[str]:
    """From a section that the core's loader has passed."""
    counts = counts_of(section)
    text = section[len(section) - (counts.text_bytes + 3) // 4 * 4 :]
    offsets = Reader(section, len(section) - len(text) - 4 * counts.words).take("<u4", counts.words)
    words = (text[at : text.index(0, at)].decode(errors="replace").strip() for at in offsets[1:])
    return list(dict.fromkeys(filter(None, words)))

"""The sentence search: time-synchronous, over a word lattice, under the class trigram."""

from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.running.dictation.language_model import BOUNDARY, MAX_CLASSES
from lessico_tools.running.lattice import PAUSE, STEP_SHIFT, Lattice, runs

_SENTENCES_AT_A_NODE = 24

# A partial sentence: its last two classes, its last arc, and the sentence before that.
_SENTENCE = np.dtype([("cost", "f8"), *((n, "i8") for n in ("older", "newer", "arc", "before"))])


@dataclass(frozen=True)
class Grammar:
    """A language model, as it applies to the words of one dictionary. Costs are weighted."""

    classes: Array
    word_costs: Array
    class_costs: Array


def _extended(sentences: Array, arcs: Array, grammar: Grammar) -> Array:
    """Each sentence, followed by the arc of the same index."""
    is_word, own = arcs["word"] != PAUSE, grammar.classes[arcs["word"]]
    older, newer = sentences["older"], sentences["newer"]
    linguistic = grammar.class_costs[older, newer, own] + grammar.word_costs[arcs["word"]]
    longer = sentences.copy()
    longer["cost"] += arcs["cost"] + linguistic * is_word
    longer["older"], longer["newer"] = np.where(is_word, [newer, own], [older, newer])
    return longer


def _best_of(sentences: Array) -> Array:
    """The cheapest few sentences, recombined: only one is kept for each pair of last classes."""
    ranked = sentences[np.argsort(sentences["cost"], kind="stable")]
    _, first = np.unique(ranked["older"] * MAX_CLASSES + ranked["newer"], return_index=True)
    return ranked[np.sort(first)[:_SENTENCES_AT_A_NODE]]


def best_sentence(lattice: Lattice, grammar: Grammar) -> tuple[Array, Lattice]:
    """The arcs of the likeliest path, and the lattice rescored by the language model.

    An arc's new cost is the least that it adds to any sentence. `lattice` must have been pruned, so
    that every arc can be reached.
    """
    arcs, cheapest = lattice.arcs, np.full(len(lattice.arcs), np.inf)
    nodes = np.unique(np.append(arcs["target"], 0))
    source = np.searchsorted(nodes, arcs["source"])
    kept = np.zeros((len(nodes), _SENTENCES_AT_A_NODE), _SENTENCE)
    kept["cost"], kept[0, 0] = np.inf, (0, BOUNDARY, BOUNDARY, -1, -1)
    # Shortest first: by the time a node is extended, all that leads to it has been.
    for node, incoming in enumerate(runs(arcs["target"]), 1):
        arc, place = np.nonzero(np.isfinite(kept["cost"][source[incoming]]))
        arc += incoming.start
        longer = _extended(kept[source[arc], place], arcs[arc], grammar)
        longer["arc"], longer["before"] = arc, source[arc] * _SENTENCES_AT_A_NODE + place
        np.minimum.at(cheapest, arc, longer["cost"])
        best = _best_of(longer)
        kept[node, : len(best)] = best

    whole = kept[nodes >> STEP_SHIFT == nodes[-1] >> STEP_SHIFT].ravel()
    closing = grammar.class_costs[whole["older"], whole["newer"], BOUNDARY]
    is_empty = whole["newer"] == BOUNDARY
    sentence, path = whole[np.argmin(whole["cost"] + np.where(is_empty, 0, closing))], []
    while sentence["arc"] >= 0:
        path.append(sentence["arc"])
        sentence = kept.flat[sentence["before"]]
    weighed = arcs.copy()
    weighed["cost"] = cheapest - kept["cost"][source, 0]
    return arcs[path[::-1]], Lattice(weighed, np.zeros_like(lattice.prior))

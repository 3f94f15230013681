"""The unanchored matcher: a search of the lexicon begins at every node of the phone network."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.running.transcription.phone_network import (
    SCORE_FOR_A_NAT,
    UNSUPPORTED,
    PhoneNetwork,
)
from lessico_tools.running.transcription.phonology import Lexicon

# Filters on segments that the speech does not support: the paper's PROP-255, SELF-255 and END-255.
FILTERS = ("proportion", "self", "end")

_BEAM, _MOST_PATHS = 70, 1500
_SEGMENTS_FOR_AN_UNSUPPORTED = 4

_PATH = np.dtype(
    [(name, "i8") for name in ("node", "begin", "weighted", "sum", "segments", "unsupported")]
    + [(name, "i8") for name in ("first_arc", "second_arc", "arc_before", "last_arc")]
)


class Hypothesis(NamedTuple):
    word: int
    begin: int  # nodes of the phone network
    end: int
    score: float  # the sum over its segments, and the penalty of its pronunciation
    weighted: float  # the same, with each segment counted once for each of its steps
    first_sound: int
    last_sound: int
    first_arcs: tuple[int, int]  # -1 where there is only one
    last_arcs: tuple[int, int]


def _within_beam(paths: Array, network: PhoneNetwork, node: int) -> Array:
    """Prunes the paths at one node.

    They began at different times, so their mean scores are compared.
    """
    mean = paths["weighted"] / (network.step[node] - network.step[paths["begin"]])
    order = np.argsort(mean, kind="stable")
    order = order[mean[order] <= mean[order[0]] + _BEAM]
    _, first = np.unique(paths["node"][order] * len(network.step) + paths["begin"][order], True)
    return paths[order[np.sort(first)[:_MOST_PATHS]]]


def _advanced(paths: Array, lexicon: Lexicon) -> Array:
    """Each path once for every node that can follow its own."""
    first = lexicon.first_child[paths["node"]]
    counts = lexicon.first_child[paths["node"] + 1] - first
    advanced = paths.repeat(counts)
    advanced["node"] = np.arange(len(advanced)) + (first - counts.cumsum() + counts).repeat(counts)
    return advanced


def _absorbing(paths: Array, scores: Array, arc: int, steps: int) -> Array:
    longer = paths.copy()
    longer["weighted"] += scores * steps
    longer["sum"] += scores
    longer["unsupported"] += scores == UNSUPPORTED
    longer["segments"] += 1
    longer["first_arc"][longer["segments"] == 1] = arc
    longer["second_arc"][longer["segments"] == 2] = arc
    longer["arc_before"], longer["last_arc"] = paths["last_arc"], arc
    return longer


def _words(
    paths: Array, end: int, network: PhoneNetwork, lexicon: Lexicon, filters: Collection[str]
) -> list[Hypothesis]:
    if "proportion" in filters:
        allowed = np.maximum(paths["segments"] // _SEGMENTS_FOR_AN_UNSUPPORTED, 1)
        paths = paths[paths["unsupported"] <= allowed]
    if "end" in filters:
        paths = paths[network.scores[paths["last_arc"], lexicon.sound[paths["node"]]] < UNSUPPORTED]
    best: dict[tuple[int, int], Hypothesis] = {}
    for node, begin, weighted, total, _, _, *arcs in paths.tolist():
        for word, penalty in lexicon.words.get(node, {}).items():
            extra = SCORE_FOR_A_NAT * penalty
            if (word, begin) not in best or weighted + extra < best[word, begin].weighted:
                edges = int(lexicon.first_sound[node]), int(lexicon.sound[node])
                best[word, begin] = Hypothesis(
                    word, begin, end, total + extra, weighted + extra, *edges,
                    (arcs[0], arcs[1]), (arcs[2], arcs[3]),
                )  # fmt: skip
    return list(best.values())


def match(
    network: PhoneNetwork, lexicon: Lexicon, filters: Collection[str] = FILTERS
) -> list[Hypothesis]:
    """The word lattice, in the order of the words' ends."""
    arriving: dict[int, list[Array]] = defaultdict(list)
    found: list[Hypothesis] = []
    for node in range(len(network.step)):
        paths = np.concatenate([np.empty(0, _PATH), *arriving.pop(node, [])])
        if len(paths):
            paths = _within_beam(paths, network, node)
            found += _words(paths, node, network, lexicon, filters)
        fresh = np.array([(0, node, 0, 0, 0, 0, -1, -1, -1, -1)], _PATH)
        advanced = _advanced(np.concatenate([paths, fresh]), lexicon)
        for arc in network.leaving(node):
            scores, staying = network.scores[arc][lexicon.sound], paths
            if "self" in filters:
                staying = paths[scores[paths["node"]] < UNSUPPORTED]
            for own in (staying, advanced):
                longer = _absorbing(own, scores[own["node"]], arc, network.steps(arc))
                arriving[network.end[arc]].append(longer)
    return found

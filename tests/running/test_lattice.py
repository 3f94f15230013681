"""The running search and its lattice, on planted paths; and the cutting of long recordings."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lessico.formats import tree
from lessico.formats.tree import Path
from lessico.image import Image
from lessico.vocabulary import Vocabulary
from lessico_core import frontend
from lessico_core.lattices import Beams, word_arcs
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.running import lattice, pieces
from lessico_tools.running.lattice import ARC, PAUSE, STEP_SHIFT, Lattice
from support import random_model, speak, with_pauses

WIDE = Beams(2000, 30000, 30000, 0)

spoken = st.lists(st.integers(1, 4), min_size=1, max_size=3).map(bytes)
lists = st.lists(spoken, min_size=1, max_size=5, unique=True)


def cheapest_saying(hmm, phones, costs):
    """From the middle of the first phone to that of the last, as a plain chain of states."""
    states = [s for a, b in itertools.pairwise(phones) for s in hmm.chains[a, b] if s >= 0]
    stay, leave = hmm.transitions[states].T.astype(float)
    totals = np.where(np.arange(len(states)), np.inf, costs[0, states[0]])
    for step in costs[1:]:
        totals = np.minimum(totals + stay, [np.inf, *(totals + leave)[:-1]]) + step[states]
    return totals[-1] + leave[-1] * (phones[-1] > 0)


@given(st.integers(0, 2**32), lists, st.data())
def test_no_arc_is_cheaper_than_its_word_and_the_first_are_exact(seed, words, data):
    rng = np.random.default_rng(seed)
    model, tolls = (
        random_model(rng),
        data.draw(st.lists(st.integers(0, 12), min_size=5, max_size=5)),
    )
    vocabulary = Vocabulary([""] * 5, [Path(p, n) for n, p in enumerate(words)], tolls=tolls)
    costs = rng.integers(0, 300, (14, len(model.hmm.transitions)), np.uint16)
    arcs = word_arcs(CoreRecognizer(Image.build(vocabulary, model).core), costs, WIDE).tolist()
    assert {word for word, *_ in arcs} == set(range(len(words)))
    for word, start, before, end, phone, cost in arcs:
        phones = [before, *words[word]] + [0] * (phone == 0)
        least = cheapest_saying(model.hmm, phones, costs[start:end]) + 32 * tolls[word]
        assert cost == least if end == arcs[0][3] else cost >= least


def test_a_path_pays_the_toll_of_its_likeliest_word_first():
    paths = [Path(b"\1\2", 0), Path(b"\1\3", 1, penalty=2), Path(b"\2", 2)]
    nodes, _ = tree.build_tree(paths, [3, 9, 12])
    assert (nodes[:3] >> 9 & 15).tolist() == [0, 3, 12]
    assert {path.word: path.penalty for path in tree.read_tree(nodes.tobytes())} == {
        0: 3,
        1: 11,
        2: 12,
    }


def test_best_path_pruning_and_confidence():
    rows = [
        (0, 5, 0, 1.0),
        (0, 5, 1, 1 + 4 * np.log(3)),
        (5, 9, PAUSE, 0),
        (0, 9, 2, 300),
        (7, 9, 1, 0),
    ]
    arcs = np.array([(a << STEP_SHIFT, b << STEP_SHIFT, w, c) for a, b, w, c in rows], ARC)
    whole = Lattice.of([arcs], np.zeros(3))
    assert whole.best_path()["word"].tolist() == [0, PAUSE]
    assert Lattice.of([arcs], np.array([9, 0, 0])).best_path()["word"].tolist() == [1, PAUSE]
    assert whole.pruned(10).arcs["word"].tolist() == [0, 1, PAUSE]
    piece = pieces.Piece(np.zeros((9, 1)), 100, 50)
    assert list(whole.timed(whole.best_path(), piece, str)) == [("0", 2.0, 2.1, 0.75)]


def test_verification_keeps_to_the_words_proposed(image, kitchen):
    costs, tolls = pieces.whole_costs(image, kitchen), np.zeros(image.core.word_count)
    for proposed, expected in (([2, 3], {2}), ([3], {3}), ([], set())):
        found = lattice.verify(image, tolls, np.array(proposed), costs, WIDE)
        assert set(found.arcs["word"]) - {PAUSE} == set(proposed)
        assert set(found.best_path()["word"]) - {PAUSE} <= expected


def test_pieces_are_the_whole_and_end_in_pauses(image):
    samples = with_pauses(
        *[speak("they went on talking for as long as they could")] * 24, seconds=0.5
    )
    found = list(pieces.pieces(image, np.array_split(samples, 7)))
    whole = CoreRecognizer(image.core).score(frontend.log_mel(samples)).costs
    assert np.array_equal(np.concatenate([piece.costs for piece in found]), whole)
    assert len(found) >= 3
    for piece, following in itertools.pairwise(found):
        assert len(piece.costs) <= pieces.LONGEST_SECONDS * 50
        assert following.first_step == piece.first_step + len(piece.costs)
        assert not whole[following.first_step - 5 : following.first_step + 5, 0].any()


@pytest.mark.parametrize("beams", [WIDE._replace(max_active=3), WIDE._replace(paths=-1)])
def test_nothing_unchecked_crosses_into_c(image, beams):
    with pytest.raises(ValueError, match="too few|outside"):
        word_arcs(CoreRecognizer(image.core), np.zeros((3, 640), np.uint16), beams)

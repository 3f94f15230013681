"""The tree search, held to brute force."""

import itertools

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lessico.formats import tree
from lessico.formats.tree import AFTER_PAUSE, Path
from lessico.image import Image
from lessico.vocabulary import Vocabulary
from lessico_core.recognizer import CoreRecognizer
from support import random_model

seeds = st.integers(0, 2**32)
later_phones = st.sampled_from([1, 2, 3, 4, 1 + AFTER_PAUSE, 3 + AFTER_PAUSE])
spoken = st.builds(
    lambda a, b: bytes([a, *b]), st.integers(1, 4), st.lists(later_phones, max_size=3)
)
lists = st.lists(
    st.builds(Path, spoken, st.integers(0, 7), st.integers(0, 3)),
    min_size=1,
    max_size=12,
    unique_by=lambda path: path[:2],
)


def brute_force(hmm, paths, costs):
    """Each pronunciation, with each choice of pauses, as a plain chain of states."""
    best = {}
    for path in paths:
        choices = [
            [(p,)] if p < AFTER_PAUSE else [(p % AFTER_PAUSE,), (0, p % AFTER_PAUSE)]
            for p in path.phones
        ]
        for choice in itertools.product(*choices):
            phones = [0, 0, *itertools.chain(*choice), 0]
            chains = [
                [s for s in hmm.chains[a, b] if s >= 0] for a, b in itertools.pairwise(phones)
            ]
            states = list(itertools.chain(*chains))
            stay, leave = hmm.transitions[states].T
            totals = np.array([0] + [np.inf] * (len(states) - 1))
            for step in costs:
                totals = np.minimum(totals + stay, [np.inf, *(totals + leave)[:-1]]) + step[states]
            total = totals[-len(chains[-1]) :].min() + 32 * path.penalty
            best[path.word] = min(total, best.get(path.word, np.inf))
    ranked = sorted((int(total), word) for word, total in best.items() if np.isfinite(total))
    return [(word, -total) for total, word in ranked]


def setting(seed, paths, steps):
    rng = np.random.default_rng(seed)
    model = random_model(rng)
    costs = rng.integers(0, 300, (steps, len(model.hmm.transitions)), np.uint16)
    return model.hmm, Image.build(Vocabulary([""] * 8, paths), model).core, costs


@given(seeds, lists, st.integers(14, 30))
def test_with_no_pruning_every_score_is_exact(seed, paths, steps):
    hmm, image, costs = setting(seed, paths, steps)
    found = CoreRecognizer(image, max_active=2000, beam=30000).search(costs, 8)
    assert found == brute_force(hmm, paths, costs)


@given(seeds, lists, st.integers(1, 3))
def test_the_n_best_are_the_first_of_all(seed, paths, count):
    hmm, image, costs = setting(seed, paths, 20)
    found = CoreRecognizer(image, max_active=2000, beam=30000).search(costs, count)
    assert found == brute_force(hmm, paths, costs)[:count]


@given(seeds, lists, st.lists(st.booleans(), min_size=8, max_size=8))
def test_a_menu_is_the_list_without_the_other_words(seed, paths, enabled):
    hmm, image, costs = setting(seed, paths, 20)
    core = CoreRecognizer(image, max_active=2000, beam=30000)
    core.set_enabled(np.array(enabled))
    assert core.search(costs, 8) == brute_force(hmm, [p for p in paths if enabled[p.word]], costs)


@given(seeds, lists, st.integers(0, 30), st.integers(1, 3000), st.booleans())
def test_however_tight_the_limits_a_listed_word_is_named(seed, paths, steps, beam, all_tie):
    _, image, costs = setting(seed, paths, steps)
    found = CoreRecognizer(image, max_active=16, beam=beam).search(
        costs * np.uint16(not all_tie), 8
    )
    assert found
    assert {word for word, _ in found} <= {path.word for path in paths}
    assert [score for _, score in found] == sorted((score for _, score in found), reverse=True)


def test_the_cap_keeps_the_best_path():
    rng = np.random.default_rng(1)
    model = random_model(rng, phones=8, states=200)
    spoken = sorted({bytes(rng.integers(1, 8, 5).tolist()) for _ in range(3000)})
    image = Image.build(Vocabulary.of_paths(spoken), model).core
    phones = [0, *spoken[1234], 0]
    states = [s for pair in itertools.pairwise(phones) for s in model.hmm.chains[pair] if s >= 0]
    costs = rng.integers(250, 300, (2 * len(states), 200), np.uint16)
    costs[np.arange(len(costs)), np.repeat(states, 2)] = 0
    capped, free = (CoreRecognizer(image, max_active=n, beam=30000) for n in (24, 60000))
    assert capped.search(costs) == free.search(costs)
    assert capped.search(costs)[0][0] == 1234
    assert capped.operations()[1] < free.operations()[1] / 20


@given(lists)
def test_a_tree_reads_back_as_it_was_built(paths):
    nodes, leaves = tree.build_tree(paths)
    read = tree.read_tree(nodes.tobytes())
    assert read == [path for _, path in sorted(zip(leaves, paths, strict=True))]
    assert tree.leaf_indices(nodes.tobytes()).tolist() == sorted(leaves)

"""3DP, held to a search over every path of the lattice; and verification, to the direct search."""

import itertools
from dataclasses import replace
from functools import cache

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico.image import Image
from lessico.vocabulary import Vocabulary
from lessico_core.recognizer import MICRO_SEGMENT, CoreRecognizer
from lessico_tools.training.papers import edit_costs
from support import random_model

TWO_PASS = 2
seeds = st.integers(0, 2**32)
lists = st.lists(
    st.lists(st.integers(1, 4), min_size=1, max_size=4).map(bytes), min_size=1, max_size=8
)


def random_lattice(rng, count):
    segments = np.zeros(count, MICRO_SEGMENT)
    segments["length"], segments["label"] = (
        rng.integers(1, 9, count),
        rng.integers(3, size=(count, 2)),
    )
    segments["reliability"] = rng.integers(0, 900, (count, 2))
    segments["loudness"] = rng.integers(0, 100, count)
    return segments


def string_distance(classes, symbols, segments, levels):
    """One string of labels against one of symbols, by recursion on the last edit."""
    labels = [int(s["label"][level]) for s, level in zip(segments, levels, strict=True)]
    bins = [
        edit_costs.reliability_bin(s["reliability"])[n]
        for s, n in zip(segments, levels, strict=True)
    ]
    by_reliability = classes.header["reliability_costs"].astype(int)

    @cache
    def cost(used, heard):
        if used == 0:
            return np.inf if heard else 0
        symbol = classes.symbols[symbols[used - 1] - 1]
        ways = [cost(used - 1, heard) + int(symbol["deletion"])]
        if heard:
            label, length = labels[heard - 1], int(segments[heard - 1]["length"])
            reliability = by_reliability[:, bins[heard - 1]]
            once, each = symbol["substitution"][label].tolist()
            standing = each * length + reliability[int(label != symbol["own_class"])]
            ways.append(cost(used - 1, heard - 1) + once + standing)
            once, each = symbol["insertion"][label].tolist()
            goes_on = heard > 1 and labels[heard - 2] == label
            ways.append(
                cost(used, heard - 1)
                + (standing if goes_on else once + each * length + reliability[2])
            )
        return min(ways)

    return cost(len(symbols), len(segments))


def brute_force(classes, spoken, segments, first_only=False):
    choices = [range(1 if first_only or s["label"][0] == s["label"][1] else 2) for s in segments]
    return {
        word: min(
            string_distance(classes, classes.spell(phones), segments, levels)
            for levels in itertools.product(*choices)
        )
        for word, phones in enumerate(spoken)
    }


def preselected(model, spoken, segments, max_active=500):
    core = CoreRecognizer(
        Image.build(Vocabulary.of_paths(spoken), model, "two-pass").core, TWO_PASS, max_active
    )
    words, costs = core.preselect(segments)
    assert costs.tolist() == sorted(costs)
    return dict(zip(words.tolist(), costs.tolist(), strict=True))


@settings(max_examples=60)
@given(seeds, lists, st.integers(0, 6))
def test_each_matcher_against_every_path_of_the_lattice(seed, spoken, count):
    optimal, suboptimal, first_only = (
        random_model(np.random.default_rng(seed), matcher=n) for n in range(3)
    )
    segments = random_lattice(np.random.default_rng(seed), count)
    exact = brute_force(optimal.classes, spoken, segments)
    assert preselected(optimal, spoken, segments) == exact
    assert preselected(first_only, spoken, segments) == brute_force(
        optimal.classes, spoken, segments, True
    )
    nearly = preselected(suboptimal, spoken, segments)
    assert nearly.keys() == exact.keys()
    assert all(nearly[word] >= cost for word, cost in exact.items())


@settings(max_examples=40)
@given(seeds, st.lists(st.integers(1, 4), min_size=1, max_size=4).map(bytes), st.integers(1, 6))
def test_the_alignment_of_training_costs_what_the_core_finds(seed, phones, count):
    rng = np.random.default_rng(seed)
    model, segments = random_model(rng), random_lattice(rng, count)
    classes = model.classes
    by_reliability = classes.header["reliability_costs"].astype(int)
    edits = edit_costs.EditCosts(classes.symbols, by_reliability).align(
        edit_costs.Example(segments, classes.spell(phones))
    )
    total = 0
    for kind, number, label, _, length, reliability, _ in edits:
        symbol, column = classes.symbols[number], edit_costs.reliability_bin(np.array(reliability))
        inserted = kind == edit_costs.INSERTED
        once, each = symbol["insertion" if inserted else "substitution"][label].tolist()
        price = (
            each * length
            + by_reliability[2 if inserted else int(label != symbol["own_class"]), column]
        )
        total += (
            int(symbol["deletion"])
            if kind == edit_costs.DELETED
            else price + once * (kind != edit_costs.CONTINUED)
        )
    assert {0: total} == preselected(model, [phones], segments)


def test_examples_are_aligned_together_as_they_are_alone():
    rng = np.random.default_rng(0)
    classes = random_model(rng).classes
    costs = edit_costs.EditCosts(classes.symbols, classes.header["reliability_costs"].astype(int))
    examples = [
        edit_costs.Example(
            random_lattice(rng, count), bytes(rng.integers(1, 6, 9 - count // 2).tolist())
        )
        for count in range(1, 13)
    ]
    assert costs.align(*examples).tolist() == [e for x in examples for e in costs.align(x).tolist()]


def test_each_heuristic_and_limit_only_takes_away():
    rng = np.random.default_rng(3)
    spoken = sorted({bytes(rng.integers(1, 5, 6).tolist()) for _ in range(300)})
    segments = random_lattice(rng, 8)
    model = random_model(np.random.default_rng(5))
    symbols = model.classes.symbols.copy()
    symbols["own_class"] = range(5)
    model = model.with_sections(clas=replace(model.classes, symbols=symbols).pack())
    free = preselected(model, spoken, segments)
    assert len(free) == len(spoken)
    for limit in (
        {"certain": 700},
        {"too_loud": 30},
        {"final_nodes": 5},
        {"final_beam": 20},
        {"beam": 90},
    ):
        limited = preselected(
            model.with_sections(clas=model.classes.with_settings(**limit).pack()), spoken, segments
        )
        assert limited != free, limit
        assert all(cost >= free[word] for word, cost in limited.items()), limit
    assert len(preselected(model, spoken, segments, max_active=16)) <= 16


@settings(max_examples=60)
@given(seeds, lists, st.sampled_from(["vq", "neural"]), st.integers(1, 8))
def test_verification_scores_the_candidates_as_the_direct_search_does(seed, spoken, scorer, nodes):
    rng = np.random.default_rng(seed)
    image = Image.build(
        Vocabulary.of_paths(spoken),
        random_model(rng, scorer, final_nodes=nodes),
        "two-pass",
        least_evidence=0,
    )
    frames = rng.integers(0, 9000, (40, 32), np.int16)
    direct, two_pass = (CoreRecognizer(image.core, search, 500, 30000) for search in (1, TWO_PASS))
    verified = two_pass.recognize_frames(frames, 8).nbest
    candidates = two_pass.preselect(two_pass.segments(two_pass.matched_estimates()))[0]
    expected = [
        match for match in direct.recognize_frames(frames, 8).nbest if match[0] in candidates
    ]
    assert verified == expected

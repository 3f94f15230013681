"""Nakagawa and Sakai's matcher, held to the paper's own figures and equations."""

import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lessico.formats.segments import (
    ELONGATED,
    SHARES,
    SPANS_THREE,
    Element,
    LexicalEntry,
    Matching,
)
from lessico.segments import similarities
from lessico_core.recognizer import CoreError, CoreRecognizer
from lessico_core.spotter import CoreSpotter, SpotConfig, match_entries, phone_string
from support import random_image

IMAGE = random_image(0)
STATES = IMAGE.model.hmm.transitions.shape[0]

# The paper's Table 1, for a i u e o m n, with a row and a column for silence put in front.
A, I, U, E, O, M, N = range(1, 8)  # noqa: E741
TABLE_1 = np.pad(
    [
        [100, 36, 51, 69, 75, 51, 55],
        [36, 100, 83, 73, 56, 72, 74],
        [51, 83, 100, 74, 80, 81, 83],
        [69, 73, 74, 100, 69, 59, 69],
        [75, 56, 80, 69, 100, 64, 65],
        [51, 72, 81, 59, 74, 100, 92],
        [55, 74, 83, 69, 64, 92, 100],
    ],
    (1, 0),
    constant_values=5,
)
TABLE_1[0, 0] = 100


def vowel(sound, traits=0):
    return Element(sound, sound, 0, 3 | SPANS_THREE | traits)


def consonant(sound, traits=0):
    return Element(sound, sound, 0, 1 | traits)


def sure(*sounds, steps=3):
    return [(sound, 0, 100, steps) for sound in sounds]


def core_with(entries, similarity=TABLE_1, **settings):
    matching = Matching(np.arange(STATES) % len(similarity), similarity, entries, **settings)
    return CoreRecognizer(IMAGE.with_sections(segm=matching.pack()).core)


def likelihoods(entries, segments, sequential=False, coarticulation=0, **settings):
    core = core_with(entries, coarticulation=coarticulation, **settings)
    return match_entries(core, np.array(segments, np.uint8), len(entries), sequential)


def ending(elements, segments, **settings):
    return likelihoods([LexicalEntry(0, elements)], segments, **settings)[-1, 0]


@pytest.mark.parametrize(
    ("element", "segment", "expected"),
    [
        (Element(A, A, 0, 3), (O, I, 20, 3), 75),  # S(I, J)
        (Element(A, N, 85, 3), (M, O, 100, 3), 78),  # c S(k, J) = 0.85 x 92
        (Element(A, A, 0, 3), (I, A, 25, 3), 84),  # p S(I, J) + (1 - p) S(I, l)
        (Element(A, N, 90, 3), (I, N, 50, 3), 78),  # c (p S(k, J) + (1 - p) S(k, l))
    ],
)
def test_each_term_of_the_similarity(element, segment, expected):
    assert ending([element], [segment]) == expected


def test_a_vowel_counts_three_times_as_much_as_a_voiced_consonant():
    ni = [consonant(N), vowel(I)]  # as in the paper's Table 2
    assert ending(ni, sure(N, I)) == 100
    assert ending(ni, sure(M, I)) == (92 + 3 * 100) / 4
    assert ending(ni, sure(N, U)) == round((100 + 3 * 83) / 4)


def test_the_normalisation_of_coarticulation():
    """As in Figure 2: similarities of 80, 60 and 40, and k = 1/2."""
    before, own, after, early, late = range(1, 6)
    table = np.eye(6, dtype=int) * 100
    table[own, [early, late]] = table[before, early] = table[after, late] = 80
    table[[before, after], own], table[[before, after], [late, early]] = 60, 40
    table[own, [before, after]] = 60
    word = [Element(before, 0, 0, 3), Element(own, 0, 0, 1 | SPANS_THREE), Element(after, 0, 0, 3)]
    natural, reversed_ = (sure(before, a, own, b, after) for a, b in ((early, late), (late, early)))

    for segments, k, of_the_vowel in (
        (natural, 0, (80 + 100 + 80) / 3),
        (reversed_, 0, (80 + 100 + 80) / 3),
        (natural, 50, (80 + 10 + 100 + 80 + 10) / 3),
        (reversed_, 50, (80 - 10 + 100 + 80 - 10) / 3),
    ):
        found = ending(word, segments, similarity=table, coarticulation=k)
        assert found == round((300 + of_the_vowel + 300) / 7)


@pytest.mark.parametrize(
    ("middle", "heard", "allowed"),
    [
        ([vowel(A)], sure(A, A, A), True),  # (1)
        ([vowel(A)], sure(A, A, A, A), False),
        ([Element(A, A, 0, 3)], sure(A, A, A), False),  # the mark (-)
        ([consonant(A)], sure(A, A), True),  # (2)
        ([consonant(A)], sure(A, A, A), False),
        ([vowel(A)] * 2, sure(A), True),  # (3)
        ([vowel(A)] * 3, sure(A), False),
        ([vowel(A), vowel(A, SHARES), vowel(A)], sure(A), True),
        ([vowel(A)], sure(A, A, A, steps=5), False),  # (4)
        ([vowel(A, ELONGATED)], sure(A, A, A, steps=5), True),
        ([vowel(A, ELONGATED)], sure(A, steps=5), False),  # (5)
        ([vowel(A, ELONGATED)], sure(A, steps=6), True),
    ],
)
def test_the_restrictions(middle, heard, allowed):
    word = [consonant(M), *middle, consonant(I)]
    assert (ending(word, [*sure(M), *heard, *sure(I)]) == 100) == allowed


@pytest.mark.parametrize(("steps", "expected"), [(1, 94), (3, 100), (7, 100), (10, 90)])
def test_a_word_outside_its_durations_loses_points(steps, expected):  # (6)
    ni = LexicalEntry(0, [consonant(N), vowel(I)], 100, 300)
    assert likelihoods([ni], sure(N, I, steps=steps))[-1, 0] == expected


def by_the_equations(elements, segments, k):
    """The paper's L(i, j), in floats, for direct matching."""

    def s0(i, segment):
        main, sub, weight, _ = elements[i]
        first, second, p = segment[0], segment[1], segment[2] / 100
        mixed = p * TABLE_1[:, first] + (1 - p) * TABLE_1[:, second]
        return max(
            own[n] * c
            for own in (TABLE_1[:, first], mixed)
            for n, c in ((main, 1), (sub, weight / 100))
        )

    def gain(i, j, count):
        total = sum(s0(i, segment) for segment in segments[j - count + 1 : j + 1])
        for neighbour, segment in ((i - 1, segments[j - count + 1]), (i + 1, segments[j])):
            if count > 1 and 0 <= neighbour < len(elements):
                total += k * (s0(neighbour, segment) - s0(neighbour, (elements[i].main, 0, 100)))
        return (elements[i].traits & 3) * total / count

    @functools.cache
    def best(i, j, starred=False):
        if i < 0:
            return -np.inf if starred else 0
        options = [-np.inf]
        for count in range(1, min(3 if elements[i].traits & SPANS_THREE else 2, j + 1) + 1):
            options.append(best(i - 1, j - count) + gain(i, j, count))
            if count > 1 or not starred or elements[i].traits & SHARES:
                options.append(best(i - 1, j - count + 1, True) + gain(i, j, count))
        return max(options)

    weights = sum(element.traits & 3 for element in elements)
    return [max(best(len(elements) - 1, j) / weights, 0) for j in range(len(segments))]


sounds, percents = st.integers(0, 7), st.integers(0, 100)
traits = st.sampled_from([1, 2, 3, 3 | SPANS_THREE, 1 | SHARES, 3 | SPANS_THREE | SHARES])


@given(
    st.lists(st.builds(Element, sounds, sounds, percents, traits), min_size=1, max_size=5),
    st.lists(st.tuples(sounds, sounds, percents, st.integers(1, 4)), min_size=1, max_size=10),
    st.sampled_from([0, 50]),
)
def test_direct_matching_follows_the_equations(elements, segments, k):
    found = likelihoods([LexicalEntry(0, elements)], segments, coarticulation=k)[:, 0]
    assert found == pytest.approx(by_the_equations(elements, segments, k / 100), abs=0.8)


def test_direct_matching_starts_anywhere_and_sequential_after_a_word_or_a_pause():
    ma, ano = ([consonant(M), vowel(A)], [vowel(A), consonant(N), vowel(O)])
    entries = [LexicalEntry(0, ma), LexicalEntry(1, ano)]

    def finds_ano(sequential, *before):
        segments = sure(*before, A, N, O)
        return likelihoods(entries, segments, sequential, least_sequential=99)[-1, 1] == 100

    assert finds_ano(False, I, E, I, E)
    assert not finds_ano(True, I, E, I, E)
    assert finds_ano(True, I, E, I, 0)
    assert finds_ano(True, M, A)
    assert finds_ano(True, M)  # the two words share their "a"


def test_the_phone_string():
    core, costs = core_with([LexicalEntry(0, [vowel(A)])]), np.full((300, STATES), 200, np.uint16)
    costs[:4, A], costs[:4, O] = 0, 16  # a nat behind: half the support
    costs[4:6, N] = 0
    costs[6:, 0] = 0
    first, second, *silence = phone_string(core, costs).tolist()
    assert (first, second[::2], second[3]) == ([A, O, 33, 4], [N, 100], 2)
    assert [(row[0], row[3]) for row in silence] == [(0, 255), (0, 39)]


def test_similarity_falls_with_the_bhattacharyya_distance():
    table = similarities(np.array([[1, 0, 0], [0.5, 0.5, 0], [0, 0, 1]]))
    assert table[0].tolist() == [100, round(100 - 40 * np.log(2) / 2), 5]
    assert (table == table.T).all()


@pytest.mark.parametrize(
    "entry",
    [
        LexicalEntry(6, [vowel(A)]),
        LexicalEntry(0, []),
        LexicalEntry(0, [vowel(8)]),
        LexicalEntry(0, [Element(A, A, 101, 1)]),
        LexicalEntry(0, [Element(A, A, 0, 0)]),
    ],
)
def test_tables_that_make_no_sense_are_refused(entry):
    matching = Matching(np.zeros(STATES), TABLE_1, [entry])
    with pytest.raises(CoreError, match="malformed"):
        CoreSpotter(IMAGE.with_sections(segm=matching.pack()).core, SpotConfig(method=1))

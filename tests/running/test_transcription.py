"""Rudnicky et al.'s lexical access, on phone networks that are written out here."""

import re

import numpy as np
import pytest

from lessico_tools.running.pieces import Piece, whole_costs
from lessico_tools.running.transcription.junctures import Junctures
from lessico_tools.running.transcription.matcher import FILTERS, match
from lessico_tools.running.transcription.phone_network import UNSUPPORTED, PhoneNetwork, score_of
from lessico_tools.running.transcription.phonology import ENGLISH, Rule, variants
from lessico_tools.running.transcription.slf import to_slf
from lessico_tools.running.transcription.transcribe import Transcription
from support import build_image, speak

WORDS = ["speed", "speeds", "six", "seven", "nine", "eight", "two", "microphone", "see"]
PIECE = Piece(np.zeros((0, 0)), 0, 50)


@pytest.fixture(scope="module")
def system():
    return Transcription(build_image(WORDS))


def network_of(system, sounds):
    """One path. A sound lasts 60 ms, and 60 more for each colon. With / it has two labels."""
    chances = np.array(
        [np.isin(system.sounds.symbols, s.rstrip(":").split("/")) for s in sounds.split()]
    )
    step = np.cumsum([0, *(3 + 3 * s.count(":") for s in sounds.split())])
    arcs = np.arange(len(chances))
    return PhoneNetwork(step, arcs, arcs + 1, score_of(chances / chances.sum(axis=1)[:, None]))


def lattice_of(system, sounds, filters=FILTERS):
    found = match(network_of(system, sounds), system.lexicon, filters)
    return {(WORDS[word.word], word.begin, word.end): word for word in found}


def test_scores_are_on_the_papers_scale():
    assert score_of(np.array([1, 0.5, 4e-5, 1e-6, 0])).tolist() == [0, 17, 253, 255, 255]


def test_the_network_has_other_segmentations_and_other_labels(system, image):
    network = PhoneNetwork.of(whole_costs(image, speak("seven eighty nine")), system.sounds)
    spans = list(zip(network.begin.tolist(), network.end.tolist(), strict=True))
    assert spans == sorted(spans)
    assert {(n, n + 1) for n in range(len(network.step) - 1)} < set(spans)
    assert (network.scores < UNSUPPORTED).sum(axis=1).mean() > 2


@pytest.mark.parametrize(
    ("base", "variant"),
    [
        ("p ˈɛ n", "p ˈɪ n"),  # the paper's two examples
        ("k ˈɛ ɹ i ɚ", "k ˈɛ ɹ ɚ"),
        ("t w ˈɛ n t i", "t w ˈɪ n i"),
        ("t ˈɛ n θ", "t ˈɛ n t θ"),
    ],
)
def test_rules_give_variants_at_a_penalty(base, variant):
    found = variants(tuple(base.split()), ENGLISH)
    assert found[tuple(base.split())] == 0 < found[tuple(variant.split())]


def test_rules_apply_in_order_and_only_in_their_context():
    voice, drop = Rule("vowel", "t", "vowel", "d", 1), Rule("", "d", "vowel", "", 2)
    assert variants(tuple("atat"), (voice, drop)) == {
        tuple("atat"): 0,
        tuple("adat"): 1,
        tuple("aat"): 3,
    }
    assert tuple("aat") not in variants(tuple("atat"), (drop, voice))


def test_words_share_their_beginnings(system):
    lexicon = system.lexicon
    first_sounds = lexicon.sound[lexicon.first_child[0] : lexicon.first_child[1]]
    assert sorted(system.sounds.symbols[n] for n in first_sounds) == ["eɪ", "m", "n", "s", "t"]


def test_a_search_begins_at_every_node(system):
    found = lattice_of(system, "ɑ m s ɪ k s ɑ n aɪ aɪ n")
    assert (found["six", 2, 6].score, found["nine", 7, 11].score) == (0, 0)


def test_scores_are_summed_and_weighted_by_time(system):
    word = lattice_of(system, "m:: aɪ: k: ɹ: u f: oʊ: n:")["microphone", 0, 8]
    assert (word.score, word.weighted) == (UNSUPPORTED, 3 * UNSUPPORTED)


@pytest.mark.parametrize(
    ("name", "sounds", "word"),
    [
        ("proportion", "s::: ʃ ɡ s:::", ("six", 0, 4)),
        ("self", "s::: ɪ::: ɑ ʃ k::: s:::", ("six", 0, 6)),
        ("end", "s: p: i: d: sil", ("speeds", 0, 5)),  # the paper's example
    ],
)
def test_each_filter_blocks_its_own_kind_of_unsupported_segment(system, name, sounds, word):
    assert word in lattice_of(system, sounds, ())
    assert word not in lattice_of(system, sounds, {name})


@pytest.mark.parametrize(
    ("left", "gap", "right", "valid"),
    [
        ("n", "", "t", True),
        ("n", "sil::::::::", "t", True),
        ("t", "s sil", "n", True),  # a burst
        ("n", "s", "t", False),
        ("t", "s::", "n", False),  # too long for one
        ("i", "j", "eɪ", True),
        ("i", "j", "n", False),
        ("n", "ɑ", "n", False),
    ],
)
def test_gaps(system, left, gap, right, valid):
    junctures = Junctures(network_of(system, f"{left} {gap} {right}"), system.sounds, 20)
    left, right = map(system.sounds.symbols.index, (left, right))
    gaps = [g for g in junctures.gaps(1, left) if junctures.begins_with(right, g.right)]
    assert (1 + len(gap.split()) in [g.end for g in gaps]) == valid


@pytest.mark.parametrize(
    ("sounds", "left", "right", "valid"),
    [
        ("s ɪ k s ɛ v ʌ n", ("six", 0, 4), ("seven", 3, 8), True),
        ("s p i d z/s i", ("speeds", 0, 5), ("see", 4, 6), True),
        ("eɪ t t u", ("eight", 0, 3), ("two", 1, 4), True),  # closure and release
        ("n aɪ n n aɪ n", ("nine", 0, 4), ("nine", 2, 6), False),
        ("s ɪ k s/t u", ("six", 0, 4), ("two", 3, 5), False),
    ],
)
def test_overlaps(system, sounds, left, right, valid):
    found, junctures = (
        lattice_of(system, sounds),
        Junctures(network_of(system, sounds), system.sounds, 20),
    )
    assert (junctures.overlap(found[left], found[right]) is not None) == valid


@pytest.mark.parametrize(
    ("sounds", "expected"),
    [
        ("sil:: s ɪ k s ɛ v ʌ n sil:: eɪ t s sil", ["six", "seven", "eight"]),
        ("ʒ:: ʒ:: n aɪ n ɔɪ::: ʃ::", ["nine"]),  # no juncture is valid here
        ("sil", []),
    ],
)
def test_the_spanning_string(system, sounds, expected):
    network = network_of(system, sounds)
    string, kept = system.parse(match(network, system.lexicon), network, PIECE)
    assert [WORDS[word.word] for word in string] == expected
    assert kept >= {word.word for word in string}


def test_slf_is_consistent_and_keeps_any_spelling(system):
    network, spelling = network_of(system, "sil t u sil"), 'a "b"=\\é'
    lines = to_slf("x y", match(network, system.lexicon), network, PIECE, lambda _: spelling)
    rows = [dict(field.split("=") for field in line.split()) for line in lines.splitlines()]
    nodes, links = ([row for row in rows if key in row] for key in "IJ")
    assert rows[2] == {"N": str(len(nodes)), "L": str(len(links))}
    assert [row["t"] for row in nodes] == ["0.00", "0.06", "0.12", "0.18", "0.24"]
    (word,) = (row for row in links if (row["S"], row["E"], float(row["a"])) == ("1", "3", 0))
    assert (
        re.sub(rb"\\(...)", lambda m: bytes([int(m[1], 8)]), word["W"].encode()).decode()
        == spelling
    )

"""Artificial utterances, and the search that their confusions guide."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico import LessicoError
from lessico.formats.templates import pack_groups
from lessico.formats.tree import leaf_indices
from lessico.image import Image
from lessico.vocabulary import Vocabulary
from lessico_core.artificial import Templates
from lessico_core.recognizer import CoreRecognizer
from support import random_image, random_model

DIRECT, GROUPS = 1, 3
seeds = st.integers(0, 2**32)
lists = st.lists(
    st.lists(st.integers(1, 4), min_size=1, max_size=4).map(bytes),
    min_size=2,
    max_size=12,
    unique=True,
)


@settings(max_examples=40)
@given(seeds, lists)
def test_each_utterance_is_its_words_templates_and_sharing_changes_only_the_work(seed, spoken):
    rng = np.random.default_rng(seed)
    model = random_model(rng)
    image = Image.build(Vocabulary.of_paths(spoken), model)
    core, costs = (
        CoreRecognizer(image.core, max_active=40),
        rng.integers(0, 200, (22, 11), np.uint16),
    )
    templates = Templates(costs, [np.array([[2 * state, 2 * state + 2]]) for state in range(11)])
    (shared, less), (apart, more) = (
        templates.say_every_word(core, 0, 3, share=s) for s in (True, False)
    )
    assert np.array_equal(shared, apart)
    assert less < more
    for leaf, path in zip(
        leaf_indices(image.sections["TREE"]), image.vocabulary.paths, strict=True
    ):
        phones = [0, 0, *path.phones, 0]
        states = model.hmm.chains[phones[:-1], phones[1:]].ravel()
        expected = core.search(costs.reshape(11, 2, 11)[states[states >= 0]].reshape(-1, 11), 3)
        assert shared[leaf].tolist()[: len(expected)] == expected


@settings(max_examples=40)
@given(seeds, lists, st.sampled_from(["vq", "neural"]))
def test_the_second_pass_scores_the_first_ones_best_and_its_group(seed, spoken, scorer):
    rng = np.random.default_rng(seed)
    image = Image.build(Vocabulary.of_paths(spoken), random_model(rng, scorer), least_evidence=0)
    words = np.array([path.word for path in image.vocabulary.paths])
    following = leaf_indices(image.sections["TREE"])[np.roll(np.argsort(words), -1)]
    image = image.with_sections(
        grps=pack_groups(len(spoken), np.arange(len(spoken)), following, 30, 1, 9)
    )
    frames = rng.integers(0, 9000, (40, 32), np.int16)
    ((first, _),) = CoreRecognizer(image.core, DIRECT, 16, 30000).recognize_frames(frames).nbest
    everything = CoreRecognizer(image.core, DIRECT, 480, 30000).recognize_frames(frames, 12).nbest
    expected = [match for match in everything if match[0] in (first, (first + 1) % len(spoken))]
    assert (
        CoreRecognizer(image.core, GROUPS, 480, 30000).recognize_frames(frames, 12).nbest
        == expected
    )


@pytest.mark.parametrize("leaf", [0, 1, 9999])
def test_a_group_of_anything_but_leaves_is_malformed(leaf):
    with pytest.raises(LessicoError, match="malformed"):
        random_image(0).with_sections(grps=pack_groups(6, np.array([0]), np.array([leaf]), 2, 2, 9))


def test_groups_cannot_be_added_without_the_model():
    with pytest.raises(LessicoError, match="build it with --search groups"):
        random_image(0).able_to("groups")

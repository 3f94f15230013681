"""What a listening device gets. The core is exact, so these figures do not vary."""

import numpy as np
import pytest

from benchmarks.papers import two_pass
from benchmarks.tasks import languages, wake
from benchmarks.tasks.scenes import hearing
from lessico.model import load_model


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("quiet", 0.91),
        ("talker-20", 0.78),
        ("talker-10", 0.50),
        ("kitchen-10", 0.72),
        ("far", 0.78),
        ("cafe-10", 0.74),
        ("far-talker-20", 0.70),
        ("far-1011", 0.72),
        ("long-entries", 0.96),
        ("prefixes", 0.80),
    ],
)
def test_scenes(bench, name, least):
    outcome = hearing.run(bench, name)
    assert outcome.right >= least
    assert outcome.wrong <= 0.05


@pytest.mark.parametrize(
    ("name", "least"),
    [("talker-20", 0.78), ("kitchen-10", 0.72), ("far-talker-20", 0.70), ("far-1011", 0.72)],
)
def test_the_small_model_in_a_kitchen(bench, name, least):
    outcome = hearing.run(bench, name, model="en-small")
    assert outcome.right >= least
    assert outcome.wrong <= 0.05


def test_a_single_word_is_answered_in_time(bench):
    assert hearing.run(bench, "quiet", 3).delay() <= 0.4


def test_a_menu_behaves_as_its_list_alone(bench):
    assert hearing.run(bench, "menu", 3).right == pytest.approx(
        hearing.run(bench, "quiet", 3).right, abs=0.02
    )


@pytest.mark.parametrize(("name", "most"), [("replaced", 0.08), ("extended", 0.2)])
def test_near_misses(bench, name, most):
    assert hearing.run(bench, f"near-misses-{name}").accepted <= most


def test_wake_phrases(bench):
    outcome = wake.wake_outcome(bench, wake.lessico_spots)
    assert outcome.missed <= 0.1
    assert np.mean(list(outcome.alarms.values())) <= 0.5


@pytest.mark.parametrize(
    ("decibels", "understood", "exact"), [(None, 0.97, 0.96), (12, 0.96, 0.9), (6, 0.9, 0.82)]
)
def test_orders(bench, decibels, understood, exact):
    found = wake.orders_heard(bench, decibels)
    assert found[0] >= understood
    assert found[1] >= exact


@pytest.mark.parametrize(
    ("code", "least"),
    {"it": 0.92, "es": 0.94, "de": 0.94, "fr": 0.85, "nl": 0.88, "pl": 0.92, "pt": 0.85}.items(),
)
def test_languages(bench, code, least):
    assert languages.among_100(bench, code).right >= least


def test_an_italian_never_heard_does_as_well_as_one_who_enrolled(bench):
    assert languages.telephone_italian(bench) >= 0.84


def test_3dp_is_cheap_and_keeps_the_right_word(bench):
    ranks, _, operations = two_pass.Trials(bench, load_model()).preselection(load_model())
    assert np.isfinite(ranks).mean() >= 0.985
    assert operations <= 70_000

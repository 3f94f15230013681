"""What a listening device gets. The core is exact, so these figures do not vary."""

from functools import cache

import numpy as np
import pytest

from benchmarks.engines import lessico
from benchmarks.papers import two_pass
from benchmarks.streams import outcome_of
from benchmarks.tasks import languages, orders
from benchmarks.tasks.scenes import hearing, wrong_actions
from benchmarks.tasks.scenes.scripts import SCENES
from lessico.model import load_model

pytestmark = pytest.mark.slow

LEAST_RIGHT = {
    "quiet": 0.91,
    "talker-20": 0.78,
    "talker-10": 0.50,
    "kitchen-10": 0.72,
    "far": 0.78,
    "cafe-10": 0.74,
    "far-talker-20": 0.70,
    "far-1011": 0.72,
    "long-entries": 0.96,
    "prefixes": 0.80,
}
ALSO_WITH_THE_SMALL_MODEL = ("talker-20", "kitchen-10", "far-talker-20", "far-1011")


def models_for(name):
    return ("en", "en-small") if name in ALSO_WITH_THE_SMALL_MODEL else ("en",)


@cache
def outcomes(bench, name):
    """Staging a scene takes longer than hearing it, so the models share the streams."""
    scripts = SCENES[name].scripts(bench, 1)
    return {m: outcome_of(scripts, lessico.hears(scripts, model=m)) for m in models_for(name)}


@pytest.mark.parametrize(("name", "model"), [(n, m) for n in LEAST_RIGHT for m in models_for(n)])
def test_scenes(bench, name, model):
    outcome = outcomes(bench, name)[model]
    assert outcome.right >= LEAST_RIGHT[name]
    assert outcome.wrong <= 0.05


def test_a_single_word_is_answered_in_time(bench):
    assert outcomes(bench, "quiet")["en"].delay() <= 0.4


def test_a_menu_behaves_as_its_list_alone(bench):
    assert hearing.run(bench, "menu", 3).right == pytest.approx(
        hearing.run(bench, "quiet", 3).right, abs=0.02
    )


def test_near_misses(bench):
    accepted = wrong_actions.run(bench, "near-misses")
    assert accepted["replaced"] <= 8
    assert accepted["extended"] <= 20


def test_wake_phrases(bench):
    assert wrong_actions.run(bench, "wake", 3)["missed"] <= 10
    assert wrong_actions.run(bench, "false-wakes", 3)["talk"] <= 0.5


@pytest.mark.parametrize(
    ("snr_db", "understood", "exact"), [(None, 0.97, 0.96), (12, 0.96, 0.9), (6, 0.9, 0.82)]
)
def test_orders(bench, snr_db, understood, exact):
    shares = orders.shares_of(orders.at_snr(snr_db, bench, 1))
    assert shares.understood >= understood
    assert shares.exact >= exact


@pytest.mark.parametrize(
    ("code", "least"),
    {"it": 0.98, "es": 0.98, "de": 0.96, "fr": 0.85, "nl": 0.97, "pl": 0.95, "pt": 0.92}.items(),
)
def test_languages(bench, code, least):
    assert languages.among_100(bench, code).right >= least


def test_an_italian_never_heard_does_as_well_as_one_who_enrolled(bench):
    assert languages.telephone_italian(bench) >= 0.87


def test_3dp_is_cheap_and_keeps_the_right_word(bench):
    ranks, _, operations = two_pass.Trials(bench, load_model()).preselection(load_model())
    assert np.isfinite(ranks).mean() >= 0.985
    assert operations <= 22_000

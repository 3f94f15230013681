"""What a listening device gets, and what it must not do.

The core is exact, so these figures do not vary from run to run. But two fits of one recipe differ
by about two points, and each limit leaves that much room.
"""

from functools import cache, partial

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

REFIT = 2  # points
LEAST_RIGHT = {
    "quiet": 89.5,
    "talker-20": 82.2,
    "talker-10": 53.8,
    "kitchen-10": 73,
    "cafe-10": 73.5,
    "hum-20": 88,
    "far": 83.2,
    "far-talker-20": 71.2,
    "far-1011": 69.3,
    "long-entries": 93.1,
    "prefixes": 91.8,
}
MOST_WRONG = 4
MOST_WRONG_ACTIONS = {
    "home": {"wrong": 1.5, "traps": 8},
    "home-room": {"wrong": 5, "traps": 18},
    "extra-words": {"before": 6, "after": 8},
    "extra-words-room": {"before": 12, "after": 25},
    "near-misses": {"replaced": 4, "extended": 2},
    "near-misses-room": {"replaced": 10, "extended": 20},
    "lone-word": {"accepted": 10},
    "orders-unlisted": {"accepted": 15},
    "wake": {"on a part": 8, "missed": 8},
}
WITH_EACH_MODEL = ("talker-20", "kitchen-10", "far-talker-20", "far-1011")


def missed(*values, by):
    return pytest.param(*values, marks=pytest.mark.xfail(strict=True, reason=by))


def models_for(name):
    return ("en", "en-small", "en-large") if name in WITH_EACH_MODEL else ("en",)


@cache
def outcomes(bench, name):
    """Staging a scene takes longer than hearing it, so the models share the streams."""
    scripts = SCENES[name].scripts(bench, 1)
    return {m: outcome_of(scripts, lessico.hears(scripts, model=m)) for m in models_for(name)}


SCENES_MISSED = {
    ("long-entries", "en"): "86.3% are right",
    ("far-talker-20", "en-large"): "6.8% are wrong",
}


@pytest.mark.parametrize(
    ("name", "model"),
    [
        missed(*case, by=SCENES_MISSED[case]) if case in SCENES_MISSED else case
        for case in ((name, model) for name in LEAST_RIGHT for model in models_for(name))
    ],
)
def test_scenes(bench, name, model):
    outcome = outcomes(bench, name)[model]
    assert 100 * outcome.right >= LEAST_RIGHT[name] - REFIT
    assert 100 * outcome.wrong <= MOST_WRONG + REFIT


def test_a_single_word_is_answered_in_time(bench):
    assert outcomes(bench, "quiet")["en"].delay() <= 0.4


def test_a_menu_behaves_as_its_list_alone(bench):
    assert hearing.run(bench, "menu", 3).right == pytest.approx(
        hearing.run(bench, "quiet", 3).right, abs=0.02
    )


actions = cache(wrong_actions.run)


@pytest.mark.parametrize("name", MOST_WRONG_ACTIONS)
def test_wrong_actions(bench, name):
    for key, most in MOST_WRONG_ACTIONS[name].items():
        assert actions(bench, name)[key] <= most + REFIT, key


@pytest.mark.parametrize(("name", "right"), [("home", 92), ("home-room", 78)])
def test_commands_in_a_home(bench, name, right):
    assert actions(bench, name)["right"] >= right - REFIT


def test_nothing_happens_when_nobody_asks(bench):
    assert wrong_actions.run(bench, "nobody")["entries"] <= 1
    wakes = wrong_actions.run(bench, "false-wakes", 3)
    assert wakes["talk"] <= 0.5
    assert wakes["music"] <= 1


@cache
def orders_at(bench, snr_db, model):
    return orders.shares_of(orders.at_snr(snr_db, bench, 1), partial(lessico.hears, model=model))


@pytest.mark.parametrize(
    ("snr_db", "exact"),
    [(None, 96.7), missed(12, 93.9, by="91.8% are exact"), missed(6, 86.6, by="82.1% are exact")],
)
def test_orders(bench, snr_db, exact):
    assert 100 * orders_at(bench, snr_db, "en").exact >= exact - REFIT


@pytest.mark.parametrize("model", ["en", "en-large"])
def test_orders_in_noise_are_seldom_wrong(bench, model):
    assert 100 * orders_at(bench, 6, model).wrong <= 3 + REFIT


half_listed = cache(languages.half_listed)


@pytest.mark.parametrize("code", ["it", missed("es", by="9.3% are accepted"), "de", "fr"])
def test_unlisted_words_in_other_languages(bench, code):
    assert 100 * half_listed(bench, code).accepted <= 6 + REFIT


@pytest.mark.parametrize(("code", "right"), [("it", 92), ("es", 90), ("de", 89), ("fr", 70)])
def test_listed_words_in_other_languages(bench, code, right):
    assert 100 * half_listed(bench, code).right >= right - REFIT


@pytest.mark.parametrize(
    ("code", "least"),
    {"it": 0.98, "es": 0.98, "de": 0.96, "fr": 0.85, "nl": 0.97, "pl": 0.95, "pt": 0.92}.items(),
)
def test_languages(bench, code, least):
    assert languages.among_100(bench, code).right >= least


def test_an_italian_never_heard_does_as_well_as_one_who_enrolled(bench):
    assert languages.telephone_italian(bench) >= 0.87


def test_the_figures_that_miss_their_floors_get_no_worse(bench):
    assert 100 * outcomes(bench, "long-entries")["en"].right >= 86.3 - REFIT
    large = outcomes(bench, "far-talker-20")["en-large"]
    assert 100 * large.right >= LEAST_RIGHT["far-talker-20"] - REFIT
    assert 100 * large.wrong <= 6.8 + REFIT
    assert 100 * orders_at(bench, 12, "en").exact >= 91.8 - REFIT
    assert 100 * orders_at(bench, 6, "en").exact >= 82.1 - REFIT
    assert 100 * half_listed(bench, "es").accepted <= 9.3 + REFIT


def test_3dp_keeps_the_right_word_within_its_budget(bench):
    ranks, _, operations = two_pass.Trials(bench, load_model()).preselection(load_model())
    assert np.isfinite(ranks).mean() >= 0.985
    assert operations <= 80_000  # its beam is fitted to noisy streams

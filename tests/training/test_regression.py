"""The fit of the listener's confidence, and the core's reading of it."""

import numpy as np
import pytest

from benchmarks.corpora import image_of
from lessico.formats.listening import HINGES, TERMS, Listening, Odds
from lessico.model import load_model
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.training.calibration.regression import hinged_regression, logistic_regression


def chance(log_odds):
    return 1 / (1 + np.exp(-log_odds))


def test_hinges_learn_that_one_term_excuses_another():
    rng = np.random.default_rng(0)
    terms = rng.normal(5, 2, (3000, 3))
    truth = chance(3 - 2 * np.maximum(terms[:, 0] - terms[:, 1], 0) ** 1.2 - abs(terms[:, 2] - 5))
    right = rng.random(len(terms)) < truth
    *weights, bias = logistic_regression(terms, right)
    hinged = hinged_regression(terms, right, np.ones(len(terms))).log_odds(terms)
    assert np.abs(chance(hinged) - truth).mean() < 0.04
    assert np.abs(chance(terms @ weights + bias) - truth).mean() > 0.08


@pytest.mark.parametrize("seed", range(5))
def test_the_core_gives_the_chance_that_was_fitted(seed, kitchen):
    rng = np.random.default_rng(seed)
    odds = Odds(*(rng.normal(0, 0.08, s) for s in (HINGES + 1, (HINGES + 1, TERMS), HINGES)))
    model = load_model().with_sections(hear=Listening(odds=odds).pack())
    core = CoreRecognizer(image_of(["kitchen", "chicken"], model).core)
    confidence = core.recognize(kitchen).confidence / 1000
    assert confidence == pytest.approx(chance(odds.log_odds(core.confidence_terms())), abs=0.015)

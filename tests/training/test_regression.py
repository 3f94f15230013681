"""The fit of the listener's confidence, and the core's reading of it."""

import numpy as np
import pytest

from benchmarks.corpora import image_of
from lessico.formats.classifier import Classifier
from lessico.model import load_model
from lessico_core.recognizer import FEATURES, CoreRecognizer
from lessico_tools.training.confidence.regression import fit_classifier, logistic_regression
from support import random_classifier


def chance(log_odds):
    return 1 / (1 + np.exp(-log_odds))


def test_hidden_units_learn_that_one_feature_excuses_another():
    rng = np.random.default_rng(0)
    terms = rng.normal(5, 2, (3000, 3))
    truth = chance(3 - 2 * np.maximum(terms[:, 0] - terms[:, 1], 0) ** 1.2 - abs(terms[:, 2] - 5))
    right = rng.random(len(terms)) < truth
    *weights, bias = logistic_regression(terms, right)
    fitted = fit_classifier(FEATURES[:3], terms, right, np.ones(len(terms)), fits=2)
    assert np.abs(chance(fitted.log_odds(terms)) - truth).mean() < 0.04
    assert np.abs(chance(terms @ weights + bias) - truth).mean() > 0.08


@pytest.mark.parametrize("seed", range(5))
def test_the_core_gives_the_chance_that_was_fitted(seed, kitchen):
    section = random_classifier(np.random.default_rng(seed)).pack()
    model, fitted = load_model().with_sections(cent=section), Classifier.unpack(section)
    core = CoreRecognizer(image_of(["kitchen", "chicken"], model).core)
    confidence = core.recognize(kitchen).confidence / 1000
    assert confidence == pytest.approx(chance(fitted.log_odds(core.feature_row())), abs=0.015)

"""From features to the log odds of being right. `counts` is how much each row counts."""

from collections.abc import Sequence

import numpy as np

from lessico.formats.classifier import Classifier, columns_of
from lessico_core.arrays import Array

_RIDGE = 0.1
_RIDGE_ON_HIDDEN = 12.0  # by cross-validation; with little data, it leaves the plain sum alone
_ADAM_STEPS, _ADAM_RATE = 600, 0.06
_UNITS_IN_A_FIT = 8


def _chance(log_odds: Array) -> Array:
    return 1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))


def logistic_regression(inputs: Array, right: Array, counts: Array | float = 1) -> Array:
    """A weight for each column, and then the bias."""
    design = np.column_stack([inputs, np.ones(len(inputs))])
    weights: Array = np.zeros(design.shape[1])
    for _ in range(25):
        chance = _chance(design @ weights)
        slope = design.T @ (counts * (right - chance)) - _RIDGE * weights
        curvature = (design.T * (counts * chance * (1 - chance))) @ design
        weights += np.linalg.solve(curvature + _RIDGE * np.eye(len(weights)), slope)
    return weights


def _slopes(values: list[Array], inputs: Array, right: Array, counts: Array) -> list[Array]:
    """`inputs` has a row for each feature, which is several times faster than a column."""
    biases, weights, gains = values
    sums = weights @ inputs + biases[:, None]
    hidden = np.maximum(sums[1:], 0)
    errors = counts * (_chance(sums[0] + gains @ hidden) - right)
    by_sum = np.vstack([errors, (hidden > 0) * errors * gains[:, None]])
    ridges = np.array([_RIDGE] + [_RIDGE_ON_HIDDEN] * len(gains))[:, None]
    return [
        by_sum.sum(axis=1),
        by_sum @ inputs.T + ridges * weights,
        hidden @ errors + _RIDGE_ON_HIDDEN * gains,
    ]


def _descend(inputs: Array, right: Array, counts: Array, seed: int) -> list[Array]:
    """Biases, weights and gains, by Adam."""
    rng, sums = np.random.default_rng(seed), _UNITS_IN_A_FIT + 1
    shapes = (sums, (sums, inputs.shape[1]), _UNITS_IN_A_FIT)
    values = [rng.normal(0, 0.2, shape).astype(np.float32) for shape in shapes]
    rows = [np.ascontiguousarray(part, np.float32) for part in (inputs.T, right, counts)]
    means, squares = ([np.zeros(shape) for shape in shapes] for _ in range(2))
    for step in range(_ADAM_STEPS):
        slopes = _slopes(values, *rows)
        for value, mean, square, slope in zip(values, means, squares, slopes, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            value -= _ADAM_RATE * (1 - step / _ADAM_STEPS) * mean / (np.sqrt(square) + 1e-6)
    return [value.astype(float) for value in values]


def fit_classifier(
    names: Sequence[str], features: Array, right: Array, counts: Array, fits: int
) -> Classifier:
    """The mean of several small fits, side by side. Each settles somewhere else, and their mean
    depends far less on chance than the best of them does."""
    inputs = features[:, columns_of(names)].astype(float)
    centre, spread = inputs.mean(axis=0), inputs.std(axis=0) + 0.1
    found = [_descend((inputs - centre) / spread, right, counts, seed) for seed in range(fits)]
    biases, weights = (
        np.concatenate([np.mean([own[:1] for own in part], axis=0), *(own[1:] for own in part)])
        for part in list(zip(*found, strict=True))[:2]
    )
    gains = np.concatenate([own[2] for own in found]) / fits
    return Classifier(tuple(names), biases - weights / spread @ centre, weights / spread, gains)

"""From terms to the log odds of being right. `counts` is how much each row counts."""

import numpy as np

from lessico.formats.listening import HINGES, Odds
from lessico_core.arrays import Array

_RIDGE = 0.1
_RIDGE_ON_HINGES = 4.0  # by cross-validation; with little data, it leaves the plain sum alone
_ADAM_STEPS, _ADAM_RATE = 1000, 0.06
_STARTS = 12


def _chance(log_odds: Array) -> Array:
    return 1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))


def logistic_regression(terms: Array, right: Array, counts: Array | float = 1) -> Array:
    """A weight for each term, and then the bias."""
    design = np.column_stack([terms, np.ones(len(terms))])
    weights: Array = np.zeros(design.shape[1])
    for _ in range(25):
        chance = _chance(design @ weights)
        slope = design.T @ (counts * (right - chance)) - _RIDGE * weights
        curvature = (design.T * (counts * chance * (1 - chance))) @ design
        weights += np.linalg.solve(curvature + _RIDGE * np.eye(len(weights)), slope)
    return weights


def _slopes(odds: Odds, terms: Array, right: Array, counts: Array) -> list[Array]:
    """`terms` has a row for each term, which is several times faster than a column."""
    sums = odds.weights @ terms + odds.biases[:, None]
    hinges = np.maximum(sums[1:], 0)
    errors = counts * (_chance(sums[0] + odds.gains @ hinges) - right)
    by_sum = np.vstack([errors, (hinges > 0) * errors * odds.gains[:, None]])
    ridges = np.array([_RIDGE] + [_RIDGE_ON_HINGES] * HINGES)[:, None]
    return [
        by_sum.sum(axis=1),
        by_sum @ terms.T + ridges * odds.weights,
        hinges @ errors + _RIDGE_ON_HINGES * odds.gains,
    ]


def _descend(terms: Array, right: Array, counts: Array, seed: int) -> Odds:
    """By Adam."""
    rng, shapes = np.random.default_rng(seed), (HINGES + 1, (HINGES + 1, terms.shape[1]), HINGES)
    values = [rng.normal(0, 0.2, shape).astype(np.float32) for shape in shapes]
    rows = [np.ascontiguousarray(part, np.float32) for part in (terms.T, right, counts)]
    means, squares = ([np.zeros(shape) for shape in shapes] for _ in range(2))
    for step in range(_ADAM_STEPS):
        slopes = _slopes(Odds(*values), *rows)
        for value, mean, square, slope in zip(values, means, squares, slopes, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            value -= _ADAM_RATE * (1 - step / _ADAM_STEPS) * mean / (np.sqrt(square) + 1e-6)
    return Odds(*(value.astype(float) for value in values))


def hinged_regression(terms: Array, right: Array, counts: Array) -> Odds:
    """The best of a few starts, since hinges can settle in poor places."""
    centre, spread = terms.mean(axis=0), terms.std(axis=0) + 0.1
    standard = (terms - centre) / spread

    def loss(odds: Odds) -> float:
        return float(counts @ np.logaddexp(0, np.where(right, -1, 1) * odds.log_odds(standard)))

    best = min((_descend(standard, right, counts, seed) for seed in range(_STARTS)), key=loss)
    weights = best.weights / spread
    return Odds(best.biases - weights @ centre, weights, best.gains)

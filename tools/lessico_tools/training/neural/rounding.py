"""Rounding weights to a few levels."""

import numpy as np

from lessico_core.arrays import Array

_BYTES = range(-127, 128)

# A row's few largest weights may be clipped, for a finer step. These are tried, as shares of the
# step that clips none.
_SHARES_OF_THE_COARSEST = np.geomspace(0.35, 1.1, 9)
_CLIPPING_ROUNDS, _CLIPPING_STIFFNESS = 30, 0.3


def spread_errors(weights: Array, covariance: Array, levels: range) -> Array:
    """Weights that round better: each column's rounding error is made up for in the later columns
    whose inputs correlate with its own (Frantar et al.)."""
    weights = weights.copy()
    damping = np.eye(len(covariance)) * (0.001 * np.diag(covariance).mean() + 1e-6)
    factor = np.linalg.cholesky(np.linalg.inv(covariance + damping)).T
    for column, row in enumerate(factor):
        error = weights[:, column] - np.clip(np.rint(weights[:, column]), levels[0], levels[-1])
        weights[:, column + 1 :] -= np.outer(error / row[column], row[column + 1 :])
    return weights.clip(levels[0] - 0.49, levels[-1] + 0.49)


def _within(weights: Array, covariance: Array, levels: range) -> Array:
    """Weights within the levels' range whose outputs are nearest to those of `weights`.

    The unclipped weights make up for the clipped ones. Solved by ADMM (Boyd et al.).
    """
    stiffness = _CLIPPING_STIFFNESS * np.diag(covariance).mean()
    give = stiffness * np.linalg.inv(covariance + stiffness * np.eye(len(covariance)))
    clipped, excess = weights.clip(levels[0], levels[-1]), np.zeros_like(weights)
    for _ in range(_CLIPPING_ROUNDS):
        free = weights + (clipped - excess - weights) @ give + excess
        clipped = free.clip(levels[0], levels[-1])
        excess = free - clipped
    return clipped


def round_coarsely(matrix: Array, covariance: Array, levels: range) -> tuple[Array, Array]:
    """Weights on a few `levels`, and a column of the rows' steps, for inputs of that covariance."""
    coarsest = np.maximum(np.abs(matrix).max(axis=1, keepdims=True), 1e-12) / (len(levels) / 2)
    steps = np.multiply.outer(_SHARES_OF_THE_COARSEST, coarsest)
    starts = (_within(matrix / step, covariance, levels) for step in steps)
    tries = np.rint([spread_errors(start, covariance, levels) for start in starts])
    errors = tries * steps - matrix
    best = (errors @ covariance * errors).sum(axis=2).argmin(axis=0), np.arange(len(matrix))
    return tries[best], steps[best]


def round_rows(matrix: Array, inputs: Array | None = None) -> tuple[Array, Array]:
    """int8 weights and a step for each row. Sample `inputs` allow more accurate rounding."""
    step = np.maximum(np.abs(matrix).max(axis=1), 1e-12) / _BYTES[-1]
    weights = matrix / step[:, None]
    if inputs is not None:
        weights = spread_errors(weights, np.cov(inputs.T), _BYTES)
    return np.rint(weights), step

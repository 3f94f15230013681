"""Rounding weights to a few levels."""

import numpy as np

from lessico_core.arrays import Array

_BYTES = range(-127, 128)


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


def round_rows(matrix: Array, inputs: Array | None = None) -> tuple[Array, Array]:
    """int8 weights and a step for each row. They are better, given sample inputs."""
    step = np.maximum(np.abs(matrix).max(axis=1), 1e-12) / _BYTES[-1]
    weights = matrix / step[:, None]
    if inputs is not None:
        weights = spread_errors(weights, np.cov(inputs.T), _BYTES)
    return np.rint(weights), step

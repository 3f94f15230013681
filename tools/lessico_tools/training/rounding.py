"""Rounding weights to int8."""

import numpy as np

from lessico_core.arrays import Array


def round_rows(matrix: Array, inputs: Array | None = None) -> tuple[Array, Array]:
    """int8 weights and a step for each row. Given sample inputs, each column's rounding error is
    made up for in the later columns that it correlates with."""
    step = np.maximum(np.abs(matrix).max(axis=1), 1e-12) / 127
    weights = matrix / step[:, None]
    if inputs is not None:
        covariance = np.cov(inputs.T)
        covariance += np.eye(len(covariance)) * (0.001 * np.diag(covariance).mean() + 1e-6)
        factor = np.linalg.cholesky(np.linalg.inv(covariance)).T
        for column, row in enumerate(factor):
            error = weights[:, column] - np.clip(np.rint(weights[:, column]), -127, 127)
            weights[:, column:] -= np.outer(error / row[column], row[column:])
    return np.rint(weights), step

"""Projections and LBG codebooks: how frames become codes."""

from dataclasses import replace

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.formats.vq import Quantiser

_MOST_TRAINING_VECTORS = 40_000
_LLOYD_PASSES = 6
_LARGEST_ROW_SUM = 60_000
_GAIN_SPREAD = 3400  # 20 dB, in c0
_SPREAD_OF_A_STATE = 10.0  # in the vector's int8 units


def nearest(vectors: Array, codebook: Array) -> Array:
    return ((codebook**2).sum(axis=1) - 2 * vectors @ codebook.T).argmin(axis=1)


def lbg(vectors: Array, size: int, rng: np.random.Generator) -> Array:
    """Linde, Buzo and Gray: split the cells with the most distortion, settle them, and repeat."""
    vectors = vectors[rng.permutation(len(vectors))[:_MOST_TRAINING_VECTORS]].astype(np.float32)
    codebook, cell = vectors.mean(axis=0, keepdims=True), np.zeros(len(vectors), np.int64)
    while len(codebook) < size:
        distortion = np.bincount(cell, ((vectors - codebook[cell]) ** 2).sum(axis=1), len(codebook))
        worst = np.argsort(-distortion)[: size - len(codebook)]
        nudge = rng.normal(0, 0.05, codebook[worst].shape).astype(np.float32) * vectors.std(axis=0)
        codebook = np.concatenate([codebook, codebook[worst] + nudge])
        for _ in range(_LLOYD_PASSES):
            cell = nearest(vectors, codebook)
            counts = np.bincount(cell, minlength=len(codebook))
            for dimension, values in enumerate(vectors.T):
                codebook[:, dimension] = np.bincount(cell, values, len(codebook)) / np.maximum(
                    counts, 1
                )
            codebook[counts == 0] = vectors[rng.integers(len(vectors), size=(counts == 0).sum())]
    return np.rint(codebook).astype(np.int8)


def context_reader(cepstra: int, delay: int, frames_per_step: int) -> Quantiser:
    """A stand-in quantiser, used only to splice the cepstra of neighbouring frames."""
    projection = np.zeros((1, (2 * delay + 1) * cepstra + 2))
    return Quantiser(
        cepstra, delay, frames_per_step, projection, 0, np.zeros(1), (np.zeros((1, 1)),)
    )


def static_projection(reader: Quantiser) -> Array:
    """The present step's cepstra, with c0 taken against the noise floor and counted for less."""
    matrix = np.zeros((reader.cepstra, reader.projection.shape[1]))
    matrix[:, reader.delay * reader.cepstra :][:, : reader.cepstra] = np.eye(reader.cepstra)
    matrix[0, -1] = -1
    matrix[0] /= 3
    return matrix / 12


def slope_projection(reader: Quantiser) -> Array:
    """The cepstra, and then their slopes over the context."""
    offsets = np.arange(-reader.delay, reader.delay + 1)
    slopes = np.pad(np.kron(offsets / (offsets**2).sum(), np.eye(reader.cepstra)), ((0, 0), (0, 2)))
    slopes[0] /= 3
    return np.vstack([static_projection(reader), slopes / 3])


def discriminant_projection(
    reader: Quantiser, inputs: Array, states: Array, dimensions: int
) -> Array:
    """Linear discriminant analysis (LDA) over the states, followed by a decorrelating transform.

    The streams' densities assume that the dimensions are independent within a state.
    """
    inputs = inputs.astype(np.float32)
    order = np.argsort(states, kind="stable")
    groups = np.split(inputs[order], np.flatnonzero(np.diff(states[order])) + 1)
    counts = np.array([len(group) for group in groups], np.float64)
    weights = np.minimum(counts, 10 * np.median(counts))  # or silence would outweigh all speech
    weights /= weights.sum()
    means = np.array([group.mean(axis=0) for group in groups])
    deviations = [group - mean for group, mean in zip(groups, means, strict=True)]
    scatter = np.array([d.T @ d / len(d) for d in deviations], np.float64)
    within = np.tensordot(weights, scatter, 1)
    within += np.diag(np.diag(within) * 1e-3 + 1)
    # A change of gain moves every c0, the peak and the floor together. It must count for little.
    gain = np.zeros(len(within))
    gain[:: reader.cepstra] = gain[-2:] = _GAIN_SPREAD
    within += np.outer(gain, gain)
    whitening = np.linalg.inv(np.linalg.cholesky(within))
    between = np.cov(means @ whitening.T, rowvar=False, aweights=weights)
    matrix = np.linalg.eigh(between)[1][:, ::-1][:, :dimensions].T @ whitening

    shrink = (counts / (counts + 5 * dimensions))[:, None, None]
    covariances = shrink * (matrix @ scatter @ matrix.T) + (1 - shrink) * np.eye(dimensions)
    matrix = _decorrelating(covariances, weights) @ matrix
    matrix /= np.sqrt(np.diag(matrix @ within @ matrix.T))[:, None]
    separation = np.diag(np.cov(means @ matrix.T, rowvar=False, aweights=weights))
    return matrix[np.argsort(-separation)] * _SPREAD_OF_A_STATE


def _decorrelating(covariances: Array, weights: Array, passes: int = 20) -> Array:
    """MLLT: the transform under which diagonal covariances fit best, found a row at a time."""
    transform = np.eye(covariances.shape[1])
    for _ in range(passes):
        for index, row in enumerate(transform):
            pooled = np.tensordot(weights / (covariances @ row @ row), covariances, 1)
            cofactor = np.linalg.inv(transform)[:, index]
            direction = np.linalg.solve(pooled, cofactor)
            transform[index] = direction / np.sqrt(direction @ cofactor)
    return transform


def make_quantiser(
    reader: Quantiser,
    matrix: Array,
    inputs: Array,
    streams: list[tuple[int, int]],
    rng: np.random.Generator,
) -> Quantiser:
    """Codebooks for `streams`, each a number of dimensions and of codes."""
    largest = max(np.abs(matrix).sum(axis=1).max() / _LARGEST_ROW_SUM, np.abs(matrix).max() / 32000)
    shift = int(np.clip(-np.log2(largest), 0, 24))
    projection = np.rint(matrix * 2**shift)
    sample = inputs[rng.permutation(len(inputs))[:_MOST_TRAINING_VECTORS]]
    vectors = np.floor(sample @ projection.T / 2**shift)
    centre = np.rint(vectors.mean(axis=0))
    parts = np.split(np.clip(vectors - centre, -127, 127), np.cumsum([n for n, _ in streams]), 1)
    codebooks = tuple(
        lbg(part, codes, rng) for part, (_, codes) in zip(parts, streams, strict=False)
    )
    return replace(reader, projection=projection, shift=shift, centre=centre, codebooks=codebooks)

"""A layer of three taps by Winograd's minimal filtering, F(6, 3): eight products for six steps, in
place of eighteen. On a CPU, products are most of the time that training takes."""

from typing import Any

import numpy as np
import torch
from torch import Tensor

from lessico_core.arrays import Array

TAPS = 3

_STEPS = 6  # in a tile
_POINTS = (0, 1, -1, 2, -2, 1 / 2, -1 / 2)  # and infinity
_SPAN = _STEPS + TAPS - 1


def _evaluation(terms: int) -> Array:
    """From a polynomial's terms to its values at the points."""
    return np.vstack([np.vander(_POINTS, terms, increasing=True), np.eye(terms)[-1]])


_OF_WEIGHTS = _evaluation(TAPS).astype(np.float32)
_OF_OUTPUTS = _evaluation(_STEPS).astype(np.float32)
_OF_INPUTS = np.linalg.inv(_evaluation(_SPAN)).T.astype(np.float32)


def _to_points(transform: Array, tiles: Array) -> Array:
    """From tiles x phases x steps x channels, to points x (tiles * phases) x channels."""
    count, phases, _, channels = tiles.shape
    points = np.empty((_SPAN, count, phases, channels), np.float32)
    np.matmul(transform, tiles, out=points.transpose(1, 2, 0, 3))
    return points.reshape(_SPAN, -1, channels)


def _from_points(transform: Array, points: Array, dilation: int) -> Array:
    """The transpose of `_to_points`, but as tiles x steps x phases x channels: in order of time."""
    points = points.reshape(_SPAN, -1, dilation, points.shape[2])
    tiles = np.empty((points.shape[1], transform.shape[1], *points.shape[2:]), np.float32)
    np.matmul(transform.T, points.transpose(1, 2, 0, 3), out=tiles.transpose(0, 2, 1, 3))
    return tiles


def _tiles(values: Tensor, before: int, span: int, dilation: int) -> Array:
    """Overlapping tiles of `span` steps, with `before` zeros in front. Each phase of the dilation
    is a sequence by itself."""
    count = -(-len(values) // (_STEPS * dilation))
    after = (_STEPS * (count - 1) + span) * dilation - before - len(values)
    if before or after:
        values = torch.nn.functional.pad(values, (0, 0, before, after))
    return values.reshape(-1, dilation, values.shape[1]).unfold(0, span, _STEPS).mT.numpy()


class _Convolution(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, inputs: Tensor, weights: Tensor, dilation: int, lag: int) -> Tensor:
        seen = _to_points(_OF_INPUTS, _tiles(inputs.detach(), lag, _SPAN, dilation))
        filters = _OF_WEIGHTS @ weights.detach().numpy().reshape(len(weights), TAPS, -1)
        context.kept = seen, filters, dilation, lag
        outputs = _from_points(_OF_OUTPUTS, seen @ filters.transpose(1, 2, 0), dilation)
        return torch.from_numpy(outputs.reshape(-1, len(weights))[: len(inputs)])

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor, None, None]:
        (seen, filters, dilation, lag), (gradient,) = context.kept, gradients
        pull = _to_points(_OF_OUTPUTS, _tiles(gradient, 0, _STEPS, dilation))
        by_filters = (pull.transpose(0, 2, 1) @ seen).transpose(1, 0, 2)
        by_weights = torch.from_numpy(_OF_WEIGHTS.T @ by_filters).flatten(1)
        if not context.needs_input_grad[0]:
            return None, by_weights, None, None
        tiles = _from_points(_OF_INPUTS, pull @ filters.transpose(1, 0, 2), dilation)
        joined = np.empty((len(tiles) + 1, _STEPS, *tiles.shape[2:]), np.float32)
        joined[:-1], joined[-1] = tiles[:, :_STEPS], 0
        joined[1:, : TAPS - 1] += tiles[:, _STEPS:]
        by_inputs = joined.reshape(-1, seen.shape[2])[lag:][: len(gradient)]
        return torch.from_numpy(by_inputs), by_weights, None, None


def convolved(inputs: Tensor, weights: Tensor, dilation: int, lag: int) -> Tensor:
    """`inputs` is steps x channels, and `weights` outputs x (taps * channels). The first tap reads
    `lag` steps back."""
    outputs: Tensor = _Convolution.apply(inputs, weights, dilation, lag)  # type: ignore[no-untyped-call]
    return outputs

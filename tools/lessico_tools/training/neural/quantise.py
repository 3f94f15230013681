"""From the float network to the core's integers.

Every channel gets its own scale, from the range that it takes on augmented speech.
"""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_core.frontend import BANDS
from lessico_tools.formats.network import TILE_ROWS, PackedLayer, Stage
from lessico_tools.training.household.staging import FRAMES_PER_STEP
from lessico_tools.training.neural.network import INPUT_MEAN, INPUT_SPREAD, INPUTS, Layer, Network
from lessico_tools.training.rounding import round_rows

_CLIPPED_SHARE = 5e-4  # moves the chances least, on training speech
_SKIP_PARTS = 16  # a layer's gains and skips share a shift, which must leave the skips these
_HIGHEST_GAIN = 0.49 / _SKIP_PARTS
_MIDDLE_COST = 1 << 14  # costs are unsigned, and only their differences count


@dataclass(frozen=True)
class Coding:
    """value = scale * (byte - zero), for each channel."""

    scale: Array
    zero: Array

    @staticmethod
    def covering(values: Tensor, finest: Array | float = 0) -> "Coding":
        low, high = np.quantile(values.numpy(), [_CLIPPED_SHARE, 1 - _CLIPPED_SHARE], axis=0)
        low = np.minimum(low, 0)
        # A channel that was seldom active has not shown its range.
        scale = np.maximum(high - low, np.median(high - low) / 4 + 1e-6) / 255
        scale = np.maximum(scale, finest)
        return Coding(scale, np.rint(-low / scale))

    def repeated(self, taps: int) -> "Coding":
        return Coding(np.tile(self.scale, taps), np.tile(self.zero, taps))


def input_coding() -> Coding:
    """Eight to the octave: the bands, and then their depths below the voice."""
    is_band = np.arange(INPUTS) < FRAMES_PER_STEP * BANDS
    return Coding(np.full(INPUTS, 1 / (8 * INPUT_SPREAD)), is_band * 8 * INPUT_MEAN)


def _array(tensor: Tensor) -> Array:
    return tensor.detach().double().numpy()


def _mixing(
    matrix: Array, bias: Array, seen: Tensor, source: Coding, target: Coding, skip: Array | float
) -> Stage:
    """`seen` is sample inputs, and `bias` is in the target's own units."""
    codes = _array(seen[::8]) / source.scale + source.zero
    exact = matrix * source.scale / target.scale[:, None]
    weights, step = round_rows(exact, codes)
    # The bias takes up the mean of what rounding has left.
    mean = codes.mean(axis=0)
    offset = exact @ (mean - source.zero) - step * (weights @ mean)
    return Stage.of(weights, step, offset + bias / target.scale + target.zero, skip)


def _quantise_layer(layer: Layer, x: Tensor, source: Coding) -> tuple[PackedLayer, Coding]:
    shape, gathered = layer.shape, layer.gather(x)
    matrix, bias = map(_array, layer.affine())
    steps = np.abs(matrix * source.repeated(shape.taps).scale).max(axis=1) / 127
    target = Coding.covering(layer(x), finest=steps / _HIGHEST_GAIN)
    skip: Array | float = 0
    if shape.residual:
        parts = np.floor(_SKIP_PARTS * source.scale / target.scale)
        exact = _SKIP_PARTS * source.scale / np.maximum(parts, 1)
        target = Coding(np.maximum(exact, target.scale), target.zero)
        skip, bias = source.scale / target.scale, bias - source.scale * source.zero
    mix = _mixing(matrix, bias, gathered, source.repeated(shape.taps), target, skip)
    return PackedLayer(mix, shape.taps, shape.dilation, shape.ahead), target


@torch.no_grad()
def quantise(network: Network, inputs: Tensor, state_offsets: Array) -> list[PackedLayer]:
    """The last layer gives costs: minus the logits, plus `state_offsets` in nats."""
    coding, layers = input_coding(), []
    for layer in network.stack:
        packed, coding = _quantise_layer(layer, inputs, coding)
        layers.append(packed)
        inputs = layer(inputs)

    matrix, bias = -_array(network.output.weight), state_offsets - _array(network.output.bias)
    rows = np.arange(-(-len(bias) // TILE_ROWS) * TILE_ROWS) % len(bias)
    costs = Coding(np.full(len(rows), 1 / COST_PER_NAT), np.full(len(rows), _MIDDLE_COST))
    return [*layers, PackedLayer(_mixing(matrix[rows], bias[rows], inputs, coding, costs, 0))]

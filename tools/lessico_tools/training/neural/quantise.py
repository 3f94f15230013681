"""From the float network to the core's integers.

Every channel gets its own scale, from the range that it takes on augmented speech.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import torch
from torch import Tensor

from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_core.frontend import BANDS
from lessico_tools.formats.network import NIBBLE_STEP, TILE_ROWS, PackedLayer, Stage
from lessico_tools.training.augment.staging import FRAMES_PER_STEP
from lessico_tools.training.neural.network import INPUT_MEAN, INPUT_SPREAD, INPUTS, Layer, Network
from lessico_tools.training.neural.products import Linear
from lessico_tools.training.neural.rounding import round_rows

_CLIPPED_SHARE = 5e-4  # changes the posteriors least, on training speech
_SKIP_PARTS = 16  # gains and skips share one shift, which must leave a skip this many levels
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
    """The input bytes count eighths of an octave: the bands, then their depths below the voice."""
    is_band = np.arange(INPUTS) < FRAMES_PER_STEP * BANDS
    return Coding(np.full(INPUTS, 1 / (8 * INPUT_SPREAD)), is_band * 8 * INPUT_MEAN)


def _array(tensor: Tensor) -> Array:
    return tensor.detach().double().numpy()


def _mixing(
    matrix: Array,
    bias: Array,
    seen: Tensor,
    source: Coding,
    target: Coding,
    skip: Array | float = 0,
    nibbles: Array | None = None,
) -> Stage:
    """Quantises one matrix.

    `seen` is sample inputs, and `bias` is in the target's units. If the weights are already on a
    4-bit grid, `nibbles` gives their levels.
    """
    codes = _array(seen[::8]) / source.scale + source.zero
    exact = matrix * source.scale / target.scale[:, None]
    if nibbles is None:
        weights, step = round_rows(exact, codes)
    else:
        weights = NIBBLE_STEP * nibbles
        step = np.maximum(
            (exact * weights).sum(axis=1) / (np.square(weights).sum(axis=1) + 1), 1e-9
        )
    # Bias correction: the bias absorbs the mean error of rounding.
    mean = codes.mean(axis=0)
    offset = exact @ (mean - source.zero) - step * (weights @ mean)
    return Stage.of(weights, step, offset + bias / target.scale + target.zero, skip)


def _nibbles_of(linear: Linear) -> Array | None:
    return None if linear.grid is None else np.rint(_array(linear.weight / linear.grid))


def output_coding(
    layer: Layer, outputs: Tensor, source: Coding, steps: Array, finest: Array | float = 0
) -> Coding:
    """`steps` is how far one of each row's int8 weights moves its output, for an input of 1."""
    target = Coding.covering(outputs, np.maximum(steps / _HIGHEST_GAIN, finest))
    if not layer.shape.residual:
        return target
    parts = np.floor(_SKIP_PARTS * source.scale / target.scale)
    exact = _SKIP_PARTS * source.scale / np.maximum(parts, 1)
    return Coding(np.maximum(exact, target.scale), target.zero)


def _quantise_layer(
    layer: Layer, x: Tensor, source: Coding, target: Coding | None
) -> tuple[PackedLayer, Coding]:
    shape, gathered = layer.shape, source.repeated(layer.shape.taps)
    matrix, bias = map(_array, layer.affine())
    steps = np.abs(matrix * gathered.scale).max(axis=1) / 127
    target = target or output_coding(layer, layer(x), source, steps)
    skip: Array | float = 0
    if shape.residual:
        skip, bias = source.scale / target.scale, bias - source.scale * source.zero
    mix = _mixing(matrix, bias, layer.gather(x), gathered, target, skip, _nibbles_of(layer.mix))
    return PackedLayer(mix, shape.taps, shape.dilation, shape.ahead), target


@torch.no_grad()
def quantise(
    network: Network, inputs: Tensor, state_offsets: Array, codings: Sequence[Coding] = ()
) -> list[PackedLayer]:
    """The last layer gives costs: minus the logits, plus `state_offsets` in nats. A network whose
    weights lie on grids comes with the `codings` that those were made for."""
    coding, layers = input_coding(), []
    for layer, target in zip_longest(network.stack, codings):
        packed, coding = _quantise_layer(layer, inputs, coding, target)
        layers.append(packed)
        inputs = layer(inputs)

    output, nibbles = network.output, _nibbles_of(network.output)
    matrix, bias = -_array(output.weight), state_offsets - _array(output.bias)
    rows = np.arange(-(-len(bias) // TILE_ROWS) * TILE_ROWS) % len(bias)
    costs = Coding(np.full(len(rows), 1 / COST_PER_NAT), np.full(len(rows), _MIDDLE_COST))
    nibbles = None if nibbles is None else nibbles[rows]
    mix = _mixing(matrix[rows], bias[rows], inputs, coding, costs, nibbles=nibbles)
    return [*layers, PackedLayer(mix)]

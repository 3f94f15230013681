"""Dequantises a model's integers to a float network, for fine-tuning."""

import numpy as np
import torch
from torch import Tensor

from lessico.formats.hmm import COST_PER_NAT
from lessico_core.arrays import Array
from lessico_tools.formats.network import PackedLayer
from lessico_tools.training.neural.network import Layer, Network, Shape
from lessico_tools.training.neural.quantise import Coding, input_coding

# Quantising lost each channel's scale. These are about what training settles on.
_USUAL_RANGE, _USUAL_WEIGHT = 8.0, 0.2
_MIDDLE_BYTE = 128
_LEAST_SKIP = 1 / 32  # replaces a skip gain that was rounded to 0


def shapes_of(layers: list[PackedLayer]) -> tuple[Shape, ...]:
    """The last hidden layer is linear, as in every network that training makes."""
    return tuple(
        Shape(
            len(layer.mix.weights),
            layer.taps,
            layer.dilation,
            layer.ahead,
            residual=bool(layer.mix.neurons["skip"].any()),
            rectified=layer is not layers[-2],
        )
        for layer in layers[:-1]
    )


def _codings(layers: list[PackedLayer], shapes: tuple[Shape, ...]) -> list[Coding]:
    """Each hidden layer's output coding. In a run of residual layers, the skips fix the ratios."""
    runs: list[list[Array]] = []
    for layer, shape in zip(layers, shapes, strict=False):
        if shape.residual:
            runs[-1].append(runs[-1][-1] / np.maximum(layer.mix.in_floats()[2], _LEAST_SKIP))
        else:
            runs.append([np.ones(shape.channels)])
    scales = [
        s * _USUAL_RANGE / 255 / np.exp(np.log(run).mean(axis=0)) for run in runs for s in run
    ]
    return [
        Coding(scale, np.full(shape.channels, 0 if shape.rectified else _MIDDLE_BYTE))
        for scale, shape in zip(scales, shapes, strict=True)
    ]


def _affine(packed: PackedLayer, source: Coding, target: Coding) -> tuple[Tensor, Tensor]:
    """The matrix and bias between the values that the bytes stand for. Inputs that the packed
    layer lacks get weights of 0."""
    matrix, offset, _ = packed.mix.in_floats()
    taps = matrix.reshape(len(matrix), packed.taps, -1)
    taps = np.pad(taps, ((0, 0), (0, 0), (0, len(source.scale) - taps.shape[2])))
    bias = (offset + taps.sum(axis=1) @ source.zero - target.zero) * target.scale
    matrix = (taps / source.scale).reshape(len(matrix), -1) * target.scale[:, None]
    return torch.from_numpy(matrix).float(), torch.from_numpy(bias).float()


def set_layer(layer: Layer, matrix: Tensor, bias: Tensor, x: Tensor) -> None:
    """The inverse of `Layer.affine`. `x` are samples of its input."""
    norm, gain = layer.norm, matrix.square().mean(1).sqrt().clamp(min=1e-9) / _USUAL_WEIGHT
    assert norm.running_mean is not None
    assert norm.running_var is not None
    layer.mix.weight.copy_(matrix / gain[:, None])
    variance, mean = torch.var_mean(layer.mix(layer.gather(x)), 0)
    norm.running_mean.copy_(mean)
    norm.running_var.copy_(variance)
    norm.weight.copy_(gain * (variance + norm.eps).sqrt())
    norm.bias.copy_(bias + gain * mean)


@torch.no_grad()
def restore(layers: list[PackedLayer], state_offsets: Array, inputs: Tensor) -> Network:
    """The inverse of `quantise`. `inputs` are samples, for the statistics of normalisation."""
    shapes, states = shapes_of(layers), len(state_offsets)
    network, source = Network(shapes, states).eval(), input_coding()
    for layer, packed, target in zip(network.stack, layers, _codings(layers, shapes), strict=False):
        set_layer(layer, *_affine(packed, source, target), inputs)
        inputs, source = layer(inputs), target
    rows = len(layers[-1].mix.weights)
    matrix, bias = _affine(
        layers[-1], source, Coding(np.full(rows, -1 / COST_PER_NAT), np.zeros(rows))
    )
    bias = bias[:states] + torch.from_numpy(state_offsets)
    network.output.weight.copy_(matrix[:states])
    network.output.bias.copy_(bias - bias.mean())
    return network

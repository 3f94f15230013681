"""A network whose weights take four bits: each layer is put on a grid of sixteen levels, and
training then goes on with its weights rounded to that."""

from dataclasses import replace

import numpy as np
import torch
from torch import Tensor

from lessico.errors import LessicoError
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.formats.network import NIBBLE_STEP, NIBBLES, layers_of
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import Linear
from lessico_tools.training.neural.quantise import Coding, input_coding, output_coding
from lessico_tools.training.neural.restore import set_layer
from lessico_tools.training.rounding import spread_errors

# A row's few largest weights may be clipped, for a finer step. These are the shares tried.
_SHARES_OF_THE_LARGEST = (0.55, 0.7, 0.85, 1)
_SHARE_OF_EVEN_COLUMNS = 0.95  # the other channels range so widely that they keep their own scale
_ROOM_TO_GROW = 1.25

# With no more than these, the weights fit in a Pico's RAM beside a list of 1,000 entries.
_LAST_CHANNELS = 72


def require_bytes(model: Model) -> None:
    if layers_of(model)[0].mix.is_nibbles:
        raise LessicoError("--small: the model to go on from is small already")


def _narrowed(wide: Network, inputs: Tensor) -> Network:
    """The last hidden layer is linear. It keeps the directions that move the chances most."""
    *shapes, last = (layer.shape for layer in wide.stack)
    count, weight = min(last.channels, _LAST_CHANNELS), wide.output.weight
    narrow = Network((*shapes, replace(last, channels=count)), len(weight)).eval()
    narrow.layers[:-1].load_state_dict(wide.layers[:-1].state_dict())
    seen = wide.layers[:-1](inputs)
    given = wide.stack[-1](seen)
    chances, mean = wide.output(given).softmax(1), given.mean(0)
    likely = chances @ weight
    pull = (weight.T * chances.mean(0)) @ weight - likely.T @ likely / len(likely)
    spread = torch.linalg.cholesky(given.T.cov())
    directions = torch.linalg.eigh(spread.T @ pull @ spread)[1][:, -count:]
    # Turned at random, so that each carries about as much as any other.
    turn = torch.randn(count, count, generator=torch.Generator().manual_seed(0))
    directions = directions @ torch.linalg.qr(turn)[0]
    kept, restored = directions.T @ spread.inverse(), spread @ directions
    matrix, bias = (part.float() for part in wide.stack[-1].affine())
    set_layer(narrow.stack[-1], kept @ matrix, kept @ (bias - mean), seen)
    narrow.output.weight.copy_(weight @ restored)
    narrow.output.bias.copy_(wide.output(mean[None])[0])
    return narrow


def _even_scales(reader: Linear, values: Tensor) -> Array:
    """A scale for each channel that leaves the weights on all of them about as large, since one
    step must do for a whole row. That costs the activations a bit or two, which they can spare."""
    weights = reader.weight / reader.weight.std(1, keepdim=True)
    even = weights.view(-1, values.shape[1]).square().mean(0).rsqrt().double().numpy()
    scales: Array = even * np.quantile(Coding.covering(values).scale / even, _SHARE_OF_EVEN_COLUMNS)
    return scales


def _put_on_grid(linear: Linear, seen: Tensor, scales: Array, sign: int = 1) -> None:
    """`seen` is sample inputs, which the core will have as bytes with these `scales`."""
    codes, exact = seen[::3].double().numpy() / scales, sign * linear.weight.numpy() * scales
    covariance = np.cov(codes.T)
    coarsest = np.maximum(np.abs(exact).max(axis=1, keepdims=True), 1e-12) / (len(NIBBLES) / 2)
    steps = np.multiply.outer(_SHARES_OF_THE_LARGEST, coarsest)
    tries = np.array([spread_errors(exact / step, covariance, NIBBLES) for step in steps])
    errors = np.rint(tries) * steps - exact
    best = (errors @ covariance * errors).sum(axis=2).argmin(axis=0), np.arange(len(exact))
    linear.grid = torch.from_numpy(sign * steps[best] / scales).float()
    linear.weight.copy_(torch.from_numpy(tries[best]) * linear.grid)


@torch.no_grad()
def shrunk(original: Network, inputs: Tensor) -> tuple[Network, list[Coding]]:
    """With the coding of each layer's output, for which the next one's grid is made. `inputs` are
    samples."""
    network, codings = _narrowed(original, inputs), [input_coding()]
    for layer, reader in zip(network.stack, network.linears()[1:], strict=True):
        seen, source = layer.gather(inputs), codings[-1]
        before = layer.mix(seen).mean(0)
        _put_on_grid(layer.mix, seen, source.repeated(layer.shape.taps).scale)
        assert layer.norm.running_mean is not None
        layer.norm.running_mean += layer.mix(seen).mean(0) - before
        inputs = layer(inputs)
        assert layer.mix.grid is not None
        steps = (layer.mix.grid[:, 0] * layer.gains()).abs().numpy() * source.scale[0] / NIBBLE_STEP
        finest = _even_scales(reader, inputs)
        codings.append(output_coding(layer, inputs, source, steps * _ROOM_TO_GROW, finest))
    before = network.output(inputs).mean(0)
    _put_on_grid(network.output, inputs, codings[-1].scale, sign=-1)  # costs are minus the logits
    network.output.bias.add_(before - network.output(inputs).mean(0))
    return network, codings[1:]

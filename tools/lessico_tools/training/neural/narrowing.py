"""A narrower network from a wider one: it keeps the channels that matter most, and each of its
layers is then fitted to do what the wider one's did."""

from dataclasses import replace

import torch
from torch import Tensor

from lessico.errors import LessicoError
from lessico.model import Model
from lessico_tools.formats.network import layers_of
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.restore import set_layer

# With these, the weights of `en`'s layers fit in a Pico's RAM beside a list of 1,000 entries.
CHANNELS, LAST_CHANNELS = 80, 48

_RIDGE = 1e-4


def require_wide(model: Model) -> None:
    if len(layers_of(model)[0].mix.weights) <= CHANNELS:
        raise LessicoError("--narrow: the model to go on from is narrow already")


def _least_squares(inputs: Tensor, outputs: Tensor) -> tuple[Tensor, Tensor]:
    """A matrix, and a bias."""
    centred = (inputs - inputs.mean(0)).double()
    gram = centred.T @ centred
    gram += torch.eye(len(gram)) * _RIDGE * gram.diagonal().mean()
    matrix = torch.linalg.solve(gram, centred.T @ outputs.double()).T.float()
    return matrix, outputs.mean(0) - matrix @ inputs.mean(0)


def _loudest_channels(wide: Network, outputs: list[Tensor]) -> Tensor:
    """By how much each moves the layers that read it. The skips tie all layers to one choice."""
    worth = torch.zeros(outputs[0].shape[1])
    for given, layer in zip(outputs, wide.stack[1:], strict=False):
        matrix, _ = layer.affine()
        pull = matrix.float().view(-1, len(worth)).square().sum(0) * given.var(0)
        worth += pull / pull.sum()
    return worth.argsort(descending=True)[:CHANNELS].sort().values


def _main_directions(logits: Tensor) -> Tensor:
    """Steps x LAST_CHANNELS: the principal components, each with a spread of 1."""
    centred = logits - logits.mean(0) - logits.mean(1, keepdim=True) + logits.mean()
    components = centred @ torch.linalg.eigh(centred.T @ centred)[1][:, -LAST_CHANNELS:]
    return components / components.std(0)


@torch.no_grad()
def narrowed(wide: Network, inputs: Tensor) -> Network:
    """`inputs` are samples. All of `wide`'s layers but the last are equally wide."""
    seen = [inputs]
    for layer in wide.stack:
        seen.append(layer(seen[-1]))
    kept, logits = _loudest_channels(wide, seen[1:]), wide.output(seen[-1])
    shapes = tuple(
        replace(layer.shape, channels=CHANNELS if layer.shape.rectified else LAST_CHANNELS)
        for layer in wide.stack
    )
    narrow, own = Network(shapes, logits.shape[1]).eval(), inputs
    for layer, model, given in zip(narrow.stack, wide.stack, seen, strict=False):
        is_last = not layer.shape.rectified
        wanted = _main_directions(logits) if is_last else model.sums(given)[:, kept]
        wanted = wanted - own if layer.shape.residual else wanted
        set_layer(layer, *_least_squares(layer.gather(own), wanted), own)
        own = layer(own)
    matrix, bias = _least_squares(own, logits)
    narrow.output.weight.copy_(matrix)
    narrow.output.bias.copy_(bias)
    return narrow

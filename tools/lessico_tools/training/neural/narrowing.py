"""Fewer channels in the last hidden layer. It is linear, so any basis will do for them."""

from dataclasses import replace

import torch
from torch import Tensor

from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.restore import set_layer

# With no more than these, the weights fit in a Pico's RAM beside a list of 1,000 entries.
_CHANNELS = 72

# Some directions matter far more than others. This share of that goes into the channels' values,
# where rounding the output's weights can make use of it, and the rest into those weights.
_SHARE_IN_THE_VALUES = 0.7


def _basis(given: Tensor, chances: Tensor, weight: Tensor, count: int) -> tuple[Tensor, Tensor]:
    """The matrices to and from the `count` directions that move the chances most."""
    likely = chances @ weight
    pull = (weight.T * chances.mean(0)) @ weight - likely.T @ likely / len(likely)
    spread = torch.linalg.cholesky(given.T.cov())
    worth, directions = torch.linalg.eigh(spread.T @ pull @ spread)
    worth, directions = worth[-count:], directions[:, -count:]
    sizes = (worth / worth.mean()).clamp(min=1e-6) ** (_SHARE_IN_THE_VALUES / 2)
    # Turned at random, so that each channel carries about as much as any other.
    turn = torch.randn(count, count, generator=torch.Generator().manual_seed(0))
    turn = torch.linalg.qr(turn)[0]
    return (directions * sizes @ turn).T @ spread.inverse(), spread @ (directions / sizes @ turn)


@torch.no_grad()
def narrowed(wide: Network, inputs: Tensor) -> Network:
    """`inputs` are samples."""
    *shapes, last = (layer.shape for layer in wide.stack)
    count, weight = min(last.channels, _CHANNELS), wide.output.weight
    weight = weight - weight.mean(0)  # what all the logits share changes no chance
    narrow = Network((*shapes, replace(last, channels=count)), len(weight)).eval()
    narrow.layers[:-1].load_state_dict(wide.layers[:-1].state_dict())
    seen = wide.layers[:-1](inputs)
    given = wide.stack[-1](seen)
    kept, restored = _basis(given, wide.output(given).softmax(1), weight, count)
    matrix, bias = (part.float() for part in wide.stack[-1].affine())
    mean = given.mean(0)
    set_layer(narrow.stack[-1], kept @ matrix, kept @ (bias - mean), seen)
    narrow.output.weight.copy_(weight @ restored)
    narrow.output.bias.copy_(wide.output(mean[None])[0])
    return narrow

"""Low-rank reduction of the last hidden layer, which is linear and so allows any basis."""

from dataclasses import replace

import torch
from torch import Tensor

from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.restore import set_layer

# Directions differ in importance. This share of the difference goes into the activations' scale,
# where it helps to round the output weights. The rest goes into those weights.
_SHARE_IN_THE_VALUES = 0.7
_RIDGE = 1e-4  # for channels that follow from the others


def _basis(given: Tensor, chances: Tensor, weight: Tensor, count: int) -> tuple[Tensor, Tensor]:
    """The projections to and from the `count` directions that change the posteriors most."""
    likely = chances @ weight
    pull = (weight.T * chances.mean(0)) @ weight - likely.T @ likely / len(likely)
    covariance = given.T.cov()
    spread = torch.linalg.cholesky(covariance + torch.diag(_RIDGE * covariance.diag()))
    worth, directions = torch.linalg.eigh(spread.T @ pull @ spread)
    worth, directions = worth[-count:], directions[:, -count:]
    sizes = (worth / worth.mean()).clamp(min=1e-6) ** (_SHARE_IN_THE_VALUES / 2)
    # A random rotation gives each channel about the same variance.
    turn = torch.randn(count, count, generator=torch.Generator().manual_seed(0))
    turn = torch.linalg.qr(turn)[0]
    return (directions * sizes @ turn).T @ spread.inverse(), spread @ (directions / sizes @ turn)


@torch.no_grad()
def narrowed(wide: Network, inputs: Tensor, channels: int) -> Network:
    """The network with a narrower last hidden layer. `inputs` are sample inputs."""
    *shapes, last = wide.shapes
    count, weight = min(last.channels, channels), wide.output.weight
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

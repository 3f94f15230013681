"""Structured pruning: a narrower network, from the channels of a wider one that matter most."""

import torch
from torch import Tensor

from lessico_tools.training.neural.narrowing import narrowed
from lessico_tools.training.neural.network import Network, shapes_for
from lessico_tools.training.neural.restore import set_layer

_RIDGE = 1e-3


def _worth(wide: Network, inputs: Tensor) -> Tensor:
    """For each channel, in all the layers that skip connections join: the Fisher information of a
    gain on it, which is how much the posteriors would change without it."""
    logits, activity = wide.logits_and_activity(inputs)
    generator = torch.Generator().manual_seed(0)
    drawn = torch.multinomial(logits.detach().softmax(1), 1, generator=generator)
    pulls = torch.autograd.grad(logits.log_softmax(1).gather(1, drawn).sum(), activity)
    worth = [
        (pull * own.detach()).square().sum(0) for pull, own in zip(pulls, activity, strict=True)
    ]
    return torch.stack(worth).sum(0)


def _least_squares(seen: Tensor, wanted: Tensor) -> tuple[Tensor, Tensor]:
    """The matrix and the bias."""
    centred = seen - seen.mean(0)
    covariance = (centred.T @ centred).double()
    covariance += torch.diag(_RIDGE * covariance.diag() + 1e-6)
    matrix = torch.linalg.solve(covariance, (centred.T @ wanted).double()).T.float()
    return matrix, wanted.mean(0) - matrix @ seen.mean(0)


def pruned(wide: Network, width: int, inputs: Tensor) -> Network:
    """Each layer is refitted to give what it gave, from the channels that are left. `inputs` are
    sample inputs."""
    shapes = shapes_for(width)
    wide = narrowed(wide, inputs, shapes[-1].channels)
    kept = _worth(wide, inputs).topk(width).indices
    narrow, seen = Network(shapes, wide.output.out_features).eval(), inputs
    with torch.no_grad():
        for layer, model in zip(narrow.stack, wide.stack, strict=True):
            wanted = model.norm(model.mix(model.gather(inputs)))
            if layer.shape.rectified:
                wanted = wanted[:, kept] + (inputs[:, kept] - seen if layer.shape.residual else 0)
            set_layer(layer, *_least_squares(layer.gather(seen), wanted), seen)
            inputs, seen = model(inputs), layer(seen)
    narrow.output.load_state_dict(wide.output.state_dict())
    return narrow

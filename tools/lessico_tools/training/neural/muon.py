"""Muon (Jordan et al.): momentum, made orthogonal so that every direction learns as fast.

PyTorch's own works only in bfloat16, which on a processor without it takes longer than all the
rest of a step.
"""

from typing import Any

import torch
from torch import Tensor

from lessico_tools.training.neural.products import product

_MOMENTUM = 0.95
_ROUNDS, _POLYNOMIAL = 5, (3.4445, -4.775, 2.0315)  # drives each singular value to about 1
_SIZE_OF_AN_ADAM_STEP = 0.2


def _orthogonal(matrix: Tensor) -> Tensor:
    linear, cubic, quintic = _POLYNOMIAL
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(_ROUNDS):
        gram = product(matrix, matrix.T)
        mix = product(gram, gram).mul_(quintic).add_(gram, alpha=cubic)
        matrix = product(mix, matrix).add_(matrix, alpha=linear)
    return matrix


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: list[Tensor], weight_decay: float) -> None:
        super().__init__(matrices, {"lr": 0, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        (group,) = self.param_groups
        for matrix in group["params"]:
            velocity = self.state[matrix].setdefault("velocity", torch.zeros_like(matrix))
            velocity.lerp_(matrix.grad, 1 - _MOMENTUM)
            size = group["lr"] * _SIZE_OF_AN_ADAM_STEP * max(matrix.shape) ** 0.5
            matrix.mul_(1 - group["lr"] * group["weight_decay"])
            matrix.sub_(_orthogonal(matrix.grad.lerp(velocity, _MOMENTUM)), alpha=size)

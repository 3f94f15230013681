"""Matrix products through NumPy, whose BLAS is a third faster than PyTorch's on AMD processors."""

from typing import Any

import torch
from torch import Tensor, nn


def fast_arithmetic() -> torch.autocast:
    """bfloat16, where the processor has it: elsewhere it is slower than float32."""
    native = bool(torch.cpu.get_capabilities().get("avx512_bf16"))
    return torch.autocast("cpu", torch.bfloat16, enabled=native)


def suits_numpy(values: Tensor) -> bool:
    """NumPy has no bfloat16, and no GPU."""
    return values.is_cpu and not torch.is_autocast_enabled("cpu")


def product(left: Tensor, right: Tensor) -> Tensor:
    if not suits_numpy(left):
        return left @ right
    return torch.from_numpy(left.detach().numpy() @ right.detach().numpy())


class _Mixing(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, inputs: Tensor, weights: Tensor) -> Tensor:
        context.save_for_backward(inputs, weights)
        return product(inputs, weights.T)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor]:
        (inputs, weights), (gradient,) = context.saved_tensors, gradients
        by_inputs = product(gradient, weights) if context.needs_input_grad[0] else None
        return by_inputs, product(gradient.T, inputs)


class Linear(nn.Linear):
    grid: Tensor | None = None  # each weight's step, where they have been rounded to four bits

    def forward(self, input: Tensor) -> Tensor:
        if not suits_numpy(input):
            return super().forward(input)
        mixed: Tensor = _Mixing.apply(input, self.weight)  # type: ignore[no-untyped-call]
        return mixed if self.bias is None else mixed + self.bias

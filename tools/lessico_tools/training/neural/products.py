"""Matrix products through NumPy, whose BLAS is a third faster than PyTorch's on AMD processors."""

from typing import Any

import torch
from torch import Tensor, nn

from lessico_tools.formats.network import NIBBLES


def fast_arithmetic() -> torch.autocast:
    """bfloat16, where the processor has it: elsewhere it is slower than float32."""
    native = bool(torch.cpu.get_capabilities().get("avx512_bf16"))
    return torch.autocast("cpu", torch.bfloat16, enabled=native)


def product(left: Tensor, right: Tensor) -> Tensor:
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
    """With a `grid`, each weight acts as the nearest of sixteen multiples of its own step, but
    learns as if it were not rounded."""

    grid: Tensor | None = None

    def nibbles(self) -> Tensor:
        assert self.grid is not None
        return (self.weight.detach() / self.grid).round_().clamp_(NIBBLES[0], NIBBLES[-1])

    def acting_weight(self) -> Tensor:
        if self.grid is None:
            return self.weight
        return self.weight + (self.nibbles() * self.grid - self.weight.detach())

    @torch.no_grad()
    def keep_near_grid(self) -> None:
        """A weight that strayed far beyond the last level could not come back."""
        if self.grid is not None:
            self.weight.div_(self.grid).clamp_(NIBBLES[0] - 0.5, NIBBLES[-1] + 0.5).mul_(self.grid)

    def forward(self, input: Tensor) -> Tensor:
        if torch.is_autocast_enabled("cpu"):  # NumPy has no bfloat16
            return nn.functional.linear(input, self.acting_weight(), self.bias)
        mixed: Tensor = _Mixing.apply(input, self.acting_weight())  # type: ignore[no-untyped-call]
        return mixed if self.bias is None else mixed + self.bias

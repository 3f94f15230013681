"""What training minimises, and its gradient."""

from dataclasses import dataclass

import torch
from torch import Tensor

from lessico_tools.training.neural.batches import Batch
from lessico_tools.training.neural.distillation import Teacher
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import fast_arithmetic
from lessico_tools.training.neural.sequence import SequenceLoss

FREE_ACTIVITY = 0.36  # the share of outputs that may be other than zero at no cost

_CROSS_ENTROPY_BESIDE_SEQUENCE = 0.17  # keeps posteriors and phone boundaries sound
_PRICE_OF_ACTIVITY = 5.0


def _cost_of_activity(activity: list[Tensor], free: float) -> Tensor:
    """A sparsity penalty, since small chips skip activations that are zero.

    Mean over RMS stands in for the share of non-zero activations: it has a gradient, and scaling
    all of them down does not lower it.
    """
    samples = torch.cat([outputs[::8].float() for outputs in activity], 1)
    excess = max(samples.count_nonzero().item() / samples.numel() - free, 0)
    evenness = samples.mean(0) / (samples.square().mean(0) + 1e-4).sqrt()
    return _PRICE_OF_ACTIVITY * excess * evenness.mean()


def _cross_entropy(posteriors: Tensor, states: Tensor) -> float:
    return -float(posteriors.gather(1, states[:, None]).float().clamp(min=1e-12).log().mean())


@torch.no_grad()
def cross_entropy(network: Network, batch: Batch) -> float:
    """In nats a step."""
    with fast_arithmetic():
        logits = network(batch.inputs)
    batch.mask_undecided(logits)
    return _cross_entropy(logits.softmax(1), batch.states)


@dataclass(frozen=True)
class Loss:
    """Cross-entropy and sparsity; and MMI and distillation, if they are given."""

    sequence: SequenceLoss | None = None
    teacher: Teacher | None = None
    free_activity: float = FREE_ACTIVITY

    def gradients(self, network: Network, batch: Batch) -> tuple[float, tuple[Tensor, ...]]:
        """The cross-entropy, and the whole loss's gradient by each parameter.

        It is differentiated by hand, which avoids PyTorch's float32 copies of the logits.
        """
        with fast_arithmetic():
            logits, activity = network.logits_and_activity(batch.inputs)
        batch.mask_undecided(logits)
        states, gradient = batch.states, logits.detach().softmax(1)
        entropy = _cross_entropy(gradient, states)
        gradient[torch.arange(len(states), device=states.device), states] -= 1
        if self.sequence:
            gradient.mul_(_CROSS_ENTROPY_BESIDE_SEQUENCE)
            gradient.add_(self.sequence.gradient(logits.detach(), states))
        if self.teacher:
            gradient.add_(self.teacher.gradient(batch, logits))
        penalty = _cost_of_activity(activity, self.free_activity)
        return entropy, torch.autograd.grad(
            [logits, penalty],
            list(network.parameters()),
            [gradient.div_(len(states)), torch.ones_like(penalty)],
        )

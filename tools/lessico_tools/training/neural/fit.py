"""Gradient descent on frame labels, with checkpoints."""

import json
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from lessico.files import replacing
from lessico_tools.common.console import report, track
from lessico_tools.training.neural.batches import Batch, BatchSource, Teacher
from lessico_tools.training.neural.muon import Muon
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import fast_arithmetic
from lessico_tools.training.neural.sequence import SequenceLoss

_WEIGHT_DECAY = 0.03
_CROSS_ENTROPY_BESIDE_SEQUENCE = 0.17  # keeps posteriors and phone boundaries sound
_FREE_ACTIVITY, _PRICE_OF_ACTIVITY = 0.36, 5.0  # the share of outputs that are not zero
_WARM_UP_STEPS = 150
_SECONDS_BETWEEN_CHECKPOINTS = 60


def _optimisers(network: Network) -> list[torch.optim.Optimizer]:
    matrices = [layer.mix.weight for layer in network.stack]
    others = [p for p in network.parameters() if all(p is not matrix for matrix in matrices)]
    return [
        Muon(matrices, _WEIGHT_DECAY),
        torch.optim.AdamW(others, weight_decay=_WEIGHT_DECAY / 10, fused=True),
    ]


def _cost_of_activity(activity: list[Tensor]) -> Tensor:
    """A sparsity penalty, since small chips skip activations that are zero.

    Mean over RMS stands in for the share of non-zero activations: it has a gradient, and scaling
    all of them down does not lower it.
    """
    samples = torch.cat([outputs[::8].float() for outputs in activity], 1)
    excess = max(samples.count_nonzero().item() / samples.numel() - _FREE_ACTIVITY, 0)
    evenness = samples.mean(0) / (samples.square().mean(0) + 1e-4).sqrt()
    return _PRICE_OF_ACTIVITY * excess * evenness.mean()


def _learn(
    network: Network, batch: Batch, sequence: SequenceLoss | None, teacher: Teacher | None
) -> float:
    """Accumulates one batch's gradient, and returns its cross-entropy.

    The loss is differentiated by hand, which avoids PyTorch's float32 copies of the logits.
    """
    with fast_arithmetic():
        logits, activity = network.logits_and_activity(batch.inputs)
    batch.mask_undecided(logits)
    states = batch.states
    gradient, steps = logits.detach().softmax(1), torch.arange(len(states))
    loss = -gradient[steps, states].float().clamp(min=1e-12).log().mean().item()
    gradient[steps, states] -= 1
    if sequence:
        gradient.mul_(_CROSS_ENTROPY_BESIDE_SEQUENCE).add_(
            sequence.gradient(logits.detach(), states)
        )
    if teacher:
        gradient.add_(teacher.gradient(batch, logits))
    torch.autograd.backward(
        [logits, _cost_of_activity(activity)], [gradient.div_(len(states)), torch.ones(())]
    )
    return float(loss)


def fit(
    network: Network,
    batches: BatchSource,
    steps: int,
    peak_rate: float,
    path: Path,
    sequence: SequenceLoss | None = None,
    teacher: Teacher | None = None,
) -> None:
    """Trains for `steps` in all, resuming from the checkpoint at `path` if there is one."""
    torch.set_flush_denormal(True)
    optimisers = _optimisers(network)
    done, rng = 0, batches.household.rng
    if path.exists():
        saved = torch.load(path, weights_only=True)
        done, rng.bit_generator.state = saved["step"], json.loads(saved["random"])
        network.load_state_dict(saved["network"])
        for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
            optimiser.load_state_dict(state)
        report(f"network: resumed at step {done:,} of {steps:,}")

    network.train()
    saved_at, losses = time.monotonic(), []
    for step in track(range(done + 1, steps + 1), "network", steps, done):
        rate = peak_rate * min(step / min(_WARM_UP_STEPS, steps / 5), 1.01 - step / steps)
        losses.append(_learn(network, batches.batch(), sequence, teacher))
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate
            optimiser.step()
            optimiser.zero_grad()
        if step == steps or time.monotonic() - saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
            checkpoint = {
                "step": step,
                "random": json.dumps(rng.bit_generator.state),
                "network": network.state_dict(),
                "optimisers": [optimiser.state_dict() for optimiser in optimisers],
            }
            with replacing(path) as stream:
                torch.save(checkpoint, stream)
            report(f"network: step {step:,} of {steps:,}, loss {np.mean(losses[-300:]):.3f}")
            saved_at, losses = time.monotonic(), []
    network.eval()

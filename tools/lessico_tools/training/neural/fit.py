"""Gradient descent with checkpoints, on a GPU if there is one."""

import time
from collections.abc import Iterable
from concurrent.futures import Executor, ThreadPoolExecutor
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from lessico.files import replacing
from lessico_tools.common.console import report, track
from lessico_tools.training.neural.batches import Batch, BatchSource
from lessico_tools.training.neural.loss import Loss, cross_entropy
from lessico_tools.training.neural.muon import Muon
from lessico_tools.training.neural.network import Network

_WEIGHT_DECAY = 0.03
_WARM_UP_STEPS = 150
_SECONDS_BETWEEN_CHECKPOINTS = 60


@dataclass(frozen=True)
class Schedule:
    steps: int
    peak_rate: float
    batches: int = 1  # in each step, side by side in threads

    def rate(self, step: int) -> float:
        warming = step / min(_WARM_UP_STEPS, self.steps / 5)
        return self.peak_rate * min(warming, 1.01 - step / self.steps)


def _device() -> torch.device:
    return torch.accelerator.current_accelerator(check_available=True) or torch.device("cpu")


def _optimisers(network: Network) -> list[torch.optim.Optimizer]:
    """One for each matrix, so that threads can share the work; and one for all the rest."""
    matrices = [layer.mix.weight for layer in network.stack]
    others = [p for p in network.parameters() if all(p is not matrix for matrix in matrices)]
    return [
        *(Muon([matrix], _WEIGHT_DECAY) for matrix in sorted(matrices, key=lambda m: -m.numel())),
        torch.optim.AdamW(others, weight_decay=_WEIGHT_DECAY / 10),
    ]


def validation_loss(network: Network, batches: Iterable[Batch]) -> float:
    was_training = network.training
    losses = [cross_entropy(network.eval(), batch) for batch in batches]
    network.train(was_training)
    return float(np.mean(losses))


class _Descent:
    def __init__(self, network: Network, schedule: Schedule, device: torch.device) -> None:
        self._network, self._schedule, self._device = network, schedule, device
        self._optimisers = _optimisers(network)
        # Twins share the parameters, but each has its own statistics for batch normalisation.
        self._twins = [network] + [
            deepcopy(network, {id(parameter): parameter for parameter in network.parameters()})
            for _ in range(schedule.batches - 1)
        ]

    def step(self, step: int, batches: BatchSource, loss: Loss, threads: Executor) -> float:
        def learn(place: int) -> tuple[float, tuple[Tensor, ...]]:
            batch = batches.batch(step * len(self._twins) + place)
            return loss.gradients(self._twins[place], batch.to(self._device))

        def descend(optimiser: torch.optim.Optimizer) -> None:
            optimiser.param_groups[0]["lr"] = self._schedule.rate(step)
            optimiser.step()

        entropies, gradients = zip(*threads.map(learn, range(len(self._twins))), strict=True)
        for parameter, *own in zip(self._network.parameters(), *gradients, strict=True):
            parameter.grad = sum(own[1:], own[0]).div_(len(own))
        list(threads.map(descend, self._optimisers))
        return float(np.mean(entropies))

    def save(self, path: Path, step: int) -> None:
        optimisers = [optimiser.state_dict() for optimiser in self._optimisers]
        saved = {"step": step, "network": self._network.state_dict(), "optimisers": optimisers}
        with replacing(path) as stream:
            torch.save(saved, stream)

    def resume(self, path: Path) -> int:
        saved = torch.load(path, map_location="cpu", weights_only=True)
        self._network.load_state_dict(saved["network"])
        for optimiser, state in zip(self._optimisers, saved["optimisers"], strict=True):
            optimiser.load_state_dict(state)
        report(f"network: resumed at step {saved['step']:,} of {self._schedule.steps:,}")
        return int(saved["step"])


def fit(network: Network, batches: BatchSource, schedule: Schedule, loss: Loss, path: Path) -> None:
    """Resumes from the checkpoint at `path`, if there is one."""
    device, steps = _device(), schedule.steps
    models = [network, *([loss.teacher.network] if loss.teacher else [])]
    for model in models:
        model.to(device)
    descent = _Descent(network.train(), schedule, device)
    done = descent.resume(path) if path.exists() else 0
    validation = [batch.to(device) for batch in batches.validation()]
    saved_at, losses = time.monotonic(), []
    with ThreadPoolExecutor(schedule.batches, "fit", torch.set_flush_denormal, (True,)) as threads:
        for step in track(range(done + 1, steps + 1), "network", steps, done):
            losses.append(descent.step(step, batches, loss, threads))
            if step == steps or time.monotonic() - saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
                descent.save(path, step)
                line = f"network: step {step:,} of {steps:,}, loss {np.mean(losses[-300:]):.3f}"
                if validation:
                    line += f", validation loss {validation_loss(network, validation):.3f}"
                report(line)
                saved_at, losses = time.monotonic(), []
    network.zero_grad()
    for model in models:
        model.cpu().eval()

"""Training batches, with multi-condition augmentation."""

from dataclasses import dataclass, replace

import numpy as np
import torch
from torch import Tensor

from lessico_core.arrays import Array
from lessico_tools.training.augment.staging import Household, Staged
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.neural.network import Network

_ROWS, _SHARE_ALONE = 48, 0.55
_SURE_LOGIT = 100
_VALIDATION_BATCHES = 8


@dataclass(frozen=True)
class Batch:
    """The excerpts are concatenated, so that no step is spent on padding."""

    staged: Staged
    inputs: Tensor
    states: Tensor

    def to(self, device: torch.device) -> "Batch":
        return replace(self, inputs=self.inputs.to(device), states=self.states.to(device))

    def mask_undecided(self, logits: Tensor) -> None:
        """Applies the loss mask.

        A step with no trustworthy label is made certainly right, so it has no gradient and passes
        none to its neighbours.
        """
        steps = torch.from_numpy(np.flatnonzero(self.staged.undecided)).to(logits.device)
        logits.data[steps, SILENT] = _SURE_LOGIT


@dataclass(frozen=True)
class BatchSource:
    """An endless supply of batches. Each follows from its number alone, so they can be made in
    any order, and by several threads."""

    household: Household
    held_out: Household | None
    state_of: Array
    look_ahead: int

    def batch(self, number: int) -> Batch:
        return self._batch(self.household, number)

    def validation(self) -> list[Batch]:
        """Of the held-out speakers; none if there are none."""
        held = self.held_out
        return [self._batch(held, n) for n in range(_VALIDATION_BATCHES)] if held else []

    def inputs(self, count: int) -> Tensor:
        return torch.cat([self.batch(number).inputs for number in range(count)])

    def states(self, count: int) -> Array:
        """The state labels of that many batches, as rows x steps."""
        return np.concatenate([self.batch(n).states.view(_ROWS, -1).numpy() for n in range(count)])

    def _batch(self, household: Household, number: int) -> Batch:
        staged = household.reseeded(number).stage(_ROWS, _SHARE_ALONE, self.look_ahead)
        states = torch.from_numpy(self.state_of[staged.labels.ravel()])
        return Batch(staged, Network.inputs(staged.log_mel, staged.voice), states)

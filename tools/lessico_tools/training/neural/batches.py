"""Training batches, with multi-condition augmentation, and the teacher for distillation."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from lessico_core.arrays import Array
from lessico_tools.training.augment.staging import Household, Staged
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import fast_arithmetic

_ROWS, _SHARE_ALONE = 48, 0.55
_SURE_LOGIT = 100
_TEMPERATURE = 2.0  # softmax temperature: above 1, the runners-up teach too
_TEACHERS_WEIGHT = 0.5


@dataclass(frozen=True)
class Batch:
    """The excerpts are concatenated, so that no step is spent on padding."""

    staged: Staged
    inputs: Tensor
    states: Tensor

    def mask_undecided(self, logits: Tensor) -> None:
        """Applies the loss mask.

        A step with no trustworthy label is made certainly right, so it has no gradient and passes
        none to its neighbours.
        """
        logits.data[torch.from_numpy(np.flatnonzero(self.staged.undecided)), SILENT] = _SURE_LOGIT


@dataclass(frozen=True)
class BatchSource:
    """An endless supply of batches."""

    household: Household
    state_of: Array
    look_ahead: int

    def batch(self) -> Batch:
        staged = self.household.stage(_ROWS, _SHARE_ALONE, self.look_ahead)
        states = torch.from_numpy(self.state_of[staged.labels.ravel()])
        return Batch(staged, Network.inputs(staged.log_mel, staged.voice), states)

    def inputs(self, count: int) -> Tensor:
        return torch.cat([self.batch().inputs for _ in range(count)])

    def states(self, count: int) -> Array:
        """The state labels of that many batches, as rows x steps."""
        return np.concatenate([self.batch().states.view(_ROWS, -1).numpy() for _ in range(count)])


@dataclass(frozen=True)
class Teacher:
    """The teacher in knowledge distillation.

    It is given the speech without reverberation or noise, so it is right where the student would be
    fooled. It is not told whose voice to follow, so it teaches only on the user's speech.
    """

    network: Network

    @torch.no_grad()
    def gradient(self, batch: Batch, logits: Tensor) -> Tensor:
        """The gradient of the KL divergence from the teacher's posteriors, by the logits."""
        with fast_arithmetic():
            taught = self.network(Network.inputs(batch.staged.dry))
        batch.mask_undecided(taught)
        own, wanted = ((values / _TEMPERATURE).softmax(1) for values in (logits, taught))
        return own.sub_(wanted).mul_(_TEACHERS_WEIGHT * (batch.states != SILENT)[:, None])

"""What the network learns from: staged speech with its labels, and another network's opinion."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from lessico_core.arrays import Array
from lessico_tools.training.halves import SILENT
from lessico_tools.training.household.staging import Household, Staged
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import fast_arithmetic

_ROWS, _SHARE_ALONE = 48, 0.55
_SURE_LOGIT = 100
_TEACHERS_SOFTNESS = 2.0  # softened, its second thoughts teach too
_TEACHERS_WEIGHT = 0.5


@dataclass(frozen=True)
class Batch:
    """The rows go end to end, so that no step is spent on padding."""

    staged: Staged
    inputs: Tensor
    states: Tensor

    def excuse(self, logits: Tensor) -> None:
        """The undecided steps are taken to be surely right. They then have no gradient, and lend
        none to their neighbours."""
        logits.data[torch.from_numpy(np.flatnonzero(self.staged.undecided)), SILENT] = _SURE_LOGIT


@dataclass(frozen=True)
class Lessons:
    """An endless supply of batches."""

    household: Household
    state_of: Array
    look_ahead: int

    def batch(self) -> Batch:
        staged = self.household.stage(_ROWS, _SHARE_ALONE, self.look_ahead)
        states = torch.from_numpy(self.state_of[staged.labels.ravel()])
        return Batch(staged, Network.inputs(staged.log_mel, staged.voice), states)

    def inputs(self, batches: int) -> Tensor:
        return torch.cat([self.batch().inputs for _ in range(batches)])

    def states(self, batches: int) -> Array:
        """Rows x steps."""
        return np.concatenate([self.batch().states.view(_ROWS, -1).numpy() for _ in range(batches)])


@dataclass(frozen=True)
class Teacher:
    """It hears the dry voice, so it is right where the room would fool it, and can lead a pupil
    beyond itself. But it cannot say whose voice to follow, and teaches only the user's speech."""

    network: Network

    @torch.no_grad()
    def gradient(self, batch: Batch, logits: Tensor) -> Tensor:
        """Of the divergence from what it hears."""
        with fast_arithmetic():
            taught = self.network(Network.inputs(batch.staged.dry))
        batch.excuse(taught)
        own, wanted = ((values / _TEACHERS_SOFTNESS).softmax(1) for values in (logits, taught))
        return own.sub_(wanted).mul_(_TEACHERS_WEIGHT * (batch.states != SILENT)[:, None])

"""Knowledge distillation: a teacher's posteriors as soft labels."""

from dataclasses import dataclass

import torch
from torch import Tensor

from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.neural.batches import Batch
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import fast_arithmetic

_TEMPERATURE = 2.0  # softmax temperature: above 1, the runners-up teach too
_WEIGHT = 0.5


@dataclass(frozen=True)
class Teacher:
    """A teacher that is no stronger than its student needs an advantage, and so `hears_dry`: it is
    given the speech without reverberation or noise. It is then not told whose voice to follow, and
    teaches only on the user's speech.
    """

    network: Network
    hears_dry: bool

    @torch.no_grad()
    def gradient(self, batch: Batch, logits: Tensor) -> Tensor:
        """The gradient of the KL divergence from the teacher's posteriors, by the logits."""
        inputs = Network.inputs(batch.staged.dry) if self.hears_dry else batch.inputs
        with fast_arithmetic():
            taught = self.network(inputs.to(logits.device))
        batch.mask_undecided(taught)
        own, wanted = ((values / _TEMPERATURE).softmax(1) for values in (logits, taught))
        gradient = own.sub_(wanted).mul_(_WEIGHT)
        return gradient.mul_((batch.states != SILENT)[:, None]) if self.hears_dry else gradient

"""Sequence training by lattice-free maximum mutual information (MMI).

Cross-entropy asks for the right state at every step, and so spends a small network on the exact
place of each boundary. MMI asks only what the search needs: that the right states, in order and at
about the right times, beat every other path through a loop of states.
"""

import numpy as np
import torch
from torch import Tensor

from lessico_core.arrays import Array
from lessico_core.trellis import StateLoop

_SLACK_STEPS = 2  # how far a boundary may move from where the alignment has it
_ACOUSTIC_SCALE = 0.35  # steps are far from independent, and so overstate the evidence
_RAREST_TRANSITION = 3
_LEAST_LIKELIHOOD = 1e-12


class SequenceLoss:
    """`examples` is rows x steps of states. Logits less `offsets` are what the search will use."""

    def __init__(self, examples: Array, offsets: Array) -> None:
        counts = np.zeros((len(offsets), len(offsets)))
        np.add.at(counts, (examples[:, :-1], examples[:, 1:]), 1)
        np.fill_diagonal(counts, 0)
        counts[counts < _RAREST_TRANSITION] = 0
        # Staying is free, as it is in the search.
        chances = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1) + np.eye(len(counts))
        self._loop = StateLoop(chances.astype(np.float32))
        self._offsets, self._steps = torch.from_numpy(offsets).float(), examples.shape[1]

    def gradient(self, logits: Tensor, states: Tensor) -> Tensor:
        """The MMI gradient by the logits, divided by the acoustic scale. Rows are concatenated."""
        scores = logits.cpu().float().sub(self._offsets).mul_(_ACOUSTIC_SCALE)
        likelihood = scores.softmax(1).clamp_(min=_LEAST_LIKELIHOOD)
        rows = likelihood.view(-1, self._steps, len(self._offsets)).numpy()
        aligned = states.cpu().view(-1, self._steps).numpy()
        gradient = self._loop.gradient(rows, aligned, _SLACK_STEPS)
        return torch.from_numpy(gradient).view(logits.shape).to(logits)

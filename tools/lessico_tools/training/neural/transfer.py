"""Fine-tuning to a new phone set: each new phone starts from the nearest old one."""

import numpy as np
import torch

from lessico.errors import LessicoError
from lessico.languages.base import SILENCE, Phones
from lessico.languages.multi.phones import STAND_INS
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.training.data.halves import Halves
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import Linear


def states_of_labels(model: Model, phones: Phones) -> Array:
    """The model's state for each half of each of `phones`."""
    names = phones if phones == model.phones else [SILENCE, *(STAND_INS[p] for p in phones[1:])]
    if missing := set(names) - set(model.phones):
        raise LessicoError(f"the model {model.name} has no phone {min(missing)!r} to start from")
    nearest = [model.phones.index(name) for name in names]
    halves = Halves(len(phones))
    labels, state_of = halves.chains(), np.zeros(halves.count, np.int64)
    state_of[labels[labels >= 0]] = model.hmm.chains[np.ix_(nearest, nearest)][labels >= 0]
    return state_of


@torch.no_grad()
def give_new_states(network: Network, old_state_of: Array, state_of: Array, labels: Array) -> None:
    """Replaces the output layer.

    Each new state starts as the mean of the old states that its frames, among `labels`, were
    aligned with.
    """
    old, counts = network.output, np.bincount(labels[labels >= 0], minlength=len(state_of)) + 0.01
    shares = np.zeros((state_of.max() + 1, old.out_features), np.float32)
    np.add.at(shares, (state_of, old_state_of), counts)
    frames, old_frames = shares.sum(axis=1, keepdims=True), shares.sum(axis=0) + 1
    shares /= frames
    new = network.output = Linear(old.in_features, len(shares))
    new.weight.copy_(torch.from_numpy(shares) @ old.weight)
    without_priors = old.bias - torch.from_numpy(np.log(old_frames))
    new.bias.copy_(
        torch.from_numpy(shares) @ without_priors + torch.from_numpy(np.log(frames[:, 0]))
    )

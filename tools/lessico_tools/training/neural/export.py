"""The sections of a model, from a trained network."""

import numpy as np
import torch

from lessico.formats.container import Sections
from lessico.formats.hmm import COST_PER_NAT, Hmm
from lessico_core.arrays import Array
from lessico_tools.formats.network import pack_network
from lessico_tools.training.augment import Augmenter
from lessico_tools.training.halves import Halves
from lessico_tools.training.neural import fit
from lessico_tools.training.neural.network import FRAMES_PER_STEP, Network
from lessico_tools.training.neural.quantise import quantise

PRIOR_WEIGHT = 0.7
SILENCE_BONUS_NATS = 2
COST_CEILING_NATS = 16


def examples(augmenter: Augmenter, state_of: Array) -> Array:
    """Rows x steps of states, as training meets them."""
    batches = [fit.batch(augmenter, state_of)[1].view(fit.ROWS, -1).numpy() for _ in range(200)]
    return np.concatenate(batches)


def state_offsets(examples: Array, state_of: Array) -> Array:
    """What turns minus the logits into costs, in nats."""
    counts = np.bincount(examples.ravel(), minlength=state_of.max() + 1) + 10
    offsets = PRIOR_WEIGHT * np.log(counts / counts.sum())
    offsets[0] -= SILENCE_BONUS_NATS
    return offsets


def export(
    network: Network, offsets: Array, augmenter: Augmenter, state_of: Array, diphones: Array
) -> Sections:
    """`diphones` is phones x phones: the chance that the second follows the first."""
    inputs = torch.cat([fit.batch(augmenter, state_of)[0] for _ in range(24)])
    layers = quantise(network, inputs, offsets)
    hmm = Hmm(
        Halves(len(diphones)).state_chains(state_of),
        np.zeros((state_of.max() + 1, 2)),
        FRAMES_PER_STEP,
        COST_CEILING_NATS * COST_PER_NAT,
    )
    return {
        "HMMS": hmm.pack(),
        "NNET": pack_network(layers),
        "LOOP": hmm.pack_loop(diphones),
    }

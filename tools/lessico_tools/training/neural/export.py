"""The sections of a model, from a trained network."""

import numpy as np

from lessico.formats.container import Sections
from lessico.formats.hmm import COST_PER_NAT, Hmm
from lessico_core.arrays import Array
from lessico_tools.formats.network import PackedLayer, network_sections
from lessico_tools.training.augment.staging import FRAMES_PER_STEP
from lessico_tools.training.data.halves import Halves

PRIOR_WEIGHT = 0.7
SILENCE_BONUS_NATS = 2
COST_CEILING_NATS = 16


def state_offsets(examples: Array, state_of: Array, states: int = 0) -> Array:
    """Each state's scaled log prior, in nats: a cost is this minus the logit.

    `examples` are state labels from training.
    """
    counts = np.bincount(examples.ravel(), minlength=states or state_of.max() + 1) + 10
    offsets = PRIOR_WEIGHT * np.log(counts / counts.sum())
    offsets[0] -= SILENCE_BONUS_NATS
    return offsets


def export(layers: list[PackedLayer], state_of: Array, diphones: Array) -> Sections:
    """`diphones` is phones x phones: the chance that the second follows the first."""
    hmm = Hmm(
        Halves(len(diphones)).state_chains(state_of),
        np.zeros((state_of.max() + 1, 2)),
        FRAMES_PER_STEP,
        COST_CEILING_NATS * COST_PER_NAT,
    )
    return {
        "HMMS": hmm.pack(),
        **network_sections(layers),
        "LOOP": hmm.pack_loop(diphones),
    }

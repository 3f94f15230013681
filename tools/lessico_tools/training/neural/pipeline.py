"""The recipe for a neural model: rounds of training, each on the alignment of the one before."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import torch

from lessico.files import replacing
from lessico.formats.container import Sections
from lessico_core.arrays import Array
from lessico_tools.training.alignment import align_all, diphone_chances
from lessico_tools.training.augment import Augmenter
from lessico_tools.training.development import hold_out
from lessico_tools.training.excerpts import ExcerptSource
from lessico_tools.training.labelling import Labelled
from lessico_tools.training.neural import export, fit
from lessico_tools.training.neural.network import Network, Shape
from lessico_tools.training.neural.sequence import SequenceLoss
from lessico_tools.training.workspace import Arrays, Workspace

FLOAT_MODEL = "float.pt"
STATES = 640
LAYERS = (
    Shape(128, taps=3, ahead=1),
    *(
        Shape(128, taps=3, dilation=dilation, ahead=ahead, residual=True)
        for dilation, ahead in ((1, 1), (1, 1), (2, 1), (3, 1), (3, 0))
    ),
    Shape(80, rectified=False),
)

# Each round's share of the steps, and its peak learning rate. The last is sequence training.
ROUNDS = ((0.03, 1.2e-2), (0.12, 8e-3), (0.45, 4e-3), (0.4, 2.5e-3))


def _realign(labelled: Labelled, network: Network, state_of: Array, state_offsets: Array) -> Arrays:
    offsets = torch.from_numpy(state_offsets).float()

    def costs(log_mel: Array) -> Array:
        # The network steps over two frames, so the odd frames get a pass of their own.
        logits = torch.zeros(len(log_mel), len(offsets))
        with fit.fast_arithmetic():
            for phase in (0, 1):
                own = network.clip_logits(log_mel[phase:])
                logits[phase::2][: len(own)] = own
        logits[-1] = logits[-2]
        return (offsets - logits.log_softmax(1)).numpy()

    return align_all(labelled.dataset, labelled.dataset.utterances, state_of, costs)


def _augmenter(labelled: Labelled, noise_log_mel: Array, seed: int) -> Augmenter:
    kept, _ = hold_out(labelled.fitting())
    return Augmenter(ExcerptSource(labelled.dataset, kept, labelled.alignment), noise_log_mel, seed)


def train_network(
    labelled: Labelled, noise_log_mel: Array, steps: int, workspace: Workspace
) -> tuple[Network, Array, Labelled]:
    """The float network, the state of each label, and the alignment that it last learnt from."""
    torch.manual_seed(0)
    network = None
    for number, (share, rate) in enumerate(ROUNDS):
        # The first alignment is rough, so the states are chosen again on the second.
        if network is None or number == 1:
            state_of = workspace.stage("states", STATES, partial(_tie, labelled))["state_of"]
            earlier, network = network, Network(LAYERS, int(state_of.max()) + 1)
            if earlier:
                network.layers.load_state_dict(earlier.layers.state_dict())
        count = max(round(share * steps), 1)
        checkpoint = workspace.next_path("network", (LAYERS, count, rate)).with_suffix(".pt")
        augmenter = _augmenter(labelled, noise_log_mel, number)
        examples = export.examples(augmenter, state_of)
        offsets, is_last = export.state_offsets(examples, state_of), number == len(ROUNDS) - 1
        sequence = SequenceLoss(examples, offsets) if is_last else None
        fit.fit(network, augmenter, state_of, count, rate, checkpoint, sequence)
        if not is_last:
            realign = partial(_realign, labelled, network, state_of, offsets)
            labelled = replace(labelled, alignment=workspace.stage("alignment", number, realign))
    assert network is not None
    return network, state_of, labelled


def _tie(labelled: Labelled) -> Arrays:
    return {"state_of": labelled.tie(STATES)}


def sections_of(
    network: Network,
    state_of: Array,
    labelled: Labelled,
    noise_log_mel: Array,
    workspace: Workspace,
) -> Sections:
    """Also leaves the float model among the checkpoints, to measure quantisation against."""
    augmenter = _augmenter(labelled, noise_log_mel, len(ROUNDS))
    offsets = export.state_offsets(export.examples(augmenter, state_of), state_of)
    with replacing(workspace.folder / FLOAT_MODEL) as stream:
        torch.save({"network": network.state_dict(), "offsets": torch.from_numpy(offsets)}, stream)
    diphones = diphone_chances(labelled.alignment["labels"], labelled.dataset.halves)
    return export.export(network, offsets, augmenter, state_of, diphones)


def float_scorer(checkpoints: Path) -> Callable[[Array], Array]:
    """From frames to costs in nats, as the network gave them before it was quantised."""
    saved = torch.load(checkpoints / FLOAT_MODEL, weights_only=True)
    network = Network(LAYERS, len(saved["offsets"])).eval()
    network.load_state_dict(saved["network"])
    return lambda log_mel: (saved["offsets"].float() - network.clip_logits(log_mel)).numpy()

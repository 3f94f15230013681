"""Training a neural scorer from nothing, and what fine-tuning shares with that."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import torch

from lessico.files import replacing
from lessico.formats.container import Sections
from lessico_core.arrays import Array
from lessico_tools.training.align.alignment import align_all, diphone_chances
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.data.dataset import Dataset
from lessico_tools.training.neural import export
from lessico_tools.training.neural.batches import BatchSource
from lessico_tools.training.neural.fit import Schedule, fit
from lessico_tools.training.neural.loss import Loss
from lessico_tools.training.neural.material import Material
from lessico_tools.training.neural.network import Network, Shape, look_ahead, shapes_for
from lessico_tools.training.neural.products import fast_arithmetic
from lessico_tools.training.neural.quantise import quantise
from lessico_tools.training.neural.sequence import SequenceLoss
from lessico_tools.training.neural.shrinking import shrunk
from lessico_tools.training.workspace import Arrays, Workspace

FLOAT_MODEL = "float.pt"
STATES, WIDTH = 640, 128
SEQUENCE_RATE = 2.5e-3

# The rounds of cross-entropy: each one's share of the steps, its most steps and its peak learning
# rate. Their purpose is a good alignment, so a long run gives all the rest to sequence training.
_ROUNDS = ((0.03, 600, 1.2e-2), (0.12, 2400, 8e-3), (0.45, 6000, 5e-3))
_EXAMPLE_BATCHES = 200  # for the states' priors and transitions


@dataclass(frozen=True)
class Trained:
    network: Network
    batches: BatchSource
    labelled: Labelled  # the alignment that the network was last trained on


def examples_and_offsets(batches: BatchSource, states: int = 0) -> tuple[Array, Array]:
    examples = batches.states(_EXAMPLE_BATCHES)
    return examples, export.state_offsets(examples, batches.state_of, states)


def align(dataset: Dataset, network: Network, state_of: Array, state_offsets: Array) -> Arrays:
    offsets = torch.from_numpy(state_offsets).float()

    def costs(log_mel: Array) -> Array:
        # The network steps over two frames, so the odd frames get a pass of their own.
        logits = torch.zeros(len(log_mel), len(offsets))
        with fast_arithmetic():
            for phase in (0, 1):
                own = network.clip_logits(log_mel[phase:])
                logits[phase::2][: len(own)] = own
        logits[-1] = logits[-2]
        return (offsets - logits.log_softmax(1)).numpy()

    return align_all(dataset, dataset.utterances, state_of, costs)


def tied_states(labelled: Labelled, workspace: Workspace) -> Array:
    return workspace.stage("states", STATES, lambda: {"state_of": labelled.tie(STATES)})["state_of"]


def run_round(trained: Trained, schedule: Schedule, loss: Loss, workspace: Workspace) -> None:
    settings = (trained.network.shapes, schedule)
    checkpoint = workspace.next_path("network", settings).with_suffix(".pt")
    fit(trained.network, trained.batches, schedule, loss, checkpoint)


def realigned(trained: Trained, workspace: Workspace) -> Labelled:
    def compute() -> Arrays:
        _, offsets = examples_and_offsets(trained.batches)
        return align(trained.labelled.dataset, trained.network, trained.batches.state_of, offsets)

    return replace(trained.labelled, alignment=workspace.stage("alignment", (), compute))


def train_network(
    labelled: Labelled, material: Material, width: int, whole: Schedule, workspace: Workspace
) -> Trained:
    """Rounds of training, each on the alignment of the one before."""
    torch.manual_seed(0)
    shapes, steps_left = shapes_for(width), whole.steps
    network, ahead = None, look_ahead(shapes)
    for number, (share, most, rate) in enumerate(_ROUNDS):
        # The first alignment is rough, so the states are chosen again on the second.
        if network is None or number == 1:
            state_of = tied_states(labelled, workspace)
            earlier, network = network, Network(shapes, int(state_of.max()) + 1)
            if earlier:
                network.layers.load_state_dict(earlier.layers.state_dict())
        steps = min(max(round(share * whole.steps), 1), most)
        trained = Trained(network, material.batches(labelled, state_of, ahead, number), labelled)
        run_round(trained, replace(whole, steps=steps, peak_rate=rate), Loss(), workspace)
        labelled, steps_left = realigned(trained, workspace), steps_left - steps
    batches = material.batches(labelled, state_of, ahead, len(_ROUNDS))
    trained = Trained(trained.network, batches, labelled)
    loss = Loss(SequenceLoss(*examples_and_offsets(batches)))
    run_round(trained, replace(whole, steps=max(steps_left, 1)), loss, workspace)
    return trained


def sections_of(trained: Trained, workspace: Workspace, small: bool) -> Sections:
    """Quantises the network. The float model is saved too, to measure quantisation against."""
    network, batches, labelled = trained.network, trained.batches, trained.labelled
    _, offsets = examples_and_offsets(batches)
    saved = {
        "shapes": [asdict(shape) for shape in network.shapes],
        "network": network.state_dict(),
        "offsets": torch.from_numpy(offsets),
    }
    with replacing(workspace.folder / FLOAT_MODEL) as stream:
        torch.save(saved, stream)
    diphones = diphone_chances(labelled.alignment["labels"], labelled.dataset.halves)
    inputs = batches.inputs(24)
    network, codings = shrunk(network, inputs) if small else (network, [])
    layers = quantise(network, inputs, offsets, codings)
    return export.export(layers, batches.state_of, diphones)


def float_scorer(checkpoints: Path) -> Callable[[Array], Array]:
    """From frames to costs in nats, as the network gave them before it was quantised."""
    saved = torch.load(checkpoints / FLOAT_MODEL, weights_only=True)
    network = Network(tuple(Shape(**own) for own in saved["shapes"]), len(saved["offsets"])).eval()
    network.load_state_dict(saved["network"])
    return lambda log_mel: (saved["offsets"].float() - network.clip_logits(log_mel)).numpy()

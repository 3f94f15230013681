"""The recipes for a neural model: training from scratch, and fine-tuning another model."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import torch

from lessico.audio.files import read_clip
from lessico.files import replacing
from lessico.formats.container import Sections
from lessico.languages.base import Language
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.formats.network import layers_of
from lessico_tools.training.align.alignment import align_all, diphone_chances
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.augment import rooms, sounds
from lessico_tools.training.augment.babble import babble
from lessico_tools.training.augment.staging import Household
from lessico_tools.training.data.dataset import Dataset
from lessico_tools.training.data.development import hold_out
from lessico_tools.training.data.excerpts import ExcerptSource
from lessico_tools.training.neural import export, fit
from lessico_tools.training.neural.batches import BatchSource, Teacher
from lessico_tools.training.neural.network import INPUTS, Network, Shape, look_ahead
from lessico_tools.training.neural.products import fast_arithmetic
from lessico_tools.training.neural.quantise import quantise
from lessico_tools.training.neural.restore import restore, shapes_of
from lessico_tools.training.neural.sequence import SequenceLoss
from lessico_tools.training.neural.shrinking import shrunk
from lessico_tools.training.neural.transfer import give_new_states, states_of_labels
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
FINE_TUNING_RATE = 2e-3
_SHARE_FOR_NEW_STATES = 0.2

_EXAMPLE_BATCHES = 200  # for the states' priors and transitions
_MOST_ROOMS, _STEPS_FOR_A_ROOM, _PIECES_FOR_A_ROOM = 60, 250, 6
_CROWDS_FOR_A_ROOM, _CLIPS_IN_A_CROWD = 15, 700


@dataclass(frozen=True)
class Trained:
    network: Network
    batches: BatchSource
    labelled: Labelled  # the alignment that the network was last trained on


def _align(dataset: Dataset, network: Network, state_of: Array, state_offsets: Array) -> Arrays:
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


def _surroundings(labelled: Labelled, steps: int, workspace: Workspace) -> Arrays:
    count = min(2 + steps // _STEPS_FOR_A_ROOM, _MOST_ROOMS)

    def simulate() -> Arrays:
        utterances = labelled.fitting()
        some = utterances[:: 1 + len(utterances) // _CLIPS_IN_A_CROWD]
        clips = [read_clip(u.clip.path) for u in some]
        speech = np.concatenate(clips)
        speech = np.resize(speech, max(len(speech), rooms.SPEECH_SAMPLES))
        crowds = {"babble": babble(clips, count * _CROWDS_FOR_A_ROOM)}
        return (
            rooms.simulate(count, speech) | sounds.synthesise(count * _PIECES_FOR_A_ROOM) | crowds
        )

    return workspace.stage("surroundings", (count, _CROWDS_FOR_A_ROOM), simulate)


def _household(labelled: Labelled, noise: Array, surroundings: Arrays, seed: int) -> Household:
    kept, _ = hold_out(labelled.fitting())
    source = ExcerptSource(labelled.dataset, kept, labelled.alignment, balance_speakers=True)
    return Household(source, noise, surroundings, seed)


def train_network(labelled: Labelled, noise: Array, steps: int, workspace: Workspace) -> Trained:
    """Rounds of training, each on the alignment of the one before."""
    torch.manual_seed(0)
    network, surroundings = None, _surroundings(labelled, steps, workspace)
    for number, (share, rate) in enumerate(ROUNDS):
        # The first alignment is rough, so the states are chosen again on the second.
        if network is None or number == 1:
            state_of = workspace.stage("states", STATES, partial(_tie, labelled))["state_of"]
            earlier, network = network, Network(LAYERS, int(state_of.max()) + 1)
            if earlier:
                network.layers.load_state_dict(earlier.layers.state_dict())
        count = max(round(share * steps), 1)
        checkpoint = workspace.next_path("network", (LAYERS, count, rate)).with_suffix(".pt")
        household = _household(labelled, noise, surroundings, number)
        batches = BatchSource(household, state_of, look_ahead(LAYERS))
        examples = batches.states(_EXAMPLE_BATCHES)
        offsets, is_last = export.state_offsets(examples, state_of), number == len(ROUNDS) - 1
        sequence = SequenceLoss(examples, offsets) if is_last else None
        fit.fit(network, batches, count, rate, checkpoint, sequence)
        if not is_last:
            realign = partial(_align, labelled.dataset, network, state_of, offsets)
            labelled = replace(labelled, alignment=workspace.stage("alignment", number, realign))
    assert network is not None
    return Trained(network, batches, labelled)


def _tie(labelled: Labelled) -> Arrays:
    return {"state_of": labelled.tie(STATES)}


def label_with(
    model: Model, dataset: Dataset, language: Language, workspace: Workspace
) -> Labelled:
    def align() -> Arrays:
        layers, state_of = layers_of(model), states_of_labels(model, dataset.phones)
        offsets = np.zeros(len(model.hmm.transitions))
        network = restore(layers, offsets, torch.randn(64, INPUTS))
        return _align(dataset, network, state_of, offsets)

    return Labelled(dataset, language, workspace.stage("alignment", model.sections["NNET"], align))


def fine_tune(
    model: Model, labelled: Labelled, noise: Array, steps: int, workspace: Workspace
) -> Trained:
    """Fine-tunes by sequence training, with the original model as the teacher.

    If the phone set is new there is no teacher. The new phones first get their own states, a round
    of cross-entropy training and a new alignment.
    """
    layers, old_state_of = layers_of(model), states_of_labels(model, labelled.dataset.phones)
    surroundings, ahead = _surroundings(labelled, steps, workspace), look_ahead(shapes_of(layers))
    batches = BatchSource(_household(labelled, noise, surroundings, 0), old_state_of, ahead)
    examples = batches.states(_EXAMPLE_BATCHES)
    offsets = export.state_offsets(examples, old_state_of, len(model.hmm.transitions))
    network = restore(layers, offsets, batches.inputs(12))
    if labelled.dataset.phones != model.phones:
        state_of = workspace.stage("states", STATES, partial(_tie, labelled))["state_of"]
        give_new_states(network, old_state_of, state_of, labelled.alignment["labels"])
        first = max(round(steps * _SHARE_FOR_NEW_STATES), 1)
        checkpoint = workspace.next_path("network", (first, FINE_TUNING_RATE)).with_suffix(".pt")
        batches = replace(batches, state_of=state_of)
        offsets = export.state_offsets(batches.states(_EXAMPLE_BATCHES // 4), state_of)
        fit.fit(network, batches, first, FINE_TUNING_RATE, checkpoint)
        realign = partial(_align, labelled.dataset, network, state_of, offsets)
        labelled = replace(labelled, alignment=workspace.stage("alignment", first, realign))
        batches = BatchSource(_household(labelled, noise, surroundings, 1), state_of, ahead)
        examples, steps = batches.states(_EXAMPLE_BATCHES), max(steps - first, 1)
        offsets = export.state_offsets(examples, state_of)
    teacher = Teacher(deepcopy(network)) if labelled.dataset.phones == model.phones else None
    checkpoint = workspace.next_path("network", (steps, FINE_TUNING_RATE)).with_suffix(".pt")
    sequence = SequenceLoss(examples, offsets)
    fit.fit(network, batches, steps, FINE_TUNING_RATE, checkpoint, sequence, teacher)
    return Trained(network, batches, labelled)


def sections_of(trained: Trained, workspace: Workspace, small: bool) -> Sections:
    """Quantises the network. The float model is saved too, to measure quantisation against."""
    network, batches, labelled = trained.network, trained.batches, trained.labelled
    offsets = export.state_offsets(batches.states(_EXAMPLE_BATCHES), batches.state_of)
    with replacing(workspace.folder / FLOAT_MODEL) as stream:
        torch.save({"network": network.state_dict(), "offsets": torch.from_numpy(offsets)}, stream)
    diphones = diphone_chances(labelled.alignment["labels"], labelled.dataset.halves)
    inputs = batches.inputs(24)
    network, codings = shrunk(network, inputs) if small else (network, [])
    layers = quantise(network, inputs, offsets, codings)
    return export.export(layers, batches.state_of, diphones)


def float_scorer(checkpoints: Path) -> Callable[[Array], Array]:
    """From frames to costs in nats, as the network gave them before it was quantised."""
    saved = torch.load(checkpoints / FLOAT_MODEL, weights_only=True)
    network = Network(LAYERS, len(saved["offsets"])).eval()
    network.load_state_dict(saved["network"])
    return lambda log_mel: (saved["offsets"].float() - network.clip_logits(log_mel)).numpy()

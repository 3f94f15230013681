"""Training that starts from another model."""

from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np
import torch

from lessico.languages.base import Language
from lessico.model import Model
from lessico_tools.formats.network import layers_of
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.data.dataset import Dataset
from lessico_tools.training.neural.distillation import Teacher
from lessico_tools.training.neural.fit import Schedule
from lessico_tools.training.neural.loss import FREE_ACTIVITY, Loss
from lessico_tools.training.neural.material import Material
from lessico_tools.training.neural.network import INPUTS, look_ahead
from lessico_tools.training.neural.pipeline import (
    Trained,
    align,
    examples_and_offsets,
    realigned,
    run_round,
    tied_states,
)
from lessico_tools.training.neural.pruning import pruned
from lessico_tools.training.neural.restore import restore, shapes_of
from lessico_tools.training.neural.sequence import SequenceLoss
from lessico_tools.training.neural.transfer import give_new_states, states_of_labels
from lessico_tools.training.workspace import Arrays, Workspace

FINE_TUNING_RATE = 2e-3

_SHARE_FOR_NEW_STATES = 0.2
_SHARE_FOR_THE_TEACHER = 0.4  # of the student's steps, and on top of them, to learn new phones
_SAMPLE_BATCHES = 12


def label_with(
    model: Model, dataset: Dataset, language: Language, workspace: Workspace
) -> Labelled:
    def compute() -> Arrays:
        layers, state_of = layers_of(model), states_of_labels(model, dataset.phones)
        offsets = np.zeros(len(model.hmm.transitions))
        network = restore(layers, offsets, torch.randn(64, INPUTS))
        return align(dataset, network, state_of, offsets)

    alignment = workspace.stage("alignment", model.sections["NNET"], compute)
    return Labelled(dataset, language, alignment)


def _share(whole: Schedule, share: float) -> Schedule:
    return replace(whole, steps=max(round(whole.steps * share), 1))


@dataclass(frozen=True)
class FineTuning:
    labelled: Labelled
    material: Material
    workspace: Workspace
    free_activity: float = FREE_ACTIVITY

    def alone(self, start: Model, schedule: Schedule) -> Trained:
        """Sequence training. The model as it was is its own teacher, unless the phones are new."""
        trained, teacher = self._restored(start), None
        if self.labelled.dataset.phones == start.phones:
            teacher = Teacher(deepcopy(trained.network), hears_dry=True)
        else:
            trained = self._with_new_states(trained, _share(schedule, _SHARE_FOR_NEW_STATES))
            schedule = _share(schedule, 1 - _SHARE_FOR_NEW_STATES)
        return self._sequence_trained(trained, schedule, teacher)

    def taught(
        self, start: Model, teacher: Model, width: int | None, schedule: Schedule
    ) -> Trained:
        """Distillation from a larger model of the same states, which learns any new phones first.
        Given a `width`, the student is pruned to that."""
        student = self._restored(start)
        network, batches = student.network, student.batches
        if width:
            network = pruned(network, width, batches.inputs(_SAMPLE_BATCHES))
        if self.labelled.dataset.phones == teacher.phones:
            master = self._restored(teacher)
        else:
            own = replace(_share(schedule, _SHARE_FOR_THE_TEACHER), peak_rate=FINE_TUNING_RATE)
            master = self.alone(teacher, own)
            labels = master.labelled.alignment["labels"]
            give_new_states(network, batches.state_of, master.batches.state_of, labels)
        student = replace(master, network=network)
        return self._sequence_trained(student, schedule, Teacher(master.network, hears_dry=False))

    def _restored(self, model: Model) -> Trained:
        self.workspace.depend_on(model.sections["NNET"])
        layers, state_of = layers_of(model), states_of_labels(model, self.labelled.dataset.phones)
        # Not the seed of the run that made the model, which has seen those very batches.
        seed = sum(model.sections["NNET"])
        batches = self.material.batches(
            self.labelled, state_of, look_ahead(shapes_of(layers)), seed
        )
        _, offsets = examples_and_offsets(batches, len(model.hmm.transitions))
        network = restore(layers, offsets, batches.inputs(_SAMPLE_BATCHES))
        return Trained(network, batches, self.labelled)

    def _with_new_states(self, old: Trained, schedule: Schedule) -> Trained:
        """The new phones get their own states, a round of cross-entropy and a new alignment."""
        network, state_of = old.network, tied_states(self.labelled, self.workspace)
        give_new_states(network, old.batches.state_of, state_of, self.labelled.alignment["labels"])
        trained = replace(old, batches=replace(old.batches, state_of=state_of))
        run_round(trained, schedule, Loss(), self.workspace)
        labelled = realigned(trained, self.workspace)
        batches = self.material.batches(labelled, state_of, network.look_ahead, 1)
        return Trained(network, batches, labelled)

    def _sequence_trained(
        self, trained: Trained, schedule: Schedule, teacher: Teacher | None
    ) -> Trained:
        states = trained.network.output.out_features
        sequence = SequenceLoss(*examples_and_offsets(trained.batches, states))
        self.workspace.depend_on(self.free_activity)
        run_round(trained, schedule, Loss(sequence, teacher, self.free_activity), self.workspace)
        return trained

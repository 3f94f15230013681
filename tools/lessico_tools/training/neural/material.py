"""What batches are made of: the speech, and the rooms and sounds that it is put among."""

from dataclasses import dataclass

import numpy as np

from lessico.audio.files import read_clip
from lessico_core.arrays import Array
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.augment import rooms, sounds
from lessico_tools.training.augment.babble import babble
from lessico_tools.training.augment.staging import Household
from lessico_tools.training.data.dataset import Utterance
from lessico_tools.training.data.development import hold_out
from lessico_tools.training.data.excerpts import ExcerptSource
from lessico_tools.training.neural.batches import BatchSource
from lessico_tools.training.workspace import Arrays, Workspace

_MOST_ROOMS, _BATCHES_FOR_A_ROOM, _PIECES_FOR_A_ROOM = 60, 250, 6
_CROWDS_FOR_A_ROOM, _CLIPS_IN_A_CROWD = 15, 700


@dataclass(frozen=True)
class Material:
    noise_log_mel: Array
    surroundings: Arrays

    @staticmethod
    def simulated(
        labelled: Labelled, noise_log_mel: Array, batches: int, workspace: Workspace
    ) -> "Material":
        """With enough variety for that many batches."""
        count = min(2 + batches // _BATCHES_FOR_A_ROOM, _MOST_ROOMS)

        def simulate() -> Arrays:
            utterances, _ = hold_out(labelled.fitting())
            some = utterances[:: 1 + len(utterances) // _CLIPS_IN_A_CROWD]
            clips = [read_clip(u.clip.path) for u in some]
            speech = np.concatenate(clips)
            speech = np.resize(speech, max(len(speech), rooms.SPEECH_SAMPLES))
            crowds = {"babble": babble(clips, count * _CROWDS_FOR_A_ROOM)}
            others = sounds.synthesise(count * _PIECES_FOR_A_ROOM)
            return rooms.simulate(count, speech) | others | crowds

        settings = (count, _CROWDS_FOR_A_ROOM, sounds.KINDS)
        return Material(noise_log_mel, workspace.stage("surroundings", settings, simulate))

    def batches(
        self, labelled: Labelled, state_of: Array, look_ahead: int, seed: int
    ) -> BatchSource:
        def household(utterances: list[Utterance], seed: int) -> Household:
            source = ExcerptSource(labelled.dataset, utterances, labelled.alignment, balanced=True)
            return Household(source, self.noise_log_mel, self.surroundings, seed)

        kept, held = hold_out(labelled.fitting())
        held_out = household(held, 0) if held else None
        return BatchSource(household(kept, seed), held_out, state_of, look_ahead)

"""Forced alignment of transcripts with half-phones."""

from collections.abc import Callable

import numpy as np

from lessico_core.arrays import Array
from lessico_core.trellis import StateGraph
from lessico_tools.console import track
from lessico_tools.training.dataset import Dataset, Utterance
from lessico_tools.training.halves import SECOND, SILENT, Halves
from lessico_tools.training.transcript import NO_WORD, Transcript
from lessico_tools.training.workspace import Arrays

UNALIGNED = -1

# A half-phone lasts at least as long as a step of the search. A pause outlasts a stop's closure.
_SHORTEST_HALF_FRAMES, _SHORTEST_PAUSE_FRAMES = 2, 8
_RAREST_DIPHONE = 2e-5


class Aligner:
    def __init__(self, halves: Halves, state_of: Array) -> None:
        self._halves, self._chains, self._state_of = halves, halves.chains(), state_of
        self._no_cost = np.zeros(int(state_of.max()) + 1, np.float32)

    def align(self, transcript: Transcript, costs: Array) -> tuple[float, Array, Array] | None:
        """The cost, and each frame's label and word. None if the clip is too short."""
        source, target = transcript.source, transcript.target
        chains = self._chains[transcript.phone[source], transcript.phone[target]]
        arc, position = np.nonzero(chains >= 0)
        labels = chains[arc, position]
        inner = (source[arc] > 0) & (target[arc] < len(transcript.phone) - 1)
        silent_frames = np.where(inner, _SHORTEST_PAUSE_FRAMES, 1)
        repeats = np.where(labels == SILENT, silent_frames, _SHORTEST_HALF_FRAMES)
        arc, labels = arc.repeat(repeats), labels.repeat(repeats)
        graph = StateGraph(
            source=source,
            target=target,
            arc_cost=transcript.cost,
            lengths=np.bincount(arc),
            state=self._state_of[labels],
            stay_cost=self._no_cost,
            leave_cost=self._no_cost,
        )
        if (found := graph.align(costs)) is None:
            return None
        total, path = found
        node = np.where(self._halves.parts(labels)[1] == SECOND, source[arc], target[arc])
        return total, labels[path], transcript.word[node][path]


def align_all(
    dataset: Dataset,
    utterances: list[Utterance],
    state_of: Array,
    costs_of: Callable[[Array], Array],
) -> Arrays:
    """A label and a word for each frame, and for each utterance its misfit: how much worse its
    transcript explains a frame of speech than the best state does."""
    aligner = Aligner(Halves(len(dataset.phones)), state_of)
    labels = np.full(len(dataset.log_mel), UNALIGNED, np.int16)
    words = np.full(len(dataset.log_mel), NO_WORD, np.int16)
    misfits = np.full(len(utterances), np.inf)
    for index, utterance in enumerate(track(utterances, "aligning", len(utterances))):
        costs = costs_of(dataset.log_mel[utterance.frames])
        if found := aligner.align(utterance.transcript, costs):
            total, labels[utterance.frames], words[utterance.frames] = found
            misfits[index] = (total - costs.min(axis=1).sum()) / (found[1] != SILENT).sum()
    return {"labels": labels, "words": words, "misfits": misfits}


def heard_diphones(labels: Array, phone_count: int) -> Array:
    """Phones x phones: those that follow each other more than by accident."""
    runs = labels[np.flatnonzero(np.diff(labels, prepend=UNALIGNED))].astype(np.int64)
    phone, half, context = Halves(phone_count).parts(runs[runs > SILENT])
    counts = np.zeros((phone_count, phone_count))
    np.add.at(counts, (np.where(half, phone, context), np.where(half, context, phone)), 0.5)
    heard: Array = counts > counts.sum() * _RAREST_DIPHONE
    return heard

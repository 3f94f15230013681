"""Forced alignment of transcripts with half-phones."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from lessico.formats.hmm import COST_PER_NAT, Hmm
from lessico_core.arrays import Array
from lessico_core.trellis import StateGraph
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.training.data.dataset import Dataset, Utterance
from lessico_tools.training.data.halves import SECOND, SILENT, STEADY, Halves
from lessico_tools.training.data.transcript import NO_WORD, Transcript
from lessico_tools.training.workspace import Arrays

UNALIGNED = -1

# A phone lasts at least 40 ms, or 30 in three parts. A pause outlasts a stop's closure.
_SHORTEST_HALF_FRAMES, _SHORTEST_PAUSE_FRAMES = 2, 8
_RAREST_DIPHONE = 2e-5


@dataclass(frozen=True)
class Slots:
    """A transcript with its diphones spelt out: a label for each place that a path can be in."""

    transcript: Transcript
    arc: Array
    labels: Array

    @staticmethod
    def of(transcript: Transcript, halves: Halves) -> "Slots":
        source, target = transcript.source, transcript.target
        plain = Slots.of_states(transcript, _chains(halves))
        arc, labels = plain.arc, plain.labels
        inner = (source[arc] > 0) & (target[arc] < len(transcript.phone) - 1)
        silent_frames = np.where(inner, _SHORTEST_PAUSE_FRAMES, 1)
        repeats = np.where(
            labels == SILENT, silent_frames, 1 if halves.steady else _SHORTEST_HALF_FRAMES
        )
        return Slots(transcript, arc.repeat(repeats), labels.repeat(repeats))

    @staticmethod
    def of_states(transcript: Transcript, chains: Array) -> "Slots":
        """A slot for each link of `chains`, such as a finished model's states."""
        own = chains[transcript.phone[transcript.source], transcript.phone[transcript.target]]
        arc, position = np.nonzero(own >= 0)
        return Slots(transcript, arc, own[arc, position])

    def graph(self, state: Array, transitions: Array) -> StateGraph:
        """`state` is each slot's, and `transitions` each state's costs of staying and leaving."""
        return StateGraph(
            source=self.transcript.source,
            target=self.transcript.target,
            arc_cost=self.transcript.cost,
            lengths=np.bincount(self.arc),
            state=state,
            stay_cost=transitions[:, 0].astype(np.float32),
            leave_cost=transitions[:, 1].astype(np.float32),
        )

    def words(self, halves: Halves) -> Array:
        transcript, is_second = self.transcript, halves.parts(self.labels)[1] == SECOND
        return transcript.word[
            np.where(is_second, transcript.source[self.arc], transcript.target[self.arc])
        ]


@cache
def _chains(halves: Halves) -> Array:
    return halves.chains()


def best_path(transcript: Transcript, hmm: Hmm, costs: Array) -> tuple[Array, Array] | None:
    """The state and the arc at each step, from a finished model and the core's costs."""
    slots = Slots.of_states(transcript, hmm.chains)
    found = slots.graph(slots.labels, hmm.transitions / COST_PER_NAT).align(
        costs / np.float32(COST_PER_NAT)
    )
    return (slots.labels[found[1]], slots.arc[found[1]]) if found else None


def align_all(
    dataset: Dataset,
    utterances: list[Utterance],
    state_of: Array,
    costs_of: Callable[[Array], Array],
) -> Arrays:
    """A label and a word for each frame, and for each utterance its misfit: how much worse its
    transcript explains a frame of speech than the best state does."""
    free = np.zeros((state_of.max() + 1, 2))
    labels = np.full(len(dataset.log_mel), UNALIGNED, np.int16)
    words = np.full(len(dataset.log_mel), NO_WORD, np.int16)

    def align(utterance: Utterance) -> float:
        costs = costs_of(dataset.log_mel[utterance.frames])
        slots = Slots.of(utterance.transcript, dataset.halves)
        if found := slots.graph(state_of[slots.labels], free).align(costs):
            total, path = found
            labels[utterance.frames] = slots.labels[path]
            words[utterance.frames] = slots.words(dataset.halves)[path]
            speech = np.count_nonzero(slots.labels[path])
            return float((total - costs.min(axis=1).sum()) / speech)
        return np.inf

    misfits = np.array(list(map_on_all_cores(align, utterances, "aligning")))
    return {"labels": labels, "words": words, "misfits": misfits}


def diphone_chances(labels: Array, halves: Halves) -> Array:
    """Phones x phones: the chance that the second follows the first; 0 if it next to never does."""
    runs = labels[np.flatnonzero(np.diff(labels, prepend=UNALIGNED))].astype(np.int64)
    phone, part, context = halves.parts(runs[runs > SILENT])
    counts = np.zeros((halves.phone_count, halves.phone_count))
    pairs = np.where(part == SECOND, [phone, context], [context, phone])
    np.add.at(counts, tuple(pairs[:, part != STEADY]), 1)
    counts[counts <= counts.sum() * _RAREST_DIPHONE] = 0
    return counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)

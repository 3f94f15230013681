"""The first alignment, from nothing but transcripts: one Gaussian for each state."""

from dataclasses import dataclass

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_tools.common.console import report
from lessico_tools.training.align.alignment import UNALIGNED, align_all
from lessico_tools.training.data.dataset import Dataset, Utterance
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.workspace import Arrays

_CEPSTRA = 13
_SHORT_CLIPS, _ITERATIONS = 3000, 12
_ACOUSTIC_SCALE = 0.2
_PRIOR_FRAMES = 10


def _slope(values: Array) -> Array:
    padded = np.concatenate([values[:1], values[:1], values, values[-1:], values[-1:]])
    return (2 * (padded[4:] - padded[:-4]) + padded[3:-1] - padded[1:-3]) / 10


def _loud(level: Array) -> Array:
    quiet, peak = np.percentile(level, [10, 98])
    return level >= (quiet + peak) / 2


def _moments(log_mel: Array) -> Array:
    """1, x and x squared, where x is cepstra less the clip's mean over speech, with two slopes."""
    cepstra = frontend.cepstra(log_mel, _CEPSTRA).astype(np.float32) / 128
    cepstra -= cepstra[_loud(cepstra[:, 0])].mean(axis=0)
    slope = _slope(cepstra)
    x = np.hstack([cepstra, slope, _slope(slope)])
    return np.hstack([np.ones((len(x), 1), np.float32), x, x * x])


def label_statistics(dataset: Dataset, utterances: list[Utterance], labels: Array) -> Array:
    """The sum of the moments of each label's frames."""
    sums = np.zeros((dataset.halves.count, 1 + 6 * _CEPSTRA))
    for utterance in utterances:
        own = labels[utterance.frames]
        if own[0] != UNALIGNED:
            starts = np.flatnonzero(np.diff(own, prepend=UNALIGNED))
            runs = np.add.reduceat(_moments(dataset.log_mel[utterance.frames]), starts)
            np.add.at(sums, own[starts], runs.astype(np.float64))
    return sums


def mean_and_variance(sums: Array) -> tuple[Array, Array]:
    mean, square = np.split(sums[..., 1:] / np.maximum(sums[..., :1], 1e-9), 2, axis=-1)
    return mean, np.maximum(square - mean**2, 1e-4)


@dataclass(frozen=True)
class Gaussians:
    weights: Array  # moments x states: a Gaussian's cost is linear in the moments

    @staticmethod
    def fit(statistics: Array, state_of: Array) -> "Gaussians":
        everything = statistics.sum(axis=0)
        sums = np.tile(everything * _PRIOR_FRAMES / everything[0], (state_of.max() + 1, 1))
        np.add.at(sums, state_of, statistics)
        mean, variance = mean_and_variance(sums)
        constant = (mean**2 / variance + np.log(variance)).sum(axis=1, keepdims=True)
        weights = np.hstack([constant, -2 * mean / variance, 1 / variance]).T
        return Gaussians((weights * _ACOUSTIC_SCALE / 2).astype(np.float32))

    def costs(self, log_mel: Array) -> Array:
        return _moments(log_mel) @ self.weights


def _even_labels(dataset: Dataset, utterances: list[Utterance]) -> Array:
    """Each transcript spread evenly from its clip's first loud frame to its last."""
    halves = dataset.halves
    labels = np.full(len(dataset.log_mel), UNALIGNED, np.int16)
    for utterance in utterances:
        first, last = np.flatnonzero(_loud(dataset.log_mel[utterance.frames].mean(axis=1)))[[0, -1]]
        phones = utterance.transcript.likeliest
        place = np.linspace(0, 2 * len(phones), last + 1 - first, endpoint=False).astype(int)
        own = labels[utterance.frames]
        own[:] = SILENT
        own[first : last + 1] = halves.label(phones[place // 2], place % 2, 0)
    return labels


def shortest_varied(utterances: list[Utterance], count: int) -> list[Utterance]:
    """The `count` shortest clips, one for each text if there are enough texts.

    Otherwise a few repeated words could fill the set.
    """
    by_text = {utterance.clip.text: utterance for utterance in utterances}
    varied = by_text.values() if len(by_text) > count else utterances
    return sorted(varied, key=lambda u: u.frames.stop - u.frames.start)[:count]


def flat_start(dataset: Dataset, iterations: int = _ITERATIONS) -> Arrays:
    """Aligns every utterance with context-free states, learnt on the shortest ones."""
    state_of = dataset.halves.context_free_states()
    short = shortest_varied(dataset.utterances, _SHORT_CLIPS)
    labels = _even_labels(dataset, short)
    for iteration in range(1, iterations + 1):
        gaussians = Gaussians.fit(label_statistics(dataset, short, labels), state_of)
        chosen = dataset.utterances if iteration == iterations else short
        alignment = align_all(dataset, chosen, state_of, gaussians.costs)
        labels = alignment["labels"]
    report(f"flat start: misfit {np.median(alignment['misfits']):.2f} a frame")
    return alignment

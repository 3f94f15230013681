"""Hits in running speech. A saying ends at many steps, and the best of those ends counts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lessico.formats.classifier import Classifier
from lessico_core.arrays import Array
from lessico_core.recognizer import Candidates
from lessico_tools.training.confidence.regression import fit_classifier

_SAME_HIT_STEPS = 10
_HARD_ALARMS, _EASY_ALARMS = 6000, 4000
_FITS = 2


class Hits(NamedTuple):
    """Rows are the ends of paths. Those of one hit are together."""

    features: Array
    is_first: Array  # of its hit's rows
    is_said: Array
    counts: Array

    @staticmethod
    def among(found: Candidates, is_said: Array, counts: Array) -> "Hits":
        """For each word: whether the stream holds it, and what a hit counts, or 0 to drop it."""
        words, ends = found.places[:, 0], found.places[:, 2]
        order = np.lexsort((ends, words))
        order = order[counts[words[order]] > 0]
        words, is_apart = words[order], np.diff(ends[order], prepend=0) > _SAME_HIT_STEPS
        is_first = (np.diff(words, prepend=-1) != 0) | (is_apart & ~is_said[words])
        return Hits(found.features[order], is_first, is_said[words], counts[words])

    @staticmethod
    def joined(parts: Sequence["Hits"]) -> "Hits":
        return Hits(*map(np.concatenate, zip(*parts, strict=True)))

    def best(self, classifier: Classifier) -> "Hits":
        """One row for each hit."""
        order = np.lexsort((-classifier.log_odds(self.features), np.cumsum(self.is_first)))
        return Hits(*(column[order[self.is_first]] for column in self))


def refitted(classifier: Classifier, inputs: Sequence[str], hits: Hits) -> Classifier:
    """Most false alarms are hopeless, and a sample stands in for those."""
    features, _, is_said, counts = hits.best(classifier)
    alarms = np.flatnonzero(~is_said)
    alarms = alarms[np.argsort(-classifier.log_odds(features[alarms]))]
    hard, rest = alarms[:_HARD_ALARMS], alarms[_HARD_ALARMS:]
    easy = np.random.default_rng(0).permutation(rest)[:_EASY_ALARMS]
    counts = counts.astype(float)
    counts[easy] *= len(rest) / max(len(easy), 1)
    rows = np.concatenate([np.flatnonzero(is_said), hard, easy])
    return fit_classifier(inputs, features[rows], is_said[rows], counts[rows], _FITS)


def fit_hits(inputs: Sequence[str], hits: Hits) -> Classifier:
    """Which end of a hit is its best depends on the fit, so there are two."""
    guess = Classifier.linear(("lead", "before_pause"), 0, (1, 2))
    return refitted(refitted(guess, inputs, hits), inputs, hits)

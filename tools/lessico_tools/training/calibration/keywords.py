"""Fits the confidence of a keyword's hit, so that a threshold means a rate of false alarms."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lessico.formats.listening import TERMS, Odds
from lessico.image import Image
from lessico.languages.multi.mixture import unmarked
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.calibration.fit import Pronouncer
from lessico_tools.training.calibration.pieces import Piece, Pieces
from lessico_tools.training.calibration.regression import hinged_regression
from lessico_tools.training.calibration.streams import Setting, Stage
from lessico_tools.training.voice_level import step_levels

ALARMS_AN_HOUR = 1 / 3  # for each keyword, at a confidence of one half

_LEAD, _PHONES, _AFTER_PAUSE, _ENDS_IN_SILENCE = 0, 3, 6, 7  # among the terms of spotting/judge.c
_PHONE_COUNTS = range(2, 15)
_MOST_KEYWORDS, _FEWEST_KEYWORDS, _KEYWORDS_ON_A_LIST = 900, 100, 150
_SAME_HIT_STEPS = 10
_HARD_ALARMS, _EASY_ALARMS = 6000, 4000
_LENGTH_BANDS = 4
_MOST_SHARE_OF_TALK = 0.002  # nobody spots "the", and such words would be most of the sayings
_COUNT_BETWEEN_PAUSES = 6  # people set a keyword apart far more often than readers do a word


class Candidates(NamedTuple):
    """Rows are the ends of paths. Those of one hit are together, and the best of them counts."""

    terms: Array
    hit: Array
    group: Array  # the same for the hits of one saying of a keyword; -1 for a false alarm

    def best(self, odds: Odds) -> tuple[Array, Array]:
        """The terms of each saying, and of each false alarm."""
        owner = np.where(self.group >= 0, -1 - self.group, self.hit)
        order = np.lexsort((-odds.log_odds(self.terms), owner))
        rows = order[np.flatnonzero(np.diff(owner[order], prepend=owner.min() - 1))]
        return self.terms[rows[owner[rows] < 0]], self.terms[rows[owner[rows] >= 0]]


class _Collector:
    def __init__(self, model: Model, keywords: list[Piece], paths_of: Pronouncer) -> None:
        self._texts = [piece.text for piece in keywords]
        self._cores = []
        for first in range(0, len(keywords), _KEYWORDS_ON_A_LIST):
            texts = self._texts[first : first + _KEYWORDS_ON_A_LIST]
            paths = [p._replace(word=n) for n, text in enumerate(texts) for p in paths_of(text)]
            self._cores.append(CoreRecognizer(Image.build(Vocabulary(texts, paths), model).core))
        self._found: list[Candidates] = []
        self._hits = 0

    def hear(self, samples: Array, text: str, only: int | None = None) -> None:
        """With `only`, nothing counts but that keyword."""
        log_mel, shape = frontend.log_mel(samples), self._cores[0].shape
        costs = self._cores[0].score(log_mel).costs
        frames = log_mel[None, : len(costs) * shape.frames_per_step]
        levels = np.minimum((step_levels(frames, shape.frames_per_step)[0] + 16) // 32, 255)
        is_said = np.array([f" {keyword} " in f" {text} " for keyword in self._texts])
        # "Follow" is rightly heard in "following", and teaches nothing either way.
        is_part = np.array([unmarked(own)[:-1] in text for own in self._texts]) & ~is_said
        for number, core in enumerate(self._cores):
            if only is None or only // _KEYWORDS_ON_A_LIST == number:
                places, terms = core.keyword_candidates(costs, levels.astype(np.uint8))
                words = places[:, 0] + number * _KEYWORDS_ON_A_LIST
                order = np.lexsort((places[:, 2], words))
                order = order[~is_part[words[order]] if only is None else words[order] == only]
                self._keep(words[order], places[order, 2], terms[order], is_said)

    def _keep(self, words: Array, ends: Array, terms: Array, is_said: Array) -> None:
        is_new_word = np.diff(words, prepend=-1) != 0
        hit = self._hits + np.cumsum(is_new_word | (np.diff(ends, prepend=0) > _SAME_HIT_STEPS))
        group = np.where(is_said[words], self._hits + np.cumsum(is_new_word), -1)
        self._found.append(Candidates(terms, hit, group))
        self._hits += len(words)

    def candidates(self) -> Candidates:
        return Candidates(*map(np.concatenate, zip(*self._found, strict=True)))


def _keywords(pieces: Pieces, paths_of: Pronouncer, rng: np.random.Generator) -> Iterator[Piece]:
    pool = [*pieces.words, *(phrase for phrase in pieces.phrases if len(phrase.words) <= 3)]
    sayings = Counter(word for text in pieces.texts for word in text.split())
    pool = [p for p in pool if sayings[p.text] <= max(_MOST_SHARE_OF_TALK * sayings.total(), 3)]
    for piece in {pool[n].text: pool[n] for n in rng.permutation(len(pool))}.values():
        if (paths := paths_of(piece.text)) and len(paths[0].phones) in _PHONE_COUNTS:
            yield piece


def _regress(said: Array, alarms: Array, odds: Odds, rng: np.random.Generator) -> Odds:
    """Most false alarms are hopeless, and a sample stands in for those."""
    alarms = alarms[np.argsort(-odds.log_odds(alarms))]
    hard, rest = alarms[:_HARD_ALARMS], alarms[_HARD_ALARMS:]
    easy = rng.permutation(rest)[:_EASY_ALARMS]
    counts = np.repeat([1, 1, len(rest) / max(len(easy), 1)], [len(said), len(hard), len(easy)])
    counts[: len(said)][said[:, [_AFTER_PAUSE, _ENDS_IN_SILENCE]].all(axis=1)] = (
        _COUNT_BETWEEN_PAUSES
    )
    terms = np.concatenate([said, hard, easy]).astype(float)
    return hinged_regression(terms, np.arange(len(terms)) < len(said), counts)


def _equalised(odds: Odds, alarms: Array, phones: Array, hours: float) -> Odds:
    """Short keywords are the most often heard by mistake, and so must fit better."""
    points = []
    for band in np.array_split(np.sort(phones), _LENGTH_BANDS):
        low, high = np.log2([band[0] - 0.5, band[-1] + 0.5])
        keywords = np.count_nonzero((band[0] <= phones) & (phones <= band[-1]))
        own = alarms[(low < alarms[:, _PHONES]) & (alarms[:, _PHONES] < high)]
        ranked = np.sort(np.append(odds.log_odds(own), -10))[::-1]
        allowed = min(round(ALARMS_AN_HOUR * hours * keywords), len(ranked) - 1)
        points.append((np.log2(band).mean(), ranked[allowed]))
    lengths, bars = np.array(points).T
    slope, offset = np.linalg.lstsq(np.vander(lengths, 2), bars)[0]
    weights, biases = odds.weights.copy(), odds.biases.copy()
    weights[0, _PHONES] -= slope
    biases[0] -= offset
    return replace(odds, weights=weights, biases=biases)


def calibrate_keywords(model: Model, pieces: Pieces, stage: Stage, paths_of: Pronouncer) -> Model:
    """Each keyword is said alone, and in its sentence; all other talk is there to mislead."""
    rng = np.random.default_rng(0)
    keywords = list(_keywords(pieces, paths_of, rng))[:_MOST_KEYWORDS]
    if len(keywords) < _FEWEST_KEYWORDS or model.scorer != "neural":
        return model
    collector = _Collector(model, keywords, paths_of)
    for number, piece in enumerate(keywords):
        collector.hear(
            stage.stream(piece.samples, Setting.drawn(rng), rng), piece.text, only=number
        )
    talk = list(zip(pieces.texts, pieces.sentences, strict=True))
    for text, samples in track(talk, "calibrating keywords", len(talk)):
        collector.hear(stage.stream(samples, Setting.drawn(rng, (0.3, 0.3)), rng), text)

    candidates, first_guess = collector.candidates(), np.zeros(TERMS)
    first_guess[[_LEAD, _ENDS_IN_SILENCE]] = 1, 2
    odds = Odds.plain(0, first_guess)
    for _ in range(2):
        odds = _regress(*candidates.best(odds), odds, rng)
    phones = np.array([len(paths_of(piece.text)[0].phones) for piece in keywords])
    hours = sum(map(len, pieces.sentences)) / frontend.SAMPLE_RATE / 3600
    return model.with_sections(
        spot=_equalised(odds, candidates.best(odds)[1], phones, hours).pack()
    )

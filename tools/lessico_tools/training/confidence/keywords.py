"""Fits the confidence of a keyword's hit, so that a threshold means a rate of false alarms."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lessico.formats.classifier import NEVER, OF_KEYWORDS, Classifier, columns_of
from lessico.image import Image
from lessico.languages.multi.mixture import unmarked
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.confidence.hits import Hits, fit_hits
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.confidence.streams import Setting, Stage
from lessico_tools.training.confidence.words import Words
from lessico_tools.training.neural.voice_level import step_levels

ALARMS_AN_HOUR = 1 / 3  # for each keyword, at a confidence of one half
KEYWORD_INPUTS = (
    *("lead", "doubt", "hit_steps", "phones", "lead_per_phone", "clarity", "after_pause"),
    *("before_pause", "earlier", "louder", "contrast", "fall", "chatter", "murmur", "linear_doubt"),
)

_PHONE_COUNTS = range(2, 15)
_MOST_KEYWORDS, _FEWEST_KEYWORDS, _KEYWORDS_ON_A_LIST = 900, 100, 150
_LENGTH_BANDS = 4
_MOST_SHARE_OF_TALK = 0.002  # nobody spots "the", and such words would be most of the sayings
_COUNT_BETWEEN_PAUSES = 6  # people set a keyword apart far more often than readers do a word


class _Collector:
    def __init__(self, model: Model, keywords: list[Piece], words: Words) -> None:
        self._lists = []
        for first in range(0, len(keywords), _KEYWORDS_ON_A_LIST):
            texts = [piece.text for piece in keywords[first : first + _KEYWORDS_ON_A_LIST]]
            paths = [p._replace(word=n) for n, own in enumerate(texts) for p in words.paths_of(own)]
            image = Image.build(Vocabulary(texts, paths), model)
            self._lists.append((texts, CoreRecognizer(image.core)))
        self.found: list[Hits] = []

    def hear(self, samples: Array, text: str, only: bool = False) -> None:
        """With `only`, nothing counts but the keyword that is the whole text."""
        log_mel, scorer = frontend.log_mel(samples), self._lists[0][1]
        costs, each = scorer.score(log_mel).costs, scorer.shape.frames_per_step
        levels = step_levels(log_mel[None, : len(costs) * each], each)[0]
        levels = np.minimum((levels + 16) // 32, 255).astype(np.uint8)
        for texts, core in self._lists:
            is_said = np.array([f" {keyword} " in f" {text} " for keyword in texts])
            # "Follow" is rightly heard in "following", and teaches nothing either way.
            is_part = np.array([unmarked(own)[:-1] in text for own in texts]) & ~is_said
            counts = np.array(texts) == text if only else ~is_part
            if counts.any():
                found = core.keyword_candidates(costs, levels)
                self.found.append(Hits.among(found, is_said, counts.astype(float)))


def _keywords(pieces: Pieces, words: Words, rng: np.random.Generator) -> Iterator[Piece]:
    pool = [*pieces.words, *(phrase for phrase in pieces.phrases if len(phrase.words) <= 3)]
    most = max(_MOST_SHARE_OF_TALK * words.sayings.total(), 3)
    pool = [piece for piece in pool if words.sayings[piece.text] <= most]
    for piece in {pool[n].text: pool[n] for n in rng.permutation(len(pool))}.values():
        if (paths := words.paths_of(piece.text)) and len(paths[0].phones) in _PHONE_COUNTS:
            yield piece


def _equalised(classifier: Classifier, alarms: Array, phones: Array, hours: float) -> Classifier:
    """Short keywords are the most often heard by mistake, and so must fit better."""
    points, lengths = [], alarms[:, columns_of(["phones"])[0]]
    for band in np.array_split(np.sort(phones), _LENGTH_BANDS):
        low, high = np.log2([band[0] - 0.5, band[-1] + 0.5])
        keywords = np.count_nonzero((band[0] <= phones) & (phones <= band[-1]))
        own = alarms[(low < lengths) & (lengths < high)]
        ranked = np.sort(np.append(classifier.log_odds(own), -10))[::-1]
        allowed = min(round(ALARMS_AN_HOUR * hours * keywords), len(ranked) - 1)
        points.append((np.log2(band).mean(), ranked[allowed]))
    lengths, bars = np.array(points).T
    slope, offset = np.linalg.lstsq(np.vander(lengths, 2), bars)[0]
    weights, biases = classifier.weights.copy(), classifier.biases.copy()
    weights[0, classifier.inputs.index("phones")] -= slope
    biases[0] -= offset
    return replace(classifier, weights=weights, biases=biases)


def calibrate_keywords(model: Model, pieces: Pieces, stage: Stage, words: Words) -> Model:
    """Each keyword is said alone, and in its sentence; all other talk is there to mislead."""
    rng = np.random.default_rng(0)
    keywords = list(_keywords(pieces, words, rng))[:_MOST_KEYWORDS]
    if len(keywords) < _FEWEST_KEYWORDS or model.scorer != "neural":
        return model
    collector = _Collector(model.with_sections(**{OF_KEYWORDS: NEVER.pack()}), keywords, words)
    for piece in keywords:
        collector.hear(stage.stream(piece.samples, Setting.drawn(rng), rng), piece.text, only=True)
    talk = list(zip(pieces.texts, pieces.sentences, strict=True))
    for text, samples in track(talk, "calibrating keywords", len(talk)):
        collector.hear(
            stage.stream(samples.astype(np.float32), Setting.drawn(rng, (0.3, 0.3)), rng), text
        )

    hits = Hits.joined(collector.found)
    is_alone = hits.features[:, columns_of(["alone"])[0]] > 0
    hits.counts[hits.is_said & is_alone] = _COUNT_BETWEEN_PAUSES
    classifier = fit_hits(KEYWORD_INPUTS, hits)
    best = hits.best(classifier)
    phones = np.array([len(words.paths_of(piece.text)[0].phones) for piece in keywords])
    hours = sum(map(len, pieces.sentences)) / frontend.SAMPLE_RATE / 3600
    equalised = _equalised(classifier, best.features[~best.is_said], phones, hours)
    return model.with_sections(**{OF_KEYWORDS: equalised.pack()})

"""`spot`: words drawn from read sentences, and looked for in all of them."""

from dataclasses import dataclass

import numpy as np

from benchmarks.corpora import Bench, image_of
from benchmarks.report.tables import Tables, percent, table, with_interval
from benchmarks.tasks.running.scoring import align, hours
from lessico.image import Image
from lessico.model import Model, load_model
from lessico.segments import calibration_of
from lessico.sounds import Sounds
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_core.spotter import METHODS, SpotConfig, match_entries, phone_string
from lessico_tools.analysis.evaluation import Recording, right_answers
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.running.pieces import whole_costs
from lessico_tools.running.spotting import default_threshold, spot
from lessico_tools.running.words import TimedWord
from lessico_tools.training.papers.lithan import syllables

KEYWORDS, DRAWS = 50, 5

_LOWEST_THRESHOLD = 2  # thousandths
_OPEN_BEFORE, _OPEN_AFTER = 100, 15  # steps around a proposal, as in spotting/proposer.c


@dataclass(frozen=True)
class Outcome:
    confidence: Array  # of each hit
    is_right: Array
    said: int
    keyword_hours: float

    def at(self, threshold: float) -> tuple[float, float]:
        """The share found, and the false alarms for each keyword and hour."""
        right = self.is_right[self.confidence >= threshold]
        return right.sum() / self.said, (~right).sum() / self.keyword_hours

    def found_within(self, false_alarms: float) -> float:
        points = map(self.at, np.unique(self.confidence))
        return max((found for found, alarms in points if alarms <= false_alarms), default=0)


def draw_keywords(recordings: list[Recording], model: Model, seed: int) -> Image:
    words = sorted({w for text, _ in recordings for w in text.split() if syllables(model, w) >= 2})
    drawn = np.random.default_rng(seed).choice(words, KEYWORDS, replace=False).tolist()
    return image_of(drawn, model).with_segments(model)


def true_words(recordings: list[Recording]) -> list[list[TimedWord]]:
    image = draw_keywords(recordings, load_model(), 0)
    sounds = Sounds.of(image.model)
    return [align(image, sounds, text, whole_costs(image, clip)).words for text, clip in recordings]


def spot_all(
    images: list[Image], method: str, recordings: list[Recording], truth: list[list[TimedWord]]
) -> Outcome:
    """A hit is right if its middle lies in a saying of its word that no earlier hit has claimed."""
    config = SpotConfig(threshold=_LOWEST_THRESHOLD, method=METHODS.index(method))
    hits, said = [], 0
    for image in images:
        answers = right_answers(image, set(image.words))
        found = map_on_all_cores(
            lambda clip, image=image: list(spot(image, config, [clip[1]])),  # type: ignore[misc]
            recordings,
            "spotting",
        )
        for own, words in zip(found, truth, strict=True):
            left = [word for word in words if word.word in answers]
            said += len(left)
            for hit in own:
                middle = (hit.start + hit.end) / 2
                match = [
                    w for w in left if hit.word in answers[w.word] and w.start <= middle <= w.end
                ]
                left = [word for word in left if word not in match[:1]]
                hits.append((hit.confidence, bool(match)))
    confidence, is_right = np.array(hits).T
    return Outcome(confidence, is_right > 0, said, hours(recordings) * KEYWORDS * len(images))


def let_through(images: list[Image], model: Model, recordings: list[Recording]) -> float:
    """The mean share of a list that LITHAN's matcher leaves open to the search."""
    least, open_steps, all_steps = calibration_of(model).least_direct, 0, 0
    cores = [CoreRecognizer(image.core) for image in images]
    for _, samples in recordings:
        segments = phone_string(cores[0], whole_costs(images[0], samples))
        ends = segments[:, 3].astype(int).cumsum()
        for image, core in zip(images, cores, strict=True):
            words = [path.word for path in image.vocabulary.paths]
            is_open = np.zeros((ends[-1], image.core.word_count), bool)
            proposed = match_entries(core, segments, len(words), sequential=False) >= least
            for segment, path in np.argwhere(proposed):
                end = ends[segment]
                is_open[max(end - _OPEN_BEFORE, 0) : end + _OPEN_AFTER, words[path]] = True
            open_steps, all_steps = open_steps + is_open.sum(), all_steps + is_open.size
    return open_steps / all_steps


def measure(bench: Bench) -> Tables:
    recordings = bench.corpus("sentences")
    truth, rows = true_words(recordings), []
    for name in ("en", "en-vq"):
        model = load_model(name)
        images = [draw_keywords(recordings, model, seed) for seed in range(DRAWS)]
        for method in METHODS:
            outcome = spot_all(images, method, recordings, truth)
            found, alarms = outcome.at(default_threshold(model))
            within = [with_interval(outcome.found_within(n), outcome.said) for n in (1, 5)]
            share = let_through(images, model, recordings) if method == "segments" else 1
            rows.append(
                [
                    f"`{name}`",
                    method,
                    percent(share),
                    outcome.said,
                    percent(found),
                    f"{alarms:.1f}",
                    *within,
                ]
            )
    heading = [
        "model",
        "method",
        "let through",
        "said",
        "found",
        "false alarms",
        "found at 1",
        "found at 5",
    ]
    return {"spot": table(heading, rows)}

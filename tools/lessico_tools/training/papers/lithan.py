"""Calibrates the matcher of `--method segments` (LITHAN) for a model.

Its thresholds are the highest likelihoods that keep nearly all the hits of `--method frames`.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lessico.audio.files import read_clip
from lessico.formats.segments import Calibration, Matching
from lessico.image import Image
from lessico.languages import ipa
from lessico.model import Model
from lessico.segments import distances, heard_as, lexical_entries, matching_for
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_core.spotter import METHODS, CoreSpotter, SpotConfig
from lessico_tools.common.console import report
from lessico_tools.formats.corpus import Clip
from lessico_tools.running.spotting import default_threshold

# Not fitted: of the few values tried, these told held-out speakers' words apart best.
_WEIGHTS = Calibration(
    sharpness=4,
    coarticulation=25,
    neighbour_weight=60,
    closure_weight=53,
    vowel_significance=2,
    voiced_significance=2,
)
_POINTS_BETWEEN_USUAL_SOUNDS = 60

_HITS_KEPT = 0.98
_FEWEST_HITS, _ENOUGH_HITS = 100, 500
_LIKELIHOODS = range(100, 49, -1)


@dataclass(frozen=True)
class _Trial:
    """A sentence, and a list of words that it says."""

    samples: Array
    image: Image
    matching: Matching
    config: SpotConfig

    def hits(self, least: int | None = None) -> Counter[int]:
        """The hits of the `frames` method; or of `segments`, if its threshold `least` is given."""
        image, config = self.image, self.config
        if least is not None:
            matching = replace(self.matching, least_direct=least, least_sequential=least)
            image = image.with_sections(segm=matching.pack())
            config = config._replace(method=METHODS.index("segments"))
        spotter = CoreSpotter(image.core, config)
        return Counter(hit.word for hit in spotter.feed(self.samples) + spotter.finish())


def syllables(model: Model, word: str) -> int:
    phones = model.speech.pronounce(word)[0].phones
    return sum("vowel" in ipa.traits(model.speech.ipa(phone)) for phone in phones)


def _trials(model: Model, tables: Matching, clips: list[Clip], connected: bool) -> Iterator[_Trial]:
    config = SpotConfig(connected, 0 if connected else round(1000 * default_threshold(model)))
    for clip in clips:
        words = [
            Entry(word, "", "")
            for word in dict.fromkeys(clip.text.split())
            if word.isalpha() and can_say(model, word) and (connected or syllables(model, word) > 1)
        ]
        if words:
            vocabulary = Vocabulary.of(words, model)
            matching = replace(tables, entries=lexical_entries(vocabulary, model))
            yield _Trial(read_clip(clip.path), Image.build(vocabulary, model), matching, config)


def _highest_likelihood(trials: Iterator[_Trial]) -> int | None:
    found, total = [], 0
    for trial in trials:
        found.append((trial, trial.hits()))
        total += found[-1][1].total()
        if total >= _ENOUGH_HITS:
            break
    if total < _FEWEST_HITS:
        return None

    def keeps_enough(least: int) -> bool:
        lost = 0
        for trial, hits in found:
            lost += (hits - trial.hits(least)).total() if hits else 0
            if lost > total * (1 - _HITS_KEPT):
                return False
        return True

    return _LIKELIHOODS[bisect_left(_LIKELIHOODS[:-1], True, key=keeps_enough)]


def _by_turns(clips: list[Clip]) -> list[Clip]:
    """Each speaker's first clip, then each one's second, and so on."""
    seen: Counter[str] = Counter()
    turns = []
    for clip in clips:
        turns.append(seen[clip.speaker])
        seen[clip.speaker] += 1
    return [clips[n] for n in sorted(range(len(clips)), key=turns.__getitem__)]


def calibrate_matcher(model: Model, held_out: list[Clip]) -> Model:
    """The calibrated model, or the same one if it has no templates or the clips give too few
    hits."""
    if "tmpl" not in model.sections:
        return model
    nothing = Vocabulary.of_paths([b"\1"])
    core = CoreRecognizer(Image.build(nothing, model).core)
    usual = max(float(np.median(distances(heard_as(model, core, _WEIGHTS.sharpness)))), 1e-3)
    own = _WEIGHTS._replace(points_for_a_nat=min(round(_POINTS_BETWEEN_USUAL_SOUNDS / usual), 255))
    scaled = model.with_sections(lith=own.pack())
    tables = matching_for(nothing, scaled, core)
    sentences = _by_turns([clip for clip in held_out if len(clip.text.split()) > 1])
    direct, sequential = (
        _highest_likelihood(_trials(scaled, tables, sentences, connected))
        for connected in (False, True)
    )
    if direct is None or sequential is None:
        return model
    report(f"segments: keywords are proposed at {direct}, and connected words at {sequential}")
    own = own._replace(least_direct=direct, least_sequential=sequential)
    return model.with_sections(lith=own.pack())

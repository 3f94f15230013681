"""What a model gets once its scorer is trained: confidence, the two-pass tables, and templates."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.formats.classifier import OF_ENTRIES
from lessico.formats.container import Sections
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.confidence import fit
from lessico_tools.training.confidence.keywords import calibrate_keywords
from lessico_tools.training.confidence.pieces import Pieces
from lessico_tools.training.confidence.streams import Stage
from lessico_tools.training.confidence.words import Words
from lessico_tools.training.data.dataset import Utterance
from lessico_tools.training.data.development import (
    as_good_as_unheard,
    has_many_speakers,
    hold_out,
    words_alone,
)
from lessico_tools.training.papers import preselection
from lessico_tools.training.papers.archive import add_archive
from lessico_tools.training.papers.preselection import Spoken
from lessico_tools.training.papers.staged_words import staged_words

Calibration = Callable[[Model, Pieces, Stage, Words], Model]

_LONGEST_WORD_FRAMES, _WORDS_FOR_PRESELECTION = 300, 1500
_WORDS_FOR_TEMPLATES, _WORDS_FOR_FEW_TEMPLATES = 3000, 1100


@dataclass(frozen=True)
class Scorer:
    """What training either scorer gives."""

    sections: Sections
    classifier: bytes
    labelled: Labelled
    noise_log_mel: Array
    notes: dict[str, float] = field(default_factory=dict)


class Finishing:
    def __init__(self, scorer: Scorer, noises: list[Path]) -> None:
        self._scorer, self._noises = scorer, noises
        self._kept, self._held = hold_out(scorer.labelled.fitting())
        self._words: Words | None = None

    def calibrations(self) -> dict[str, Callable[[Model], Model]]:
        """In order. Each leaves the model as it is, if there are too few words to calibrate on."""
        stages: dict[str, Calibration] = {
            "whole utterances": fit.calibrate_wholes,
            "entries": fit.calibrate_entries,
            "keywords": self._calibrate_keywords,
            "wake phrases": fit.calibrate_wake_phrases,
        }
        return {name: partial(self._calibrated, calibrate) for name, calibrate in stages.items()}

    def with_preselection(self, model: Model, recipe: preselection.Recipe) -> Model:
        if model.scorer == "neural" and self._held and fit.has_enough_words(self._pieces):
            spoken = self._pieces.words, self._stage, self._words_of(model)
            words = staged_words(*spoken, _WORDS_FOR_PRESELECTION)
        else:
            words = _isolated(self._scorer, self._kept, harshness=0.2, most=_WORDS_FOR_PRESELECTION)
        return preselection.add_preselection(model, self._scorer.classifier, words, recipe)

    def with_archive(self, model: Model, is_brief: bool) -> Model:
        most = _WORDS_FOR_FEW_TEMPLATES if is_brief else _WORDS_FOR_TEMPLATES
        words = _isolated(self._scorer, self._held or self._kept, harshness=0, most=most)
        return add_archive(model, words, held_out=bool(self._held))

    @cached_property
    def _pieces(self) -> Pieces:
        # The held-out speakers alone say too few different words to make hard lists of.
        return Pieces.cut_from(self._scorer.labelled, self._held + as_good_as_unheard(self._kept))

    @cached_property
    def _stage(self) -> Stage:
        return Stage(self._pieces.sentences, _readable(self._noises))

    def _words_of(self, model: Model) -> Words:
        """Readings are the same at every stage of a model."""
        self._words = self._words or Words(model, (u.clip.text for u in self._kept + self._held))
        return self._words

    def _calibrated(self, calibrate: Calibration, model: Model) -> Model:
        if not fit.has_enough_words(self._pieces):
            return model
        return calibrate(model, self._pieces, self._stage, self._words_of(model))

    def _calibrate_keywords(self, model: Model, _: Pieces, stage: Stage, words: Words) -> Model:
        if OF_ENTRIES not in model.sections:
            return model
        return calibrate_keywords(
            model, Pieces.cut_from(self._scorer.labelled, self._held), stage, words
        )


def with_confidence_of(earlier: Model, model: Model) -> Model:
    """For a model fine-tuned from `earlier`. They score much alike, so a threshold means the same
    on both. Common words are spelt in phones, and carry over only if those are the same."""
    tags = set(fit.CONFIDENCE_SECTIONS) - ({"comm"} if earlier.phones != model.phones else set())
    inherited = {tag: own for tag, own in earlier.sections.items() if tag in tags}
    own = {tag: own for tag, own in model.sections.items() if tag not in fit.CONFIDENCE_SECTIONS}
    return replace(model, tuning=earlier.tuning, sections=own | inherited)


def _readable(paths: list[Path]) -> list[Array]:
    clips = []
    for path in paths:
        with suppress(LessicoError):  # it was named when its features were taken
            clips.append(read_clip(path))
    return clips


def _isolated(
    scorer: Scorer, utterances: list[Utterance], harshness: float, most: int
) -> list[Spoken]:
    """Words said alone: one speaker's own short clips, or else words cut out of sentences."""
    labelled, halves = scorer.labelled, scorer.labelled.dataset.halves
    spans = sorted((u.frames for u in utterances), key=lambda span: span.stop - span.start)
    short = [span for span in spans if span.stop - span.start <= _LONGEST_WORD_FRAMES] or spans[:1]
    pairs = [(labelled.dataset.log_mel[span], labelled.alignment["labels"][span]) for span in short]
    if has_many_speakers(labelled.dataset.utterances) or len(short) < len(utterances) / 2:
        _, log_mel, labels = words_alone(
            labelled, utterances, scorer.noise_log_mel, harshness, most
        )
        pairs = list(zip(log_mel, labels, strict=True)) or pairs
    spoken = [
        Spoken(log_mel, preselection.phones_along(labels, halves)) for log_mel, labels in pairs
    ]
    return [example for example in spoken if example.phones][:most]

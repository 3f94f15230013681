"""The recipe for a vq model: discrete HMMs over vector-quantised frames.

Forward-Backward (Baum-Welch) trains phone models from a flat start. Their alignment chooses the
transition units and a projection, and Forward-Backward then trains those. A speaker-independent
model is finally re-estimated on augmented speech, at half the frame rate.
"""

from dataclasses import dataclass, replace

import numpy as np

from lessico.formats.container import Sections
from lessico.formats.hmm import COST_PER_NAT, Hmm
from lessico.languages import ipa
from lessico.languages.base import Language
from lessico_core.arrays import Array
from lessico_tools.common.console import report, track
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training.align.alignment import Slots, align_all, diphone_chances
from lessico_tools.training.align.flat_start import shortest_varied
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.augment.spectra import Augmenter
from lessico_tools.training.data.dataset import Dataset, Utterance
from lessico_tools.training.data.development import hold_out
from lessico_tools.training.data.excerpts import ExcerptSource
from lessico_tools.training.papers import preselection
from lessico_tools.training.vq import codebooks
from lessico_tools.training.vq.densities import (
    Counts,
    Densities,
    expected_counts,
    rows_of,
    sharpen,
    table_in_bytes,
)
from lessico_tools.training.workspace import Arrays, Workspace

Streams = list[tuple[int, int]]  # dimensions and codes
Labels = list[tuple[Array, Array]]  # frames, and a label for each

_CEPSTRA, _PAPER_CEPSTRA = 13, 18
_FLAT_START_STREAMS: Streams = [(1, 16), (12, 128), (1, 16), (12, 128)]
_FLAT_START_PASSES, _TIED_PASSES = 12, 2
_FIRST_DURATIONS = (20, 4)  # frames in silence, and in any other state
_CLIPS_FOR_FORWARD_BACKWARD, _FRAMES_FOR_PROJECTION = 1500, 400_000
_COST_CEILING_NATS = 16


@dataclass(frozen=True)
class Recipe:
    streams: Streams
    delay: int
    states: int
    fewest_frames: int  # in a state
    weight: float  # of the densities, whose streams and steps are far from independent
    sharpening_steps: int = 0
    frames_per_step: int = 1  # at 2, a phone has no steady state: three steps would be too long
    augmented_rows: int = 0
    silence_bonus_nats: float = 0


ONE_SPEAKER = Recipe([(2, 32)] * 18, 4, 600, 50, 0.3, sharpening_steps=500)
ANY_SPEAKER = Recipe(
    [(2, 24)] * 16,
    3,
    496,
    300,
    0.3,
    4000,
    frames_per_step=2,
    augmented_rows=50_000,
    silence_bonus_nats=1.5,
)
ONE_CODEBOOK = Recipe([(_PAPER_CEPSTRA, 128)], 0, 400, 120, 1.0)


@dataclass(frozen=True)
class Trained:
    quantiser: Quantiser
    densities: Densities
    state_of: Array
    weight: float

    def costs(self, log_mel: Array) -> Array:
        rows = rows_of(self.quantiser, self.quantiser.encode(log_mel)[2])
        return self.densities.costs(rows) * np.float32(self.weight)


class Trainer:
    def __init__(self, dataset: Dataset, language: Language, recipe: Recipe) -> None:
        self._dataset, self._language = (
            replace(dataset, steady=recipe.frames_per_step == 1),
            language,
        )
        self._recipe, self._halves = recipe, self._dataset.halves
        self._symbols = [language.ipa(phone) for phone in dataset.phones]

    def label(self, workspace: Workspace) -> Labelled:
        first = self._labelled(workspace.stage("flat start", self._recipe, self._flat_start))
        return self._labelled(workspace.stage("alignment", 0, lambda: self._realign(first)))

    def sections(self, labelled: Labelled, noise_log_mel: Array) -> tuple[Sections, bytes]:
        """The model's sections, and its polynomial classifier."""
        recipe, rng = self._recipe, np.random.default_rng(0)
        state_of = labelled.tie(recipe.states, recipe.fewest_frames)
        kept, _ = hold_out(labelled.fitting())
        examples = (
            self._augmented(labelled, kept, noise_log_mel)
            if recipe.augmented_rows
            else self._as_recorded(labelled, kept)
        )
        trained, rows, path = self._count(examples, state_of, recipe)
        if not recipe.augmented_rows:
            trained = self._reestimate(trained, kept, _TIED_PASSES)
        report(f"{state_of.max() + 1} states, from {len(path):,} steps")
        table = sharpen(
            trained.densities.table * recipe.weight, rows, path, recipe.sharpening_steps, rng
        )
        table[: trained.quantiser.first_codes[1], 0] -= recipe.silence_bonus_nats
        hmm = Hmm(
            self._halves.state_chains(state_of),
            np.rint(trained.densities.transitions * COST_PER_NAT),
            recipe.frames_per_step,
            _COST_CEILING_NATS * COST_PER_NAT,
        )
        diphones = diphone_chances(labelled.alignment["labels"], self._halves)
        sections = {
            "HMMS": hmm.pack(),
            "VQHM": trained.quantiser.pack(table_in_bytes(table)),
            "LOOP": hmm.pack_loop(diphones),
        }
        vectors, labels = _encode(
            trained.quantiser, _thinned(examples, _FRAMES_FOR_PROJECTION // 2), 1
        )
        class_of = preselection.label_classes(self._language, self._dataset.phones, self._halves)
        return sections, preselection.polynomial_classifier(vectors, class_of[labels])

    def _labelled(self, alignment: Arrays) -> Labelled:
        return Labelled(self._dataset, self._language, alignment)

    def _align(self, trained: Trained) -> Arrays:
        return align_all(self._dataset, self._dataset.utterances, trained.state_of, trained.costs)

    def _flat_start(self) -> Arrays:
        short = shortest_varied(self._dataset.utterances, _CLIPS_FOR_FORWARD_BACKWARD)
        reader = codebooks.context_reader(_CEPSTRA, 2, 1)
        inputs = np.concatenate([reader.encode(self._dataset.log_mel[u.frames])[0] for u in short])
        projection, rng = codebooks.slope_projection(reader), np.random.default_rng(0)
        quantiser = codebooks.make_quantiser(reader, projection, inputs, _FLAT_START_STREAMS, rng)
        state_of = self._halves.context_free_states()
        family = self._families(state_of)
        # All speech states start equal. Silence starts apart, or the states at word edges would
        # absorb it.
        clips = [self._dataset.log_mel[u.frames] for u in short]
        rows = np.concatenate([rows_of(quantiser, quantiser.encode(clip)[2]) for clip in clips])
        in_speech = np.concatenate([_between_endpoints(clip) for clip in clips])
        counts, alike = (
            Counts.along(quantiser, rows, in_speech, 2),
            np.minimum(np.arange(len(family)), 1),
        )
        visits = np.bincount(in_speech, minlength=2) / _FIRST_DURATIONS
        flat = Densities.estimate(Counts(counts.codes[:, alike], visits[alike]), quantiser, family)
        return self._align(
            self._reestimate(Trained(quantiser, flat, state_of, 1), short, _FLAT_START_PASSES)
        )

    def _realign(self, labelled: Labelled) -> Arrays:
        recipe = replace(self._recipe, frames_per_step=1)
        state_of, fitting = labelled.tie(recipe.states, recipe.fewest_frames), labelled.fitting()
        examples = _thinned(self._as_recorded(labelled, fitting), 4 * _FRAMES_FOR_PROJECTION)
        trained, _, _ = self._count(examples, state_of, recipe)
        if not recipe.augmented_rows:
            trained = self._reestimate(trained, fitting, _TIED_PASSES)
        return self._align(trained)

    def _families(self, state_of: Array) -> Array:
        """For each state, a number that it shares with the same part of the same phone."""
        _, plain = np.unique([s.lstrip(ipa.STRESS) for s in self._symbols], return_inverse=True)
        phone, part, _ = self._halves.parts(np.arange(len(state_of)))
        family = np.zeros(state_of.max() + 1, int)
        family[state_of] = 3 * plain[phone] + part
        return family

    def _reestimate(self, trained: Trained, utterances: list[Utterance], passes: int) -> Trained:
        quantiser, family = trained.quantiser, self._families(trained.state_of)
        clips = [
            (
                Slots.of(utterance.transcript, self._halves),
                rows_of(quantiser, quantiser.encode(self._dataset.log_mel[utterance.frames])[2]),
            )
            for utterance in utterances
        ]
        densities = trained.densities
        for _ in track(range(passes), "Forward-Backward", passes):
            counts = expected_counts(densities, quantiser, trained.state_of, clips, trained.weight)
            densities = Densities.estimate(counts, quantiser, family)
        return replace(trained, densities=densities)

    def _as_recorded(self, labelled: Labelled, utterances: list[Utterance]) -> Labels:
        return [
            (self._dataset.log_mel[u.frames], labelled.alignment["labels"][u.frames])
            for u in utterances
        ]

    def _augmented(
        self, labelled: Labelled, utterances: list[Utterance], noise_log_mel: Array
    ) -> Labels:
        source = ExcerptSource(self._dataset, utterances, labelled.alignment)
        augmenter, batch = Augmenter(source, noise_log_mel, seed=0), 100
        examples: Labels = []
        count = self._recipe.augmented_rows // batch
        for _ in track(range(count), "augmenting", count):
            excerpts = source.draw(augmenter.rng, batch, share_alone=0.35)
            log_mel, labels = augmenter.render(excerpts, harshness=0.4, variety=0.6)
            examples += zip(np.rint(log_mel * 256).astype(np.int16), labels, strict=True)
        return examples

    def _count(
        self, examples: Labels, state_of: Array, recipe: Recipe
    ) -> tuple[Trained, Array, Array]:
        """A new quantiser and densities, with the table rows and the state of each step."""
        rng = np.random.default_rng(0)
        as_paper = len(recipe.streams) == 1
        cepstra = _PAPER_CEPSTRA if as_paper else _CEPSTRA
        reader = codebooks.context_reader(cepstra, recipe.delay, recipe.frames_per_step)
        inputs, labels = _encode(reader, _thinned(examples, _FRAMES_FOR_PROJECTION), 0)
        if as_paper:
            projection = codebooks.static_projection(reader)
        else:
            dimensions = sum(width for width, _ in recipe.streams)
            projection = codebooks.discriminant_projection(
                reader, inputs, state_of[labels], dimensions
            )
        quantiser = codebooks.make_quantiser(reader, projection, inputs, recipe.streams, rng)
        codes, labels = _encode(quantiser, examples, 2)
        rows, path, family = rows_of(quantiser, codes), state_of[labels], self._families(state_of)
        densities = Densities.estimate(
            Counts.along(quantiser, rows, path, len(family)), quantiser, family
        )
        return Trained(quantiser, densities, state_of, recipe.weight), rows, path


def _between_endpoints(log_mel: Array) -> Array:
    """1 from the first frame that stands out from the background to the last, and 0 elsewhere."""
    level = log_mel.mean(axis=1)
    quiet, peak = np.percentile(level, [5, 98])
    loud = level >= quiet + 0.4 * (peak - quiet)
    inside: Array = (loud.cumsum() > 0) & (loud[::-1].cumsum() > 0)[::-1]
    return inside.astype(int)


def _thinned(examples: Labels, frames: int) -> Labels:
    return examples[:: 1 + sum(len(labels) for _, labels in examples) // frames]


def _encode(quantiser: Quantiser, examples: Labels, stage: int) -> tuple[Array, Array]:
    """For all steps, one output of `Quantiser.encode` (0 inputs, 1 vectors, 2 codes), and the
    labels."""
    encoded = [quantiser.encode(frames)[stage] for frames, _ in examples]
    step = quantiser.frames_per_step
    labels = [labels[: len(labels) // step * step : step] for _, labels in examples]
    return np.concatenate(encoded), np.concatenate(labels)

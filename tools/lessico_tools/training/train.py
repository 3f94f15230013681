"""`lessico train`, from end to end."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import naming
from lessico.formats.classifier import OF_ENTRIES
from lessico.formats.container import Sections
from lessico.formats.settings import Tuning
from lessico.languages.base import Language
from lessico.model import MAX_PHONES, Model
from lessico_core.arrays import Array
from lessico_core.frontend import FRAMES_PER_SECOND
from lessico_tools.common.console import report
from lessico_tools.formats.corpus import Clip, audio_files
from lessico_tools.training.align.labelling import label_with_gaussians, load_dataset
from lessico_tools.training.data import dataset as datasets
from lessico_tools.training.data.dataset import Dataset
from lessico_tools.training.data.development import (
    has_many_speakers,
    hold_out,
)
from lessico_tools.training.finishing import Finishing, Scorer, with_confidence_of
from lessico_tools.training.papers import preselection
from lessico_tools.training.papers.lithan import calibrate_matcher
from lessico_tools.training.vq import pipeline as vq
from lessico_tools.training.workspace import Workspace

# The confidence weights are rounded from the shipped models'. They stand in wherever no speakers
# can be held out to calibrate on.
_TUNINGS = {
    "neural": Tuning(
        beam=42,
        closing_silence_ms=40,
        longest_pause_ms=1200,
        bias=-4.6,
        list_weight=-0.55,
        weights=(-5.2, 0.5, 0.5, -0.1, 0.8, -0.3),
        other_accents=True,
    ),
    "vq": Tuning(
        beam=60,
        short_list_beam=60,
        closing_silence_ms=200,
        bias=-4.7,
        list_weight=-0.3,
        weights=(-3.7, 0.6, 0.9, -0.1, -0.2, -0.1),
    ),
}

_STEPS_FOR_AN_HOUR, _FEWEST_STEPS = 3000, 2000
_NETWORK_SECTIONS = ("HMMS", "NNET", "voic", "LOOP")


@dataclass(frozen=True)
class Options:
    scorer: str = "neural"
    noise: Path | None = None
    steps: int | None = None
    one_codebook: bool = False
    two_pass: preselection.Recipe = field(default_factory=preselection.Recipe)
    start: Model | None = None  # a neural model to fine-tune
    small: bool = False  # with weights of four bits
    teacher: Model | None = None  # a larger model, with the states of `start`
    width: int | None = None  # of the hidden layers: of a new network, or of a taught one
    few_templates: bool = False  # they are most of a model's file
    batches: int = 1  # in each step
    rate: float | None = None  # the peak learning rate of sequence training
    activity: float | None = None  # in fine-tuning, the share of activations that need not be zero


def train(
    name: str, clips: list[Clip], language: Language, options: Options, workspace: Workspace
) -> Model:
    scorer = train_scorer(clips, language, options, workspace)
    return _finished(name, scorer, len(clips), options, workspace)


def refit(model: Model, clips: list[Clip], options: Options, workspace: Workspace) -> Model:
    """What `train` gives from the point at which it has the network of `model`."""
    if model.scorer != "neural":
        raise LessicoError(f"{model.name} has no network to keep")
    dataset = load_dataset(clips, model.speech, workspace, model.phones)
    sections = {tag: own for tag, own in model.sections.items() if tag in _NETWORK_SECTIONS}
    noise = _noise(_noise_files(options.noise), workspace)
    scorer = _aligned_scorer(sections, dataset, model.speech, noise, workspace)
    return _finished(model.name, replace(scorer, notes=model.notes), len(clips), options, workspace)


def _finished(
    name: str, scorer: Scorer, clip_count: int, options: Options, workspace: Workspace
) -> Model:
    model, labelled = bare_model(name, scorer, options), scorer.labelled
    finishing = Finishing(scorer, _noise_files(options.noise))
    kept, held = hold_out(labelled.fitting())
    workspace.depend_on((name, model.sections))
    if held and not options.small:
        for stage, calibrate in finishing.calibrations().items():
            model = workspace.model(stage, (), partial(calibrate, model))
    if options.start and OF_ENTRIES not in model.sections:
        model = with_confidence_of(options.start, model)
    preselect = partial(finishing.with_preselection, model, options.two_pass)
    model = workspace.model("two-pass", (options.two_pass, model.sections), preselect)
    model = finishing.with_archive(model, is_brief=options.small or options.few_templates)
    if held:
        model = calibrate_matcher(model, [utterance.clip for utterance in held])
    labelled.report_misfits()
    frames = sum(u.frames.stop - u.frames.start for u in kept)
    notes = scorer.notes | {
        "clips": len(kept),
        "held_out": len(held),
        "not_used": clip_count - len(kept) - len(held),
    }
    return replace(model, notes=notes | {"hours": round(frames / FRAMES_PER_SECOND / 3600, 2)})


def train_scorer(
    clips: list[Clip], language: Language, options: Options, workspace: Workspace
) -> Scorer:
    noises = _noise_files(options.noise)
    start = options.start
    keeps_phones = start and start.speech.phones == language.phones
    dataset = load_dataset(
        clips, language, workspace, start.phones if start and keeps_phones else ()
    )
    if len(dataset.phones) > MAX_PHONES:
        raise LessicoError(f"the texts use {len(dataset.phones)} phones; the limit is {MAX_PHONES}")
    minutes = len(dataset.log_mel) / FRAMES_PER_SECOND / 60
    report(f"{len(dataset.utterances):,} clips, {minutes:,.1f} minutes")
    if options.scorer == "neural":
        return _neural(dataset, language, noises, options, workspace)
    recipe = vq.ANY_SPEAKER if has_many_speakers(dataset.utterances) else vq.ONE_SPEAKER
    trainer = vq.Trainer(dataset, language, vq.ONE_CODEBOOK if options.one_codebook else recipe)
    labelled = trainer.label(workspace)
    noise = _noise(noises, workspace)
    return Scorer(*trainer.sections(labelled, noise), labelled, noise)


def bare_model(name: str, scorer: Scorer, options: Options) -> Model:
    language, phones = scorer.labelled.language, scorer.labelled.dataset.phones
    sections = scorer.sections | language.sections()
    return Model(name, language.code, phones, sections, _TUNINGS[options.scorer])


def _neural(
    dataset: Dataset,
    language: Language,
    noises: list[Path],
    options: Options,
    workspace: Workspace,
) -> Scorer:
    from lessico_tools.training.neural import fine_tuning, pipeline
    from lessico_tools.training.neural.fit import Schedule, validation_loss
    from lessico_tools.training.neural.loss import FREE_ACTIVITY
    from lessico_tools.training.neural.material import Material

    start, teacher = options.start, options.teacher
    if start:
        labelled = fine_tuning.label_with(teacher or start, dataset, language, workspace)
    else:
        labelled = label_with_gaussians(dataset, language, pipeline.STATES, workspace)
    noise = _noise(noises, workspace)
    hours = len(dataset.log_mel) / FRAMES_PER_SECOND / 3600
    steps = options.steps or max(round(hours * _STEPS_FOR_AN_HOUR), _FEWEST_STEPS)
    rate = options.rate or (fine_tuning.FINE_TUNING_RATE if start else pipeline.SEQUENCE_RATE)
    schedule = Schedule(steps, rate, options.batches)
    material = Material.simulated(labelled, noise, steps * options.batches, workspace)
    tuning = fine_tuning.FineTuning(
        labelled, material, workspace, options.activity or FREE_ACTIVITY
    )
    if start and teacher:
        trained = tuning.taught(start, teacher, options.width, schedule)
    elif start:
        trained = tuning.alone(start, schedule)
    else:
        width = options.width or pipeline.WIDTH
        trained = pipeline.train_network(labelled, material, width, schedule, workspace)
    held = trained.batches.validation()
    notes = {"validation_loss": round(validation_loss(trained.network, held), 3)} if held else {}
    sections = pipeline.sections_of(trained, workspace, options.small)
    if options.start and options.start.phones == dataset.phones:  # new speech may lack diphones
        sections["LOOP"] = options.start.sections["LOOP"]
    return replace(_aligned_scorer(sections, dataset, language, noise, workspace), notes=notes)


def _aligned_scorer(
    sections: Sections, dataset: Dataset, language: Language, noise: Array, workspace: Workspace
) -> Scorer:
    """It follows from the quantised network alone, so later stages need none of its checkpoints."""
    from lessico_tools.training.neural.fine_tuning import label_with

    model = Model("", language.code, dataset.phones, sections, _TUNINGS["neural"])
    labels = dataset.halves.chains()
    classes = preselection.label_classes(language, dataset.phones, dataset.halves)
    classifier = preselection.state_classifier(
        classes[labels[labels >= 0]], model.hmm.chains[labels >= 0]
    )
    return Scorer(sections, classifier, label_with(model, dataset, language, workspace), noise)


def _noise_files(folder: Path | None) -> list[Path]:
    if folder is None:
        return []
    with naming(folder):
        if files := audio_files(folder):
            return files
    raise LessicoError(f"{folder}: no audio files to take noise from")


def _noise(paths: list[Path], workspace: Workspace) -> Array:
    noise = workspace.stage(
        "noise", datasets.fingerprint(paths), lambda: datasets.extract_features(paths)
    )
    for path, fault in zip(paths, noise["faults"], strict=True):
        if fault:
            report(f"not used: {path}: {fault}")
    return noise["log_mel"]

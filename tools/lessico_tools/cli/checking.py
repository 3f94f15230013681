"""check."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from lessico import LessicoError
from lessico.image import Image
from lessico.model import Model, model_for
from lessico.text.wordlist import read_word_list
from lessico.vocabulary import Vocabulary
from lessico_tools.analysis.scene import Scene
from lessico_tools.cli import listening_for, options
from lessico_tools.cli.listening_for import Wanted
from lessico_tools.cli.scene_options import scene_options

if TYPE_CHECKING:
    from lessico_tools.analysis.forecast import Forecast
    from lessico_tools.analysis.prediction import Prediction

_SHOWN = 12
_WORTH_SHOWING = 0.01
_GUESSED = "These have a reading that is a guess. Check them with `lessico pronounce`:"


class _Checked(NamedTuple):
    fields: dict[str, Any]  # of the JSON
    model: Model
    texts: list[str]  # what may be said


def _print_some(heading: str, lines: list[str]) -> None:
    if lines:
        more = [f"and {len(lines) - _SHOWN:,} more: see --json"] * (len(lines) > _SHOWN)
        print("\n  ".join([f"\n{heading}", *lines[:_SHOWN], *more]))


def _print_forecasts(forecasts: list["Forecast"], model: Model) -> None:
    if forecasts:
        print("right  wrong  missed  for a listener, with rejection on")
    for own in forecasts:
        print(f"{own.right:5.0%}  {own.wrong:5.0%}  {own.missed:6.0%}  {own.scene}")
    if forecasts and model.language != "en":
        print("the synthetic voices have an English accent, so native speakers will do better")


def _print_opposites(pairs: list[tuple[str, str]]) -> None:
    _print_some(
        "These are opposites that differ in one sound or two, which noise can hide. Reword one of "
        "each pair, or have it confirmed:",
        [" / ".join(pair) for pair in pairs],
    )


def _print_prediction(prediction: "Prediction") -> None:
    print(
        f"predicted accuracy {prediction.accuracy:.1%} for clips in quiet with no rejection, from "
        f"{prediction.utterances:,} artificial utterances"
    )
    if not prediction.held_out:
        print("the model was trained on the speech that they are made of, so this flatters it")
    alike = {(a, b) for group in prediction.homophones for a in group for b in group}
    _print_some(
        "These sound the same, and only the first is ever heard. Keep one:",
        [" = ".join(group) for group in prediction.homophones],
    )
    _print_some(
        "These will be confused. Reword one of each pair, or add a word to it:",
        [
            f"{rate:5.0%}  {' / '.join(words)}"
            for words, rate in prediction.confusions
            if rate >= _WORTH_SHOWING and words not in alike
        ],
    )
    _print_some(
        "These begin longer entries, so a listener must wait to see if more follows. Reword them:",
        [
            f"{word}  (begins {begins[0]!r}{f' and {len(begins) - 1:,} more' * (len(begins) > 1)})"
            for word, begins in prediction.prefixes
        ],
    )
    _print_some(
        "These are very short, and stray sounds can pass for them. Lengthen them:", prediction.short
    )
    _print_some(
        _GUESSED,
        prediction.guessed,
    )


def _check_list(
    words: Path, wanted: Wanted, scenes: list[Scene], seed: int, as_json: bool
) -> _Checked:
    from lessico_tools.analysis.forecast import forecast, lines_of_list
    from lessico_tools.analysis.opposites import opposite_entries
    from lessico_tools.analysis.prediction import predict

    model = model_for(wanted.model, wanted.language)
    vocabulary = Vocabulary.of(read_word_list(words), model)
    prediction = predict(vocabulary, model, seed)
    fields = dict(vars(prediction))
    fields["confusable"] = [pair._asdict() for pair in fields.pop("confusions")]
    fields["prefixes"] = [prefix._asdict() for prefix in prediction.prefixes]
    image = Image.build(vocabulary, model)
    forecasts = forecast(image, model, lines_of_list(vocabulary, seed), scenes, seed)
    fields["forecast"] = [own._asdict() for own in forecasts]
    decoys = {word for word, own in vocabulary.options.items() if own.decoy}
    commands = (text for word, text in enumerate(vocabulary.words) if word not in decoys)
    fields["opposites"] = opposite_entries(commands, model)
    if not as_json:
        _print_forecasts(forecasts, model)
        _print_prediction(prediction)
        _print_opposites(fields["opposites"])
    return _Checked(fields, model, vocabulary.words)


def _check_sentences(wanted: Wanted, scenes: list[Scene], seed: int, as_json: bool) -> _Checked:
    from lessico_tools.analysis.forecast import forecast, lines_of_sentences
    from lessico_tools.analysis.opposites import opposite_words
    from lessico_tools.analysis.sentences import predict_slots, shared_words

    sentences = wanted.read_sentences()
    image, guessed = sentences.image()
    prediction = predict_slots(sentences, seed)
    fields = dict(vars(prediction))
    fields["confusable"] = [pair._asdict() for pair in fields.pop("confusions")]
    graph, model = sentences.graph, sentences.model
    lines = lines_of_sentences(graph, model, seed)
    forecasts = forecast(image, model, lines, scenes, seed)
    fields["forecast"] = [own._asdict() for own in forecasts]
    fields["opposites"] = opposite_words(graph, model)
    fields["guessed"] = guessed
    clashes = shared_words(graph) if not wanted.home_assistant else []
    fields["same_words"] = [clash._asdict() for clash in clashes]
    if not as_json:
        _print_some(
            "These words have two meanings, and the second is never heard. The figures below leave "
            "that out. Reword one:",
            [f"{words!r}: {heard}, and not {lost}" for words, heard, lost in clashes],
        )
        _print_forecasts(forecasts, model)
        print(
            f"predicted accuracy {prediction.accuracy:.1%} for the hardest slot, in quiet with no "
            "rejection"
        )
        _print_some(
            "These values will be confused. Reword one of each pair, or have them confirmed:",
            [
                f"{rate:5.1%}  {slot}: {' / '.join(words)}"
                for slot, words, rate in prediction.confusions
            ],
        )
        _print_opposites(fields["opposites"])
        _print_some(_GUESSED, guessed)
    return _Checked(fields, model, list(graph.origins))


@click.command(cls=listening_for.TakesSentences)
@click.argument("files", metavar="FILE...", type=options.PATH, nargs=-1)
@click.option("--sentences", type=options.PATH, multiple=True, hidden=True)
@listening_for.home_assistant
@options.model_or_language
@scene_options
@options.wake
@options.wake_threshold
@click.option("--min-accuracy", type=options.SHARE, metavar="A", help="Fail below this (0 to 1).")
@click.option("--seed", type=click.IntRange(0), default=0, help="Another draw of utterances.")
@options.as_json
def check(
    files: tuple[Path, ...],
    sentences: tuple[Path, ...],
    home_assistant: str | None,
    model: str | None,
    language: str | None,
    scene: Scene,
    wake: tuple[str, ...],
    wake_threshold: float | None,
    min_accuracy: float | None,
    seed: int,
    as_json: bool,
) -> None:
    """Forecast how well a list is heard, and find entries that will be confused.

    It needs no recordings of speech. The forecast is for quiet, and for a living room or the scene
    that --noise, --snr and --room set; with those, --min-accuracy is for that scene. Of sentences,
    in .yaml files, it also checks the slots' values. With --wake it rates a wake phrase.
    """
    from lessico_tools.analysis.wake import judge_wake_phrases

    if not (files or sentences or home_assistant or wake):
        raise click.UsageError("name a word list, sentence files, or a phrase with --wake")
    if wake_threshold is not None and not wake:
        raise click.UsageError("--wake-threshold needs --wake")
    scenes = [Scene(), Scene.living_room() if scene.is_quiet else scene]
    wanted = (
        Wanted(None, sentences + files, model, language, home_assistant=home_assistant)
        if sentences or not files
        else Wanted.of_files(files, model, language, home_assistant)
    )
    if wanted.words:
        fields, loaded, texts = _check_list(wanted.words, wanted, scenes, seed, as_json)
    elif wanted.has_sentences:
        fields, loaded, texts = _check_sentences(wanted, scenes, seed, as_json)
    else:
        fields, loaded, texts = {}, model_for(model, language), []
    verdicts = judge_wake_phrases(wake, loaded, texts, scenes, wake_threshold, seed) if wake else []
    if as_json:
        print(json.dumps(fields | ({"wake": [v._asdict() for v in verdicts]} if wake else {})))
    for verdict in verdicts * (not as_json):
        missed = [
            f"missed {share:.0%} of the time: {where}" for where, share in verdict.missed.items()
        ]
        rating = f"{verdict.phrase!r} makes a {verdict.rating} wake phrase"
        print(rating, *verdict.advice, *missed, sep="\n  ")
    accuracy, where = fields.get("accuracy", 1), ""
    if not scene.is_quiet and fields.get("forecast"):
        accuracy, where = fields["forecast"][-1]["right"], f" ({scene})"
    if min_accuracy is not None and accuracy < min_accuracy:
        name = (*files, *sentences, "Home Assistant")[0]
        raise LessicoError(
            f"{name}: predicted accuracy {accuracy:.4f}{where} is below {min_accuracy:g}"
        )

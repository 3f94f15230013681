"""check."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lessico import LessicoError
from lessico.model import Model, model_for
from lessico.text.wordlist import read_word_list
from lessico.vocabulary import Vocabulary
from lessico_tools.cli import options
from lessico_tools.cli.listening_for import Wanted

if TYPE_CHECKING:
    from lessico_tools.analysis.prediction import Prediction

_SHOWN = 12
_WORTH_SHOWING = 0.01
_GUESSED = "These have a reading that is a guess. Check them with `lessico pronounce`:"

_Checked = tuple[dict[str, Any], Model, list[str]]  # the JSON, the model, and what may be said


def _print_some(heading: str, lines: list[str]) -> None:
    if lines:
        more = [f"and {len(lines) - _SHOWN:,} more: see --json"] * (len(lines) > _SHOWN)
        print("\n  ".join([f"\n{heading}", *lines[:_SHOWN], *more]))


def _print_prediction(prediction: "Prediction") -> None:
    print(
        f"predicted accuracy {prediction.accuracy:.1%}, from {prediction.utterances:,} artificial "
        "utterances in quiet; real speech tends to do worse"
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


def _check_list(words: Path, wanted: Wanted, seed: int, as_json: bool) -> _Checked:
    from lessico_tools.analysis.prediction import predict

    model = model_for(wanted.model, wanted.language)
    vocabulary = Vocabulary.of(read_word_list(words), model)
    prediction = predict(vocabulary, model, seed)
    fields = dict(vars(prediction))
    fields["confusable"] = [pair._asdict() for pair in fields.pop("confusions")]
    fields["prefixes"] = [prefix._asdict() for prefix in prediction.prefixes]
    if not as_json:
        _print_prediction(prediction)
    return fields, model, vocabulary.words


def _check_sentences(wanted: Wanted, seed: int, as_json: bool) -> _Checked:
    from lessico.sentences.build import Sentences
    from lessico_tools.analysis.sentences import predict_slots

    sentences = Sentences.read(wanted.sentences, wanted.model, wanted.language)
    prediction = predict_slots(sentences, seed)
    fields = dict(vars(prediction))
    fields["confusable"] = [pair._asdict() for pair in fields.pop("confusions")]
    if not as_json:
        print(
            f"predicted accuracy {prediction.accuracy:.1%} for the hardest slot, from artificial "
            "utterances in quiet; real speech tends to do worse"
        )
        _print_some(
            "These values will be confused. Reword one of each pair, or have them confirmed:",
            [
                f"{rate:5.1%}  {slot}: {' / '.join(words)}"
                for slot, words, rate in prediction.confusions
            ],
        )
        _print_some(_GUESSED, prediction.guessed)
    return fields, sentences.model, list(sentences.graph.origins)


@click.command()
@click.argument("files", metavar="FILE...", type=options.PATH, nargs=-1)
@click.option("--sentences", type=options.PATH, multiple=True, hidden=True)
@options.model_or_language
@options.wake
@click.option("--min-accuracy", type=options.SHARE, metavar="A", help="Fail below this (0 to 1).")
@click.option("--seed", type=click.IntRange(0), default=0, help="Another draw of utterances.")
@options.as_json
def check(
    files: tuple[Path, ...],
    sentences: tuple[Path, ...],
    model: str | None,
    language: str | None,
    wake: tuple[str, ...],
    min_accuracy: float | None,
    seed: int,
    as_json: bool,
) -> None:
    """Predict a list's accuracy, and find entries that will be confused.

    No recordings are needed: each entry is said many times, by joining pieces of real speech. Of
    sentences, in .yaml files, it checks the slots' values. With --wake it rates a wake phrase.
    """
    from lessico_tools.analysis.wake import judge_wake_phrases

    if not (files or sentences or wake):
        raise click.UsageError("name a word list, sentence files, or a phrase with --wake")
    wanted = (
        Wanted(None, sentences + files, model, language)
        if sentences
        else Wanted.of_files(files, model, language)
    )
    if wanted.words:
        fields, loaded, texts = _check_list(wanted.words, wanted, seed, as_json)
    elif wanted.sentences:
        fields, loaded, texts = _check_sentences(wanted, seed, as_json)
    else:
        fields, loaded, texts = {}, model_for(model, language), []
    verdicts = judge_wake_phrases(wake, loaded, texts) if wake else []
    if as_json:
        print(json.dumps(fields | ({"wake": [v._asdict() for v in verdicts]} if wake else {})))
    for verdict in verdicts * (not as_json):
        print(
            "\n  ".join(
                [f"{verdict.phrase!r} makes a {verdict.rating} wake phrase", *verdict.advice]
            )
        )
    if min_accuracy is not None and fields.get("accuracy", 1) < min_accuracy:
        raise LessicoError(
            f"{(files + sentences)[0]}: predicted accuracy {fields['accuracy']:.4f} "
            f"is below {min_accuracy:g}"
        )

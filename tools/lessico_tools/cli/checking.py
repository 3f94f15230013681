"""check."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lessico import LessicoError
from lessico.model import DEFAULT_MODEL, load_model
from lessico.text.wordlist import read_word_list
from lessico.vocabulary import Vocabulary
from lessico_tools.cli import options

if TYPE_CHECKING:
    from lessico_tools.analysis.prediction import Prediction

_SHOWN = 12
_WORTH_SHOWING = 0.01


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
        "These have a reading that is a guess. Check them with `lessico pronounce`:",
        prediction.guessed,
    )


@click.command()
@click.argument("words", type=options.PATH)
@options.model
@click.option("--min-accuracy", type=options.SHARE, metavar="A", help="Fail below this (0 to 1).")
@click.option("--seed", type=click.IntRange(0), default=0, help="Another draw of utterances.")
@options.as_json
def check(
    words: Path, model: str | None, min_accuracy: float | None, seed: int, as_json: bool
) -> None:
    """Predict a list's accuracy, and find entries that will be confused.

    No recordings are needed: each entry is said many times, by joining pieces of real speech.
    """
    from lessico_tools.analysis.prediction import predict

    loaded = load_model(model or DEFAULT_MODEL)
    prediction = predict(Vocabulary.of(read_word_list(words), loaded), loaded, seed)
    if as_json:
        fields = dict(vars(prediction))
        fields["confusable"] = [pair._asdict() for pair in fields.pop("confusions")]
        fields["prefixes"] = [prefix._asdict() for prefix in prediction.prefixes]
        print(json.dumps(fields))
    else:
        _print_prediction(prediction)
    if min_accuracy is not None and prediction.accuracy < min_accuracy:
        raise LessicoError(
            f"{words}: predicted accuracy {prediction.accuracy:.4f} is below {min_accuracy:g}"
        )

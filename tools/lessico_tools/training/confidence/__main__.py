"""Fits a neural model's confidence of entries, sentences and wake phrases again, with no training:

python -m lessico_tools.training.confidence CORPUS... --model MODEL --noise FOLDER -o MODEL.lxm
"""

from pathlib import Path

import click

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.model import load_model
from lessico_tools.cli import options
from lessico_tools.cli.training import clips_of
from lessico_tools.formats.corpus import Clip, audio_files
from lessico_tools.training.align.labelling import load_dataset
from lessico_tools.training.confidence import fit
from lessico_tools.training.confidence.pieces import Pieces
from lessico_tools.training.confidence.streams import Stage
from lessico_tools.training.confidence.words import Words
from lessico_tools.training.data.development import is_held_out
from lessico_tools.training.neural.fine_tuning import label_with
from lessico_tools.training.workspace import Workspace

_CLIPS_ENOUGH, _WORDS_OF_A_COMMAND = 5000, 3


def _sample(clips: list[Clip]) -> list[Clip]:
    """All the held-out speakers and all that is as short as a command, and some of the rest."""
    one_in = max(round(len(clips) / _CLIPS_ENOUGH), 1)
    return [
        clip
        for number, clip in enumerate(clips)
        if is_held_out(clip.speaker)
        or len(clip.text.split()) <= _WORDS_OF_A_COMMAND
        or number % one_in == 0
    ]


def recalibrate(corpora: tuple[Path, ...], name: str, noise: Path, output: Path) -> None:
    options.check_output(output, *corpora)
    model, workspace = load_model(name), Workspace(output.with_name(f"{output.name}.work"))
    if model.scorer != "neural":
        raise LessicoError(f"{name}: this needs a neural model; train a vq model again instead")
    clips = _sample([clip for corpus in corpora for clip in clips_of(corpus, model.speech)])
    dataset = load_dataset(clips, model.speech, workspace, model.phones)
    labelled = label_with(model, dataset, model.speech, workspace)
    pieces = Pieces.cut_from(labelled, labelled.fitting())
    if not fit.has_enough_words(pieces):
        raise LessicoError("the corpora have too few different words to calibrate on")
    stage = Stage(pieces.sentences, [read_clip(path) for path in audio_files(noise)])
    words = Words(model, pieces.texts)
    for calibrate in (fit.calibrate_entries, fit.calibrate_wake_phrases):
        model = calibrate(model, pieces, stage, words)
    model.save(output)
    workspace.remove()


@click.command("train", help=__doc__)  # it may replace what `lessico train` may
@click.argument("corpora", metavar="CORPUS...", type=options.PATH, nargs=-1, required=True)
@click.option("--model", required=True, metavar="M", help="A shipped model, or a .lxm file.")
@click.option("--noise", type=options.PATH, required=True, help="A folder of recorded noise.")
@options.output("The model: a .lxm file.")
def main(corpora: tuple[Path, ...], model: str, noise: Path, output: Path) -> None:
    try:
        recalibrate(corpora, model, noise, output)
    except LessicoError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()

"""evaluate and explain."""

import json
from pathlib import Path
from typing import Any

import click

from lessico import LessicoError, Result
from lessico.recognizer import recognizer_for
from lessico_tools.cli import listening_for, options
from lessico_tools.cli.listening_for import Wanted
from lessico_tools.common.console import report_error


def _print_summary(summary: dict[str, Any]) -> None:
    rows = {
        "accuracy": f"of {summary['listed']:,} clips of listed words, accepted and right",
        "top5": "have the right word among the five best",
        "rejected": f"are below the threshold, {summary['threshold']:g}",
        "false_accepts": f"of {summary['unlisted']:,} clips of other words are accepted",
    }
    for key, meaning in rows.items():
        if summary[key] is not None:
            print(f"{key.replace('_', ' '):<14}{summary[key]:7.1%}  {meaning}")
    if summary["confusions"]:
        print("commonest confusions:")
    for confusion in summary["confusions"]:
        print("{count:6}  {said} -> {heard}".format(**confusion))


@click.command(cls=listening_for.TakesSentences)
@click.argument("corpus", type=options.PATH)
@listening_for.a_list_or_sentences
@options.search
@options.threshold
@options.no_reject
@click.option("--plot", type=options.PATH, help="Draw false accepts against misses, to a .png.")
@options.as_json
def evaluate(
    corpus: Path,
    wanted: Wanted,
    search: str,
    threshold: float | None,
    no_reject: bool,
    plot: Path | None,
    as_json: bool,
) -> int:
    """Measure a list or sentences on recordings.

    A homophone counts as right, and so does a sentence with the same intent and slots. Clips of
    words that are not on the list measure false accepts.
    """
    from lessico_tools.analysis import evaluation
    from lessico_tools.analysis.sentences import judge_sentences
    from lessico_tools.common.parallel import map_on_all_cores
    from lessico_tools.common.plotting import check_can_plot
    from lessico_tools.formats.corpus import Clip, read_corpus

    threshold = options.chosen_threshold(threshold, no_reject)
    if plot:
        check_can_plot(plot)
        options.check_output(plot)
    opened, clips = wanted.open(search), read_corpus(corpus)
    threshold = opened.settings.threshold / 1000 if threshold is None else threshold
    recognizer = recognizer_for(opened, search, threshold=0, nbest=evaluation.TOP)

    def attempt(clip: Clip) -> tuple[str, Result] | None:
        try:
            return clip.text, recognizer.recognize(clip.path)
        except LessicoError as error:
            report_error(error)
            return None

    outcomes = [outcome for outcome in map_on_all_cores(attempt, clips, "recognising") if outcome]
    if not outcomes:
        raise LessicoError(f"{corpus}: none of the clips can be read")
    judged = (judge_sentences if opened.has_sentences else evaluation.judge)(opened, outcomes)
    summary = judged.summary(threshold) | {"unreadable": len(clips) - len(outcomes)}
    if as_json:
        print(json.dumps(summary))
    else:
        _print_summary(summary)
    if plot:
        evaluation.plot_rejection({corpus.resolve().name: judged}, threshold, plot)
    return int(len(outcomes) < len(clips))


@click.command()
@click.argument("audio")
@listening_for.a_list
@options.output("The picture: .png, .svg or .pdf.")
def explain(audio: str, wanted: Wanted, output: Path) -> None:
    """Draw how one clip is recognised.

    The picture has the spectrogram, the class lattice, the winning alignment and the candidates.
    """
    from lessico.audio.files import read_clip
    from lessico_tools.analysis.explanation import draw_explanation
    from lessico_tools.common.plotting import check_can_plot

    check_can_plot(output)
    options.check_output(output)
    opened = wanted.open()
    opened.require_list("explain")
    draw_explanation(opened, read_clip(audio), audio, output)

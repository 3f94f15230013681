"""evaluate and explain."""

import json
from pathlib import Path
from typing import Any

import click

from lessico import LessicoError
from lessico.audio.files import read_clip
from lessico.recognizer import recognizer_for
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.scene import Scene
from lessico_tools.analysis.streaming import MARGIN_SECONDS, listen_to
from lessico_tools.cli import listening_for, options
from lessico_tools.cli.listening_for import Wanted
from lessico_tools.cli.scene_options import scene_options
from lessico_tools.common.console import report_error

_CLIP_MARGIN_SECONDS = 0.3


def _print_summary(summary: dict[str, Any]) -> None:
    if summary["stream"] or summary["scene"] != "quiet":
        print(f"as {'streams' if summary['stream'] else 'clips'}: {summary['scene']}")
    rows = {
        "accuracy": f"of {summary['listed']:,} clips of listed words, accepted and right",
        "wrong": "are accepted as something else",
        "top5": "have the right word among the five best",
        "rejected": f"are not accepted, at the threshold {summary['threshold']:g}",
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
@click.option("--stream", is_flag=True, help="Hear each clip as `listen` would.")
@options.wake
@options.wake_threshold
@scene_options
@click.option("--plot", type=options.PATH, help="Draw false accepts against misses, to a .png.")
@options.as_json
def evaluate(
    corpus: Path,
    wanted: Wanted,
    search: str,
    threshold: float | None,
    no_reject: bool,
    stream: bool,
    wake: tuple[str, ...],
    wake_threshold: float | None,
    scene: Scene,
    plot: Path | None,
    as_json: bool,
) -> int:
    """Measure a list or sentences on recordings.

    A homophone counts as right, and so does a sentence with the same intent and slots. Clips of
    words that are not on the list measure false accepts. --stream also measures the listener,
    which must find where each utterance begins and ends. Use it before you ship.
    """
    from lessico_tools.analysis import evaluation
    from lessico_tools.analysis.sentences import judge_sentences
    from lessico_tools.common.parallel import map_on_all_cores
    from lessico_tools.common.plotting import check_can_plot
    from lessico_tools.formats.corpus import read_corpus

    threshold = options.chosen_threshold(threshold, no_reject)
    if (wake or wake_threshold is not None) and not stream:
        raise click.UsageError("a wake phrase is heard only with --stream")
    if plot:
        check_can_plot(plot)
        options.check_output(plot)
    opened, clips = wanted.open(search), read_corpus(corpus)
    opened = opened.with_wake(wake, wanted.loaded_model(), wake_threshold)
    threshold = opened.settings.threshold / 1000 if threshold is None else threshold
    recognizer = recognizer_for(opened, search, threshold, evaluation.TOP)

    def attempt(number: int) -> evaluation.Outcome | None:
        clip = clips[number]
        try:
            samples = read_clip(clip.path)
            if stream:
                is_entry = not evaluation.wake_answers(opened, clip.text)
                staged = scene.stage(samples, MARGIN_SECONDS, number)
                return clip.text, listen_to(recognizer, staged, awake=is_entry)
            staged = (
                samples if scene.is_quiet else scene.stage(samples, _CLIP_MARGIN_SECONDS, number)
            )
            return clip.text, [recognizer.recognize(staged, SAMPLE_RATE)]
        except LessicoError as error:
            report_error(error)
            return None

    outcomes = list(filter(None, map_on_all_cores(attempt, range(len(clips)), "recognising")))
    if not outcomes:
        raise LessicoError(f"{corpus}: none of the clips can be read")
    judged = (judge_sentences if opened.has_sentences else evaluation.judge)(opened, outcomes)
    summary = judged.summary(threshold) | {
        "unreadable": len(clips) - len(outcomes),
        "stream": stream,
        "scene": str(scene),
    }
    if as_json:
        print(json.dumps(summary))
    else:
        _print_summary(summary)
    if plot:
        evaluation.plot_rejection({corpus.resolve().name: judged}, threshold, plot)
    return int(len(outcomes) < len(clips))


@click.command(cls=listening_for.TakesSentences)
@click.argument("audio")
@listening_for.a_list_or_sentences
@options.wake
@options.wake_threshold
@options.output("The picture: .png, .svg or .pdf.")
def explain(
    audio: str, wanted: Wanted, wake: tuple[str, ...], wake_threshold: float | None, output: Path
) -> int:
    """Draw how a clip is recognised.

    For a list, the picture has the spectrogram, the class lattice, the winning alignment and the
    candidates. For sentences and wake phrases it shows how well each word fits. AUDIO may be a
    corpus: with -o why.png, its clips give why-1.png, why-2.png and so on.
    """
    from lessico_tools.analysis.explanation import draw_explanation
    from lessico_tools.common.plotting import check_can_plot
    from lessico_tools.formats.corpus import read_corpus

    check_can_plot(output)
    pictures = {output: audio}
    if Path(audio).is_dir():
        clips = enumerate(read_corpus(audio, need_texts=False), 1)
        pictures = {output.with_stem(f"{output.stem}-{n}"): str(clip.path) for n, clip in clips}
    for picture in pictures:
        options.check_output(picture)
    opened = wanted.open().with_wake(wake, wanted.loaded_model(), wake_threshold)
    failed = False
    for picture, clip in pictures.items():
        try:
            draw_explanation(opened, read_clip(clip), clip, picture)
        except LessicoError as error:
            report_error(error)
            failed = True
    return int(failed)

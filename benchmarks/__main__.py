"""python -m benchmarks CORPORA [PART...]"""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from benchmarks.corpora import LESSICO, MICRO_WAKE_WORD, MOONSHINE, OPEN_WAKE_WORD, SPHINX, Bench
from benchmarks.papers import artificial_utterances, backgrounds, lattice, syllables, two_pass
from benchmarks.report import pages, results
from benchmarks.report.tables import Tables
from benchmarks.tasks import (
    accuracy,
    conditions,
    cost,
    enrolment,
    esp32_cost,
    forecast,
    languages,
    one_speaker,
    orders,
    other_models,
    serving,
    speed,
    stream_cost,
    wake,
)
from benchmarks.tasks.running import connected, dictation, keywords, spotter_cost
from benchmarks.tasks.scenes import hearing, wrong_actions
from lessico.errors import LessicoError
from lessico_tools.common.console import report

PARTS: dict[str, Callable[[Bench], Tables]] = {
    "wrong-actions": wrong_actions.measure,
    "scenes": hearing.measure,
    "wake": wake.measure,
    "orders": orders.measure,
    "languages": languages.measure,
    **{model: partial(other_models.measure, model) for model in wrong_actions.OTHER_MODELS},
    "accuracy": accuracy.measure,
    "quantisation": accuracy.against_float,
    "pronunciation": accuracy.letter_to_sound,
    "speed": speed.measure,
    "rejection": conditions.rejection,
    "conditions": conditions.rooms_and_levels,
    "cost": cost.measure,
    "stream-cost": stream_cost.measure,
    "esp32-cost": esp32_cost.measure,
    "serving": serving.measure,
    "adaptation": one_speaker.adaptation,
    "adaptation-harm": one_speaker.harm,
    "enrol": enrolment.measure,
    "forecast": forecast.measure,
    "speaker-dependent": one_speaker.languages,
    "spot": keywords.measure,
    "transcribe": connected.measure,
    "spotter-cost": spotter_cost.measure,
    "dictate": dictation.measure,
    "two-pass": two_pass.experiments,
    "check": artificial_utterances.predictions,
    "searches": artificial_utterances.searches,
    "backgrounds": backgrounds.measure,
    "lattice": lattice.filters,
    "syllables": syllables.multilevel,
}
PARTS_OF = {
    LESSICO: list(PARTS),
    SPHINX: ["wrong-actions", "scenes", "wake", "orders", "accuracy", "transcribe"],
    MOONSHINE: ["wrong-actions"],
    MICRO_WAKE_WORD: ["wake"],
    OPEN_WAKE_WORD: ["wake"],
}
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _cpu_seconds() -> float:
    spent = os.times()
    return spent.user + spent.system + spent.children_user + spent.children_system


def _measure(bench: Bench, part: str) -> None:
    start = _cpu_seconds()
    tables = PARTS[part](bench)
    report(f"{part}: {_cpu_seconds() - start:.0f} s of CPU time")
    for name, measured in tables.items():
        whole = results.completed(results.FOLDER, name, measured)
        print(f"{name}\n\n{whole.markdown()}\n", flush=True)
        if bench.docs:
            results.save(results.FOLDER, name, whole)
    if bench.docs:
        pages.update(bench.docs, results.FOLDER)


@click.command(epilog=f"Parts: {', '.join(PARTS)}.")
@click.argument("corpora", type=_FOLDER)
@click.argument("parts", type=click.Choice(list(PARTS)), nargs=-1, metavar="[PART]...")
@click.option(
    "--engine",
    type=click.Choice(list(PARTS_OF), case_sensitive=False),
    default=LESSICO,
    help="Measure this engine's cells, in place of Lessico's.",
)
@click.option("--checkpoints", type=_FOLDER, help="Those of en-small, for `quantisation`.")
@click.option("--dry-run", is_flag=True, help="Print the tables, and change no file.")
def main(
    corpora: Path, parts: tuple[str, ...], engine: str, checkpoints: Path | None, dry_run: bool
) -> None:
    """Measures the PARTs, or all, into benchmarks/results, and rewrites their tables in docs.

    CORPORA holds eval/, noise/, rooms/ and vocab/. Other engines' cells stay as they are.
    """
    if lacking := [part for part in parts if part not in PARTS_OF[engine]]:
        raise click.UsageError(f"{engine} is in {', '.join(PARTS_OF[engine])}; not in {lacking[0]}")
    bench = Bench(corpora, None if dry_run else pages.DOCS, checkpoints, engine)
    try:
        for part in parts or [p for p in PARTS_OF[engine] if checkpoints or p != "quantisation"]:
            _measure(bench, part)
    except LessicoError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()

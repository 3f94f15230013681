"""python -m benchmarks CORPORA [PART...]"""

import os
from pathlib import Path

import click

from benchmarks.corpora import Bench
from benchmarks.engines import peer
from benchmarks.papers import artificial_utterances, two_pass
from benchmarks.report import pages
from benchmarks.tasks import (
    accuracy,
    conditions,
    cost,
    languages,
    one_speaker,
    small_model,
    speed,
    stream_cost,
    wake,
)
from benchmarks.tasks.running import connected, dictation, keywords, spotter_cost
from benchmarks.tasks.scenes import hearing
from lessico.errors import LessicoError
from lessico_tools.common.console import report

PARTS = {
    "peer": peer.hear_everything,
    "scenes": hearing.measure,
    "wake": wake.wake,
    "orders": wake.orders,
    "small-model": small_model.measure,
    "any-speaker": languages.measure,
    "accuracy": accuracy.against_pocketsphinx,
    "quantisation": accuracy.against_float,
    "pronunciation": accuracy.letter_to_sound,
    "speed": speed.measure,
    "rejection": conditions.rejection,
    "conditions": conditions.rooms_and_levels,
    "cost": cost.measure,
    "stream-cost": stream_cost.measure,
    "adaptation": one_speaker.adaptation,
    "languages": one_speaker.languages,
    "two-pass": two_pass.experiments,
    "check": artificial_utterances.predictions,
    "searches": artificial_utterances.searches,
    "spot": keywords.measure,
    "transcribe": connected.errors,
    "spotter-cost": spotter_cost.measure,
    "filters": connected.filters,
    "dictate": dictation.measure,
}
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


def _cpu_seconds() -> float:
    spent = os.times()
    return spent.user + spent.system + spent.children_user + spent.children_system


@click.command()
@click.argument("corpora", type=_FOLDER)
@click.argument("parts", type=click.Choice(list(PARTS)), nargs=-1)
@click.option("--docs", type=_FOLDER, help="Rewrite figures.md and papers.md in this folder.")
@click.option("--checkpoints", type=_FOLDER, help="Those of the shipped model, for `quantisation`.")
@click.option("--no-peer", is_flag=True, help="Leave out PocketSphinx's longer runs.")
def main(
    corpora: Path,
    parts: tuple[str, ...],
    docs: Path | None,
    checkpoints: Path | None,
    no_peer: bool,
) -> None:
    """Measures the product. CORPORA holds eval/, vocab/ and noise/. With no PARTS, runs all."""
    try:
        for part in parts or [name for name in PARTS if checkpoints or name != "quantisation"]:
            start = _cpu_seconds()
            tables = PARTS[part](Bench(corpora, docs, checkpoints, not no_peer))
            report(f"{part}: {_cpu_seconds() - start:.0f} s of CPU time")
            print("".join(f"{name}\n\n{table}\n\n" for name, table in tables.items()), flush=True)
            if docs:
                pages.update(docs, tables)
    except LessicoError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()

"""python -m recipes NAME CORPORA"""

import zlib
from pathlib import Path

import click
import torch
from threadpoolctl import threadpool_limits

from lessico.errors import LessicoError
from lessico.files import write_bytes
from lessico.model import SHIPPED, load_model
from recipes import settings
from recipes.development.corpora import development_set
from recipes.development.scores import scores
from recipes.stages import Stages

_WORK = settings.FOLDER.with_name("recipes.work")


def _results(name: str, model: Path, figures: str) -> str:
    notes = load_model(model).notes
    facts = {
        "CRC-32 of the model": f"{zlib.crc32(model.read_bytes()):08x}",
        "clips trained on": f"{notes['clips']:,}",
        "hours": notes["hours"],
    }
    if "validation_loss" in notes:
        facts["validation loss, nats a step"] = notes["validation_loss"]
    return (
        f"# {name}\n\nWritten by `python -m recipes {name} CORPORA`.\n\n"
        + "".join(f"- {label}: {value}\n" for label, value in facts.items())
        + f"\nOn the [development set](../../docs/models.md#the-development-set):\n\n{figures}\n"
    )


@click.command()
@click.argument("name", type=click.Choice(settings.names()))
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--work", type=click.Path(path_type=Path), default=_WORK, help="For checkpoints.")
@click.option("--dry-run", is_flag=True, help="Print the results, and leave the model in --work.")
@click.option("--keep-network", is_flag=True, help="Run only the stages after the shipped network.")
def main(name: str, corpora: Path, work: Path, dry_run: bool, keep_network: bool) -> None:
    """Makes the shipped model NAME, and writes its RESULTS.md.

    CORPORA holds train/, train-languages/, noise/train/ and text/. After an interruption, the same
    command goes on from where it was.
    """
    # Training runs batches and clips side by side, which the libraries' own threads would hinder.
    torch.set_num_threads(1)
    threadpool_limits(1)
    try:
        work.mkdir(parents=True, exist_ok=True)
        kept = load_model(SHIPPED / f"{name}.lxm") if keep_network else None
        model = Stages(corpora, work).make(name, kept)
        figures = scores(development_set(corpora, work / "development"), model).markdown()
        click.echo(results := _results(name, model, figures))
        if not dry_run:
            write_bytes(SHIPPED / model.name, model.read_bytes())
            write_bytes(settings.FOLDER / name / "RESULTS.md", results.encode())
    except LessicoError as error:
        raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()

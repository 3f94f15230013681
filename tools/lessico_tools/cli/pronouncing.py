"""pronounce."""

import click

from lessico import LessicoError
from lessico.languages import load_language
from lessico.model import DEFAULT_MODEL, load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import pronounce_entry
from lessico_tools.cli import options
from lessico_tools.common.console import report_error


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@options.model
@click.option("--language", metavar="L", help="As for `lessico train`, in place of the model's.")
def pronounce(words: tuple[str, ...], model: str | None, language: str | None) -> int:
    """Show how entries are pronounced.

    The output is a word list: correct a line, and keep it in your own.
    """
    speaker = load_language(language) if language else load_model(model or DEFAULT_MODEL).speech
    failed = False
    for entry in entries_from(words):
        try:
            variants = pronounce_entry(entry, speaker)
        except LessicoError as error:
            report_error(error)
            failed = True
            continue
        if any(variant.guessed for variant in variants):
            print(f"# {entry.text}: guessed from the spelling")
        for variant in variants:
            print(f"{entry.text}\t{' '.join(variant.phones)}")
    return int(failed)

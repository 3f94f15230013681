"""enrol."""

from pathlib import Path

import click

from lessico.files import write_bytes
from lessico.model import model_for
from lessico.text.wordlist import read_word_list
from lessico_tools.cli import options
from lessico_tools.common.console import report_error
from lessico_tools.formats.corpus import read_corpus


@click.command()
@click.argument("corpus", type=options.PATH)
@options.output("The word list.")
@options.model_or_language
@click.option("--words", type=options.PATH, help="A typed list to add the taught entries to.")
def enrol(
    corpus: Path, output: Path, model: str | None, language: str | None, words: Path | None
) -> int:
    """Teach entries by example, from about three takes of each.

    It writes a word list whose readings are what was really said: for atypical speech, names, an
    accent or another language. Use the list with the same --model or --language.
    """
    from lessico_tools.adaptation import enrolment

    options.check_output(output, corpus, *([words] if words else []))
    typed = read_word_list(words) if words else []
    enrolled = enrolment.enrol(model_for(model, language), read_corpus(corpus), typed)
    write_bytes(output, enrolled.as_text().encode())
    print(f"{output}: {enrolled.taught:,} entries taught, from {enrolled.takes:,} takes")
    if enrolled.left_out:
        report_error(f"not taught, so record them again: {', '.join(map(repr, enrolled.left_out))}")
    return int(bool(enrolled.left_out))

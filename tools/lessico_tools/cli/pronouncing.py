"""pronounce."""

import click

from lessico import LessicoError
from lessico.languages import load_language
from lessico.languages.base import Pronunciation
from lessico.model import DEFAULT_MODEL, load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import pronounce_entry
from lessico_tools.cli import options
from lessico_tools.common.console import report_error


def _print_readings(text: str, variants: list[Pronunciation]) -> None:
    if any(variant.guessed for variant in variants):
        print(f"# {text}: guessed from the spelling")
    by_words: dict[str, list[Pronunciation]] = {}
    for variant in variants:
        by_words.setdefault(variant.words, []).append(variant)
    for words, alike in by_words.items():
        if words and (len(by_words) > 1 or words != text.lower()):
            print(f"# say it as: {words}")
        for variant in alike:
            print(f"{text}\t{' '.join(variant.phones)}")


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@options.model
@click.option("--language", metavar="L", help="As for `lessico train`, in place of the model's.")
def pronounce(words: tuple[str, ...], model: str | None, language: str | None) -> int:
    """Show how entries are pronounced.

    Each reading is shown in words and in phones. The output is a word list: correct a line, and
    keep it in your own. Or write the entry, a tab, and "say it as:" with ordinary spelling.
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
        _print_readings(entry.text, variants)
    return int(failed)

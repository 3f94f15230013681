"""pronounce."""

from pathlib import Path

import click

from lessico import LessicoError
from lessico.languages import load_language, multi
from lessico.languages.base import Language, Pronunciation
from lessico.model import model_for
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


def _speech_of(model: str | None, language: str | None) -> Language:
    if language is None:
        return model_for(model, None).speech
    if ":" in language or Path(language).is_file() or not multi.is_code(language):
        return load_language(language)
    return model_for(None, language).speech


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@options.model
@click.option("--language", metavar="L", help="A language's code; or as for `lessico train`.")
def pronounce(words: tuple[str, ...], model: str | None, language: str | None) -> int:
    """Show how entries are pronounced.

    Each reading is shown in words and in phones. The output is a word list: correct a line, and
    keep it in your own. Or write the entry, a tab, and "say it as:" with ordinary spelling.
    """
    speaker = _speech_of(model, language)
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

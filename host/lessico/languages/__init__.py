"""Languages: a phone set with its classes, and a way to pronounce."""

import os
from functools import cache

from lessico.errors import LessicoError
from lessico.languages import multi
from lessico.languages.base import Language


def load_language(name: str, *, allow_path: bool = True) -> Language:
    """en, it, fr, espeak:VOICE, multi, multi:CODE, or the path of a lexicon."""
    if language := _built_in(name):
        return language
    if allow_path and os.path.isfile(name):
        from lessico.languages.lexicon import Lexicon

        return Lexicon.read(name)
    raise LessicoError(
        f"unknown language {name!r}: it can be en, it, fr, espeak:VOICE (such as espeak:de), "
        "multi, or a lexicon file"
    )


@cache
def _built_in(name: str) -> Language | None:
    if name == "en":
        from lessico.languages.english.reader import English

        return English()
    if name == "it":
        from lessico.languages.italian import Italian

        return Italian()
    if name == "fr":
        from lessico.languages.french import French

        return French()
    if name.startswith("espeak:"):
        from lessico.languages.espeak import Espeak

        return Espeak(name.removeprefix("espeak:"))
    if name == multi.NAME:
        from lessico.languages.multi.mixture import Mixture

        return Mixture()
    if name.startswith(f"{multi.NAME}:"):
        return multi.reader_of(multi.code_of(name.partition(":")[2]))
    return None

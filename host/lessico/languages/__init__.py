"""Languages: a phone set with its classes, and a way to pronounce."""

import os
from functools import cache
from importlib import import_module
from typing import Any

from lessico.errors import LessicoError
from lessico.languages import multi
from lessico.languages.base import Language
from lessico.languages.numerals import Numerals

# Each has a package of its name in lower case, whose module `reader` has a class of its name.
_OWN_READERS = {"en": "English", "it": "Italian", "es": "Spanish", "de": "German", "fr": "French"}


def load_language(name: str, *, allow_path: bool = True) -> Language:
    """A code of _OWN_READERS, espeak:VOICE, multi, multi:CODE, or the path of a lexicon."""
    if language := _built_in(name):
        return language
    if allow_path and os.path.isfile(name):
        from lessico.languages.lexicon import Lexicon

        return Lexicon.read(name)
    raise LessicoError(
        f"unknown language {name!r}: it can be {', '.join(_OWN_READERS)}, espeak:VOICE (such as "
        "espeak:nl), multi, or a lexicon file"
    )


def numerals_of(code: str) -> Numerals:
    family = code.partition("-")[0].lower()
    return _reader(family).numerals if family in _OWN_READERS else Numerals(code)


def _reader(code: str) -> Any:
    name = _OWN_READERS[code]
    return getattr(import_module(f"{__name__}.{name.lower()}.reader"), name)


@cache
def _built_in(name: str) -> Language | None:
    kind, _, code = name.partition(":")
    if name in _OWN_READERS:
        return _reader(name)()
    if kind == "espeak" and kind != name:
        from lessico.languages.espeak import Espeak

        return Espeak(code)
    if name == multi.NAME:
        from lessico.languages.multi.mixture import Mixture

        return Mixture()
    if kind == multi.NAME:
        from lessico.languages.multi.others import ThroughEspeak
        from lessico.languages.multi.phones import SHARED

        code = multi.code_of(code)
        return _reader(code)(SHARED) if code in multi.FIRST_CLASS else ThroughEspeak(code)
    return None

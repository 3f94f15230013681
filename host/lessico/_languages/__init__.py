"""Languages: a phone set with its classes, and a way to pronounce."""

from functools import cache

from lessico._errors import LessicoError
from lessico._languages.base import Language


@cache
def load_language(code: str) -> Language:
    if code == "en":
        from lessico._languages.english.reader import English

        return English()
    raise LessicoError(f"unknown language {code!r}")

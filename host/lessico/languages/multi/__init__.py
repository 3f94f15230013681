"""The languages of the model `multi`: each has its own way of reading, and all share its phones."""

import re

from lessico.errors import LessicoError
from lessico.languages.base import Language

NAME = "multi"
FIRST_CLASS = ("it", "es", "de", "fr")
MEASURED = (*FIRST_CLASS, "nl", "pl", "pt")

_CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]+)*")


def _plain(written: str) -> str:
    return written.strip().lower().replace("_", "-")


def is_code(written: object) -> bool:
    return isinstance(written, str) and bool(_CODE.fullmatch(_plain(written)))


def code_of(written: str) -> str:
    """Such as "it" for "it_IT". Only espeak-ng tells regions apart."""
    if not is_code(written):
        raise LessicoError(
            f"{written!r:.40} is not the code of a language, such as {', '.join(FIRST_CLASS)}"
        )
    family = _plain(written).partition("-")[0]
    return family if family in ("en", *MEASURED) else _plain(written)


def reader_of(code: str) -> Language:
    from lessico.languages import load_language

    return load_language(f"{NAME}:{code}")

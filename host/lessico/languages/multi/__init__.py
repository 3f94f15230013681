"""The languages of the model `multi`: each has its own way of reading, and all share its phones."""

import re
from functools import cache

from lessico.errors import LessicoError
from lessico.languages.base import Language

NAME = "multi"
FIRST_CLASS = ("it", "es", "de", "fr")
MEASURED = (*FIRST_CLASS, "nl", "pl", "pt")

_CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]+)*")


def code_of(written: object) -> str:
    """Such as "it" for "it_IT". Only espeak-ng tells regions apart."""
    code = str(written).strip().lower().replace("_", "-")
    if not isinstance(written, str) or not _CODE.fullmatch(code):
        raise LessicoError(
            f"{written!r:.40} is not the code of a language, such as {', '.join(FIRST_CLASS)}"
        )
    family = code.partition("-")[0]
    return family if family in ("en", *MEASURED) else code


@cache
def reader_of(code: str) -> Language:
    if code == "it":
        from lessico.languages.multi.italian import Italian

        return Italian()
    if code == "es":
        from lessico.languages.multi.spanish import Spanish

        return Spanish()
    if code == "de":
        from lessico.languages.multi.german import German

        return German()
    if code == "fr":
        from lessico.languages.multi.french import French

        return French()
    from lessico.languages.multi.others import ThroughEspeak

    return ThroughEspeak(code)

"""Any language that espeak-ng speaks. It runs as a program, and is never linked."""

import re
import shutil
import subprocess
from functools import lru_cache

from lessico.errors import LessicoError
from lessico.languages import ipa
from lessico.languages.base import Language, Pronunciation
from lessico.languages.words import MINUS

_VOICE = re.compile(r"[A-Za-z][A-Za-z0-9-]*")
# Marks of a switch to another language, of secondary stress, of tone and of linking.
_NOT_SOUNDS = re.compile(r"\([a-z-]+\)|[ˌ\d-]")
_CLAUSE_END = re.compile(r"[.,:](?!\d)|[;!?¡¿…–—\"«»„“”()]| - ")


class Espeak(Language):
    def __init__(self, voice: str) -> None:
        if not _VOICE.fullmatch(voice):
            raise LessicoError(f"{voice!r} is not the name of a voice; see  espeak-ng --voices")
        self.code, self._voice = f"espeak:{voice}", voice

    def check(self) -> None:
        _transcribe(self._voice, "a")

    def say(self, text: str) -> list[list[Pronunciation]]:
        words = _words(_transcribe(self._voice, _with_plain_numbers(text)))
        return [[Pronunciation(tuple(symbols))] for symbols in words]


def transcribe_all(voice: str, texts: list[str]) -> list[list[list[str]]]:
    """The symbols of each word of each text, from one run of the program."""
    # Without punctuation a line is one clause, and gives one line.
    lines = [" ".join(_CLAUSE_END.sub(" ", _with_plain_numbers(text)).split()) for text in texts]
    answers = _run(voice, "\n".join(lines)).splitlines() if lines else []
    if len(answers) != len(lines):
        answers = [_transcribe(voice, line) for line in lines]
    return [_words(answer) for answer in answers]


def _with_plain_numbers(text: str) -> str:
    """It passes over the other dashes, and over a point with no digit before it."""
    return re.sub(r"(?<![\w.,])(?=[.,]\d)", "0", MINUS.sub("-", text))


def _words(answer: str) -> list[list[str]]:
    words = _NOT_SOUNDS.sub("", answer).split()
    return [own for word in words if (own := list(filter(ipa.is_phone, word.split("_"))))]


@lru_cache(maxsize=4096)
def _transcribe(voice: str, text: str) -> str:
    return _run(voice, text, "--stdin")


def _run(voice: str, text: str, *options: str) -> str:
    if (program := shutil.which("espeak-ng")) is None:
        raise LessicoError("espeak-ng is not installed; on Debian:  apt install espeak-ng")
    # The text goes through standard input, without the brackets that would make it phoneme codes.
    run = subprocess.run(
        [program, "-q", "-b", "1", "--ipa", "--sep=_", "-v", voice, *options],
        input=re.sub(r"[\[\]]", " ", text).encode(errors="replace") + b"\n",
        capture_output=True,
    )
    if run.returncode:
        raise LessicoError(f"espeak-ng has no voice {voice!r}; see  espeak-ng --voices")
    return run.stdout.decode(errors="replace")

"""Reading by rules, for languages whose spelling says nearly all."""

import itertools
import re
import unicodedata

from lessico.errors import LessicoError
from lessico.languages.base import MAX_PRONUNCIATIONS, Pronunciation, distinct


class Rules:
    """Each rule is letters, with their context as look-arounds, and their sounds. The first that
    fits is taken. Readings are divided by |. Accents that are not among `accented` are dropped."""

    def __init__(self, language: str, accented: str, *rules: tuple[str, str]) -> None:
        self._language, self._accented = language, accented
        self._readings = [sounds.split("|") for _, sounds in rules]
        self._any = re.compile("|".join(f"({pattern})" for pattern, _ in rules) + "|(.)")
        self.phones = {p for sounds in self._readings for p in " ".join(sounds).split()}

    def plain(self, word: str) -> str:
        return "".join(
            c if c in self._accented else unicodedata.normalize("NFD", c)[0] for c in word
        )

    def read(self, word: str) -> list[Pronunciation]:
        choices = []
        for match in self._any.finditer(self.plain(word)):
            if match.lastindex is None or match.lastindex > len(self._readings):
                raise LessicoError(f"{self._language} has no sound for {match[0]!r}")
            choices.append(self._readings[match.lastindex - 1])
        readings = itertools.islice(itertools.product(*choices), MAX_PRONUNCIATIONS)
        return distinct(Pronunciation(tuple(" ".join(reading).split())) for reading in readings)

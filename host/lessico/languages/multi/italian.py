"""Italian, by the rules that one-speaker models use too."""

from lessico.languages.base import Pronunciation
from lessico.languages.italian import readings
from lessico.languages.multi.phones import shared
from lessico.languages.multi.reader import WordByWord

# Borrowed words of the home, which the rules would read letter by letter.
_RESPELT = {
    "timer": "taimer", "computer": "compiuter", "ok": "ochei", "okay": "ochei", "play": "plei",
    "playlist": "pleilist", "wifi": "uaifai", "mouse": "maus", "garage": "garasc", "tv": "tivu",
    "bluetooth": "blutut", "email": "imeil", "mail": "meil", "home": "om", "player": "pleier",
}  # fmt: skip


class Italian(WordByWord):
    def __init__(self) -> None:
        super().__init__("it")

    def sounds(self, word: str) -> list[Pronunciation]:
        found = readings(_RESPELT.get(word, word).replace("'", ""), may_be_initials="'" not in word)
        return [variant._replace(phones=shared(variant.phones)) for variant in found]

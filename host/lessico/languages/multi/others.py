"""Any other language that espeak-ng reads."""

import re
from collections.abc import Iterable

from lessico.errors import LessicoError
from lessico.languages import espeak
from lessico.languages.base import Language, Phones, Pronunciation, distinct
from lessico.languages.ipa import aspirated
from lessico.languages.multi.phones import SHARED, shared

# Where espeak-ng's symbols mean something else than in other languages.
_PORTUGUESE = (("ɐ̃ ŋ", "ɐ̃"), ("o ŋ", "ɔ̃"), ("eɪ ŋ", "ɛ̃"), ("ɐ̃ʊ̃", "ɐ̃ w"), ("ɾ ə", "ɾ"), ("æ", "ɐ"))
_RESPELLINGS = {
    "pt-br": (*_PORTUGUESE, ("y", "ɪ"), ("x", "h")),
    "pt": (*_PORTUGUESE, ("ɹ", "ɾ")),
    "nl": (("ɣ", "x"), ("eː", "e"), ("oː", "o")),
    "ru": (("y", "ɨ"), ("ɑ", "a"), ("ɭ", "ɫ")),
    "hu": (("ɑ", "ɔ"),),
}
_VOICES = {"pt": ("pt-br", "pt")}
_ASPIRATING = ("sv", "da", "nb", "is", "tr")


class ThroughEspeak(Language):
    def __init__(self, code: str) -> None:
        self._own_code, self.code, self.phones = code, f"{SHARED.name}:{code}", SHARED.phones
        self._voices = _VOICES.get(code, (code,))
        self._expected: dict[str, list[list[list[str]]]] = {}

    def check(self) -> None:
        try:
            espeak.transcribe_all(self._voices[0], ["a"])
        except LessicoError as error:
            raise LessicoError(f"language {self._own_code!r}: {error}") from None

    def parse(self, written: str) -> Phones:
        return SHARED.parse(super().parse(written))

    def expect(self, texts: Iterable[str]) -> None:
        """Starting the program takes far longer than reading an entry."""
        lot = list(dict.fromkeys(texts))
        if all(text in self._expected for text in lot):
            return
        by_voice = [espeak.transcribe_all(voice, lot) for voice in self._voices]
        self._expected = {text: own for text, *own in zip(lot, *by_voice, strict=True)}

    def say(self, text: str) -> list[list[Pronunciation]]:
        by_voice = self._expected.get(text) or [
            espeak.transcribe_all(voice, [text])[0] for voice in self._voices
        ]
        readings = [
            [self._phones(word, voice) for word in words]
            for voice, words in zip(self._voices, by_voice, strict=True)
            if len(words) == len(by_voice[0])
        ]
        words = (
            distinct(Pronunciation(p) for p in word if p) for word in zip(*readings, strict=True)
        )
        return [variants for variants in words if variants]

    def _phones(self, symbols: list[str], voice: str) -> Phones:
        written = " ".join(symbol.lstrip("ˈ") for symbol in symbols)
        for own, usual in _RESPELLINGS.get(voice, ()):
            written = re.sub(f"(?<![^ ]){own}(?![^ ])", usual, written)
        phones = shared(written.split())
        return aspirated(phones) if voice in _ASPIRATING else phones

"""What the languages of `multi` have in common."""

from abc import abstractmethod
from functools import lru_cache

from lessico.errors import LessicoError
from lessico.languages import ipa
from lessico.languages.base import PAUSE, Language, Phones, Pronunciation, likeliest
from lessico.languages.multi import NAME
from lessico.languages.multi.phones import PHONES, shared
from lessico.languages.multi.wording import choices_of


class SharingPhones(Language):
    phones = PHONES

    def __init__(self, code: str) -> None:
        self.own_code, self.code = code, f"{NAME}:{code}"

    def parse(self, written: str) -> Phones:
        symbols = super().parse(written)
        if strange := [s for s in symbols if s != PAUSE and not ipa.is_phone(s)]:
            raise LessicoError(
                f"{strange[0]!r} is not a phone in IPA; write phones as `lessico pronounce` does, "
                "or ordinary spelling after `say it as:`"
            )
        return shared(symbols)


class WordByWord(SharingPhones):
    def __init__(self, code: str) -> None:
        super().__init__(code)
        self._sounds = lru_cache(maxsize=4096)(self.sounds)

    @abstractmethod
    def sounds(self, word: str) -> list[Pronunciation]:
        """Of one word in lower case, likeliest first."""

    def say(self, text: str) -> list[list[Pronunciation]]:
        return [likeliest(choice, self._sounds) for choice in choices_of(text, self.own_code)]

"""A language that is read one word at a time: Italian, Spanish, German and French."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico.languages.base import Language, Phones, Pronunciation, distinct, likeliest
from lessico.languages.numerals import Numerals
from lessico.languages.wording import choices_of


class PhoneSet(NamedTuple):
    """The phones of a model that several languages share."""

    name: str
    phones: Phones
    from_ipa: Callable[[Iterable[str]], Phones]
    parse: Callable[[Phones], Phones]  # from the symbols that a user wrote


class WordByWord(Language):
    """It gives IPA: in its own phones, for a model of this language alone, or in `shared` ones."""

    numerals: Numerals
    letter_names = "a b c d e f g h i j k l m n o p q r s t u v w x y z"  # as a lexicon lists them

    def __init__(self, shared: PhoneSet | None = None) -> None:
        self._shared, self._in_phones = shared, lru_cache(maxsize=4096)(self._variants)
        if shared:
            self.code, self.phones = f"{shared.name}:{self.code}", shared.phones

    @abstractmethod
    def sounds(self, word: str) -> list[Pronunciation]:
        """Of one word in lower case, in IPA, likeliest first."""

    def say(self, text: str) -> list[list[Pronunciation]]:
        choices = choices_of(text, self.numerals, self.letter_names.split())
        return [likeliest(choice, self._in_phones) for choice in choices]

    def parse(self, written: str) -> Phones:
        symbols = super().parse(written)
        return self._shared.parse(symbols) if self._shared else symbols

    def _variants(self, word: str) -> list[Pronunciation]:
        variants = self.sounds(word)
        if self._shared:
            return distinct(v._replace(phones=self._shared.from_ipa(v.phones)) for v in variants)
        if found := [v for v in variants if not self.phones or set(v.phones) <= set(self.phones)]:
            return found
        raise LessicoError(f"{word!r} has a foreign sound; give its pronunciation")

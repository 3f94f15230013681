"""Many languages at once, for training. Each word is marked with its own, as in "it:ciao"."""

from collections.abc import Iterable
from itertools import groupby

from lessico.errors import LessicoError
from lessico.languages import load_language
from lessico.languages.base import Language, Pronunciation, distinct
from lessico.languages.ipa import aspirated
from lessico.languages.multi import NAME, reader_of
from lessico.languages.multi.phones import PHONES, shared


def marked(text: str, code: str) -> str:
    return " ".join(f"{code}:{word}" for word in text.split())


def unmarked(word: str) -> str:
    return word.split(":", 1)[-1]


def _runs(text: str) -> list[tuple[str, str]]:
    words = [word.partition(":") for word in text.split()]
    if not all(colon for _, colon, _ in words):
        raise LessicoError(f"the model {NAME} has many languages; name one, with --language")
    return [
        (code, " ".join(word for *_, word in run)) for code, run in groupby(words, lambda w: w[0])
    ]


def _english(text: str) -> list[list[Pronunciation]]:
    english = load_language("en")

    def in_shared_phones(variant: Pronunciation) -> Pronunciation:
        symbols = (english.ipa(phone).replace("l", "ɫ") for phone in variant.phones)
        return variant._replace(phones=aspirated(shared(symbols)))

    return [distinct(map(in_shared_phones, variants)) for variants in english.say(text)]


class Mixture(Language):
    code, phones = NAME, PHONES

    def expect(self, texts: Iterable[str]) -> None:
        by_code: dict[str, list[str]] = {}
        for code, run in (run for text in texts if ":" in text for run in _runs(text)):
            by_code.setdefault(code, []).append(run)
        for code, runs in by_code.items():
            (load_language("en") if code == "en" else reader_of(code)).expect(runs)

    def say(self, text: str) -> list[list[Pronunciation]]:
        return [
            word
            for code, run in _runs(text)
            for word in (_english(run) if code == "en" else reader_of(code).say(run))
        ]

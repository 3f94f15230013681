"""A language that is nothing but the user's own lexicon: a word, a tab, and its phones in IPA."""

from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.languages import ipa
from lessico.languages.base import PAUSE, Language, Pronunciation, distinct
from lessico.languages.words import DECIMAL_MARK, MINUS, words_of
from lessico.text.wordlist import read_word_list


class Lexicon(Language):
    code = "lexicon"

    def __init__(self, lines: list[tuple[str, str]]) -> None:
        self._lines = lines
        self._variants: dict[str, list[Pronunciation]] = {}
        for word, written in lines:
            self._variants.setdefault(word, []).append(Pronunciation(self.parse(written)))

    @staticmethod
    def read(path: PathLike) -> "Lexicon":
        lines = []
        for entry in read_word_list(path):
            words, phones = words_of(entry.text), entry.pronunciation.strip("/[]").split()
            if len(words) != 1 or not phones:
                raise LessicoError(f"{entry.where}: expected one word, a tab, and its phones")
            if strange := [p for p in phones if p != PAUSE and not ipa.is_phone(p)]:
                raise LessicoError(f"{entry.where}: {strange[0]!r} is not a phone in IPA")
            lines.append((words[0], " ".join(phones)))
        return Lexicon(lines)

    @staticmethod
    def unpack(section: bytes) -> "Lexicon":
        lines = section.rstrip(b"\0").decode(errors="replace").splitlines()
        return Lexicon(
            [(w, p) for w, _, p in (line.partition("\t") for line in lines) if p.strip()]
        )

    def sections(self) -> dict[str, bytes]:
        return {"lexi": "\n".join("\t".join(line) for line in self._lines).encode()}

    def known_words(self) -> list[str]:
        return list(self._variants)

    def say(self, text: str) -> list[list[Pronunciation]]:
        if mark := MINUS.search(text) or DECIMAL_MARK.search(text):
            raise LessicoError(f"there is no sound for {mark[0]!r} in a number; write it as a word")
        words = words_of(text)
        if missing := [word for word in words if word not in self._variants]:
            raise LessicoError(f"{missing[0]!r} is not in the lexicon; give its pronunciation")
        return [distinct(self._variants[word]) for word in words]

"""What calibration knows of words: how they sound, which sound alike, and which are common."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

from lessico.errors import LessicoError
from lessico.formats import rivals, tree
from lessico.formats.rivals import CommonWord
from lessico.languages.multi.mixture import unmarked
from lessico.model import Model
from lessico.sentences.numbers import number_words
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary
from lessico_tools.training.confidence.telling_words import TELLING_WORDS

_FEWEST_SAYINGS = 3  # or else the rivals would hold the very words that calibration lists


def language_of(word: str) -> str:
    """Empty unless the word is marked, as those of a corpus in many languages are."""
    return word.rpartition(":")[0]


class Words:
    """`texts` are transcripts. The same words are on list after list, so readings are kept."""

    def __init__(self, model: Model, texts: Iterable[str]) -> None:
        self._model = model
        self._paths: dict[str, list[tree.Path]] = {}
        self.sayings = Counter(
            word for text in texts for word in text.split() if unmarked(word).isalpha()
        )

    def paths_of(self, text: str) -> list[tree.Path]:
        """None for a text that the model cannot say."""
        if text not in self._paths:
            self._paths[text] = []
            with suppress(LessicoError):
                self._paths[text] = Vocabulary.of([Entry(text, "", "")], self._model).paths
        return self._paths[text]

    def sayable(self, texts: Iterable[str]) -> list[str]:
        """Those that the model can say. They are pronounced together, which is far quicker."""
        wanted = list(texts)
        self._model.speech.expect(text for text in wanted if text not in self._paths)
        return [text for text in wanted if self.paths_of(text)]

    def sound_the_same(self, first: str, second: str) -> bool:
        sounds = {path.phones for path in self.paths_of(first)}
        return any(path.phones in sounds for path in self.paths_of(second))

    @cached_property
    def all(self) -> list[str]:
        return sorted(self.sayable(self.sayings))

    def neighbours(self, word: str) -> list[str]:
        """Words of its language that have one phone more, less or other."""
        near = {other for key in self._keys(word) for other in self._by_key.get(key, ())}
        return sorted(other for other in near if not self.sound_the_same(word, other))

    def sound_alike(self, word: str) -> list[str]:
        """Its neighbours, but for those with a mere ending: "lights" is no other command."""
        others = self.neighbours(word)
        return [own for own in others if not own.startswith(word) and not word.startswith(own)]

    def _keys(self, word: str) -> set[tuple[str, bytes]]:
        phones = b"".join(path.phones for path in self.paths_of(word)[:1])
        shorter = (phones[:at] + phones[at + 1 :] for at in range(len(phones) + 1))
        return {(language_of(word), own) for own in shorter if own}

    @cached_property
    def _by_key(self) -> dict[tuple[str, bytes], list[str]]:
        index: dict[tuple[str, bytes], list[str]] = {}
        for word in self.all:
            for key in self._keys(word):
                index.setdefault(key, []).append(word)
        return index

    def common_section(self) -> bytes:
        """For each language, the words that change what a command means, and then the commonest."""
        common = [word for word, count in self.sayings.most_common() if count >= _FEWEST_SAYINGS]
        by_language = {"": common}
        for mark in {language_of(word) for word in common}:
            code = mark or self._model.language.rpartition(":")[2]
            telling = [*TELLING_WORDS.get(code, "").split(), *number_words(code)]
            marked = [f"{mark}:{word}" if mark else word for word in telling]
            by_language[mark] = marked + [word for word in common if language_of(word) == mark]
        return rivals.pack_common(
            {mark: self._pronounced(by_language[mark]) for mark in sorted(by_language)}
        )

    def _pronounced(self, words: list[str]) -> list[CommonWord]:
        chosen = self.sayable(list(dict.fromkeys(words))[: rivals.COMMON_WORDS])
        return [
            CommonWord(unmarked(word), b"".join(rivals.words_in(path.phones)))
            for word in chosen
            for path in self.paths_of(word)[:1]
        ]

"""A word list, pronounced in a model's phones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress

from lessico.errors import LessicoError
from lessico.formats.tree import AFTER_PAUSE, MAX_PENALTY, Path, penalty_of
from lessico.languages.base import PAUSE, SILENCE, Language, Phones, Pronunciation
from lessico.languages.ipa import LONG, STRESS
from lessico.model import Model
from lessico.text.wordlist import Entry


def pronounce_entry(entry: Entry, language: Language) -> list[Pronunciation]:
    try:
        if not entry.pronunciation:
            return language.pronounce(entry.text)
        phones = language.parse(entry.pronunciation)
        if not set(phones) - {PAUSE}:
            raise LessicoError("its pronunciation has no phones")
        return [Pronunciation(phones)]
    except LessicoError as error:
        raise LessicoError(f"{entry.where}: cannot pronounce {entry.text!r}: {error}") from None


@dataclass(frozen=True)
class Vocabulary:
    words: list[str]  # each once, as typed
    paths: list[Path]
    guessed: frozenset[int] = frozenset()  # words that no dictionary has
    tolls: Sequence[int] | None = None  # of each word, where some are likelier than others

    @staticmethod
    def of(entries: Iterable[Entry], model: Model) -> "Vocabulary":
        language = model.speech
        index = _phone_index(model.phones)
        words: dict[str, int] = {}
        penalties: dict[tuple[bytes, int], int] = {}
        guessed, weights = set(), {}
        for entry in entries:
            word = words.setdefault(entry.text, len(words))
            if entry.weight is not None:
                weights[word] = entry.weight
            variants = pronounce_entry(entry, language)
            sayable = [v for v in variants if all(p in index or p == PAUSE for p in v.phones)]
            if not sayable:
                missing = next(p for p in variants[0].phones if p not in index and p != PAUSE)
                raise LessicoError(
                    f"{entry.where}: cannot pronounce {entry.text!r}: the model has no phone "
                    f"{missing!r}; give the entry a pronunciation with those that it has"
                )
            for variant in sayable:
                key = (_encode(variant.phones, index), word)
                penalty = min(variant.penalty - sayable[0].penalty, MAX_PENALTY)
                penalties[key] = min(penalty, penalties.get(key, penalty))
                if variant.guessed:
                    guessed.add(word)
        paths = [Path(phones, word, penalty) for (phones, word), penalty in penalties.items()]
        if weights:
            most = max(weights.get(word, 1) for word in words.values())
            paths = [
                path._replace(penalty=path.penalty + penalty_of(most / weights.get(path.word, 1)))
                for path in paths
            ]
        return Vocabulary(list(words), paths, frozenset(guessed))

    @staticmethod
    def of_paths(spoken: Iterable[bytes]) -> "Vocabulary":
        """A nameless word for each string of phone indices."""
        paths = [Path(phones, word) for word, phones in enumerate(spoken)]
        return Vocabulary([""] * len(paths), paths)

    def are_usual(self) -> list[bool]:
        """For each path, whether it is one of the likeliest ways to say its word."""
        least: dict[int, int] = {}
        for path in self.paths:
            least[path.word] = min(path.penalty, least.get(path.word, path.penalty))
        return [path.penalty == least[path.word] for path in self.paths]

    def by_sound(self, model: Model) -> dict[bytes, set[int]]:
        """The words that have each usual pronunciation, stress and pauses aside."""
        language = model.speech
        sounds = [language.ipa(phone).lstrip(STRESS) for phone in model.phones]
        plain = bytes(sounds.index(sound) for sound in sounds).ljust(AFTER_PAUSE, b"\0") * 2
        words: dict[bytes, set[int]] = {}
        for path in compress(self.paths, self.are_usual()):
            words.setdefault(path.phones.translate(plain), set()).add(path.word)
        return words

    def homophones(self, model: Model) -> list[tuple[int, ...]]:
        groups = self.by_sound(model).values()
        return sorted({tuple(sorted(group)) for group in groups if len(group) > 1})


def can_say(model: Model, text: str, pronunciation: str = "") -> bool:
    try:
        return bool(Vocabulary.of([Entry(text, pronunciation, "")], model).paths)
    except LessicoError:
        return False


def encode(phones: Phones, model: Model) -> bytes:
    return _encode(phones, _phone_index(model.phones))


@cache
def _phone_index(phones: Phones) -> dict[str, int]:
    """A phone that training never met may borrow one that differs only in stress or length."""
    index = {phone: number for number, phone in enumerate(phones) if phone != SILENCE}
    for phone, number in list(index.items()):
        plain = phone.strip(STRESS + LONG)
        for variant in (plain, STRESS + plain, plain + LONG, STRESS + plain + LONG):
            index.setdefault(variant, number)
    return index


def _encode(phones: Phones, index: dict[str, int]) -> bytes:
    encoded, flag = bytearray(), 0
    for phone in phones:
        if phone == PAUSE:
            flag = AFTER_PAUSE if encoded else 0
        else:
            encoded.append(index[phone] | flag)
            flag = 0
    return bytes(encoded)

"""A word list, pronounced in a model's phones."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress, islice

from lessico.entry_options import EntryOptions
from lessico.errors import LessicoError
from lessico.formats.tree import AFTER_PAUSE, MAX_PENALTY, Path, penalty_of
from lessico.languages import load_language, multi
from lessico.languages.base import (
    PAUSE,
    SILENCE,
    Language,
    Phones,
    Pronunciation,
    distinct,
    in_sequence,
)
from lessico.languages.ipa import LONG, STRESS
from lessico.model import Model
from lessico.text.wordlist import Entry

_RESPELLING = re.compile(r"say(?: it)?(?: as\b ?[:=]?| ?[:=])(.*)", re.IGNORECASE)
_ENTRIES_AT_ONCE = 4096
_PENALTY_OF_AN_ACCENT = 1


def pronounce_entry(entry: Entry, language: Language) -> list[Pronunciation]:
    try:
        if not entry.pronunciation:
            return language.pronounce(entry.text)
        if respelling := _RESPELLING.fullmatch(entry.pronunciation):
            return language.pronounce(respelling[1])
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
    guessed: frozenset[int] = frozenset()  # words with a reading that is a guess
    tolls: Sequence[int] | None = None  # of each word, where some are likelier than others
    accents: frozenset[bytes] = frozenset()  # the phones of paths that only another accent has
    options: Mapping[int, EntryOptions] = field(default_factory=dict)  # of the words with any

    @staticmethod
    def of(entries: Iterable[Entry], model: Model) -> "Vocabulary":
        language = model.speech
        index = _phone_index(model.phones)
        words: dict[str, int] = {}
        penalties: dict[tuple[bytes, int], int] = {}
        guessed, weights, accented = set(), {}, {}
        options: dict[int, EntryOptions] = {}
        for entry in _announced(entries, language):
            word = words.setdefault(entry.text, len(words))
            if entry.weight is not None:
                weights[word] = entry.weight
            if entry.options and options.setdefault(word, entry.options) != entry.options:
                raise LessicoError(
                    f"{entry.where}: {entry.text!r} has other options at {options[word].where}"
                )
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
                if variant.guessed and not entry.pronunciation:
                    guessed.add(word)
            if model.tuning.other_accents and not entry.pronunciation:
                phones = language.in_another_accent(sayable[0].phones)
                if phones != sayable[0].phones and all(p in index or p == PAUSE for p in phones):
                    accented[word] = _encode(phones, index)
        paths = [Path(phones, word, penalty) for (phones, word), penalty in penalties.items()]
        paths = _without_contested(paths, model)
        accents = _uncontested_accents(paths, accented, model)
        paths += accents
        if weights:
            most = max(weights.get(word, 1) for word in words.values())
            paths = [
                path._replace(penalty=path.penalty + penalty_of(most / weights.get(path.word, 1)))
                for path in paths
            ]
        own = frozenset(path.phones for path in accents)
        return Vocabulary(list(words), paths, frozenset(guessed), accents=own, options=options)

    @staticmethod
    def of_paths(spoken: Iterable[bytes]) -> "Vocabulary":
        """A nameless word for each string of phone indices."""
        paths = [Path(phones, word) for word, phones in enumerate(spoken)]
        return Vocabulary([""] * len(paths), paths)

    def without_accents(self) -> "Vocabulary":
        paths = [path for path in self.paths if path.phones not in self.accents]
        return replace(self, paths=paths, accents=frozenset())

    def are_usual(self) -> list[bool]:
        """For each path, whether it is one of the likeliest ways to say its word."""
        least: dict[int, int] = {}
        for path in self.paths:
            least[path.word] = min(path.penalty, least.get(path.word, path.penalty))
        return [path.penalty == least[path.word] for path in self.paths]

    def by_sound(self, model: Model) -> dict[bytes, set[int]]:
        """The words that have each usual pronunciation, stress and pauses aside."""
        plain = _plain_sounds(model)
        words: dict[bytes, set[int]] = {}
        for path in compress(self.paths, self.are_usual()):
            words.setdefault(path.phones.translate(plain), set()).add(path.word)
        return words

    def homophones(self, model: Model) -> list[tuple[int, ...]]:
        groups = self.by_sound(model).values()
        return sorted({tuple(sorted(group)) for group in groups if len(group) > 1})

    def beginnings(self, model: Model) -> dict[int, list[int]]:
        """Each word that is also the first words of others, and those others."""
        by_sound, plain = self.by_sound(model), _plain_sounds(model)
        longer: dict[int, set[int]] = {}
        for path in compress(self.paths, self.are_usual()):
            sound = path.phones.translate(plain)
            pauses = (place for place, phone in enumerate(path.phones) if phone & AFTER_PAUSE)
            for word in {word for place in pauses for word in by_sound.get(sound[:place], ())}:
                if word != path.word:
                    longer.setdefault(word, set()).add(path.word)
        return {word: sorted(longer[word]) for word in sorted(longer)}


def wake_vocabulary(entries: list[Entry], model: Model) -> Vocabulary:
    """People keep English wake names in other languages, so each word may be said either way."""
    own = Vocabulary.of(entries, model)
    if not model.is_multilingual or model.language == multi.NAME:
        return own
    english = load_language(multi.NAME)
    penalties = {(path.phones, path.word): path.penalty for path in own.paths}
    for entry in (entry for entry in entries if not entry.pronunciation):
        with suppress(LessicoError):  # English cannot read it
            words = [
                distinct([*model.speech.pronounce(word)[:1], *english.pronounce(f"en:{word}")[:2]])
                for word in entry.text.split()
            ]
            for variant in in_sequence(words):
                key = (encode(variant.phones, model), own.words.index(entry.text))
                penalties.setdefault(key, min(variant.penalty, MAX_PENALTY))
    return replace(own, paths=[Path(*key, penalty) for key, penalty in penalties.items()])


def _announced(entries: Iterable[Entry], language: Language) -> Iterator[Entry]:
    remaining = iter(entries)
    while lot := list(islice(remaining, _ENTRIES_AT_ONCE)):
        language.expect(entry.text for entry in lot if not entry.pronunciation)
        yield from lot


def _plain_sounds(model: Model) -> bytes:
    """A table that takes the stress and the pauses out of a path."""
    language = model.speech
    sounds = [language.ipa(phone).lstrip(STRESS) for phone in model.phones]
    return bytes(sounds.index(sound) for sound in sounds).ljust(AFTER_PAUSE, b"\0") * 2


def _without_contested(paths: list[Path], model: Model) -> list[Path]:
    """An unusual reading gives way wherever another word has as good a claim to it.

    "Set to 21" would otherwise be a close rival of "set to 21°C" without its unit, and never sure.
    """
    if not any(path.penalty for path in paths):
        return paths
    plain = _plain_sounds(model)
    sounds = [path.phones.translate(plain) for path in paths]
    least: dict[bytes, int] = {}
    for sound, path in zip(sounds, paths, strict=True):
        least[sound] = min(path.penalty, least.get(sound, path.penalty))
    claims = {(s, p.word) for s, p in zip(sounds, paths, strict=True) if p.penalty == least[s]}
    claimants = Counter(sound for sound, _ in claims)
    return [
        path
        for sound, path in zip(sounds, paths, strict=True)
        if not path.penalty or (claimants[sound] == 1 and (sound, path.word) in claims)
    ]


def _uncontested_accents(paths: list[Path], accented: dict[int, bytes], model: Model) -> list[Path]:
    """Only sounds that no entry has yet: beside "hot", "heart" keeps its r."""
    if not accented:
        return []
    plain = _plain_sounds(model)
    taken = {path.phones.translate(plain) for path in paths}
    return [
        Path(phones, word, _PENALTY_OF_AN_ACCENT)
        for word, phones in accented.items()
        if phones.translate(plain) not in taken
    ]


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

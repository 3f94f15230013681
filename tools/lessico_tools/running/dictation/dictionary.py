"""The dictionary of dictation: pronounced, weighted by a language model, and kept in the cache."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lessico import __version__
from lessico.errors import LessicoError
from lessico.files import write_bytes
from lessico.formats.tree import MAX_TOLL, TOLL_NATS, Path
from lessico.image import Image
from lessico.languages.base import Language
from lessico.model import Model
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say, encode
from lessico_core.arrays import Array
from lessico_tools.common.cache import cache_folder
from lessico_tools.common.console import report
from lessico_tools.running.dictation.language_model import LanguageModel, spelling_of
from lessico_tools.running.dictation.sentences import Grammar
from lessico_tools.running.dictation.syllables import Links, Syllabifier

LANGUAGE_WEIGHT, WORD_COST = 2.5, 2.0
_RECIPE = 2  # changes whenever the same words would give another image
_WORDS_WORTH_CACHING = 5000


def _default_entries(model: Model, language_model: LanguageModel) -> list[Entry]:
    """The words of the model's text, and all that the language's own dictionary has."""
    words = dict.fromkeys([*language_model.counts, *model.speech.known_words()])
    return [Entry(word, "", "") for word in words]


def _in_sentences(entries: list[Entry], language: Language) -> Iterator[Entry]:
    """Adds the weak forms that words have only in running speech."""
    for entry in entries:
        forms = [] if entry.pronunciation else language.weak_forms(spelling_of(entry.text))
        if not language.elision(spelling_of(entry.text)):
            yield entry
        yield from (entry._replace(pronunciation=" ".join(phones)) for phones in forms)


def _sayable(entries: list[Entry], model: Model, language_model: LanguageModel) -> list[Entry]:
    kept = [entry for entry in entries if can_say(model, entry.text, entry.pronunciation)]
    if not kept:
        raise LessicoError(f"model {model.name} can pronounce none of the language model's words")
    if unsaid := language_model.counts.keys() - {entry.text for entry in kept}:
        report(f"left out {len(unsaid):,} words that cannot be pronounced, such as {min(unsaid)!r}")
    return kept


def _cache_name(entries: list[Entry], model: Model, language_model: LanguageModel) -> str:
    listed = [entry._replace(where="") for entry in entries]
    counts = language_model.counts, language_model.classes, language_model.ending_classes
    key = __version__, _RECIPE, LANGUAGE_WEIGHT, listed, counts, model.description(), model.tuning
    digest = hashlib.sha256(b"".join([repr(key).encode(), *model.sections.values()]))
    return f"{digest.hexdigest()[:24]}.lxi"


@dataclass(frozen=True)
class Dictionary:
    image: Image
    language_model: LanguageModel
    model: Model

    @staticmethod
    def of(
        entries: list[Entry] | None, model: Model, language_model: LanguageModel
    ) -> "Dictionary":
        """The dictionary of `entries`, or of all the default words that can be pronounced."""
        name = _cache_name(entries or [], model, language_model)
        with suppress(LessicoError):
            return Dictionary(Image.read(cache_folder() / name), language_model, model)

        wanted = entries or _default_entries(model, language_model)
        if len(wanted) >= _WORDS_WORTH_CACHING:
            report(f"pronouncing {len(wanted):,} words, this once")
        spoken = list(_in_sentences(wanted, model.speech))
        spoken = spoken if entries else _sayable(spoken, model, language_model)
        image = _image(Vocabulary.of(spoken, model), model, language_model)
        if len(wanted) >= _WORDS_WORTH_CACHING:
            with suppress(LessicoError):  # without a cache it is only slower
                write_bytes(cache_folder() / name, image.data)
        return Dictionary(image, language_model, model)

    @cached_property
    def words(self) -> list[str]:
        return self.image.words

    @cached_property
    def _lexical(self) -> tuple[Array, Array, Array]:
        return self.language_model.lexical(self.words)

    @cached_property
    def grammar(self) -> Grammar:
        classes, costs, _ = self._lexical
        class_costs = np.float32(LANGUAGE_WEIGHT) * self.language_model.class_costs
        return Grammar(classes, LANGUAGE_WEIGHT * costs + WORD_COST, class_costs)

    @cached_property
    def prior(self) -> Array:
        """Each word's unigram cost."""
        return LANGUAGE_WEIGHT * self._lexical[2] + WORD_COST

    @cached_property
    def tolls(self) -> Array:
        return _tolls(self._lexical[2])

    @cached_property
    def links(self) -> Links:
        return _links(self.words, self.model)

    @cached_property
    def paths(self) -> list[Path]:
        """The pronunciations, less those that only liaison gives."""
        paths, liaisons = self.image.vocabulary.paths, self.links.liaisons
        linked = {(p.word, p.phones + liaisons[p.word]) for p in paths if p.word in liaisons}
        return [path for path in paths if (path.word, path.phones) not in linked]


def _tolls(costs: Array) -> Array:
    beyond_the_likeliest = LANGUAGE_WEIGHT * (costs - costs.min()) / TOLL_NATS
    return np.minimum(np.rint(beyond_the_likeliest), MAX_TOLL).astype(np.int64)


def _links(words: list[str], model: Model) -> Links:
    language, spellings = model.speech, [spelling_of(word) for word in words]
    liaisons, elisions = (
        {
            number: encode(phones, model)
            for number, word in enumerate(spellings)
            if (phones := link(word)) and set(phones) <= set(model.phones)
        }
        for link in (language.liaison, language.elision)
    )
    return Links(liaisons, elisions)


def _image(vocabulary: Vocabulary, model: Model, language_model: LanguageModel) -> Image:
    """A speaker may pause before any syllable, and may sound a liaison or not."""
    syllabifier, liaisons = Syllabifier.of(model), _links(vocabulary.words, model).liaisons
    paths: dict[tuple[bytes, int], Path] = {}
    for path in vocabulary.paths:
        for link in (b"", liaisons.get(path.word, b"")):
            phones = syllabifier.with_pauses(path.phones) + link
            paths.setdefault((phones, path.word), path._replace(phones=phones))
    tolls = _tolls(language_model.lexical(vocabulary.words)[2]).tolist()
    return Image.build(replace(vocabulary, paths=list(paths.values()), tolls=tolls), model)

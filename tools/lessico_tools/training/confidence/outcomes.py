"""Runs trials through the core's listener, and notes each result with its features."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from lessico.formats.rivals import common_words, pack_common
from lessico.image import Image
from lessico.model import Model
from lessico.sentences.build import Sentences
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer, CoreResult
from lessico_tools.training.confidence.sentences import SentenceTrial
from lessico_tools.training.confidence.streams import Setting
from lessico_tools.training.confidence.trials import Stream, Trial
from lessico_tools.training.confidence.words import Words, language_of


class Outcome(NamedTuple):
    features: Array
    right: bool
    case: str  # as in Stream
    setting: Setting | None


def _with_rivals_of(model: Model, text: str) -> Model:
    """In a corpus of many languages, a trial has the common words of its own."""
    code = language_of(text.split()[0])
    if not code or "comm" not in model.sections:
        return model
    return model.with_sections(comm=_common_section(model.sections["comm"], code))


@lru_cache(maxsize=64)
def _common_section(section: bytes, language: str) -> bytes:
    return pack_common({"": common_words(section, language)})


def _results(image: Image, streams: list[Stream]) -> Iterator[tuple[Stream, CoreResult, Array]]:
    core = CoreRecognizer(image.core)
    core.set_threshold(0)
    for stream in streams:
        for result in core.each_result(stream.samples, ends_stream=True):
            if result.nbest:
                yield stream, result, core.feature_row()


def of_a_list(model: Model, trial: Trial, words: Words) -> Iterator[Outcome]:
    entries = words.sayable(trial.entries)
    if not entries:
        return
    paths = [p._replace(word=n) for n, text in enumerate(entries) for p in words.paths_of(text)]
    image = Image.build(Vocabulary(entries, paths), _with_rivals_of(model, entries[0]))
    for stream, result, features in _results(image, trial.streams):
        heard = entries[result.nbest[0][0]]
        right = bool(stream.said) and words.sound_the_same(heard, stream.said)
        yield Outcome(features, right and stream.is_heard_in(result), stream.case, stream.setting)


def of_sentences(model: Model, trial: SentenceTrial) -> Iterator[Outcome]:
    image, _ = Sentences(trial.graph, _with_rivals_of(model, trial.graph.intents[0])).image()
    for stream, result, features in _results(image, trial.streams):
        assert result.sentence
        meaning = (stream.said, trial.meanings.get(stream.said))
        right = (result.sentence.intent, result.sentence.slots) == meaning
        yield Outcome(features, right, stream.case, stream.setting)

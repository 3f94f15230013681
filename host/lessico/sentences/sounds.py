"""The words of a graph, as they sound inside a sentence."""

from lessico.errors import LessicoError
from lessico.formats.tree import MAX_PENALTY
from lessico.languages.base import PAUSE, Language, Pronunciation, distinct
from lessico.model import Model
from lessico.sentences.graph import Graph, Word
from lessico.vocabulary import encode

_MOST_VARIANTS = 6
_HESITATIONS = ("AH1", "AH1 M", "ə", "ə m", "e", "e m")  # those whose phones a model has

Sounds = dict[bytes, int]  # phones, and their penalty


def hesitation(model: Model) -> Sounds:
    spoken = (tuple(phones.split()) for phones in _HESITATIONS)
    return {encode(phones, model): 0 for phones in spoken if set(phones) <= set(model.phones)}


def pronounce_all(words: list[Word], graph: Graph, model: Model) -> tuple[list[Sounds], list[str]]:
    """With the words whose reading is a guess."""
    language, sounds, guessed = model.speech, [], []
    texts = [word.said or (word.spelling.strip(),) for word in words]
    language.expect(text for own in texts for text in own)
    for word, own in zip(words, texts, strict=True):
        try:
            variants = [variant for text in own for variant in _in_a_sentence(text, language)]
            # The variants of "2500" or "7:30" are other words, and not merely other sounds.
            has_wordings = word.said or not own[0].isalpha()
            kept = distinct(variants, len(variants) if has_wordings else _MOST_VARIANTS)
            sounds.append(_encoded(kept, model, own[0], word.penalty))
        except LessicoError as error:
            where = graph.origins.get(own[0], graph.name)
            raise LessicoError(f"{where}: cannot pronounce {own[0]!r}: {error}") from None
        guessed += [own[0]] * variants[0].guessed
    return sounds, list(dict.fromkeys(guessed))


def _in_a_sentence(text: str, language: Language) -> list[Pronunciation]:
    variants, lower = language.pronounce(text), text.lower()
    if link := language.liaison(lower):
        variants = variants + [v._replace(phones=v.phones + link) for v in variants[:1]]
    return variants + [Pronunciation(phones) for phones in language.weak_forms(lower)]


def _encoded(variants: list[Pronunciation], model: Model, text: str, penalty: int) -> Sounds:
    # Of "%" and "percent", a result should have the word.
    extra, sounds = penalty + (not any(map(str.isalpha, text))), Sounds()
    for variant in variants:
        try:
            phones = encode(tuple(p for p in variant.phones if p != PAUSE), model)
        except KeyError:
            continue
        if phones:
            sounds.setdefault(phones, min(variant.penalty + extra, MAX_PENALTY))
    if not sounds:
        raise LessicoError("the model lacks one of its phones")
    return sounds

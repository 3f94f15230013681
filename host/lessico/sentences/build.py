"""From sentence files to an image."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.formats import grammar, tree
from lessico.formats.classifier import OF_ENTRIES, OF_SENTENCES
from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image, option_sections, rivals_of, sections_of
from lessico.languages import multi
from lessico.model import Model, load_model, model_for
from lessico.sentences import sounds
from lessico.sentences.compiler import compile_sentences
from lessico.sentences.graph import Graph
from lessico.sentences.source import Source, read_sentences

_BEAM_NATS, _LONGEST_PAUSE_MS = 120, 1000
_ACTIVE_STATES = ((50, 320), (500, 640), (20_000, 2000))  # by the number of arcs


class Sentences(NamedTuple):
    graph: Graph
    model: Model

    @staticmethod
    def read(
        paths: Iterable[PathLike], model: PathLike | None, language: str | None
    ) -> "Sentences":
        source = read_sentences(paths)
        loaded = _model_for(source, model, language)
        spoken = loaded.language.rpartition(":")[2]
        code = source.language or "en" if spoken == "lexicon" else spoken
        return Sentences(compile_sentences(source, code), loaded)

    def image(self, **changes: Any) -> tuple[Image, list[str]]:
        """With the words whose reading is a guess. `changes` are to the fields of Settings."""
        graph, model, hmm = self.graph, self.model, self.model.hmm
        if hmm.chains[0].size > 256:
            raise LessicoError(f"the model {model.name} has too many phones for sentences")
        words = grammar.words_of(graph)
        spoken, guessed = sounds.pronounce_all(words, graph, model)
        section, nodes = grammar.pack_grammar(graph, [sounds.hesitation(model), *spoken])
        arcs = np.log(grammar.counts_of(section).arcs)
        settings = model.tuning.settings(len(spoken), hmm.frames_per_step)._replace(
            max_active=round(np.exp(np.interp(arcs, *np.log(_ACTIVE_STATES).T))),
            beam=_BEAM_NATS * COST_PER_NAT,
            longest_pause=_LONGEST_PAUSE_MS // (10 * hmm.frames_per_step),
        )
        sections = {
            "TUNE": settings._replace(**changes).pack(),
            "TREE": nodes,
            "WORD": tree.pack_words(graph.intents),
            "GRAM": section,
        } | option_sections(grammar.options_of(graph))
        own_words = (phones for word in spoken for phones in word)
        sections |= rivals_of(model, own_words, (word.spelling for word in words))
        if OF_SENTENCES in model.sections:
            sections[OF_ENTRIES] = model.sections[OF_SENTENCES]
        return Image.of(sections_of(model, sections), f"the image of {graph.name}"), guessed


def _model_for(source: Source, model: PathLike | None, language: str | None) -> Model:
    """The files' own language counts where nothing else says."""
    try:
        own = multi.code_of(source.language) if source.language else None
    except LessicoError as error:
        raise LessicoError(f"{source.name}: {error}") from None
    if language is not None and own not in (None, multi.code_of(language)):
        raise LessicoError(f"{source.name}: the sentences are in {own}, not {language}")
    if language is None and model is not None and load_model(model).language == "lexicon":
        return load_model(model)
    return model_for(model, language or own)

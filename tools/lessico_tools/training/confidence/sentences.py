"""Trials of sentences. A grammar is made round things that were said, with slots and options."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lessico.sentences.graph import Call, Graph, Meaning, State, Word
from lessico_tools.training.confidence.near_misses import NearMisses
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.confidence.streams import Stage
from lessico_tools.training.confidence.trials import Stream, idle_streams, some_of, staged
from lessico_tools.training.confidence.words import Words

_SENTENCES_IN_A_GRAMMAR, _GRAMMARS_IN_A_ROUND = 16, 10
_SHARE_SLOTS, _SHARE_BEFORE_AN_OPTION = 0.3, 0.12  # of the words
_SHARE_WITH_NEIGHBOUR = 0.5  # of slots: they have "sixteen" beside "sixty"
_SHARE_WITH_ENDING = 0.25  # of sentences: they may go on with one more slot
_VALUES, _OPTIONS, _ENDINGS = (2, 20), 2, 3


@dataclass(frozen=True)
class SentenceTrial:
    graph: Graph
    streams: list[Stream]
    meanings: dict[str, dict[str, str]]  # of each text that is listed: its intent is itself


class Grammars:
    def __init__(self, pieces: Pieces, stage: Stage, words: Words) -> None:
        self._stage, self._words, self._misses = stage, words, NearMisses(words)
        known = set(words.all)
        self.pieces = [piece for piece in pieces.phrases if known.issuperset(piece.words)]

    def round(self, rng: np.random.Generator) -> Iterator[SentenceTrial]:
        for number in range(_GRAMMARS_IN_A_ROUND if self.pieces else 0):
            trial = self._trial(some_of(self.pieces, _SENTENCES_IN_A_GRAMMAR, rng), rng)
            trial.streams.extend(idle_streams(self._stage, rng) if number % 5 == 0 else [])
            yield trial

    def _trial(self, pieces: list[Piece], rng: np.random.Generator) -> SentenceTrial:
        """Half of the pieces are in the grammar only with a small change."""
        trial, firsts = SentenceTrial(Graph("calibration"), [], {}), []
        for number, piece in enumerate(pieces):
            case, words = self._misses.of(piece, rng) if number % 2 else ("listed", [])
            first, slots = self._sentence(trial.graph, piece, words or list(piece.words), rng)
            firsts.append(first)
            trial.streams.append(staged(self._stage, piece, case, rng))
            if case == "listed":
                trial.meanings[piece.text] = slots
        trial.graph.intents = [piece.text for piece in pieces]
        trial.graph.start = trial.graph.add(_either(*firsts))
        return trial

    def _sentence(
        self, graph: Graph, piece: Piece, words: list[str], rng: np.random.Generator
    ) -> tuple[State, dict[str, str]]:
        """Its first state, and the slots that `words` fill. It is built from its end."""

        def others(count: int) -> list[str]:
            drawn = {self._misses.any_word(words[0], rng) for _ in range(count)}
            return sorted(drawn - set(piece.words))

        state, slots = State(graph.number_of(Meaning(piece.text, ())), ()), {}
        if rng.random() < _SHARE_WITH_ENDING:
            state = _either(state, _slot(graph, "ending", others(_ENDINGS), state))
        for place, word in reversed(list(enumerate(words))):
            if rng.random() < _SHARE_BEFORE_AN_OPTION and place < len(words) - 1:
                state = _either(state, _one_of(graph, others(_OPTIONS), state))
            if rng.random() > _SHARE_SLOTS:
                state = _one_of(graph, [word], state)
                continue
            near = [own for own in self._words.neighbours(word) if own not in piece.words]
            near = [str(rng.choice(near))] if near and rng.random() < _SHARE_WITH_NEIGHBOUR else []
            values = [word, *near, *others(int(rng.integers(*_VALUES)))]
            state, slots[str(place)] = _slot(graph, str(place), values, state), word
        return state, slots


def _either(*states: State) -> State:
    return State(
        states[0].meaning,
        tuple(arc for state in states for arc in state.arcs),
        tuple(call for state in states for call in state.calls),
    )


def _one_of(graph: Graph, words: list[str], then: State) -> State:
    return State(0, tuple((Word(f"{word} "), 0, graph.add(then)) for word in words))


def _slot(graph: Graph, name: str, values: list[str], then: State) -> State:
    meanings = {own: Meaning(None, (("", json.dumps(own)),)) for own in values}
    arcs = (
        (Word(f"{value} "), 0, graph.add(State(graph.number_of(meaning), ())))
        for value, meaning in meanings.items()
    )
    return State(0, (), ((Call(graph.add(State(0, tuple(arcs))), name), graph.add(then)),))

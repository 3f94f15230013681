"""Which of a grammar's slot values will be confused, and how well it does on recordings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image
from lessico.model import Model
from lessico.sentences.build import Sentences
from lessico.sentences.graph import Call, Graph, Word
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.recognizer import CoreRecognizer
from lessico_core.sentences import Sentence
from lessico_tools.analysis.evaluation import Evaluation, Outcome, Trial, wake_answers
from lessico_tools.analysis.prediction import predict

_MOST_WORDINGS, _WORDINGS_TO_CHOOSE_FROM = 400, 20_000
_UTTERANCES_FOR_A_LIST = 6000
_STEPS_IN_A_STATE = 2


class SlotConfusion(NamedTuple):
    slot: str
    words: tuple[str, str]
    rate: float


@dataclass(frozen=True)
class SlotPrediction:
    accuracy: float  # of the worst list, if each of its values were said alone
    confusions: list[SlotConfusion]


class SharedWords(NamedTuple):
    words: str
    heard: str  # the intent that wins them
    lost: str


def shared_words(graph: Graph) -> list[SharedWords]:
    """Sentences that two intents have. Decoys lose nothing by it."""
    meanings = list(graph.meanings)
    clashes = ((meanings[a], meanings[b], words) for (a, b), words in graph.clashes.items())
    return [
        SharedWords(words, str(winner.intent), str(loser.intent))
        for winner, loser, words in clashes
        if winner and loser and winner.intent != loser.intent and not loser.options.decoy
    ]


def spoken(word: Word) -> str:
    return word.said[0] if word.said else word.spelling.strip()


def _wordings(graph: Graph, call: Call) -> dict[str, object]:
    """The shortest ways to say a list's values, each with its value."""
    paths = sorted(
        islice(graph.paths(call.start), _WORDINGS_TO_CHOOSE_FROM), key=lambda p: len(p[0])
    )
    found = {" ".join(map(spoken, words)): value for words, value in paths}
    return dict(islice(found.items(), _MOST_WORDINGS))


def predict_slots(sentences: Sentences, seed: int = 0) -> SlotPrediction:
    graph, model = sentences
    calls = {call.start: call for n in graph.reachable()[::-1] for call, _ in graph.states[n].calls}
    confusions: dict[tuple[str, str], SlotConfusion] = {}
    accuracy = 1.0
    for call in calls.values():
        values = _wordings(graph, call)
        entries = [Entry(text, "", graph.name) for text in values if can_say(model, text)]
        if call.slot and len(set(values.values())) > 1 and entries:
            own = predict(Vocabulary.of(entries, model), model, seed, _UTTERANCES_FOR_A_LIST)
            pairs = [
                pair for pair in own.confusions if values[pair.words[0]] != values[pair.words[1]]
            ]
            accuracy = min(accuracy, 1 - 2 * sum(pair.rate for pair in pairs) / len(entries))
            for words, rate in pairs:
                confusions.setdefault(words, SlotConfusion(call.slot, words, rate))
    ranked = sorted(confusions.values(), key=lambda confusion: -confusion.rate)
    return SlotPrediction(round(accuracy, 4), ranked)


def meaning_of_text(core: CoreRecognizer, model: Model, text: str) -> Sentence | None:
    """What the grammar makes of a text that is said perfectly. So "40%" is "forty percent"."""
    entries = [Entry(text, "", "")] if can_say(model, text) else []
    for path in Vocabulary.of(entries, model).paths:
        phones = [0, *(phone % 128 for phone in path.phones), 0]
        states = model.hmm.chains[phones[:-1], phones[1:]].ravel()
        states = np.append(0, states[states >= 0]).repeat(_STEPS_IN_A_STATE)
        costs = np.full((len(states), core.shape.states), 60 * COST_PER_NAT, np.uint16)
        costs[np.arange(len(states)), states] = 0
        found = core.search_sentences(costs)
        # Less than a wrong state for each word leaves room for what the words themselves cost.
        if found and found[1] < 30 * COST_PER_NAT * len(found[0].words.split()):
            return found[0]
    return None


def judge_sentences(image: Image, outcomes: Sequence[Outcome]) -> Evaluation:
    """A result is right if it has the intent and the slots of the clip's text. A decoy's text
    counts as not on the list."""
    core = CoreRecognizer(image.core, max_active=8000, beam=30_000)
    trials, decoys = [], image.decoys

    @cache
    def meaning_of(text: str) -> Sentence | None:
        found = meaning_of_text(core, image.model, text)
        return None if core.nearest_row() in decoys else found

    for said, results in outcomes:
        answers = set(wake_answers(image, said))
        if meant := meaning_of(said):
            # The same words may have another meaning, so they count only with the right one.
            heard = [sentence for result in results for sentence in result.meanings]
            right = {s.words for s in heard if (s.intent, s.slots) == (meant.intent, meant.slots)}
            answers |= right or {""}
        trials.append(Trial.of(said, frozenset(answers), results))
    return Evaluation(trials)

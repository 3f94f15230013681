"""What a listener will do in a scene, from synthetic speakers heard through the real listener."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from lessico.entry_options import EntryOptions
from lessico.image import Image
from lessico.model import Model
from lessico.recognizer import recognizer_for
from lessico.sentences.graph import Graph
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_tools.analysis.evaluation import Outcome, judge
from lessico_tools.analysis.scene import Scene
from lessico_tools.analysis.sentences import judge_sentences
from lessico_tools.analysis.streaming import MARGIN_SECONDS, listen_to
from lessico_tools.analysis.voices.synthesis import Synthesiser
from lessico_tools.analysis.voices.table import Voices, load_voices
from lessico_tools.common.parallel import map_on_all_cores

UTTERANCES = 200

Line = tuple[str, bytes]  # a text, and the phones that it is said with


class Forecast(NamedTuple):
    """The three shares add up to 1."""

    scene: str
    right: float
    wrong: float  # another entry, or more than one
    missed: float
    utterances: int


def lines_of_list(vocabulary: Vocabulary, seed: int, utterances: int | None = None) -> list[Line]:
    """Every entry but the decoys, equally often as far as the count allows."""
    rng = np.random.default_rng(seed)
    readings: dict[int, list[bytes]] = {}
    for path in compress(vocabulary.paths, vocabulary.are_usual()):
        if not vocabulary.options.get(path.word, EntryOptions()).decoy:
            readings.setdefault(path.word, []).append(path.phones)
    words = np.resize(
        rng.permutation(list(readings)), (utterances or UTTERANCES) * bool(readings)
    ).tolist()
    return [(vocabulary.words[w], readings[w][rng.integers(len(readings[w]))]) for w in words]


def lines_of_sentences(graph: Graph, model: Model, seed: int) -> list[Line]:
    """Random walks, in which each choice at a state is as likely as any other. No decoys."""
    rng = np.random.default_rng(seed)
    decoys = {number for own, number in graph.meanings.items() if own and own.options.decoy}
    walks = (_walk(graph, graph.start, rng) for _ in range(UTTERANCES))
    texts = [text.strip() for text, meaning in walks if meaning not in decoys]
    return [
        (text, Vocabulary.of([Entry(text, "", graph.name)], model).paths[0].phones)
        for text in texts
        if can_say(model, text)
    ]


def _walk(graph: Graph, number: int, rng: np.random.Generator) -> tuple[str, int]:
    """The words, and the number of their meaning."""
    text = ""
    while True:
        state = graph.states[number]
        choice = rng.integers(len(state.arcs) + len(state.calls) + bool(state.meaning))
        if choice < len(state.arcs):
            word, _, number = state.arcs[choice]
            text += f"{word.said[0]} " if word.said else word.spelling
        elif choice < len(state.arcs) + len(state.calls):
            call, number = state.calls[choice - len(state.arcs)]
            text += _walk(graph, call.start, rng)[0]
        else:
            return text, state.meaning


def _heard(
    image: Image,
    synthesiser: Synthesiser,
    lines: Sequence[Line],
    scenes: Sequence[Scene],
    seed: int,
) -> Iterator[tuple[Scene, Sequence[Outcome]]]:
    """Every scene has the same utterances."""
    recognizer = recognizer_for(image)

    def hear(number: int) -> list[Outcome]:
        text, phones = lines[number]
        rng = np.random.default_rng([seed, number])
        speech, place = synthesiser.say(phones, rng), int(rng.integers(1 << 32))
        streams = (scene.stage(speech, MARGIN_SECONDS, place) for scene in scenes)
        return [(text, listen_to(recognizer, stream, awake=False)) for stream in streams]

    heard = map_on_all_cores(hear, range(len(lines)), "forecasting")
    return zip(scenes, zip(*heard, strict=True), strict=False)


def forecast(
    image: Image,
    model: Model,
    lines: Sequence[Line],
    scenes: Sequence[Scene],
    seed: int = 0,
    voices: Voices | None = None,
) -> list[Forecast]:
    """With the image's own thresholds."""
    synthesiser, forecasts = Synthesiser(model, voices or load_voices()), []
    for scene, outcomes in _heard(image, synthesiser, lines, scenes, seed):
        summary = (judge_sentences if image.has_sentences else judge)(image, outcomes).summary(0)
        if summary["listed"]:
            right, wrong, missed = (
                round(summary[key], 4) for key in ("accuracy", "wrong", "rejected")
            )
            forecasts.append(Forecast(str(scene), right, wrong, missed, summary["listed"]))
    return forecasts


def wake_misses(
    image: Image, model: Model, line: Line, scenes: Sequence[Scene], seed: int = 0
) -> dict[str, float]:
    """For each scene, the share of a wake phrase's utterances that do not wake the listener."""
    synthesiser, lines = Synthesiser(model, load_voices()), [line] * (UTTERANCES // 4)
    return {
        str(scene): float(np.mean([all(r.status != "wake" for r in own) for _, own in outcomes]))
        for scene, outcomes in _heard(image, synthesiser, lines, scenes, seed)
    }

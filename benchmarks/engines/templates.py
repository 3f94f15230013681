"""From a transcript to its meaning, with `hassil`, as Home Assistant does it."""

import math

import hassil
import yaml

from benchmarks.streams import Answer, Meaning


def answers_to(grammar: str, transcripts: list[str]) -> list[list[Answer]]:
    intents = hassil.Intents.from_dict(yaml.safe_load(grammar))
    results = (hassil.recognize(text, intents) for text in transcripts)
    return [[Answer(_meaning(result), math.inf)] if result else [] for result in results]


def _meaning(result: hassil.RecognizeResult) -> Meaning:
    return Meaning.of(result.intent.name, {name: e.value for name, e in result.entities.items()})

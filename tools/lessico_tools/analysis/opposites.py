"""Commands that undo each other and sound nearly the same: the mistakes that do most harm."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from rapidfuzz.distance import Levenshtein

from lessico.languages.ipa import STRESS
from lessico.languages.opposites import pairs_with
from lessico.model import Model
from lessico.sentences.graph import Graph
from lessico.vocabulary import can_say

_ALSO_OPPOSED = {"in": {"out"}, "go": {"no"}, "now": {"no"}, "do": {"don't"}, "auf": {"aus"}}
_NEGATIONS = ("un", "dis", "de", "des", "dé", "dés", "ent")
# One sound that noise hides, and one beside it that colours it, as in "on" and "off" or in "un-".
_MOST_SOUNDS = 2


def _opposites_of(word: str, model: Model) -> set[str]:
    pairs = pairs_with([word], model.language)
    listed = {other for first, second in pairs if word in first for other in second}
    negated = {prefix + word for prefix in _NEGATIONS if len(word) > 2}
    return listed | negated | _ALSO_OPPOSED.get(word, set())


def _sound_alike(first: str, second: str, model: Model) -> bool:
    def sounds(word: str) -> Iterator[list[str]]:
        for variant in model.speech.pronounce(word) if can_say(model, word) else ():
            yield [model.speech.ipa(phone).lstrip(STRESS) for phone in variant.phones]

    pairs = product(sounds(first), sounds(second))
    return any(Levenshtein.distance(*pair) <= _MOST_SOUNDS for pair in pairs)


def opposite_entries(texts: Iterable[str], model: Model) -> list[tuple[str, str]]:
    """Entries that are the same but for one word."""
    entries = {tuple(text.casefold().split()): text for text in texts}
    sound_alike = cache(lambda first, second: _sound_alike(first, second, model))
    return [
        (text, entries[other])
        for words, text in entries.items()
        for at, word in enumerate(words)
        for opposite in sorted(_opposites_of(word, model))
        if (other := (*words[:at], opposite, *words[at + 1 :])) in entries
        and sound_alike(word, opposite)
    ]


def opposite_words(graph: Graph, model: Model) -> list[tuple[str, str]]:
    """Words that may come at the same place in a sentence, and lead to different meanings."""
    pairs = set()
    for number in graph.reachable():
        targets = {
            word.spelling.strip().casefold(): to for word, _, to in graph.states[number].arcs
        }
        for word, target in targets.items():
            rivals = _opposites_of(word, model) & targets.keys()
            pairs |= {(word, rival) for rival in rivals if targets[rival] != target}
    return [pair for pair in sorted(pairs) if _sound_alike(*pair, model)]

"""Commands that undo each other and sound nearly the same: the mistakes that do most harm."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from rapidfuzz.distance import Levenshtein

from lessico.languages.ipa import STRESS
from lessico.model import Model
from lessico.sentences.graph import Graph
from lessico.vocabulary import can_say

# fmt: off
_OPPOSITES = {
    "on": {"off"}, "in": {"out"}, "go": {"no"}, "now": {"no"}, "start": {"stop"},
    "increase": {"decrease"}, "higher": {"lower"}, "do": {"don't"}, "forward": {"backward"},
    "enable": {"disable"}, "an": {"aus"}, "ein": {"aus"}, "auf": {"ab", "aus"}, "rein": {"raus"},
    "einschalten": {"ausschalten"}, "anschalten": {"ausschalten"}, "anmachen": {"ausmachen"},
    "su": {"giù"}, "blocca": {"sblocca"}, "dessus": {"dessous"}, "aan": {"uit"},
    "włącz": {"wyłącz"},
}
# fmt: on
_NEGATIONS = ("un", "dis", "de", "des", "dé", "dés", "ent")
# One sound that noise hides, and one beside it that colours it, as in "on" and "off" or in "un-".
_MOST_SOUNDS = 2


def _opposites_of(word: str) -> set[str]:
    return _OPPOSITES.get(word, set()) | {prefix + word for prefix in _NEGATIONS if len(word) > 2}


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
        for opposite in sorted(_opposites_of(word))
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
            rivals = _opposites_of(word) & targets.keys()
            pairs |= {(word, rival) for rival in rivals if targets[rival] != target}
    return [pair for pair in sorted(pairs) if _sound_alike(*pair, model)]

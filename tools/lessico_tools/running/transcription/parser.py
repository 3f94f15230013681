"""The best string of hypotheses that spans the utterance, with no grammar."""

from collections import defaultdict
from typing import NamedTuple

from lessico_tools.running.transcription.junctures import EDGE, Junctures
from lessico_tools.running.transcription.matcher import Hypothesis
from lessico_tools.running.transcription.phone_network import UNSUPPORTED, PhoneNetwork

_WORD_COST = 200
_STRINGS_AT_A_NODE = 6


class String(NamedTuple):
    cost: float
    word: Hypothesis | None = None  # its last
    before: "String | None" = None

    def words(self) -> list[Hypothesis]:
        words, string = [], self
        while string.word and string.before:
            words.append(string.word)
            string = string.before
        return words[::-1]


def _cost(string: String) -> float:
    return string.cost


def spanning_string(
    lattice: list[Hypothesis], network: PhoneNetwork, junctures: Junctures
) -> tuple[list[Hypothesis], set[int]]:
    """The best string; and the words of all those that were kept on the way to it."""
    ending: dict[int, list[Hypothesis]] = defaultdict(list)
    for word in lattice:
        ending[word.end].append(word)
    # At each node, the strings whose next word may begin there, by the trait that it must have.
    ready: dict[int, dict[str, String]] = defaultdict(dict)
    by_last_arc: dict[int, list[String]] = defaultdict(list)
    kept: set[int] = set()

    def offer(node: int, trait: str, string: String) -> None:
        ready[node][trait] = min(ready[node].get(trait, string), string, key=_cost)

    def followed_by(word: Hypothesis) -> String:
        strings = [
            s for t, s in ready[word.begin].items() if junctures.begins_with(word.first_sound, t)
        ]
        for string in (s for arc in word.first_arcs for s in by_last_arc.get(arc, ())):
            if string.word and (refund := junctures.overlap(string.word, word)) is not None:
                strings.append(string._replace(cost=string.cost - refund))
        best = min(strings, key=_cost)
        return String(best.cost + word.weighted + _WORD_COST, word, best)

    for node in range(len(network.step)):
        strings = sorted(map(followed_by, ending[node]), key=_cost)[:_STRINGS_AT_A_NODE]
        starts = {s.word.last_sound: s for s in reversed(strings) if s.word}
        if node:
            # Where no juncture is valid, a segment is passed over, at the worst score.
            passed = ready[node - 1][""]
            steps = network.step[node] - network.step[node - 1]
            passed = passed._replace(cost=passed.cost + UNSUPPORTED * steps)
        else:
            passed = String(0)
        if "" not in ready[node] or passed.cost < ready[node][""].cost:
            starts.setdefault(EDGE, passed)
        for sound, string in starts.items():
            for gap in junctures.gaps(node, sound):
                offer(gap.end, gap.right, string._replace(cost=string.cost + gap.cost))
        for string in strings:
            if string.word:
                by_last_arc[string.word.last_arcs[1]].append(string)
                kept.add(string.word.word)
    return ready[len(network.step) - 1][""].words(), kept

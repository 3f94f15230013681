"""Juncture validation: which words of the lattice may follow which, and at what cost."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from lessico.languages import ipa
from lessico.sounds import Sounds
from lessico_tools.running.transcription.matcher import Hypothesis
from lessico_tools.running.transcription.phone_network import PhoneNetwork

START, ACCEPT = "start", "accept"
EDGE = 0  # as a word's sound: there is no word, since the utterance begins or ends here

_WORST_SCORE = 115


class Test(NamedTuple):
    """A way through the gap network. It takes one arc of the phone network that has a good score
    for a sound with the trait `heard`, or no arc if that is empty. `left` and `right` are traits
    that the last sound of one word and the first of the next must have."""

    source: str
    target: str
    heard: str = ""
    longest_ms: float = float("inf")
    left: str = ""
    right: str = ""


GAP_NETWORK = (
    # What may trail a word: a stop's burst, the tail of a fricative or a nasal, a breath.
    Test(START, "after", "fricative", 100, left="stop"),
    Test(START, "after", "vowel", 60, left="stop"),
    Test(START, "after", "sibilant", 100, left="sibilant"),
    Test(START, "after", "nasal", 100, left="nasal"),
    Test(START, "after", "glottal", 160),
    Test(START, "after"),
    # Any length of silence, with clicks in it.
    Test("after", "pause", "silence"),
    Test("pause", "pause", "silence"),
    Test("pause", "after", "voiceless", 100),
    Test("pause", "before"),
    Test("after", "before"),
    # What may lead into a vowel: a glottal stop, or a glide from the vowel before.
    Test("before", ACCEPT, "glottal", 100, right="vowel"),
    Test("before", ACCEPT, "stop", 60, right="vowel"),
    Test(START, ACCEPT, "glide", 100, left="vowel", right="vowel"),
    Test("before", ACCEPT),
)

# Sounds, beyond equal ones, that two words may share a segment for.
_ALIKE = {frozenset(pair) for pair in ("sz", "td", "fv", "θð", "pb", "kɡ", "ʃʒ", "mn", "iɪ", "ɚɹ")}


class Gap(NamedTuple):
    end: int  # node
    right: str  # the trait that the next word must begin with, if any
    cost: int  # weighted by time


class Junctures:
    def __init__(self, network: PhoneNetwork, sounds: Sounds, step_ms: int) -> None:
        self._network, self._symbols, self._step_ms = network, sounds.symbols, step_ms
        self._best_scores = {
            trait: network.scores[:, having].min(axis=1).tolist()
            for trait in {test.heard for test in GAP_NETWORK}
            if (having := [n for n, s in enumerate(sounds.symbols) if trait in ipa.traits(s)])
        }

    def begins_with(self, sound: int, trait: str) -> bool:
        return not trait or trait in ipa.traits(self._symbols[sound])

    def gaps(self, node: int, left_sound: int) -> Iterator[Gap]:
        """The cheapest valid gap to each node that one leads to. Abutting is a gap of no length."""
        left = ipa.traits(self._symbols[left_sound], at_end=True) | {""}
        waiting, done = [(0, node, START, "")], set()
        while waiting:
            cost, node, state, right = heapq.heappop(waiting)
            if (node, state, right) in done:
                continue
            done.add((node, state, right))
            if state == ACCEPT:
                yield Gap(node, right, cost)
            for test in GAP_NETWORK:
                if test.source == state and test.left in left:
                    for end, more in self._passing(test, node):
                        heapq.heappush(
                            waiting, (cost + more, end, test.target, test.right or right)
                        )

    def overlap(self, left: Hypothesis, right: Hypothesis) -> int | None:
        """The cost counted twice for the segments that two words share, or None if they cannot
        overlap.

        Words may share one segment, or both of a stop's: its closure and its release.
        """
        a, b = self._symbols[left.last_sound], self._symbols[right.first_sound]
        if (
            (a != b and frozenset((a, b)) not in _ALIKE)
            or right.begin <= left.begin
            or right.end <= left.end
        ):
            return None
        if left.last_arcs[1] == right.first_arcs[0]:
            shared: tuple[int, ...] = left.last_arcs[1:]
        elif left.last_arcs == right.first_arcs and "stop" in ipa.traits(a):
            shared = left.last_arcs
        else:
            return None
        scores, sounds = self._network.scores, [left.last_sound, right.first_sound]
        return sum(int(scores[arc, sounds].min()) * self._network.steps(arc) for arc in shared)

    def _passing(self, test: Test, node: int) -> Iterator[tuple[int, int]]:
        if not test.heard:
            yield node, 0
        for arc in self._network.leaving(node) if test.heard in self._best_scores else ():
            score, steps = self._best_scores[test.heard][arc], self._network.steps(arc)
            if score <= _WORST_SCORE and steps * self._step_ms <= test.longest_ms:
                yield int(self._network.end[arc]), score * steps

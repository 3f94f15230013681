"""Pronunciations for words that no dictionary has: the network's, weighed with the word's parts."""

from lessico.languages.base import Phones, Pronunciation
from lessico.languages.english.arpabet import without_stress
from lessico.languages.english.derivation import Lookup, Making, derivations
from lessico.languages.english.letter_to_sound import Chances

# What a way of taking the word apart adds to the probability that the network gives its sound.
SUPPORT = {
    Making.INFLECTED: 1.0,
    Making.SUFFIXED: 0.4,
    Making.PREFIXED: 1.0,
    Making.SHORT_PREFIXED: 0.5,
    Making.COMPOUND: 0.4,
    Making.SHORT_COMPOUND: 0.15,
}
# A second guess is kept if it has at least this share of the first's weight.
_SECOND_GUESS_SHARE = 0.3


def guess(word: str, chances: Chances, lookup: Lookup) -> list[Pronunciation]:
    """The likeliest pronunciation, and a second one if it is close."""
    candidates = sorted(chances.items(), key=lambda pair: -pair[1])
    derived: dict[Phones, float] = {}
    for making, phones in derivations(word, lookup):
        derived[phones] = max(derived.get(phones, 0), SUPPORT[making])

    # Those that differ only in stress count as one, with the stress of the parts if there are any.
    stressed: dict[Phones, Phones] = {}
    weights: dict[Phones, float] = {}
    for phones, weight in [*derived.items(), *candidates]:
        first = stressed.setdefault(without_stress(phones), phones)
        weights[first] = weights.get(first, 0) + weight
    best = sorted(weights, key=lambda phones: -weights[phones])[:2]
    return [
        Pronunciation(phones, penalty, guessed=True)
        for penalty, phones in enumerate(best)
        if weights[phones] >= _SECOND_GUESS_SHARE * weights[best[0]]
    ]

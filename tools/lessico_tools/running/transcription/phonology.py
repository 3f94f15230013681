"""Ordered phonological rules, and the network of words that they give."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lessico.formats.tree import AFTER_PAUSE, TOLL_NATS
from lessico.languages import ipa
from lessico.model import Model
from lessico.sounds import Sounds
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_tools.running.prefix_tree import PrefixTree

_MOST_VARIANTS = 24

Symbols = tuple[str, ...]


class Rule(NamedTuple):
    """Lets `becomes` stand for a phone. The three patterns are alternatives with bars between: each
    an IPA symbol, # for the word's edge, or traits that must all be there, or with ! not be."""

    before: str
    phone: str
    after: str
    becomes: str  # symbols; = is the phone itself
    penalty: float  # nats


_CONSONANT, _WEAK = "!vowel !silence", "vowel !stressed"

# Each rule sees what those before it have made.
# fmt: off
ENGLISH = (
    Rule("", "ˈɛ", "nasal", "ˈɪ", 2),                         # pen as pin
    Rule("", "ˈɔ", "!rhotic", "ˈɑ", 1),                       # caught as cot
    Rule("", "ɪ", "", "ə", 1),
    Rule(_CONSONANT, "ə", _CONSONANT, "ɪ", 1),
    Rule("n", "t", _WEAK, "", 1),                             # twenty
    Rule("vowel|ɹ", "t", _WEAK, "d", 0.5),                    # the flap of thirty
    Rule(_CONSONANT, "ə", "n|l|m|ɹ", "", 1.5),                # the syllabic n of seven
    Rule(_CONSONANT, "i", "ɚ", "", 2),                        # carrier
    Rule(_CONSONANT, "t|d", f"#|{_CONSONANT}", "", 1.5),      # first, second
    Rule("#", "h", _WEAK, "", 2),
    Rule("n", "s|θ", "", "t =", 2),                           # tenth
    Rule("", "z", "#", "s", 1.5),
    Rule("", "ɚ", "vowel", "= ɹ", 1),
)
# fmt: on
ANY_LANGUAGE = (Rule("vowel", "stop", "#", "", 4),)  # not released


def _fits(pattern: str, symbol: str) -> bool:
    traits = ipa.traits(symbol) if symbol != "#" else frozenset({"silence"})
    return any(
        option == symbol
        or all((t.lstrip("!") in traits) != t.startswith("!") for t in option.split())
        for option in pattern.split("|")
    )


def variants(symbols: Symbols, rules: tuple[Rule, ...]) -> dict[Symbols, float]:
    """The likeliest ways to say a base form, each with its penalty."""
    found = {symbols: 0.0}
    for rule in rules:
        for form, penalty in list(found.items()):
            edged, made = ("#", *form, "#"), {form: penalty}
            # From the end, so that a change leaves the places before it where they were.
            for place in reversed(range(len(form))):
                if all(map(_fits, rule[:3], edged[place : place + 3])):
                    new = tuple(form[place] if s == "=" else s for s in rule.becomes.split())
                    for old, cost in list(made.items())[:_MOST_VARIANTS]:
                        made.setdefault(old[:place] + new + old[place + 1 :], cost + rule.penalty)
            for variant, cost in made.items():
                found[variant] = min(cost, found.get(variant, cost))
        found = dict(
            sorted((v for v in found.items() if v[0]), key=lambda v: v[1])[:_MOST_VARIANTS]
        )
    return found


@dataclass(frozen=True)
class Lexicon:
    """Every word's network, merged from the left. Node 0 is the start; siblings are adjacent."""

    sound: Array  # of each node
    first_child: Array  # node n has the children [first_child[n], first_child[n + 1])
    first_sound: Array  # of the words that each node is a part of
    words: dict[int, dict[int, float]]  # those that end at a node, each with its penalty

    @staticmethod
    def of(vocabulary: Vocabulary, model: Model, sounds: Sounds) -> "Lexicon":
        rules = (ENGLISH if model.language == "en" else ()) + ANY_LANGUAGE
        symbols = [model.speech.ipa(phone) for phone in model.phones]
        sound_of = dict(zip(symbols, sounds.of_phone.tolist(), strict=True))
        forms: dict[bytes, dict[int, float]] = {}
        for path in vocabulary.paths:
            straight = tuple(symbols[phone % AFTER_PAUSE] for phone in path.phones)
            paused = tuple(
                symbols[n]
                for p in path.phones
                for n in ((0, p - AFTER_PAUSE) if p >= AFTER_PAUSE else (p,))
            )
            for base in dict.fromkeys([straight, paused]):
                for variant, penalty in variants(base, rules).items():
                    if all(symbol in sound_of for symbol in variant):
                        words = forms.setdefault(bytes(sound_of[s] for s in variant), {})
                        cost = penalty + TOLL_NATS * path.penalty
                        words[path.word] = min(cost, words.get(path.word, cost))
        tree = PrefixTree.of(forms)
        first_sound = np.array([beginning[0] if beginning else 0 for beginning in tree.node])
        first_child = 1 + np.searchsorted(tree.parent, np.arange(len(tree.node) + 1))
        return Lexicon(
            tree.symbol, first_child, first_sound, {tree.node[f]: w for f, w in forms.items()}
        )

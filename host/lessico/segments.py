"""The tables for spotting by segments: Nakagawa and Sakai's similarities and word dictionary."""

import numpy as np

from lessico.artificial import template_costs
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.segments import (
    ELONGATED,
    SHARES,
    SPANS_THREE,
    Element,
    LexicalEntry,
    Matching,
)
from lessico.formats.tree import AFTER_PAUSE, Path
from lessico.languages import ipa
from lessico.model import Model
from lessico.sounds import Sounds
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer

_LEAST_SIMILARITY, _POINTS_FOR_A_NAT = 5, 40
_SHORTEST_PHONE_MS, _LONGEST_PHONE_MS, _LONGEST_PAUSE_MS = 40, 250, 800
_NEIGHBOUR_WEIGHT, _CLOSURE_WEIGHT = 90, 80


def similarities(distributions: Array) -> Array:
    """Linear in the Bhattacharyya distances between rows, each of which sums to 1."""
    distance = -np.log(np.sqrt(distributions) @ np.sqrt(distributions).T + 1e-9)
    return np.clip(np.rint(100 - _POINTS_FOR_A_NAT * distance), _LEAST_SIMILARITY, 100)


def _heard_as(model: Model, sounds: Sounds, core: CoreRecognizer) -> Array:
    """Sounds x sounds: what the scorer takes each for, in the model's templates of real speech."""
    archive, costs = template_costs(model, core)
    heard = np.eye(len(sounds.symbols))
    said = sounds.of_state[archive.states.repeat(archive.lengths)]
    np.add.at(heard, said, sounds.posteriors(costs / np.float32(COST_PER_NAT)))
    return heard / heard.sum(axis=1, keepdims=True)


def _element(symbol: str, own: int, neighbour: int) -> Element:
    traits = ipa.traits(symbol)
    if "vowel" in traits:
        if "stressed" not in traits and traits & {"lax", "rhotic"}:
            return Element(own, neighbour, _NEIGHBOUR_WEIGHT, 1 | SHARES)  # it may all but vanish
        is_long = ipa.LONG in symbol or traits != ipa.traits(symbol, at_end=True)
        return Element(
            own, own, 0, 3 | SPANS_THREE | ELONGATED * (is_long and "stressed" in traits)
        )
    significance = 2 if "voiceless" in traits else 1
    # A stop that is not released is heard as silence.
    return Element(own, 0, _CLOSURE_WEIGHT * ("stop" in traits), significance)


def _entry(path: Path, symbols: list[str], sounds: Sounds) -> LexicalEntry:
    phones = [phone % AFTER_PAUSE for phone in path.phones]
    own = sounds.of_phone[phones].tolist()
    elements, pauses = [], 0
    for place, phone in enumerate(phones):
        neighbour = own[place - 1] if place else own[min(1, len(own) - 1)]
        if path.phones[place] >= AFTER_PAUSE:
            elements.append(Element(0, neighbour, 100, 1 | SHARES))
            pauses += 1
        elements.append(_element(symbols[phone], own[place], neighbour))
    longest_ms = _LONGEST_PHONE_MS * (len(phones) + 1) + _LONGEST_PAUSE_MS * pauses
    return LexicalEntry(path.word, elements, _SHORTEST_PHONE_MS * len(phones), longest_ms)


def matching_for(vocabulary: Vocabulary, model: Model, core: CoreRecognizer) -> Matching:
    """`core` has this model's scorer."""
    sounds, symbols = Sounds.of(model), [model.speech.ipa(phone) for phone in model.phones]
    entries = [_entry(path, symbols, sounds) for path in vocabulary.paths]
    return Matching(sounds.of_state, similarities(_heard_as(model, sounds, core)), entries)

"""The tables for spotting by segments: Nakagawa and Sakai's similarities and word dictionary."""

import numpy as np

from lessico.artificial import template_costs
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.segments import (
    ELONGATED,
    SHARES,
    SPANS_THREE,
    Calibration,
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

_LEAST_SIMILARITY = 5
_SHORTEST_PHONE_MS, _LONGEST_PHONE_MS, _LONGEST_PAUSE_MS = 40, 250, 800


def distances(distributions: Array) -> Array:
    """Bhattacharyya's, in nats, between rows that each sum to 1."""
    return -np.log(np.sqrt(distributions) @ np.sqrt(distributions).T + 1e-9)


def similarities(
    distributions: Array, points_for_a_nat: int = Calibration().points_for_a_nat
) -> Array:
    points = np.rint(100 - points_for_a_nat * distances(distributions))
    return np.clip(points, _LEAST_SIMILARITY, 100)


def heard_as(model: Model, core: CoreRecognizer, sharpness: int) -> Array:
    """Sounds x sounds: what the scorer takes each for, in the model's templates of real speech."""
    (archive, costs), sounds = template_costs(model, core), Sounds.of(model)
    heard = np.eye(len(sounds.symbols))
    said = sounds.of_state[archive.states.repeat(archive.lengths)]
    np.add.at(heard, said, sounds.posteriors(costs * np.float32(sharpness / COST_PER_NAT)))
    return heard / heard.sum(axis=1, keepdims=True)


def _element(symbol: str, own: int, neighbour: int, weights: Calibration) -> Element:
    traits = ipa.traits(symbol)
    if "vowel" in traits:
        if "stressed" not in traits and traits & {"lax", "rhotic"}:
            return Element(own, neighbour, weights.neighbour_weight, 1 | SHARES)  # it may vanish
        is_long = ipa.LONG in symbol or traits != ipa.traits(symbol, at_end=True)
        elongated = ELONGATED * (is_long and "stressed" in traits)
        return Element(own, own, 0, weights.vowel_significance | SPANS_THREE | elongated)
    significance = 2 if "voiceless" in traits else weights.voiced_significance
    # A stop that is not released is heard as silence.
    return Element(own, 0, weights.closure_weight * ("stop" in traits), significance)


def _entry(path: Path, symbols: list[str], sounds: Sounds, weights: Calibration) -> LexicalEntry:
    phones = [phone % AFTER_PAUSE for phone in path.phones]
    own = sounds.of_phone[phones].tolist()
    elements, pauses = [], 0
    for place, phone in enumerate(phones):
        neighbour = own[place - 1] if place else own[min(1, len(own) - 1)]
        if path.phones[place] >= AFTER_PAUSE:
            elements.append(Element(0, neighbour, 100, 1 | SHARES))
            pauses += 1
        elements.append(_element(symbols[phone], own[place], neighbour, weights))
    longest_ms = _LONGEST_PHONE_MS * (len(phones) + 1) + _LONGEST_PAUSE_MS * pauses
    return LexicalEntry(path.word, elements, _SHORTEST_PHONE_MS * len(phones), longest_ms)


def calibration_of(model: Model) -> Calibration:
    return Calibration.unpack(model.sections.get("lith", b""))


def lexical_entries(vocabulary: Vocabulary, model: Model) -> list[LexicalEntry]:
    sounds, symbols = Sounds.of(model), [model.speech.ipa(phone) for phone in model.phones]
    weights = calibration_of(model)
    return [_entry(path, symbols, sounds, weights) for path in vocabulary.paths]


def matching_for(vocabulary: Vocabulary, model: Model, core: CoreRecognizer) -> Matching:
    """`core` has this model's scorer."""
    own = calibration_of(model)
    return Matching(
        Sounds.of(model).of_state,
        similarities(heard_as(model, core, own.sharpness), own.points_for_a_nat),
        lexical_entries(vocabulary, model),
        own.coarticulation,
        own.least_direct,
        own.least_sequential,
    )

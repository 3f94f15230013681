"""The tables of the two-pass search, for either scorer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lessico.formats.classes import HEADER, MATCHERS, NEVER, Classes
from lessico.formats.tree import AFTER_PAUSE
from lessico.languages import ipa
from lessico.languages.base import Language, Phones
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_core.recognizer import CLASSES
from lessico_tools.training.data.halves import FIRST, SECOND, SILENT, Halves
from lessico_tools.training.papers import edit_costs
from lessico_tools.training.papers.class_beams import Heard, HeardWords
from lessico_tools.training.papers.edit_costs import EditCosts, Example

ALPHABETS = ("A1", "A2", "A3", "A4")

_POLYNOMIAL_INPUTS, _INPUT_UNIT = 10, 32
_COARSEST_FIRST = ("A3", "A2", "A1", "A4")  # a cheap fit, found early, cuts the others short
# H1 and H4. Noise blurs the classes, so a scorer that hears in noise needs more candidates.
_FILTER_FRAMES = 5
_FINAL_NODES = {"vq": 140, "neural": 400}
_MAX_SYMBOLS = 127


@dataclass(frozen=True)
class Recipe:
    """Fissore et al.'s alternatives. Of those left open, training takes the cheapest."""

    alphabet: str | None = None
    metric: str = "C4"
    matcher: str | None = None
    heuristics: tuple[str, ...] = ("H1", "H2", "H3", "H4")
    second_margin: int = 40


class Spoken(NamedTuple):
    log_mel_q8: Array
    phones: bytes  # as a path of the lexical tree


def phones_along(labels: Array, halves: Halves) -> bytes:
    runs = labels[np.flatnonzero(np.diff(labels, prepend=-1))].astype(int)
    phone, part, context = halves.parts(runs[runs != SILENT])
    starts = part == FIRST
    paused = (context[starts] == 0) & (np.arange(starts.sum()) > 0)
    return bytes((phone[starts] + AFTER_PAUSE * paused).tolist())


def label_classes(language: Language, phones: Phones, halves: Halves) -> Array:
    phone, part, _ = halves.parts(np.arange(halves.count))
    return np.array([language.broad_classes(p) for p in phones])[phone, 1 * (part == SECOND)]


def state_classifier(label_classes: Array, state_of: Array) -> bytes:
    classes = np.zeros(state_of.max() + 1, np.uint8)
    classes[state_of] = label_classes
    return classes.tobytes()


def polynomial_classifier(vectors: Array, classes: Array) -> bytes:
    """A cubic function for each class, fitted by least squares to 1 inside it and 0 outside."""
    x = vectors[:, :_POLYNOMIAL_INPUTS].T.astype(np.float32) / _INPUT_UNIT
    terms = []
    for i in range(len(x)):  # in the order in which the core's Horner's rule takes them
        for j in range(i + 1):
            terms += [*(x[i] * x[j] * x[: j + 1]), x[i] * x[j]]
        terms.append(x[i])
    design = np.array([*terms, np.ones_like(x[0])])
    weighted = design * (np.bincount(classes, minlength=CLASSES)[classes] ** -0.5).astype(
        np.float32
    )
    normal = (weighted @ design.T).astype(np.float64)
    normal += np.eye(len(normal)) * normal[-1, -1] * 1e-4
    weights = np.linalg.solve(normal, weighted @ np.eye(CLASSES)[classes])
    return bytes(np.clip(np.rint(weights.T * 2**12), -32767, 32767).astype("<i2").tobytes())


def _alphabet(model: Model, name: str) -> tuple[Array, Array]:
    """Each symbol's class, and each phone's first and last symbol.

    A3 is the six classes. A2 parts strong consonants from weak ones, and A1 also stressed vowels
    from unstressed. A4 has a symbol for each phone, and for each half of a vowel or a stop.
    """

    def symbol(phone: str, end: int) -> tuple[int, object]:
        sound, broad = model.speech.ipa(phone), model.speech.broad_classes(phone)[end]
        traits = ipa.traits(sound, at_end=bool(end))
        if name == "A4":
            halved = bool(end and ipa.traits(sound) & {"vowel", "stop"})
            return broad, (sound.lstrip(ipa.STRESS), halved)
        mark = ("voiceless", "sibilant", "nasal", "stressed", "stressed", "stressed")[broad]
        return broad, mark in traits and broad < {"A1": 6, "A2": 3, "A3": 0}[name]

    numbers: dict[tuple[int, object], int] = {}
    spelling = [
        [numbers.setdefault(symbol(p, end), len(numbers) + 1) for end in (0, 1)]
        for p in model.phones
    ]
    if len(numbers) > _MAX_SYMBOLS:
        return _alphabet(model, "A1")
    return np.array([broad for broad, _ in numbers]), np.array(spelling)


def _heuristics(edits: Array, own_classes: Array, chosen: tuple[str, ...]) -> dict[str, object]:
    """Thresholds that next to nothing in training contradicts."""
    edits = edits[edits["kind"] != edit_costs.DELETED]
    stands_for = own_classes[edits["symbol"]]
    mistaken = edits[(edits["level"] == 0) & (stands_for != edits["label"])]
    plosives = edits[(edits["kind"] != edit_costs.INSERTED) & (stands_for == 0)]
    certain = [
        mistaken["reliability"][mistaken["label"] == k].max(initial=0) or NEVER
        for k in range(CLASSES)
    ]
    return {
        "certain": certain if "H2" in chosen else NEVER,
        "too_loud": plosives["loudness"].max(initial=0) if "H3" in chosen else NEVER,
    }


def _unpriced(model: Model, classifier: bytes, alphabet: str, recipe: Recipe) -> Classes:
    own_classes, spelling = _alphabet(model, alphabet)
    filter_steps = _FILTER_FRAMES // model.hmm.frames_per_step | 1
    classes = Classes(
        np.zeros((), HEADER), EditCosts.levenshtein(own_classes).symbols, spelling, classifier
    )
    return classes.with_settings(
        symbols=len(own_classes),
        filter_steps=filter_steps if "H1" in recipe.heuristics else 1,
        second_margin=recipe.second_margin,
        final_nodes=_FINAL_NODES[model.scorer] if "H4" in recipe.heuristics else NEVER,
    )


def _priced(classes: Classes, words: list[Heard], recipe: Recipe) -> Classes:
    own_classes = classes.symbols["own_class"].astype(int)
    examples = [Example(word.lattice, classes.spell(word.phones, pausing=True)) for word in words]
    costs, edits = edit_costs.estimate_costs(examples, own_classes, recipe.metric)
    return replace(classes, symbols=costs.symbols).with_settings(
        reliability_costs=costs.reliability, **_heuristics(edits, own_classes, recipe.heuristics)
    )


def _choices(
    model: Model, classifier: bytes, words: list[Heard], recipe: Recipe
) -> Iterator[Classes]:
    for alphabet in [recipe.alphabet] if recipe.alphabet else _COARSEST_FIRST:
        classes = _priced(_unpriced(model, classifier, alphabet, recipe), words, recipe)
        for matcher in [recipe.matcher] if recipe.matcher else MATCHERS:
            yield classes.with_settings(matcher=MATCHERS.index(matcher))


def add_preselection(
    model: Model, classifier: bytes, examples: list[Spoken], recipe: Recipe
) -> Model:
    plain = _unpriced(model, classifier, _COARSEST_FIRST[0], recipe)  # any gives these lattices
    words = HeardWords(model.with_sections(clas=plain.pack()), examples)
    cheapest = words.cheapest(_choices(model, classifier, words.heard, recipe))
    return model.with_sections(clas=cheapest.pack())

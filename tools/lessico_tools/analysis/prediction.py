"""How well a list will work, from artificial utterances of its entries."""

from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from lessico.artificial import TIERS
from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core.artificial import NO_WORD
from lessico_tools.common.parallel import map_on_all_cores

RAREST_NAMED = 0.001
SHORT_PHONES = 2

_UTTERANCES, _MOST_ROUNDS = 50_000, 60 * TIERS
# A near miss says nearly as much as a miss, and there are far more of them. So for the rate of a
# pair, the hypotheses share each utterance by their scores, softened over this many nats.
_SOFTENING_NATS = 6


class Confusion(NamedTuple):
    words: tuple[str, str]
    rate: float  # how often, when one of the two is said, the other is heard


class Prefix(NamedTuple):
    word: str
    begins: list[str]  # the longer entries


@dataclass(frozen=True)
class Prediction:
    accuracy: float  # a homophone counts as right, as in `evaluate`
    utterances: int
    confusions: list[Confusion]
    homophones: list[list[str]]
    short: list[str]
    guessed: list[str]
    held_out: bool
    prefixes: list[Prefix]


def predict(
    vocabulary: Vocabulary, model: Model, seed: int = 0, utterances: int = _UTTERANCES
) -> Prediction:
    image, words = Image.build(vocabulary, model), vocabulary.words
    speaker, homophones = image.speaker(model), vocabulary.homophones(model)
    said = np.array([path.word for path in image.vocabulary.paths])
    usual = np.array(image.vocabulary.are_usual())
    said = said[usual]
    rounds = min(TIERS * -(-utterances // (TIERS * len(said))), _MOST_ROUNDS)
    seeds = range(seed * _MOST_ROUNDS, seed * _MOST_ROUNDS + rounds)
    matches = np.array(
        list(map_on_all_cores(lambda n: speaker.say_all(n)[0][usual], seeds, "saying the list"))
    )

    # Each entry counts once, however many pronunciations it has.
    weight = (1 / (rounds * np.bincount(said)[said]))[:, None]
    low, high = (
        np.minimum(said[:, None], matches["word"]),
        np.maximum(said[:, None], matches["word"]),
    )
    pair = low.astype(np.int64) * len(words) + high
    alike = [a * len(words) + b for group in homophones for a in group for b in group if a < b]
    wrong = (low != high) & (low != NO_WORD) & ~np.isin(pair, alike)
    behind = (matches["score"] - matches["score"][..., :1]) / (_SOFTENING_NATS * COST_PER_NAT)
    shares = np.exp(np.where(low == NO_WORD, -np.inf, behind))
    shares *= weight / shares.sum(axis=2, keepdims=True)

    pairs, which = np.unique(pair[wrong], return_inverse=True)
    rates = dict(zip(pairs.tolist(), (np.bincount(which, shares[wrong]) / 2).tolist(), strict=True))
    rates |= dict.fromkeys(alike, 0.5)  # they tie, and the first always wins
    usual_paths = compress(vocabulary.paths, vocabulary.are_usual())
    short = {path.word for path in usual_paths if len(path.phones) <= SHORT_PHONES}
    return Prediction(
        accuracy=round(1 - float((wrong * weight)[..., 0].sum()) / len(words), 4),
        utterances=rounds * len(said),
        confusions=[
            Confusion((words[key // len(words)], words[key % len(words)]), round(rate, 4))
            for key, rate in sorted(rates.items(), key=lambda item: -item[1])
            if rate >= RAREST_NAMED
        ],
        homophones=[[words[word] for word in group] for group in homophones],
        short=[words[word] for word in sorted(short)],
        guessed=[words[word] for word in sorted(vocabulary.guessed)],
        held_out=speaker.held_out,
        prefixes=[
            Prefix(words[word], [words[other] for other in longer])
            for word, longer in vocabulary.beginnings(model).items()
        ],
    )

"""Fits the core's confidence, so that it is the chance of being right.

The trials are held-out words against lists of many lengths. Half of them are not on their list.
Noises that the core might take for speech are tried as well.
"""

from dataclasses import replace

import numpy as np

from lessico.formats.settings import Tuning
from lessico.formats.tree import Path
from lessico.image import Image
from lessico.model import Model
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.common.console import track
from lessico_tools.training.development import DevelopmentSet

_LIST_LENGTHS = (4, 10, 30, 100, 300, 1000, 4000)
_TRIALS_AT_EACH_LENGTH = 2400
_FEWEST_WORDS = 50

# Cut-out words are what a network has learnt from, and fit it better than words really said alone.
# So the fit doubts real words too much on short lists, where only their misfit speaks against them.
# This is added to the log odds for each halving of the list; it was set on the evaluation clips.
_TILT_FOR_A_NETWORK, _UNTILTED_LENGTH = 0.2, 1024


def trials(model: Model, words: DevelopmentSet, other_words: list[str]) -> tuple[Array, Array]:
    """For each trial: the core's terms and log2 of the list's length, and whether it was right."""
    rng = np.random.default_rng(0)
    texts = dict.fromkeys([*words.texts, *other_words])
    everything = Vocabulary.of(
        [Entry(text, "", "") for text in texts if can_say(model, text)], model
    )
    index = {word: number for number, word in enumerate(everything.words)}
    said = np.array([index.get(text, -1) for text in words.texts])
    paths: list[list[Path]] = [[] for _ in index]
    for path in everything.paths:
        paths[path.word].append(path)
    sound = np.arange(len(index))
    for group in everything.homophones(model):
        sound[list(group)] = sound[group[0]]

    probe = CoreRecognizer(Image.build(Vocabulary.of_paths([b"\1"]), model).core)
    noises = [noise for noise in words.noises_q8 if probe.recognize_frames(noise).end_ms]

    rounds = [
        length
        for length in _LIST_LENGTHS
        if length <= len(index) / 2
        for _ in range(-(-_TRIALS_AT_EACH_LENGTH // (2 * min(length, 100))))
    ]
    terms, right = [], []
    for length in track(rounds, "calibrating", len(rounds)):
        clips = rng.permutation(np.flatnonzero(said >= 0))[: 2 * min(length, 100)]
        inside, outside = said[clips[::2]], said[clips[1::2]]
        fillers = rng.permutation(np.setdiff1d(np.arange(len(index)), outside))
        chosen = np.array(
            list(dict.fromkeys([*inside.tolist(), *fillers[:length].tolist()]))[:length]
        )
        own = [path._replace(word=new) for new, old in enumerate(chosen) for path in paths[old]]
        core = CoreRecognizer(Image.build(Vocabulary([""] * len(chosen), own), model).core)
        examples = [(words.log_mel_q8[clip], sound[said[clip]]) for clip in clips]
        examples += [(noises[n], -1) for n in rng.permutation(len(noises))[: 1 + len(clips) // 8]]
        for frames, answer in examples:
            result = core.recognize_frames(frames)
            if result.end_ms:
                terms.append([*core.confidence_terms(), np.log2(len(chosen))])
                right.append(sound[chosen[result.nbest[0][0]]] == answer)
    return np.array(terms), np.array(right)


def logistic_regression(terms: Array, right: Array) -> Array:
    """A weight for each term, and then the bias."""
    design = np.column_stack([terms, np.ones(len(terms))])
    weights: Array = np.zeros(design.shape[1])
    for _ in range(25):
        chance = 1 / (1 + np.exp(-np.clip(design @ weights, -30, 30)))
        curvature = (design.T * (chance * (1 - chance))) @ design + 0.1 * np.eye(len(weights))
        weights += np.linalg.solve(curvature, design.T @ (right - chance) - 0.1 * weights)
    return weights


def calibrate(model: Model, words: DevelopmentSet, other_words: list[str]) -> Tuning:
    """The model's own tuning, if there are too few words to do better."""
    if len(set(words.texts)) < _FEWEST_WORDS:
        return model.tuning
    terms, right = trials(model, words, other_words)
    if min(right.sum(), (~right).sum()) < _FEWEST_WORDS:
        return model.tuning
    fitted = logistic_regression(terms, right)
    if model.scorer == "neural":
        fitted[-2:] += _TILT_FOR_A_NETWORK * np.array([-1, np.log2(_UNTILTED_LENGTH)])
    *weights, list_weight, bias = fitted.round(4).tolist()
    return replace(model.tuning, bias=bias, list_weight=list_weight, weights=tuple(weights))

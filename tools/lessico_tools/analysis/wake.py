"""Whether a phrase makes a good wake phrase."""

from typing import NamedTuple

from lessico.formats.tree import AFTER_PAUSE
from lessico.image import Image
from lessico.languages import ipa
from lessico.model import Model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary
from lessico_tools.analysis.forecast import wake_misses
from lessico_tools.analysis.scene import Scene

# Every phrase is held to about the same rate of false alarms, so a short one is the more missed.
_FEWEST_PHONES, _ENOUGH_PHONES, _FEWEST_SYLLABLES = 5, 8, 2
_LONGEST_PHONES = 24


class Verdict(NamedTuple):
    phrase: str
    rating: str  # good, fair or poor
    phones: int
    syllables: int
    advice: list[str]
    missed: dict[str, float]  # the forecast, by scene


def judge_wake_phrases(
    phrases: tuple[str, ...],
    model: Model,
    others: list[str],
    scenes: list[Scene],
    threshold: float | None = None,
    seed: int = 0,
) -> list[Verdict]:
    """`others` are the entries, or the words of the sentences."""
    vocabulary, verdicts = Vocabulary.of(entries_from(phrases, "wake phrases"), model), []
    listener = Image.build(vocabulary, model).with_wake(phrases, model, threshold)
    for word, phrase in enumerate(vocabulary.words):
        path = next(path for path in vocabulary.paths if path.word == word)
        sounds = [model.speech.ipa(model.phones[phone % AFTER_PAUSE]) for phone in path.phones]
        syllables = sum("vowel" in ipa.traits(sound) for sound in sounds)
        is_poor = len(sounds) < _FEWEST_PHONES or syllables < _FEWEST_SYLLABLES
        problems = {
            "it is too short, and will often be missed: choose a name of three syllables": is_poor,
            "it is short, and will be missed in noise: choose a longer name": (
                not is_poor and len(sounds) < _ENOUGH_PHONES
            ),
            "it is long, and people will slur it": len(sounds) > _LONGEST_PHONES,
            "its reading is a guess: check it with `lessico pronounce`": word in vocabulary.guessed,
            "the commands have it too": any(
                f" {phrase.casefold()} " in f" {other.casefold()} " for other in others
            ),
        }
        advice = [problem for problem, holds in problems.items() if holds]
        rating = "poor" if is_poor else "fair" if advice else "good"
        missed = wake_misses(listener, model, (phrase, path.phones), scenes, seed)
        verdicts.append(Verdict(phrase, rating, len(sounds), syllables, advice, missed))
    return verdicts

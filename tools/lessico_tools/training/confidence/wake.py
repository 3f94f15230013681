"""Trials of wake phrases: said whole, said in part, and not said at all."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lessico.formats import wake
from lessico.image import Image
from lessico.languages.multi.mixture import unmarked
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.training.confidence.hits import Hits
from lessico_tools.training.confidence.near_misses import NearMisses
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.confidence.streams import Stage
from lessico_tools.training.confidence.trials import Stream, some_of, staged
from lessico_tools.training.confidence.words import Words

_PHONES, _NAME_PHONES = range(5, 15), range(4, 11)
_SAYINGS, _TRIALS_IN_A_ROUND = 2, 3
_SHARE_AFTER_SPEECH = 0.2
_IDLE_SECONDS = {"talker": 45, "babble": 8, "music": 20, "recorded": 10, "hum": 2}

# How much a false wake counts, beside a miss. A device hears hours of talk for each call.
_COUNTS = {"listed": 1.0, "part": 3.0, "other word": 0.3, "alike": 0.5, "music": 12.0}
_COUNT_OF_AN_ALARM = 2.5


@dataclass(frozen=True)
class WakeTrial:
    phrases: list[str]
    streams: list[tuple[Stream, str]]  # each with the phrase that it is, or is a trap for


class Calls:
    def __init__(self, pieces: Pieces, stage: Stage, words: Words) -> None:
        self._stage, self._words, self._misses = stage, words, NearMisses(words)
        known = set(words.all)

        def of_length(pool: list[Piece], phones: range) -> list[Piece]:
            sayable = (piece for piece in pool if known.issuperset(piece.words))
            return [piece for piece in sayable if self._phones(piece) in phones]

        self._names = of_length(pieces.words, _NAME_PHONES)
        self._singles = of_length(pieces.words, _PHONES)
        self._calls = of_length(pieces.calls, _PHONES)
        self._phrases = pieces.phrases

    def _phones(self, piece: Piece) -> int:
        return sum(len(self._words.paths_of(word)[0].phones) for word in piece.words)

    def round(self, rng: np.random.Generator) -> Iterator[WakeTrial]:
        for _ in range(_TRIALS_IN_A_ROUND if self._singles and self._calls else 0):
            planned = list(self._planned(rng))
            streams = [
                (staged(self._stage, piece, case, rng, self._earlier(rng)), " ".join(words))
                for piece, case, words in planned * _SAYINGS
            ]
            for kind, seconds in _IDLE_SECONDS.items():
                streams.append((Stream(self._stage.idle(kind, seconds, rng), "", kind), ""))
            yield WakeTrial(list(dict.fromkeys(" ".join(own) for *_, own in planned)), streams)

    def _earlier(self, rng: np.random.Generator) -> Piece | None:
        """A call often comes soon after other speech, such as the last command."""
        is_after_speech = self._phrases and rng.random() < _SHARE_AFTER_SPEECH
        return self._phrases[rng.integers(len(self._phrases))] if is_after_speech else None

    def _planned(self, rng: np.random.Generator) -> Iterator[tuple[Piece, str, list[str]]]:
        """What is said, how it differs from the phrase, and the phrase's words."""
        calls = some_of(self._calls, 11, rng)
        for piece in some_of(self._singles, 3, rng) + calls[5:]:
            yield piece, "listed", list(piece.words)
        for piece in calls[:2]:
            other = self._misses.short_word(piece.words[0], rng)
            yield piece, "other word", [other, *piece.words[1:]]
        for piece in calls[2:5]:
            *first, name = piece.words
            if others := self._words.sound_alike(name):
                yield piece, "alike", [*first, str(rng.choice(others))]
        for number, piece in enumerate(some_of(self._names, 5, rng)):
            more = self._misses.short_word(piece.text, rng)
            yield piece, "part", [more, piece.text] if number else [piece.text, more]


def wake_image(model: Model, phrases: list[str], words: Words) -> Image:
    """It never wakes, so that every hit is found as the first would be."""
    paths = [p._replace(word=n) for n, text in enumerate(phrases) for p in words.paths_of(text)]
    image = Image.build(Vocabulary.of_paths([paths[0].phones]), model)
    return image.with_sections(**wake.wake_sections(phrases, paths, model.hmm.frames_per_step))


def hits_of(model: Model, trial: WakeTrial, words: Words) -> Iterator[Hits]:
    core = CoreRecognizer(wake_image(model, trial.phrases, words).core)
    # "Follow" is rightly heard in "following", and teaches nothing either way.
    stems = [" ".join(map(unmarked, phrase.split()))[:-1] for phrase in trial.phrases]
    for stream, phrase in trial.streams:
        said = " ".join(map(unmarked, stream.said.split()))
        is_own = np.array(trial.phrases) == phrase
        alarm = _COUNT_OF_AN_ALARM if stream.said else _COUNTS.get(stream.case, _COUNT_OF_AN_ALARM)
        counts = np.where(
            is_own, _COUNTS.get(stream.case, 0), [alarm * (s not in said) for s in stems]
        )
        found = core.wake_candidates(stream.samples)
        yield Hits.among(found, is_own & (stream.case == "listed"), counts)

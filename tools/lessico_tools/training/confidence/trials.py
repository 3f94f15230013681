"""What is said to the listener, and what is on its list."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lessico.languages.multi.mixture import unmarked
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreResult
from lessico_tools.training.confidence.near_misses import NearMisses
from lessico_tools.training.confidence.pieces import Piece, Pieces
from lessico_tools.training.confidence.strangers import as_a_stranger_says
from lessico_tools.training.confidence.streams import Setting, Stage
from lessico_tools.training.confidence.words import Words, language_of

_WORD_LISTS = (1, 2, 4, 10, 10, 10, 30, 100, 300, 1000, 4000)
_PHRASE_LISTS = (2, 6, 6, 20, 200)
_STREAMS = 40  # in each round, for each length of list
_FEWEST_STREAMS = 8  # for each list, which takes as long to build as a few take to hear
_SECOND_TRIES = 6
_PAUSE_SECONDS = (0.7, 2)  # after earlier speech
_NOTHING = np.zeros(0, np.float32)
_SHORT_WORD_LETTERS = 5
_SHARE_SHORT = 0.6  # of short lists: commands are mostly one syllable, and the hardest to tell
_SHARE_ALONE = 0.35  # of short lists: their words were said alone, and not cut out of sentences
_SHARE_PAIRED = 0.4  # of their words: real lists have "on" beside "off", and "go" beside "no"
_IDLE_SECONDS = {"talker": 16, "babble": 5, "music": 4, "recorded": 6, "clatter": 3, "hum": 2}


class Stream(NamedTuple):
    samples: Array
    said: str = ""  # to the device
    case: str = "listed"  # or how what was said differs from the list; or the kind of sound
    setting: Setting | None = None
    middle_ms: tuple[float, float] = (0, math.inf)  # of what was said

    def is_heard_in(self, result: CoreResult) -> bool:
        """Or else it is another's speech, which may give the same entry by chance."""
        return result.start_ms < self.middle_ms[1] and result.end_ms > self.middle_ms[0]


@dataclass(frozen=True)
class Trial:
    """A list, and streams that are each heard with it."""

    entries: list[str]
    streams: list[Stream]


def _with_a_pause(earlier: Piece, piece: Piece, rng: np.random.Generator) -> Array:
    gain = np.abs(piece.samples).max() / (np.abs(earlier.samples).max() + 1e-9)
    return np.pad(earlier.samples * gain, (0, int(rng.uniform(*_PAUSE_SECONDS) * SAMPLE_RATE)))


def staged(
    stage: Stage, piece: Piece, case: str, rng: np.random.Generator, earlier: Piece | None = None
) -> Stream:
    """`earlier` is said first, as loudly, and a pause follows it."""
    before = _with_a_pause(earlier, piece, rng) if earlier else _NOTHING
    setting, speech = Setting.drawn(rng), as_a_stranger_says(piece.samples, rng)
    samples = stage.stream(np.concatenate([before, speech]), setting, rng)
    start = setting.margins[0] * SAMPLE_RATE + len(before)
    first, last = (1000 * (start + part * len(speech)) / SAMPLE_RATE for part in (0.25, 0.75))
    return Stream(samples, piece.text, case, setting, (first, last))


def idle_streams(stage: Stage, rng: np.random.Generator) -> list[Stream]:
    """Nobody speaks to the device."""
    return [Stream(stage.idle(kind, s, rng), "", kind) for kind, s in _IDLE_SECONDS.items()]


def some_of(pieces: list[Piece], count: int, rng: np.random.Generator) -> list[Piece]:
    """In one language, with different texts. Common words come more often than rare ones."""
    order = rng.permutation(len(pieces))
    language = language_of(pieces[order[0]].words[0])
    drawn: dict[str, Piece] = {}
    for piece in (pieces[index] for index in order):
        if len(drawn) == count:
            break
        if language_of(piece.words[0]) == language:
            drawn.setdefault(piece.text, piece)
    return list(drawn.values())


class Script:
    def __init__(self, pieces: Pieces, stage: Stage, words: Words) -> None:
        self._pieces, self._stage, self._words = pieces, stage, words
        self._misses = NearMisses(words)
        self._sayings: dict[str, list[Piece]] = {}
        for piece in pieces.words:
            self._sayings.setdefault(piece.text, []).append(piece)
        short = [p for p in pieces.words if len(unmarked(p.text)) <= _SHORT_WORD_LETTERS]
        self._short = short or pieces.words

    def word_lists(self, rng: np.random.Generator) -> Iterator[Trial]:
        for length in (n for n in _WORD_LISTS if n <= len(self._words.all) / 2):
            each = min(max(2 * length, _FEWEST_STREAMS), _STREAMS)
            trials = [self._word_list(length, each, rng) for _ in range(_STREAMS // each)]
            trials[0].streams.extend(idle_streams(self._stage, rng))
            yield from trials

    def round(self, rng: np.random.Generator) -> Iterator[Trial]:
        yield from self.word_lists(rng)
        for length in (n for n in _PHRASE_LISTS if n <= len(self._pieces.phrases)):
            trials = [self._phrases(length, rng) for _ in range(-(-_STREAMS // max(length, 4)))]
            trials[0].streams.extend(idle_streams(self._stage, rng)[1:] * (length == 2))
            yield from trials
        yield self.second_tries(rng)

    def second_tries(self, rng: np.random.Generator) -> Trial:
        """Each entry comes after a word that is not listed, and a pause. Without these, any earlier
        speech at the user's level would pass for a radio."""
        drawn, streams = some_of(self._pieces.words, 2 * _SECOND_TRIES, rng), []
        for earlier, piece in zip(drawn[::2], drawn[1::2], strict=False):
            streams.append(staged(self._stage, piece, "listed", rng, earlier))
        return Trial([piece.text for piece in drawn[1::2]], streams)

    def _pool(self, length: int, rng: np.random.Generator) -> list[Piece]:
        if length <= _STREAMS and self._pieces.alone and rng.random() < _SHARE_ALONE:
            return self._pieces.alone
        is_short = length <= _STREAMS and rng.random() < _SHARE_SHORT
        return self._short if is_short else self._pieces.words

    def _word_list(self, length: int, streams: int, rng: np.random.Generator) -> Trial:
        """Half of the words that are said are listed. Some of either have a listed neighbour."""
        count = min(2 * max(length * 2 // 3, 1), streams)
        said = [piece.text for piece in some_of(self._pool(length, rng), count, rng)]
        cases = dict.fromkeys(said[::2], "listed") | dict.fromkeys(said[1::2], "unlisted")
        entries = said[::2]
        for text in rng.permutation(said).tolist() if length <= _STREAMS else ():
            pairs = [own for own in self._misses.minimal_pairs(text) if own not in cases]
            if pairs and rng.random() < _SHARE_PAIRED and (len(entries) < length or length == 1):
                entries.append(str(rng.choice(pairs)))
                cases[text] = "listed" if cases[text] == "listed" else "neighbour"
        if length == 1 and len(entries) > 1:  # one word alone, and only its neighbours are said
            entries = entries[-1:]
            near = self._words.neighbours(entries[0])
            cases = {text: "neighbour" if text in near else "unlisted" for text in said}
        fillers = (self._words.all[n] for n in rng.permutation(len(self._words.all))[: 2 * length])
        entries = list(dict.fromkeys([*entries, *(own for own in fillers if own not in cases)]))
        sayings = (self._sayings[said[number % len(said)]] for number in range(streams))
        pieces = (own[rng.integers(len(own))] for own in sayings)
        return Trial(entries[:length], [staged(self._stage, p, cases[p.text], rng) for p in pieces])

    def _phrases(self, length: int, rng: np.random.Generator) -> Trial:
        """Half of those that are said are listed with a small change."""
        phrases = some_of(self._pieces.phrases, length, rng)
        listed = [
            self._misses.of(piece, rng) if number % 2 else ("listed", piece.words)
            for number, piece in enumerate(phrases)
        ]
        said = (list(zip(phrases, listed, strict=True)) * (1 + 3 // length))[:_STREAMS]
        return Trial(
            list(dict.fromkeys(" ".join(words) for _, words in listed)),
            [staged(self._stage, piece, case, rng) for piece, (case, _) in said],
        )

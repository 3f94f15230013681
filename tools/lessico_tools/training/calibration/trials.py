"""What is said to the listener, and what is on its list."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from lessico.languages.multi.mixture import unmarked
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreResult
from lessico_tools.training.calibration.pieces import Piece, Pieces
from lessico_tools.training.calibration.strangers import as_a_stranger_says
from lessico_tools.training.calibration.streams import Setting, Stage

_WORD_LISTS = (4, 10, 10, 10, 30, 100, 300, 1000, 4000)
_PHRASE_LISTS = (2, 6, 20, 200)
_SHORT_PHRASE_WORDS = 4
_STREAMS = 60  # in each round, for each length of list
_SECOND_TRIES = 12
_NOTHING = np.zeros(0, np.float32)
_SHORT_WORD_LETTERS = 5
_SHARE_SHORT = 0.6  # of short lists: commands are mostly one syllable, and the hardest to tell
_SHARE_ALIKE = 0.5  # of those: real lists have "on" beside "off", and "go" beside "no"
_IDLE_SECONDS = {
    "talk": {"talker": 30},
    "noise": {"babble": 15, "music": 5, "recorded": 10, "clatter": 5},
}

_COUNT_OF_NOISE = 5
_COUNT_OF_A_SHORT_MISS, _COUNT_OF_A_LONG_MISS = 1, 1 / 7  # "lock the door" for "unlock the door"
_LONG_LIST, _COUNTS_UNLISTED = 300, (1 / 8, 3 / 4)  # beside a shorter list, and a long one

# Where voices blur, mistakes abound, and even a fair bet on each would do harm too often.
_COUNT_OF_A_BLURRED_MISTAKE = 8


class Stream(NamedTuple):
    samples: Array
    said: str = ""  # to the device
    is_blurred: bool = False
    middle_ms: tuple[float, float] = (0, math.inf)  # of what was said

    def is_heard_in(self, result: CoreResult) -> bool:
        """Or else it is another's speech, which may give the same entry by chance."""
        return result.start_ms < self.middle_ms[1] and result.end_ms > self.middle_ms[0]


@dataclass(frozen=True)
class Trial:
    """A list, and streams that are each heard with it."""

    kind: str
    entries: list[str]
    streams: list[Stream]

    def count(self, stream: Stream, is_right: bool) -> float:
        """How much an answer counts. Half of what is said is listed, so that both kinds are well
        measured; the counts stand for how often each is met, and for the harm of a mistake."""
        if not stream.said:
            return _COUNT_OF_NOISE if self.kind == "noise" else 1
        if stream.said in self.entries:
            return _COUNT_OF_A_BLURRED_MISTAKE if stream.is_blurred and not is_right else 1
        if self.kind == "phrases":
            is_long = len(stream.said.split()) > _SHORT_PHRASE_WORDS
            return _COUNT_OF_A_LONG_MISS if is_long else _COUNT_OF_A_SHORT_MISS
        return _COUNTS_UNLISTED[len(self.entries) >= _LONG_LIST]


class Script:
    """`other_words` fill the long lists."""

    def __init__(self, pieces: Pieces, stage: Stage, other_words: list[str]) -> None:
        self._pieces, self._stage, self._rng = pieces, stage, np.random.default_rng(0)
        self._others = sorted({*other_words, *(piece.text for piece in pieces.words)})
        short = [p for p in pieces.words if len(unmarked(p.text)) <= _SHORT_WORD_LETTERS]
        self._short = short or pieces.words

    def round(self) -> Iterator[Trial]:
        for length in _WORD_LISTS:
            if length <= len(self._others) / 2:
                for _ in range(-(-_STREAMS // (2 * length))):
                    yield self._words(length)
                yield from (self._idle(length, kind) for kind in _IDLE_SECONDS)
        for length in _PHRASE_LISTS:
            if length <= len(self._pieces.phrases):
                for _ in range(-(-_STREAMS // length)):
                    yield self._phrases(length)

    def second_tries(self, rng: np.random.Generator) -> Trial:
        """Each entry comes after a word that is not listed, and a pause. Without these, any earlier
        speech at the user's level would pass for a radio."""
        texts = list({piece.text: piece for piece in self._pieces.words}.values())
        drawn = [texts[index] for index in rng.permutation(len(texts))[: 2 * _SECOND_TRIES]]
        streams = []
        for earlier, piece in zip(drawn[::2], drawn[1::2], strict=False):
            gain = np.abs(piece.samples).max() / (np.abs(earlier.samples).max() + 1e-9)
            pause = np.zeros(int(rng.uniform(0.7, 2) * SAMPLE_RATE), np.float32)
            first_try = np.concatenate([earlier.samples * gain, pause])
            streams.append(self._stream(piece.samples, piece.text, rng, first_try))
        return Trial("words", [piece.text for piece in drawn[1::2]], streams)

    def _some(self, pieces: list[Piece], count: int) -> list[Piece]:
        """With different texts. Common words come more often, but not as much as in speech."""
        drawn = (pieces[index] for index in self._rng.permutation(len(pieces))[: 4 * count])
        return list({piece.text: piece for piece in drawn}.values())[:count]

    def _pool(self, length: int) -> list[Piece]:
        is_short = length <= _STREAMS and self._rng.random() < _SHARE_SHORT
        if is_short and self._rng.random() < _SHARE_ALIKE:
            return self._alike(3 * length)
        return self._short if is_short else self._pieces.words

    def _alike(self, count: int) -> list[Piece]:
        """Short words that are spelt much like one of them."""
        pieces = self._some(self._short, len(self._short))
        matcher = SequenceMatcher(b=pieces[0].text)

        def likeness(piece: Piece) -> float:
            matcher.set_seq1(piece.text)
            return matcher.ratio()

        return sorted(pieces, key=likeness)[-count:]

    def _filled(self, listed: list[Piece], length: int, unlisted: list[Piece]) -> list[str]:
        fillers = (self._others[index] for index in self._rng.permutation(len(self._others)))
        texts = dict.fromkeys([*(piece.text for piece in listed), *fillers])
        for piece in unlisted:
            del texts[piece.text]
        return list(texts)[:length]

    def _stream(
        self, speech: Array, text: str, rng: np.random.Generator, earlier: Array = _NOTHING
    ) -> Stream:
        setting = Setting.drawn(rng)
        samples = self._stage.stream(np.concatenate([earlier, speech]), setting, rng)
        start = setting.margins[0] * SAMPLE_RATE + len(earlier)
        first, last = (1000 * (start + part * len(speech)) / SAMPLE_RATE for part in (0.25, 0.75))
        return Stream(samples, text, setting.blurs_voices, (first, last))

    def _staged(self, pieces: list[Piece]) -> list[Stream]:
        rng = self._rng
        return [self._stream(as_a_stranger_says(p.samples, rng), p.text, rng) for p in pieces]

    def _words(self, length: int) -> Trial:
        """Half of those that are said are on the list."""
        said = self._some(self._pool(length), min(2 * length, _STREAMS))
        return Trial("words", self._filled(said[::2], length, said[1::2]), self._staged(said))

    def _idle(self, length: int, kind: str) -> Trial:
        """Nobody speaks to the device."""
        sounds = (
            self._stage.background(sound, seconds * SAMPLE_RATE, self._rng)
            for sound, seconds in _IDLE_SECONDS[kind].items()
        )
        entries = self._filled(self._some(self._pool(length), min(length, _STREAMS)), length, [])
        return Trial(
            kind, entries, [Stream(self._stage.recorded(own, self._rng)) for own in sounds]
        )

    def _phrases(self, length: int) -> Trial:
        """Half of those that are said are listed with one word wrong."""
        phrases = self._some(self._pieces.phrases, length)
        entries = [self._near_miss(p) if n % 2 else p.text for n, p in enumerate(phrases)]
        return Trial("phrases", list(dict.fromkeys(entries)), self._staged(phrases[:_STREAMS]))

    def _near_miss(self, phrase: Piece) -> str:
        words = list(phrase.words)
        other = min((piece.text for piece in self._some(self._short, 3)), key=len)
        long_enough = [place for place, word in enumerate(words) if len(unmarked(word)) > 2] or [0]
        place = self._rng.choice(long_enough)
        changes = (
            [*words[:place], other, *words[place + 1 :]],
            [*words, other],
            [other, *words],
            words[long_enough[0] + 1 :] or [other],
            words[: long_enough[-1]] or [other],
        )
        return " ".join(changes[self._rng.choice(len(changes), p=(0.25, 0.15, 0.2, 0.3, 0.1))])

"""Words and phrases, cut out of sentences where the alignment has them."""

from dataclasses import dataclass

import numpy as np

from lessico.audio.files import read_clip
from lessico_core.arrays import Array
from lessico_core.frontend import FRAMES_PER_SECOND, SAMPLE_RATE
from lessico_tools.training.align.labelling import Labelled
from lessico_tools.training.data.dataset import Utterance
from lessico_tools.training.data.transcript import NO_WORD

_HOP = SAMPLE_RATE // FRAMES_PER_SECOND
_FIRST_FRAME_STARTS = 120  # samples: each frame stands for the hop in the middle of its window
_MARGIN_FRAMES = 15  # of a pause that comes along
_LONG_PAUSE = 12  # frames
_FADE_SAMPLES = 240
_PHRASE_WORDS = range(2, 16)

# The frames that a word needs to pass for said alone, by how many pauses it has beside it.
_SHORTEST_WORD = (48, 32, 20)
_SHORTEST_IN_A_CALL, _SHORTEST_NAME = 14, 36  # frames: of any word of a call, and of its last


@dataclass(frozen=True)
class Piece:
    words: tuple[str, ...]
    stretch: Array  # of its sentence's samples, which it shares
    has_pause: bool = False  # long enough to end an utterance

    @property
    def text(self) -> str:
        return " ".join(self.words)

    @property
    def samples(self) -> Array:
        places = np.arange(len(self.stretch), dtype=np.float32)
        faded: Array = self.stretch * np.minimum(
            np.minimum(places, places[::-1]) / _FADE_SAMPLES, 1
        )
        return faded


@dataclass(frozen=True)
class Pieces:
    words: list[Piece]
    alone: list[Piece]  # those of the words that were all of their clip
    phrases: list[Piece]  # between pauses
    calls: list[Piece]  # two or three clear words after a pause, as a wake phrase is
    sentences: list[Array]
    texts: list[str]  # of the sentences

    @staticmethod
    def cut_from(labelled: Labelled, utterances: list[Utterance]) -> "Pieces":
        pieces = Pieces([], [], [], [], [], [])
        for utterance in utterances:
            pieces.sentences.append(read_clip(utterance.clip.path))
            pieces.texts.append(utterance.clip.text)
            words = tuple(utterance.clip.text.split())
            # Only where the text's words are the ones that alignment counts can one be named.
            if len(words) == len(labelled.language.say(utterance.clip.text)):
                pieces._add(words, labelled.alignment["words"][utterance.frames])
        return pieces

    def _add(self, words: tuple[str, ...], places: Array) -> None:
        spoken = np.flatnonzero(places != NO_WORD)
        firsts = np.searchsorted(places[spoken], np.arange(len(words) + 1))
        starts, ends = spoken[firsts[:-1]], spoken[firsts[1:] - 1] + 1
        pauses = np.minimum(
            [_MARGIN_FRAMES, *(starts[1:] - ends[:-1]), _MARGIN_FRAMES], _MARGIN_FRAMES
        )

        def cut(first: int, last: int) -> Piece:
            frames = np.array([starts[first] - pauses[first], ends[last] + pauses[last + 1]])
            begin, end = np.maximum(frames * _HOP + _FIRST_FRAME_STARTS, 0)
            has_pause = bool((pauses[first + 1 : last + 1] >= _LONG_PAUSE).any())
            return Piece(words[first : last + 1], self.sentences[-1][begin:end], has_pause)

        for place in range(len(words)):
            beside = np.count_nonzero(pauses[place : place + 2])
            if ends[place] - starts[place] >= _SHORTEST_WORD[beside]:
                self.words.append(cut(place, place))
                self.alone.extend(self.words[-1:] * (len(words) == 1))
        breaks = np.flatnonzero(pauses).tolist()
        for number, first in enumerate(breaks):
            after = breaks[number + 1 : number + 3]
            self.phrases.extend(
                cut(first, end - 1) for end in after if end - first in _PHRASE_WORDS
            )
            for last in range(first + 1, min(first + 3, len(words))):
                lengths = (ends - starts)[first : last + 1]
                if lengths.min() >= _SHORTEST_IN_A_CALL and lengths[-1] >= _SHORTEST_NAME:
                    self.calls.append(cut(first, last))

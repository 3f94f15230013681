"""lessico.h, as Python objects that keep their memory alive."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lessico_core._native import ffi, lib
from lessico_core.arrays import Array, checked, pointer
from lessico_core.frontend import BANDS
from lessico_core.sentences import Sentence, text_of

MAX_STEP_COST = 1023
CLASSES = 6
MICRO_SEGMENT = np.dtype(
    [
        ("start", "u2"),
        ("length", "u2"),
        ("label", "u2", 2),
        ("reliability", "u2", 2),
        ("loudness", "u2"),
    ]
)

# The names of lx_features.h, in its order, such as "rival_lead".
FEATURES: tuple[str, ...] = tuple(
    ffi.typeof("lx_feature").elements[number].removeprefix("LX_FEATURE_").lower()
    for number in range(lib.LX_FEATURES)
)

_MOST_KEPT_STEPS = 400
_MOST_HITS_IN_A_STEP = 32
_LONGEST_LOOK_AHEAD = 1024  # steps


class CoreError(Exception):
    pass


def check(code: int) -> None:
    if code:
        raise CoreError(ffi.string(lib.lx_error_text(code)).decode())


def _config(search: int, max_active: int, beam: int) -> Any:
    return ffi.new("lx_config *", {"search": search, "max_active": max_active, "beam": beam})


class CoreImage:
    def __init__(self, data: bytes) -> None:
        # Our own copy: aligned, and out of reach of any change once it has been checked.
        self._words = np.frombuffer(data + bytes(4 - len(data) % 4), np.uint32).copy()
        self.handle = ffi.new("lx_image *")
        check(lib.lx_image_open(self.handle, pointer(self._words), len(data)))
        self.size: int = self.handle.size
        self.word_count: int = self.handle.word_count

    def word(self, index: int) -> str:
        if not 0 <= index < self.word_count:
            raise IndexError(index)
        return text_of(lib.lx_word(self.handle, index))

    def memory_size(self, search: int = 0, max_active: int = 0, beam: int = 0) -> int:
        return int(lib.lx_memory_size(self.handle, _config(search, max_active, beam)))


class CoreResult(NamedTuple):
    status: int
    confidence: int
    start_ms: int
    end_ms: int
    nbest: list[tuple[int, int]]  # index and score
    sentence: Sentence | None = None  # the nearest, or the wake phrase
    row: int | None = None  # lx_nearest_row
    other_sentences: tuple[Sentence, ...] = ()  # of the rest of `nbest`


class Rival(NamedTuple):
    """Where the rival words gained most on the winner."""

    start_ms: int
    end_ms: int
    lead: float  # in nats
    is_opposite: bool  # they have the opposite of one of the winner's words


class Candidates(NamedTuple):
    """A row for each hit."""

    places: Array  # its word, and the steps of its start and its end
    features: Array

    @staticmethod
    def of(rows: Array) -> "Candidates":
        return Candidates(rows[:, :3].copy(), rows[:, 3:] / np.float32(256))


class Scores(NamedTuple):
    """A row for each step."""

    observations: Array
    costs: Array
    estimates: Array  # of each broad class, and then the loudness


class CoreRecognizer:
    """For one thread at a time."""

    def __init__(
        self, image: CoreImage, search: int = 0, max_active: int = 0, beam: int = 0
    ) -> None:
        self._image = image
        # Where the size is 0, lx_init says why, given enough memory to look.
        self._memory = np.empty(image.memory_size(search, max_active, beam) or 4096, np.uint8)
        created, config = ffi.new("lx_recognizer **"), _config(search, max_active, beam)
        check(lib.lx_init(created, image.handle, config, pointer(self._memory), len(self._memory)))
        self.handle = created[0]
        self.shape = lib.lxh_shape_of(self.handle)
        self._result = ffi.new("lx_result *")

    def set_threshold(self, thousandths: int) -> None:
        check(lib.lx_set_threshold(self.handle, thousandths))

    def set_enabled(self, enabled: Array | None) -> None:
        """A truth value for each entry. None enables all."""
        if enabled is None:
            lib.lx_set_enabled(self.handle, ffi.NULL)
            return
        bits = np.packbits(checked(enabled, np.bool_, self._image.word_count), bitorder="little")
        self._enabled = pointer(bits)
        lib.lx_set_enabled(self.handle, self._enabled)

    def set_added(self, entries: list[tuple[str, str]]) -> None:
        """Spellings and phones."""
        texts = [[ffi.new("char[]", text.encode()) for text in entry] for entry in entries]
        own = ffi.new("lx_entry[]", texts)
        memory = np.empty(lib.lx_added_memory_size(own, len(entries)) + 1, np.uint8)
        self._added = (texts, own, memory)
        check(
            lib.lx_set_added(self.handle, own, len(entries), pointer(memory[1:]), len(memory) - 1)
        )

    def wake(self, milliseconds: int) -> None:
        lib.lx_wake(self.handle, milliseconds)

    def mute(self, is_muted: bool) -> None:
        lib.lx_mute(self.handle, is_muted)

    def feed(self, samples: Array) -> None:
        check(lib.lx_feed(self.handle, pointer(checked(samples, np.int16, None)), len(samples)))

    def finish(self, nbest: int = 1) -> CoreResult:
        lib.lx_finish(self.handle, self._result)
        return self._read_result(nbest)

    def recognize(self, samples: Array, nbest: int = 1) -> CoreResult:
        self.feed(samples)
        return self.finish(nbest)

    def listen(self, samples: Array, nbest: int = 1) -> list[CoreResult]:
        return list(self.each_result(samples, nbest))

    def each_result(
        self, samples: Array, nbest: int = 1, ends_stream: bool = False
    ) -> Iterator[CoreResult]:
        """As `listen`, but each is still the latest result when it is given."""
        start = pointer(checked(samples, np.int16, None))
        rest, count = ffi.new("const int16_t **", start), ffi.new("size_t *", len(samples))
        while lib.lx_listen(self.handle, rest, count, self._result):
            yield self._read_result(nbest)
        if ends_stream and (last := self.finish(nbest)).end_ms:
            yield last

    def recognize_frames(self, log_mel_q8: Array, nbest: int = 1) -> CoreResult:
        frames = checked(log_mel_q8, np.int16, None, BANDS)
        check(lib.lxh_feed_frames(self.handle, pointer(frames), len(frames)))
        return self.finish(nbest)

    def score(self, log_mel_q8: Array, voice: Array | None = None) -> Scores:
        """`voice` is the level to follow at each step. Without it, any voice is speech."""
        frames = checked(log_mel_q8, np.int16, None, BANDS)
        steps = len(frames) // self.shape.frames_per_step
        scores = Scores(
            np.empty((steps, self.shape.observation_size), np.uint8),
            np.empty((steps, self.shape.states), np.uint16),
            np.zeros((steps, CLASSES + 1), np.uint8),
        )
        levels = np.zeros(steps, np.uint8) if voice is None else checked(voice, np.uint8, steps)
        lib.lxh_score(
            self.handle, pointer(frames), len(frames), pointer(levels), *map(pointer, scores)
        )
        return scores

    def stream_costs(self, samples: Array) -> Array:
        """Steps x states, for the next samples of a stream. No samples end it."""
        room = len(samples) // 160 + 1 if len(samples) else _LONGEST_LOOK_AHEAD
        costs = np.empty((room, self.shape.states), np.uint16)
        start = pointer(checked(samples, np.int16, None))
        return costs[: lib.lxh_stream_costs(self.handle, start, len(samples), pointer(costs), room)]

    def checked_costs(self, costs: Array) -> Array:
        costs = checked(costs, np.uint16, None, self.shape.states)
        if costs.max(initial=0) > MAX_STEP_COST:
            raise ValueError(f"a cost is above {MAX_STEP_COST}")
        return costs

    def segments(self, estimates: Array) -> Array:
        """The class lattice, as an array of MICRO_SEGMENT."""
        estimates = checked(estimates, np.uint8, None, CLASSES + 1)
        rows = np.empty(len(estimates), MICRO_SEGMENT)
        return rows[
            : lib.lxh_micro_segments(
                self.handle, pointer(estimates), len(rows), pointer(rows.view(np.uint16))
            )
        ]

    def preselect(self, segments: Array, most: int = 65535) -> tuple[Array, Array]:
        """The candidates, best first, and their costs. A word comes once for each pronunciation."""
        if segments.dtype != MICRO_SEGMENT or segments["label"].max(initial=0) >= CLASSES:
            raise ValueError("expected micro-segments")
        rows = pointer(np.ascontiguousarray(segments).view(np.uint16))
        words, costs = np.empty(most, np.uint32), np.empty(most, np.int32)
        count = lib.lxh_preselect(
            self.handle, rows, segments.size, pointer(words), pointer(costs), most
        )
        return words[:count], costs[:count]

    def search(self, costs: Array, nbest: int = 1) -> list[tuple[int, int]]:
        """The direct search over given costs: the best words, each with minus its cost."""
        costs = self.checked_costs(costs)
        matches = ffi.new("lx_match[]", nbest)
        count = lib.lxh_search(self.handle, pointer(costs), len(costs), matches, nbest)
        return [(match.index, match.score) for match in matches[0:count]]

    def search_sentences(self, costs: Array) -> tuple[Sentence, int] | None:
        """The grammar's search over given costs: the best sentence, and its cost."""
        costs, cost = self.checked_costs(costs), ffi.new("int32_t *")
        found = lib.lxh_search_sentences(self.handle, pointer(costs), len(costs), cost)
        return (Sentence.from_core(found), cost[0]) if found else None

    def keyword_candidates(self, costs: Array, levels: Array) -> Candidates:
        """Every hit of the list's entries that is not beyond hope."""
        costs = self.checked_costs(costs)
        rows = np.empty((_MOST_HITS_IN_A_STEP * len(costs) + 1, 3 + len(FEATURES)), np.int32)
        own = pointer(checked(levels, np.uint8, len(costs)))
        count = lib.lxh_keyword_candidates(
            self.handle, pointer(costs), own, len(costs), pointer(rows), len(rows)
        )
        return Candidates.of(rows[:count])

    def wake_candidates(self, samples: Array) -> Candidates:
        """The same of the wake phrases, in a stream of its own. None of them may wake it."""
        steps = len(samples) // (160 * self.shape.frames_per_step)
        rows = np.empty((_MOST_HITS_IN_A_STEP * steps + 1, 3 + len(FEATURES)), np.int32)
        own = pointer(checked(samples, np.int16, None))
        count = lib.lxh_wake_candidates(self.handle, own, len(samples), pointer(rows), len(rows))
        return Candidates.of(rows[:count])

    def nearest_row(self) -> int:
        return int(lib.lx_nearest_row(self.handle))

    def voice(self) -> int:
        return int(lib.lxh_voice(self.handle))

    def feature_row(self) -> Array:
        """Those of the latest result's confidence, in the order of FEATURES."""
        features_q8 = ffi.buffer(lib.lxh_features(self.handle), 2 * len(FEATURES))
        return np.frombuffer(features_q8, np.int16) / np.float32(256)

    def features(self) -> dict[str, float]:
        return dict(zip(FEATURES, self.feature_row().tolist(), strict=True))

    def rival(self) -> Rival | None:
        """Of the latest result. None if the rivals never led, or the image has none."""
        own = lib.lxh_rival_of(self.handle)
        rival = Rival(own.start_ms, own.end_ms, own.lead / 16, own.is_opposite)
        return rival if rival.lead > 0 or rival.is_opposite else None

    def operations(self) -> tuple[int, int]:
        """Paths extended for the latest result: in any first pass, and in the last search."""
        counts = ffi.new("uint32_t[2]")
        lib.lxh_operations(self.handle, counts, counts + 1)
        return counts[0], counts[1]

    def candidates(self) -> Array:
        """The words that the latest result's first pass proposed."""
        words = np.empty(4096, np.uint32)
        return words[: lib.lxh_candidates(self.handle, pointer(words), len(words))]

    def matched_estimates(self) -> Array:
        """The class estimates of the steps that the latest result's 3DP matched."""
        rows = np.empty((_MOST_KEPT_STEPS, CLASSES + 1), np.uint8)
        return rows[: lib.lxh_matched_estimates(self.handle, pointer(rows), len(rows))].copy()

    def _read_result(self, nbest: int) -> CoreResult:
        matches, result = ffi.new("lx_match[]", nbest), self._result
        fields = (result.status, result.confidence, result.start_ms, result.end_ms)
        if result.status == lib.LX_WAKE:
            return CoreResult(*fields, [], Sentence(text_of(result.word)))
        count = lib.lx_nbest(self.handle, matches, nbest)
        ranked = [(match.index, match.score) for match in matches[0:count]]
        found = (lib.lx_nth_sentence(self.handle, rank) for rank in range(count))
        sentences = tuple(Sentence.from_core(own) for own in found if own)
        row = lib.lx_nearest_row(self.handle) if count else None
        return CoreResult(*fields, ranked, next(iter(sentences), None), row, sentences[1:])

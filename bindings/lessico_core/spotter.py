"""lx_spotter, and the stages of its method of segments."""

from typing import Any, NamedTuple

import numpy as np

from lessico_core._native import ffi, lib
from lessico_core.arrays import Array, checked, pointer
from lessico_core.recognizer import CoreImage, CoreRecognizer, check

METHODS = ("frames", "segments")  # in the order of lx_spot_method


class SpotConfig(NamedTuple):
    """lx_spot_config."""

    connected: bool = False
    threshold: int = 0
    method: int = 0
    max_active: int = 0


class Hit(NamedTuple):
    word: int
    confidence: int
    start_ms: int
    end_ms: int


def memory_size(image: CoreImage, config: SpotConfig) -> int:
    return int(lib.lx_spotter_memory_size(image.handle, ffi.new("lx_spot_config *", config)))


class CoreSpotter:
    """For one thread at a time."""

    def __init__(self, image: CoreImage, config: SpotConfig) -> None:
        self._image = image
        # Where the size is 0, lx_spotter_init says why, given enough memory to look.
        self._memory = np.empty(memory_size(image, config) or 4096, np.uint8)
        created, own = ffi.new("lx_spotter **"), ffi.new("lx_spot_config *", config)
        memory = pointer(self._memory), len(self._memory)
        check(lib.lx_spotter_init(created, image.handle, own, *memory))
        self._handle = created[0]

    def set_enabled(self, enabled: Array | None) -> None:
        bits = ffi.NULL
        if enabled is not None:
            flags = checked(enabled, np.bool_, self._image.word_count)
            bits = pointer(np.packbits(flags, bitorder="little"))
        lib.lx_spotter_set_enabled(self._handle, bits)
        self._enabled = bits  # the core reads them in place

    def feed(self, samples: Array) -> list[Hit]:
        start = pointer(checked(samples, np.int16, None))
        rest, count = ffi.new("const int16_t **", start), ffi.new("size_t *", len(samples))
        return self._hits(lib.lx_spot, rest, count)

    def finish(self) -> list[Hit]:
        return self._hits(lib.lx_spot_finish)

    def _hits(self, take: Any, *arguments: Any) -> list[Hit]:
        hits, result = [], ffi.new("lx_result *")
        while take(self._handle, *arguments, result):
            hits.append(Hit(result.index, result.confidence, result.start_ms, result.end_ms))
        return hits


def phone_string(core: CoreRecognizer, costs: Array) -> Array:
    """A row for each segment: first and second sound, reliability and steps."""
    costs = core.checked_costs(costs)
    segments = np.empty((len(costs) + 1, 4), np.uint8)
    return segments[
        : lib.lxh_phone_string(core.handle, pointer(costs), len(costs), pointer(segments))
    ]


def match_entries(core: CoreRecognizer, segments: Array, entries: int, sequential: bool) -> Array:
    """Segments x entries: the likelihood that the entry ends with the segment."""
    rows = pointer(checked(segments, np.uint8, None, 4))
    likelihood = np.empty((len(segments), entries), np.uint8)
    if not lib.lxh_match_entries(
        core.handle, sequential, rows, len(segments), pointer(likelihood), entries
    ):
        raise ValueError("the segments or the number of entries do not suit the image")
    return likelihood

"""Artificial utterances of every word of an image, joined from templates."""

import numpy as np

from lessico_core._native import ffi, lib
from lessico_core.arrays import Array, checked, indices, pointer
from lessico_core.recognizer import MAX_STEP_COST, CoreRecognizer

MATCH = np.dtype([("word", "i4"), ("score", "i4")])
NO_WORD = -1


def costs_of(core: CoreRecognizer, observations: Array) -> Array:
    observations = checked(observations, np.uint8, None, core.shape.observation_size)
    costs = np.empty((len(observations), core.shape.states), np.uint16)
    if not lib.lxh_costs(core.handle, pointer(observations), len(costs), pointer(costs)):
        raise ValueError("an observation has a code that the scorer lacks")
    return costs


class Templates:
    """Runs of rows of `costs`. `spans` has, for each state, the starts and ends of its own."""

    def __init__(self, costs: Array, spans: list[Array]) -> None:
        costs = checked(costs, np.uint16, None, len(spans))
        if costs.max() > MAX_STEP_COST or min(map(len, spans)) == 0:
            raise ValueError("a cost is out of range, or a state has no template")
        self._states = len(spans)
        start, end = (indices(column, len(costs) + 1) for column in np.concatenate(spans).T)
        self._pointers = {
            "costs": pointer(costs),
            "first_choice": pointer(np.cumsum([0, *map(len, spans)], dtype=np.int32)),
            "start": pointer(start),
            "end": pointer(end),
        }
        self._handle = ffi.new("lxh_templates *", self._pointers)

    def say_every_word(
        self, core: CoreRecognizer, seed: int, nbest: int, *, share: bool = True
    ) -> tuple[Array, int]:
        """Nodes x nbest of MATCH, with NO_WORD where there is none; and the operations it took."""
        if core.shape.states != self._states:
            raise ValueError("the templates are another model's")
        matches = np.full((core.shape.nodes, nbest), NO_WORD, MATCH)
        rows = ffi.from_buffer("lx_match[]", matches.view(np.int32))
        operations = lib.lxh_say_every_word(core.handle, self._handle, seed, share, rows, nbest)
        if operations < 0:
            raise MemoryError("no memory for the trellis")
        return matches, int(operations)

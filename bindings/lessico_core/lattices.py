"""The inner loops of the host's searches for sentences."""

from typing import NamedTuple

import numpy as np

from lessico_core._native import ffi, lib
from lessico_core.arrays import Array, checked, indices, pointer
from lessico_core.recognizer import CoreRecognizer

ARC = np.dtype([(n, "i4") for n in ("word", "start", "phone_before", "end", "phone", "cost")])
ENDING = np.dtype([("syllable", "i4"), ("steps", "i4"), ("alpha", "f4")])

_MOST_STEPS, _WIDEST_BEAM, _MOST_ENDINGS = 1 << 20, 30_000, 20_000


class Beams(NamedTuple):
    """lxh_lattice_beams."""

    max_active: int
    paths: int
    ends: int
    word_cost: int


def _counted(count: int) -> int:
    if count == int(ffi.cast("size_t", -1)):
        raise MemoryError("no memory for the search")
    return count


def word_arcs(core: CoreRecognizer, costs: Array, beams: Beams) -> Array:
    """The words of the running search, as an array of ARC in the order of their ends."""
    costs = core.checked_costs(costs)
    if len(costs) > _MOST_STEPS or beams.max_active < 16:
        raise ValueError("too many steps, or too few states")
    if not all(0 <= beam <= _WIDEST_BEAM for beam in beams[1:]):
        raise ValueError(f"a beam is outside 0 to {_WIDEST_BEAM}")
    count, arcs = 200 * len(costs) + 1, np.empty(0, ARC)
    while count > len(arcs):
        arcs, own = np.empty(count, ARC), ffi.new("lxh_lattice_beams *", beams)
        room = ffi.from_buffer("lxh_arc[]", arcs), len(arcs)
        count = _counted(lib.lxh_word_lattice(core.handle, pointer(costs), len(costs), own, *room))
    return arcs[:count]


class SyllableMatcher:
    """A tree in breadth-first order: for each node but the root its `parent`, and for all their
    `phone` and the `syllable` that ends there, or -1. `moves` is states x 2: staying, leaving."""

    def __init__(
        self, core: CoreRecognizer, parent: Array, phone: Array, syllable: Array, moves: Array
    ) -> None:
        self._core, nodes = core, len(phone)
        if (np.diff(indices(parent, nodes, nodes - 1)) < 0).any():
            raise ValueError("the nodes are not in breadth-first order")
        stay, leave = checked(moves, np.float32, core.shape.states, 2).T.copy()
        self._pointers = {
            "first": pointer((1 + np.searchsorted(parent, np.arange(nodes + 1))).astype(np.int32)),
            "phone": pointer(indices(phone, core.shape.phones)),
            "syllable": pointer(checked(syllable, np.int32, nodes)),
            "stay": pointer(stay),
            "leave": pointer(leave),
        }
        self._tree = ffi.new("lxh_syllable_tree *", {"nodes": nodes, **self._pointers})

    def endings(self, phone: int, likelihood: Array, least: float) -> Array:
        """An array of ENDING, for the syllables that follow `phone` at the first step."""
        if not 0 <= phone < self._core.shape.phones:
            raise ValueError("no such phone")
        steps = pointer(checked(likelihood, np.float32, None, self._core.shape.states))
        endings = np.empty(_MOST_ENDINGS, ENDING)
        room = ffi.from_buffer("lxh_ending[]", endings), len(endings)
        count = lib.lxh_match_syllables(
            self._core.handle, self._tree, phone, steps, len(likelihood), least, *room
        )
        return endings[: _counted(count)]

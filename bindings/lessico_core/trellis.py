"""Training's inner loops over the graph of one transcript."""

import math

import numpy as np

from lessico_core._native import ffi, lib
from lessico_core.arrays import Array, checked, indices, pointer


class StateGraph:
    """Arcs that are chains of HMM states, from node 0 to the last node.

    Each place in a chain is a slot. `state` gives the state in each, arc after arc, and `lengths`
    how many each arc has. Costs are negative natural logarithms.
    """

    def __init__(
        self,
        *,
        source: Array,
        target: Array,
        arc_cost: Array,
        lengths: Array,
        state: Array,
        stay_cost: Array,
        leave_cost: Array,
    ) -> None:
        arcs, nodes, self._states = len(source), int(target.max()) + 1, len(stay_cost)
        if len(lengths) != arcs or lengths.min() < 1:
            raise ValueError("every arc needs at least one state")
        self.first_slot = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
        self.state = indices(state, self._states, int(self.first_slot[-1]))
        self._pointers = {
            "source": pointer(indices(source, nodes)),
            "target": pointer(indices(target, nodes, arcs)),
            "first_slot": pointer(self.first_slot),
            "state": pointer(self.state),
            "arc_cost": pointer(checked(arc_cost, np.float32, arcs)),
            "stay_cost": pointer(checked(stay_cost, np.float32, None)),
            "leave_cost": pointer(checked(leave_cost, np.float32, self._states)),
        }
        self._graph = ffi.new("lxh_graph *", {"nodes": nodes, "arcs": arcs, **self._pointers})

    def align(self, costs: Array) -> tuple[float, Array] | None:
        """The cheapest path's cost and its slot at each frame, or None if no path fits."""
        costs = checked(costs, np.float32, None, self._states)
        path = np.empty(len(costs), np.int32)
        total = lib.lxh_align(self._graph, pointer(costs), *costs.shape, pointer(path))
        return (total, path) if _found(total) else None

    def forward_backward(self, costs: Array) -> tuple[float, Array, Array] | None:
        """The cost of all paths together, each state's chance at each frame, and how often each
        is expected to be entered. None if no path fits."""
        costs = checked(costs, np.float32, None, self._states)
        occupancy, visits = np.zeros_like(costs), np.zeros(self._states, np.float32)
        total = lib.lxh_forward_backward(
            self._graph, pointer(costs), *costs.shape, pointer(occupancy), pointer(visits)
        )
        return (total, occupancy, visits) if _found(total) else None


class StateLoop:
    """Any state after any other. `chances` is states x states, from row to column."""

    def __init__(self, chances: Array) -> None:
        self._states = len(chances)
        before, after = np.nonzero(checked(chances, np.float32, self._states, self._states))
        first = np.searchsorted(before, np.arange(self._states + 1))
        self._pointers = {
            "first": pointer(first.astype(np.int32)),
            "next": pointer(after.astype(np.int32)),
            "chance": pointer(chances[before, after]),
        }
        self._loop = ffi.new("lxh_state_loop *", {"states": self._states, **self._pointers})

    def gradient(self, likelihood: Array, aligned: Array, slack: int) -> Array:
        """Rows x steps x states: each state's chance on any path through the loop, less its chance
        on the paths whose boundaries are within `slack` steps of those in `aligned`."""
        likelihood = checked(likelihood, np.float32, *aligned.shape, self._states)
        gradient = np.empty_like(likelihood)
        for heard, states, own in zip(likelihood, aligned, gradient, strict=True):
            right = pointer(indices(states, self._states))
            if len(states) and not lib.lxh_sequence_gradient(
                self._loop, pointer(heard), right, len(states), slack, pointer(own)
            ):
                raise MemoryError("no memory for the trellis")
        return gradient


def _found(total: float) -> bool:
    if math.isnan(total):
        raise MemoryError("no memory for the trellis")
    return math.isfinite(total)

"""Alignment and Forward-Backward, held to a sum over every path."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lessico_core.trellis import StateGraph, StateLoop

STATES = 4
SOURCE, TARGET = np.array([0, 0, 1, 0, 1, 2]), np.array([1, 1, 2, 2, 3, 3])


def every_path(graph, arc_cost, stay, leave, costs):
    """Each as its cost and its slots."""
    first = graph.first_slot

    def extend(slots, arc, cost):
        slot, state = slots[-1], graph.state[slots[-1]]
        cost += costs[len(slots) - 1, state]
        at_end = slot == first[arc + 1] - 1
        if len(slots) == len(costs):
            yield from [(cost + leave[state], slots)] * int(at_end and TARGET[arc] == 3)
            return
        yield from extend([*slots, slot], arc, cost + stay[state])
        if not at_end:
            yield from extend([*slots, slot + 1], arc, cost + leave[state])
        for after in np.flatnonzero((TARGET[arc] == SOURCE) & at_end):
            yield from extend([*slots, first[after]], after, cost + leave[state] + arc_cost[after])

    return [
        p
        for arc in np.flatnonzero(SOURCE == 0)
        for p in extend([first[arc]], arc, float(arc_cost[arc]))
    ]


@given(st.integers(0, 2**32), st.integers(1, 7))
def test_both_against_every_path(seed, frames):
    rng = np.random.default_rng(seed)
    lengths = rng.integers(1, 3, len(SOURCE))
    arc_cost, stay, leave, costs = (
        rng.uniform(0, 3, shape).astype(np.float32)
        for shape in (len(SOURCE), STATES, STATES, (frames, STATES))
    )
    graph = StateGraph(
        source=SOURCE,
        target=TARGET,
        arc_cost=arc_cost,
        lengths=lengths,
        state=rng.integers(STATES, size=lengths.sum()),
        stay_cost=stay,
        leave_cost=leave,
    )
    paths = every_path(graph, arc_cost, stay, leave, costs)
    if not paths:
        assert graph.align(costs) is None
        assert graph.forward_backward(costs) is None
        return
    total, slots = graph.align(costs)
    assert total == pytest.approx(min(paths)[0], abs=1e-4)
    assert {tuple(path): cost for cost, path in paths}[tuple(slots)] == pytest.approx(
        total, abs=1e-4
    )

    chances = np.exp([-float(cost) for cost, _ in paths])
    occupancy, visits = np.zeros((frames, STATES)), np.zeros(STATES)
    for share, (_, path) in zip(chances / chances.sum(), paths, strict=True):
        occupancy[np.arange(frames), graph.state[path]] += share
        np.add.at(visits, graph.state[sorted(set(path))], share)
    found = graph.forward_backward(costs)
    assert found[0] == pytest.approx(-np.log(chances.sum()), abs=1e-4)
    assert found[1] == pytest.approx(occupancy, abs=1e-4)
    assert found[2] == pytest.approx(visits, abs=1e-4)


@given(st.integers(0, 2**32), st.integers(0, 2))
def test_the_sequence_gradient_equals_a_sum_over_every_path(seed, slack):
    rng, steps = np.random.default_rng(seed), 5
    chances = rng.uniform(0.1, 1, (3, 3)).astype(np.float32)
    likelihood = rng.uniform(0.1, 1, (1, steps, 3)).astype(np.float32)
    aligned, time = rng.integers(3, size=steps), np.arange(steps)

    def occupancy(paths, moves):
        weights = likelihood[0, time, paths].prod(axis=1) * moves
        return np.einsum("p,pts->ts", weights / weights.sum(), np.eye(3)[paths])

    paths = np.array(list(itertools.product(range(3), repeat=steps)))
    rivals = occupancy(paths, chances[paths[:, :-1], paths[:, 1:]].prod(axis=1))
    run = np.cumsum(np.diff(aligned, prepend=aligned[0]) != 0)
    allowed = [range(run[max(t - slack, 0)], run[min(t + slack, steps - 1)] + 1) for t in time]
    orders = [runs for runs in itertools.product(*allowed) if set(np.diff(runs)) <= {0, 1}]
    right = occupancy(aligned[np.searchsorted(run, orders)], 1)
    gradient = StateLoop(chances).gradient(likelihood, aligned[None], slack)
    assert gradient[0] == pytest.approx(rivals - right, abs=1e-4)

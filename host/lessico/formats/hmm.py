"""The HMMS section, and the LOOP section that is made from it."""

import struct
from dataclasses import dataclass

import numpy as np

from lessico.formats.container import Reader, padded
from lessico_core.arrays import Array

COST_PER_NAT = 16

_HEADER = struct.Struct("<HHBBH")
_LAST_LINK = 0x8000
_LOOP_EDGE = np.dtype([("from", "<u2"), ("cost", "u1"), ("more", "u1")])


@dataclass(frozen=True)
class Hmm:
    chains: Array  # phones x phones x width: the states of each diphone, padded with -1
    transitions: Array  # states x 2: the costs of staying and of leaving
    frames_per_step: int
    cost_ceiling: int

    def pack(self) -> bytes:
        phones, _, width = self.chains.shape
        last = (self.chains >= 0).sum(axis=2, keepdims=True) - 1
        place = np.arange(width)
        links = np.take_along_axis(self.chains, np.minimum(place, last), axis=2)
        return padded(
            _HEADER.pack(
                phones, len(self.transitions), width, self.frames_per_step, self.cost_ceiling
            ),
            (links | (place >= last) * _LAST_LINK).astype("<u2").tobytes(),
            self.transitions.astype(np.uint8).tobytes(),
        )

    @staticmethod
    def unpack(section: bytes) -> "Hmm":
        phones, states, width, frames_per_step, ceiling = _HEADER.unpack_from(section)
        reader = Reader(section, _HEADER.size)
        links = reader.take("<u2", phones, phones, width).astype(np.int64)
        is_last = links >= _LAST_LINK
        chains = np.where(is_last.cumsum(axis=2) > is_last, -1, links % _LAST_LINK)
        transitions = reader.take(np.uint8, states, 2)
        return Hmm(chains, transitions, frames_per_step, ceiling)

    def pack_loop(self, chances: Array) -> bytes:
        """The phone loop. `chances` is phones x phones: that the second follows the first, or 0."""
        phones, states = len(chances), len(self.transitions)
        leaving, junction = states, 2 * states
        # For each junction and then each state, the cost of each way in.
        groups: list[dict[int, float]] = [{} for _ in range(phones + states)]
        for before, after in np.argwhere(chances).tolist():
            if before == after == 0:
                continue
            chain = [state for state in self.chains[before, after].tolist() if state >= 0]
            sources = [junction + before, *(leaving + state for state in chain)]
            # The cost goes on the edge into the second phone, which no other diphone shares.
            entering, cost = int(before > 0), -np.log(chances[before, after]) * COST_PER_NAT
            for place, target in enumerate([*(phones + state for state in chain), after]):
                own, ways = cost * (place == entering), groups[target]
                ways[sources[place]] = min(own, ways.get(sources[place], own))
        # No group may be empty. An edge from a state to itself cannot make it reachable.
        groups = [ways or {leaving + max(n - phones, 0): 255} for n, ways in enumerate(groups)]
        edges = [
            (source, min(round(cost), 255), number < len(ways))
            for ways in groups
            for number, (source, cost) in enumerate(sorted(ways.items()), 1)
        ]
        return np.array(edges, _LOOP_EDGE).tobytes()

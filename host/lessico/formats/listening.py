"""The hear section: the listener's settings, which are the same whatever the list."""

import struct
from dataclasses import dataclass

from lessico.formats.hmm import COST_PER_NAT

LAYOUT = struct.Struct("<6Hi")

_LEVELS_PER_DB = 8 / 3


@dataclass(frozen=True)
class Listening:
    """lx_listening, in nats. Training fits the last; the rest were chosen on held-out speakers."""

    rise_db: float = 3.0
    restart_cost: float = 12.0
    allowance: float = 2.0
    most_doubt: float = 50.0
    slack: float = 10.0
    menu_beam: float = 400.0
    list_weight: float = 0.0

    def pack(self) -> bytes:
        costs = (self.restart_cost, self.allowance, self.most_doubt, self.slack, self.menu_beam)
        return LAYOUT.pack(
            round(self.rise_db * _LEVELS_PER_DB),
            *(round(cost * COST_PER_NAT) for cost in costs),
            round(self.list_weight * 2**12),
        )

"""The hear section: the listener's settings, which are the same whatever the list."""

import struct
from dataclasses import dataclass

from lessico.formats.hmm import COST_PER_NAT

TERMS = 12

_LAYOUT = struct.Struct(f"<6H2hi{TERMS}i")
_LEVELS_PER_DB = 8 / 3


@dataclass(frozen=True)
class Listening:
    """lx_listening, in nats. The first six were chosen on held-out speakers; `lessico train` fits
    the rest."""

    rise_db: float = 3.0
    restart_cost: float = 12.0
    allowance: float = 1.0
    most_doubt: float = 40.0
    slack: float = 10.0
    menu_beam: float = 400.0
    list_weight: float = 0.0
    whole_list_weight: float = 0.0
    bias: float = -10.0
    weights: tuple[float, ...] = (0.0,) * TERMS

    def pack(self) -> bytes:
        costs = (self.restart_cost, self.allowance, self.most_doubt, self.slack, self.menu_beam)
        return _LAYOUT.pack(
            round(self.rise_db * _LEVELS_PER_DB),
            *(round(cost * COST_PER_NAT) for cost in costs),
            *(round(weight * 2**12) for weight in (self.list_weight, self.whole_list_weight)),
            round(self.bias * 2**8),
            *(round(weight * 2**12) for weight in self.weights),
        )

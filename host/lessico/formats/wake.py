"""The WAKE section: a small list of its own, which is searched for as keywords."""

import struct

from lessico.formats import tree
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.settings import thousandths

MAX_PHRASES = 16
WINDOW_MS = 5000  # within which an entry must begin

_HEADER = struct.Struct("<4HI")
_THRESHOLD, _BEAM_NATS = 500, 70
_FEWEST_ACTIVE, _MOST_ACTIVE, _ACTIVE_FOR_A_NODE = 48, 320, 4


def pack_wake(phrases: list[str], paths: list[tree.Path], frames_per_step: int) -> bytes:
    nodes, _ = tree.build_tree(paths)
    active = min(_FEWEST_ACTIVE + _ACTIVE_FOR_A_NODE * len(nodes), _MOST_ACTIVE)
    window = WINDOW_MS // (10 * frames_per_step)
    header = _HEADER.pack(_THRESHOLD, window, active, _BEAM_NATS * COST_PER_NAT, len(nodes))
    return header + nodes.tobytes() + tree.pack_words(phrases)


def phrases_of(section: bytes) -> list[str]:
    """From a section that the core's loader has passed."""
    return tree.unpack_words(section[_HEADER.size + 4 * _HEADER.unpack_from(section)[-1] :])


def with_threshold(section: bytes, threshold: float | None) -> bytes:
    if threshold is None:
        return section
    return struct.pack("<H", thousandths(threshold)) + section[2:]

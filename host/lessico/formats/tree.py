"""The TREE and WORD sections: the vocabulary."""

import itertools
import math
import struct
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lessico.errors import LessicoError
from lessico_core.arrays import Array

AFTER_PAUSE = 0x80  # in a path, on a phone before which the speaker may pause
MAX_PENALTY = 3
TOLL_NATS = 2

_LAST_SIBLING, _NODE_AFTER_PAUSE, _TOLL_SHIFT, _VALUE_SHIFT = 0x80, 0x100, 9, 13
_VALUE_BITS = 32 - _VALUE_SHIFT
_MAX_NODES = 1 << 24
_WORDS_PER_OFFSET = 16

# Tolls take four bits. Frames are far from independent, so the
# acoustic costs overstate the evidence, and a word's prior must be scaled up to match.
_HIGHEST_TOLL = 15
MAX_TOLL = _HIGHEST_TOLL - MAX_PENALTY
_TOLL_PER_NAT_OF_PRIOR = 1.5


class Path(NamedTuple):
    phones: bytes  # indices, none of them 0
    word: int
    penalty: int = 0  # in units of toll


def penalty_of(rarity: float) -> int:
    """For a word that is this many times rarer than the commonest."""
    return round(min(_TOLL_PER_NAT_OF_PRIOR * math.log(rarity), MAX_TOLL))


def build_tree(
    paths: Sequence[Path], tolls: Sequence[int] | None = None, roots: Array | None = None
) -> tuple[Array, Array]:
    """The nodes, and the index of each path's leaf. No path may be there twice for one word.

    Words are equally likely unless each has its own toll, up to MAX_TOLL. Then a path pays, as
    early as it can, the least that it will come to owe. With `roots`, each path begins at that
    child of the root, from 1, and not at the root itself.
    """
    symbols = np.frombuffer(b"\0".join(path.phones for path in paths) + b"\0", np.uint8)
    position = np.concatenate([[0], np.flatnonzero(symbols == 0)[:-1] + 1])
    words = np.array([path.word for path in paths], np.int64)
    full_toll = min(round(_TOLL_PER_NAT_OF_PRIOR * np.log(len(paths))), MAX_TOLL) * (tolls is None)
    owed = np.array([path.penalty for path in paths], np.int64)
    owed += full_toll if tolls is None else np.array(tolls)[words]

    levels = [np.array([_LAST_SIBLING | full_toll << _TOLL_SHIFT], np.int64)]
    node_of, paid = np.zeros((2, len(paths)), np.int64)
    walking, count = np.arange(len(paths)), 1
    if roots is not None:
        levels[0] |= 1 << _VALUE_SHIFT
        levels.append(np.append(np.ones(roots.max() - 1, np.int64), 1 | _LAST_SIBLING))
        node_of, count = roots.astype(np.int64), 1 + roots.max()
    while len(walking):
        symbol = symbols[position[walking]].astype(np.int64)
        keys = (node_of[walking] << 8 | symbol) << _VALUE_BITS | words[walking] * (symbol == 0)
        _, first, which, sharing = np.unique(keys, True, True, True)
        parent, own, path = node_of[walking[first]], symbol[first], walking[first]
        if tolls is None:
            narrowed = 1 - np.log(sharing) / np.log(max(len(paths), 2))
            due = np.where(own == 0, owed[path], np.rint(full_toll * narrowed).astype(np.int64))
        else:
            due = owed[path]
            np.minimum.at(due, which, owed[walking])
        due = np.minimum(due, paid[path] + _HIGHEST_TOLL)
        nodes = own % AFTER_PAUSE | (own >= AFTER_PAUSE) * _NODE_AFTER_PAUSE
        nodes |= (np.diff(parent, append=-1) != 0) * _LAST_SIBLING
        nodes |= (due - paid[path]) << _TOLL_SHIFT | (own == 0) * words[path] << _VALUE_SHIFT
        eldest = np.flatnonzero(np.diff(parent, prepend=-1))
        distances = count + eldest - parent[eldest]
        if distances.max() >> _VALUE_BITS or count + len(nodes) >= _MAX_NODES:
            raise LessicoError(f"the list's {len(paths):,} pronunciations do not fit in one image")
        levels[-1][parent[eldest] - (count - len(levels[-1]))] |= distances << _VALUE_SHIFT
        levels.append(nodes)
        node_of[walking], paid[walking] = count + which, due[which]
        count += len(nodes)
        position[walking] += 1
        walking = walking[symbol != 0]
    return np.concatenate(levels).astype("<u4"), node_of


def leaf_indices(section: bytes) -> Array:
    return np.flatnonzero(np.frombuffer(section, "<u4") % AFTER_PAUSE == 0)[1:]


def read_tree(section: bytes) -> list[Path]:
    """The paths of a section that the core's loader has passed, in the order of their leaves."""
    nodes = np.frombuffer(section, "<u4").tolist()
    inherited, paths = {0: (b"", -2 * (nodes[0] >> _TOLL_SHIFT & 15))}, []
    for index, node in enumerate(nodes):
        (phones, toll), value = inherited.pop(index), node >> _VALUE_SHIFT
        toll += node >> _TOLL_SHIFT & 15
        if index and not node % AFTER_PAUSE:
            paths.append(Path(phones, value, toll))
            continue
        if index:
            phones += bytes([node % AFTER_PAUSE | AFTER_PAUSE * bool(node & _NODE_AFTER_PAUSE)])
        for child in itertools.count(index + value):
            inherited[child] = phones, toll
            if nodes[child] & _LAST_SIBLING:
                break
    return paths


def pack_words(spellings: Sequence[str]) -> bytes:
    encoded = [spelling.encode() + b"\0" for spelling in spellings]
    offsets = np.cumsum([0, *map(len, encoded)])[:-1:_WORDS_PER_OFFSET]
    return struct.pack("<I", len(spellings)) + offsets.astype("<u4").tobytes() + b"".join(encoded)


def unpack_words(section: bytes) -> list[str]:
    count = int.from_bytes(section[:4], "little")
    text = section[4 + 4 * -(-count // _WORDS_PER_OFFSET) :]
    return text.decode(errors="replace").split("\0")[:count]

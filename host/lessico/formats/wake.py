"""The WAKE and PART sections: a small list of its own, which is searched for as keywords."""

import struct
from collections.abc import Iterator

import numpy as np

from lessico.formats import tree
from lessico.formats.container import Sections
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.rivals import words_in
from lessico.formats.settings import thousandths

MAX_PHRASES = 16
WINDOW_MS = 5000  # within which an entry must begin

_HEADER = struct.Struct("<4HI")
_THRESHOLD, _BEAM_NATS = 500, 70
_FEWEST_ACTIVE, _MOST_ACTIVE, _ACTIVE_FOR_A_NODE = 48, 320, 4


def _with_a_word_left_out(phones: bytes) -> Iterator[bytes]:
    words = list(words_in(phones))
    for place in range(len(words)) if len(words) > 1 else ():
        first, *rest = words[:place] + words[place + 1 :]
        yield first + b"".join(bytes([word[0] | tree.AFTER_PAUSE]) + word[1:] for word in rest)


def wake_sections(phrases: list[str], paths: list[tree.Path], frames_per_step: int) -> Sections:
    parts: dict[tuple[int, int], int] = {}  # by the phrase and the place of the missing word
    rows: list[tuple[int, int]] = []
    every = {(path.phones, path.word): path.penalty for path in paths}
    for path in paths:
        for place, phones in enumerate(_with_a_word_left_out(path.phones)):
            if (path.word, place) not in parts:
                parts[path.word, place] = len(phrases) + len(rows)
                rows.append((path.word, len(path.phones) - len(phones)))
            key = (phones, parts[path.word, place])
            every[key] = min(path.penalty, every.get(key, path.penalty))
    nodes, _ = tree.build_tree([tree.Path(*key, penalty) for key, penalty in every.items()])
    active = min(_FEWEST_ACTIVE + _ACTIVE_FOR_A_NODE * len(nodes), _MOST_ACTIVE)
    window = WINDOW_MS // (10 * frames_per_step)
    header = _HEADER.pack(_THRESHOLD, window, active, _BEAM_NATS * COST_PER_NAT, len(nodes))
    return {
        "WAKE": header + nodes.tobytes() + tree.pack_words(phrases),
        "PART": np.array(rows, "<u2").tobytes(),
    }


def phrases_of(section: bytes) -> list[str]:
    """From a section that the core's loader has passed."""
    return tree.unpack_words(section[_HEADER.size + 4 * _HEADER.unpack_from(section)[-1] :])


def paths_of(section: bytes) -> list[tree.Path]:
    """Those of the whole phrases."""
    nodes, count = (
        section[_HEADER.size :][: 4 * _HEADER.unpack_from(section)[-1]],
        len(phrases_of(section)),
    )
    return [path for path in tree.read_tree(nodes) if path.word < count]


def with_threshold(section: bytes, threshold: float) -> bytes:
    return struct.pack("<H", thousandths(threshold)) + section[2:]

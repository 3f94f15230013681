"""Rival words: a model's `comm` section has common words, and an image's RIVL section their tree.

See lx_rivals.h.
"""

import json
import struct
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from lessico.formats import tree
from lessico.formats.container import Sections
from lessico.formats.hmm import COST_PER_NAT

COMMON_WORDS = 1500

_HEADER = struct.Struct("<4HI")
_MOST_OWN_WORDS = 1500
_ACTIVE_STATES, _BEAM_NATS = 192, 40

# Tolls, of 2 nats each. Negations, question words and numbers come first, with the commonest words.
_OWN_TOLL, _LIKELY_TOLL, _COMMON_TOLL = 2, 3, 4
_LIKELY_WORDS = 200


class CommonWord(NamedTuple):
    spelling: str
    phones: bytes  # indices


def pack_common(words: Mapping[str, Sequence[CommonWord]]) -> bytes:
    """By language, the likeliest first. Those of the language "" make up any other's number."""
    rows = {code: [(w.spelling, w.phones.hex()) for w in own] for code, own in words.items()}
    return json.dumps(rows, ensure_ascii=False, separators=(",", ":")).encode()


@lru_cache(maxsize=32)
def common_words(section: bytes, language: str) -> list[CommonWord]:
    """Raises ValueError or TypeError if the section is damaged."""
    rows = dict(json.loads(section.rstrip(b"\0")))
    spellings: dict[bytes, str] = {}
    for spelling, phones in [*rows.get(language, []), *rows.get("", [])]:
        spellings.setdefault(bytes.fromhex(phones), str(spelling))
    return [CommonWord(spelling, phones) for phones, spelling in spellings.items()][:COMMON_WORDS]


def words_in(phones: bytes) -> Iterator[bytes]:
    """A path's words, which begin where the speaker may pause."""
    starts = [0, *(at for at, phone in enumerate(phones) if at and phone >= tree.AFTER_PAUSE)]
    for start, end in zip(starts, [*starts[1:], len(phones)], strict=True):
        yield bytes([phones[start] % tree.AFTER_PAUSE]) + phones[start + 1 : end]


def rival_sections(common: Sequence[CommonWord], own_words: Iterable[bytes]) -> Sections:
    """`own_words` are the vocabulary's, each as often as it is used."""
    own = dict(Counter(own_words).most_common(_MOST_OWN_WORDS))
    others = [(rank, word) for rank, word in enumerate(common) if word.phones not in own]
    sounds = [*own, *(word.phones for _, word in others)]
    tolls = [_OWN_TOLL] * len(own)
    tolls += [_LIKELY_TOLL if rank < _LIKELY_WORDS else _COMMON_TOLL for rank, _ in others]
    nodes, _ = tree.build_tree([tree.Path(phones, n) for n, phones in enumerate(sounds)], tolls)
    own_cost = _OWN_TOLL * tree.TOLL_NATS * COST_PER_NAT
    header = _HEADER.pack(_ACTIVE_STATES, _BEAM_NATS * COST_PER_NAT, len(own), own_cost, len(nodes))
    spellings = [""] * len(own) + [word.spelling for _, word in others]
    return {"RIVL": header + nodes.tobytes() + tree.pack_words(spellings)}


def read_rivals(section: bytes) -> tuple[list[str], list[tree.Path]]:
    """The spellings, which are empty for the vocabulary's own words, and the paths."""
    end = _HEADER.size + 4 * _HEADER.unpack_from(section)[-1]
    return tree.unpack_words(section[end:]), tree.read_tree(section[_HEADER.size : end])

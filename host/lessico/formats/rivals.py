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
_MOST_OWN_WORDS, _MOST_PAIRS = 1500, 8
_ACTIVE_STATES, _BEAM = 192, 40 * COST_PER_NAT

# Tolls, of 2 nats each. Negations, question words and numbers come first, with the commonest words.
_OWN_TOLL, _LIKELY_TOLL, _COMMON_TOLL = 2, 3, 4
_LIKELY_WORDS = 200
# With a word of the vocabulary, no dearer than one likely word, or "under" would hide "on the".
_OPPOSITE_TOLL = _LIKELY_TOLL - _OWN_TOLL


class CommonWord(NamedTuple):
    spelling: str
    phones: bytes  # indices


Opposites = tuple[list[CommonWord], list[CommonWord]]  # each reading of each side's words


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


def _sides_of(pairs: Sequence[Opposites]) -> list[list[CommonWord]]:
    """The core has a bit for each side, so pairs beyond its limit share with earlier ones."""
    sides: list[list[CommonWord]] = [[] for _ in range(2 * min(len(pairs), _MOST_PAIRS))]
    for number, (one, other) in enumerate(pairs):
        sides[number % _MOST_PAIRS * 2] += one
        sides[number % _MOST_PAIRS * 2 + 1] += other
    return sides


def _spelling_of(side: list[CommonWord], opposite: list[CommonWord]) -> str:
    """The words that the core looks for in an entry. "Unlock" is left out, since rivals easily
    make "and lock" of it."""
    endings = tuple(word.spelling for word in opposite)
    return "/".join(dict.fromkeys(w.spelling for w in side if not w.spelling.endswith(endings)))


def rival_sections(
    common: Sequence[CommonWord], own_words: Iterable[bytes], pairs: Sequence[Opposites]
) -> Sections:
    """`own_words` are the vocabulary's, each as often as it is used."""
    sides = _sides_of(pairs)
    numbers = {word.phones: number for number, side in enumerate(sides) for word in side}
    spellings = [_spelling_of(side, sides[number ^ 1]) for number, side in enumerate(sides)]
    tolls = [_OPPOSITE_TOLL] * len(sides)
    own = [CommonWord("", phones) for phones, _ in Counter(own_words).most_common(_MOST_OWN_WORDS)]
    likely, others = common[:_LIKELY_WORDS], common[_LIKELY_WORDS:]
    for toll, words in ((_OWN_TOLL, own), (_LIKELY_TOLL, likely), (_COMMON_TOLL, others)):
        for spelling, phones in words:
            if numbers.setdefault(phones, len(tolls)) == len(tolls):
                tolls.append(toll)
                spellings.append(spelling)
    nodes, _ = tree.build_tree([tree.Path(phones, n) for phones, n in numbers.items()], tolls)
    own_cost = _OWN_TOLL * tree.TOLL_NATS * COST_PER_NAT
    header = _HEADER.pack(_ACTIVE_STATES, _BEAM, len(sides), own_cost, len(nodes))
    return {"RIVL": header + nodes.tobytes() + tree.pack_words(spellings)}


def read_rivals(section: bytes) -> tuple[list[str], list[tree.Path]]:
    """The spellings, which are empty for the vocabulary's own words, and the paths."""
    end = _HEADER.size + 4 * _HEADER.unpack_from(section)[-1]
    return tree.unpack_words(section[end:]), tree.read_tree(section[_HEADER.size : end])

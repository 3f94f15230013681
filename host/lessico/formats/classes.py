"""The sections of the two-pass search: `clas`, its tables, and `ctre`, the tree of classes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lessico.errors import LessicoError
from lessico.formats.container import Reader, padded
from lessico.formats.tree import AFTER_PAUSE, Path, build_tree
from lessico_core.arrays import Array
from lessico_core.recognizer import CLASSES

MATCHERS = ("optimal", "suboptimal", "first-choice")
RELIABILITY_BINS = 16
NEVER = 0xFFFF  # as the threshold of a heuristic, turns it off

HEADER = np.dtype(
    [(name, "u1") for name in ("symbols", "matcher", "filter_steps", "second_margin")]
    + [(name, "<u2") for name in ("beam", "final_beam", "final_nodes", "too_loud")]
    + [("certain", "<u2", CLASSES), ("reliability_costs", "u1", (3, RELIABILITY_BINS))]
)
# Substitutions and insertions have a cost that is paid once, and one for each step.
SYMBOL = np.dtype(
    [("own_class", "<u2"), ("deletion", "<u2")]
    + [(name, "u1", (CLASSES, 2)) for name in ("substitution", "insertion")]
)

_TARGET_SHIFT = 9


@dataclass(frozen=True)
class Classes:
    header: Array  # a HEADER
    symbols: Array  # of SYMBOL; symbol s is symbols[s - 1]
    spelling: Array  # phones x 2: the symbols that each begins and ends with
    classifier: bytes  # each state's class, or the polynomial

    def pack(self) -> bytes:
        spelling = self.spelling.astype(np.uint8).tobytes()
        return padded(self.header.tobytes(), self.symbols.tobytes(), spelling, self.classifier)

    @staticmethod
    def unpack(section: bytes, phones: int) -> "Classes":
        reader = Reader(section)
        header = reader.take(HEADER).copy()
        symbols = reader.take(SYMBOL, int(header["symbols"]))
        spelling = reader.take(np.uint8, phones, 2)
        if spelling.min() < 1 or spelling.max() > len(symbols):
            raise ValueError("a phone has no symbol")
        return Classes(header, symbols, spelling, section[reader.offset :])

    def with_settings(self, **settings: object) -> "Classes":
        header = self.header.copy()
        for name, value in settings.items():
            header[name] = value
        return Classes(header, self.symbols, self.spelling, self.classifier)

    def spell(self, phones: bytes, *, pausing: bool = False) -> bytes:
        """A path of the lexical tree in symbols, with its silences, and no symbol twice running."""
        table = self.spelling.tolist()
        symbols = [table[0][0]]
        for phone in phones + b"\0":
            for symbol in (
                table[0] * (pausing and phone >= AFTER_PAUSE) + table[phone % AFTER_PAUSE]
            ):
                if symbol != symbols[-1]:
                    symbols.append(symbol)
        return bytes(symbols)

    def tree(self, paths: Sequence[Path], leaves: Array) -> bytes:
        """`leaves` is where each path ends in the lexical tree."""
        if leaves.max() >> 32 - _TARGET_SHIFT:
            raise LessicoError("the list is too long for the two-pass search")
        spelt = {
            (self.spell(path.phones, pausing=pausing), number): None
            for number, path in enumerate(paths)
            for pausing in {False, max(path.phones, default=0) >= AFTER_PAUSE}
        }
        numbers = np.array([number for _, number in spelt])
        nodes, ends = build_tree([Path(symbols, number) for symbols, number in spelt])
        nodes[ends] = nodes[ends] % (1 << _TARGET_SHIFT) | leaves[numbers] << _TARGET_SHIFT
        return nodes.tobytes()

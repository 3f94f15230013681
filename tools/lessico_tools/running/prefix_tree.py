from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lessico_core.arrays import Array


class PrefixTree(NamedTuple):
    """Strings, merged from the left, with the nodes in breadth-first order."""

    node: dict[bytes, int]  # of each beginning
    parent: Array  # of each node but the root
    symbol: Array  # of each node

    @staticmethod
    def of(strings: Iterable[bytes]) -> "PrefixTree":
        beginnings = {string[:length] for string in strings for length in range(len(string) + 1)}
        nodes = sorted(beginnings, key=lambda beginning: (len(beginning), beginning))
        index = {beginning: node for node, beginning in enumerate(nodes)}
        parent = np.array([index[beginning[:-1]] for beginning in nodes[1:]])
        return PrefixTree(index, parent, np.array([0, *(beginning[-1] for beginning in nodes[1:])]))

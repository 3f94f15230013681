"""Word lattices in HTK's Standard Lattice Format."""

import re
from collections.abc import Callable

from lessico_tools.running.pieces import Piece
from lessico_tools.running.transcription.matcher import Hypothesis
from lessico_tools.running.transcription.phone_network import SCORE_FOR_A_NAT, PhoneNetwork

_SPECIAL = re.compile(rb"""[^!-~]|[\\"'=]|^!""")


def _escaped(text: str) -> str:
    """HTK reads a backslash and three octal digits as that byte."""
    return _SPECIAL.sub(lambda byte: b"\\%03o" % byte[0][0], text.encode(errors="replace")).decode()


def to_slf(
    name: str,
    lattice: list[Hypothesis],
    network: PhoneNetwork,
    piece: Piece,
    spell: Callable[[int], str],
) -> str:
    """Words are on the links. A null link for each segment, scored as silence, bridges the gaps."""
    links = [(w.begin, w.end, _escaped(spell(w.word)), w.weighted) for w in lattice]
    for node in range(len(network.step) - 1):
        arc = network.leaving(node)[0]
        links.append((node, node + 1, "!NULL", network.scores[arc, 0] * network.steps(arc)))
    lines = ["VERSION=1.0", f"UTTERANCE={_escaped(name)}", f"N={len(network.step)} L={len(links)}"]
    lines += [f"I={n} t={piece.seconds(step):.2f}" for n, step in enumerate(network.step.tolist())]
    lines += [
        f"J={n} S={begin} E={end} W={word} a={-score / SCORE_FOR_A_NAT:.2f}"
        for n, (begin, end, word, score) in enumerate(sorted(links))
    ]
    return "\n".join(lines) + "\n"

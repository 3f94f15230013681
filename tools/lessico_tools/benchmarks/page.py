"""The page of figures. Each table stands between two comments, and is replaced where it is."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import SupportsFloat

from lessico.errors import LessicoError
from lessico.files import write_bytes

Tables = dict[str, str]


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines)


def _cell(value: object) -> str:
    return f"{value:,}" if isinstance(value, int) else str(value)


def percent(share: SupportsFloat) -> str:
    return f"{100 * float(share):.1f}"


def with_interval(share: float, count: int) -> str:
    """With Wilson's 95% interval."""
    z2 = 1.96**2 / count
    middle, spread = share + z2 / 2, math.sqrt(z2 * (share * (1 - share) + z2 / 4))
    low, high = (middle - spread) / (1 + z2), (middle + spread) / (1 + z2)
    return f"{percent(share)} ({percent(low)}–{percent(high)})"


def update(page: Path, tables: Tables) -> None:
    text = page.read_text("utf-8")
    for name, content in tables.items():
        block = re.search(rf"<!-- {re.escape(name)} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if block is None:
            raise LessicoError(f"{page}: no place for the table {name!r}")
        text = f"{text[: block.start(1)]}{content}\n{text[block.end(1) :]}"
    write_bytes(page, text.encode())

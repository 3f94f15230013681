"""The pages of figures. Each table stands between two comments, and is replaced where it is."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import SupportsFloat

from lessico.errors import LessicoError
from lessico.files import naming, write_bytes

Tables = dict[str, str]

PAGES = ("figures.md", "papers.md")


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


def update(docs: Path, tables: Tables) -> None:
    """Each table goes to the page that has a place for it."""
    for name, content in tables.items():
        if not any(_replace(docs / page, name, content) for page in PAGES):
            raise LessicoError(f"{docs}: no place for the table {name!r} in {' or '.join(PAGES)}")


def _replace(page: Path, name: str, content: str) -> bool:
    with naming(page):
        text = page.read_text("utf-8")
    block = re.search(rf"<!-- {re.escape(name)} -->\n(.*?)<!-- end -->", text, re.DOTALL)
    if block:
        write_bytes(page, f"{text[: block.start(1)]}{content}\n{text[block.end(1) :]}".encode())
    return bool(block)

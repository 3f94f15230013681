"""A table of figures, and how its cells are written."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import SupportsFloat

from scipy.stats import binomtest

UNMEASURED = None  # a cell that this run leaves as the stored results have it


@dataclass(frozen=True)
class Table:
    heading: list[str]
    rows: list[list[object]]
    labels: int = 1  # how many of the first columns name a row
    processor: str | None = None  # on which its times were taken

    def markdown(self) -> str:
        lines: list[Sequence[object]] = [self.heading, ["---"] * len(self.heading), *self.rows]
        text = "\n".join("| " + " | ".join(map(_written, line)) + " |" for line in lines)
        if self.processor:
            text += f"\n\nTimes are from one core of an {self.processor}."
        return text


Tables = dict[str, Table]


def table(
    heading: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1, timed: bool = False
) -> Table:
    return Table(list(heading), list(map(list, rows)), labels, _processor() if timed else None)


def _processor() -> str:
    return re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]


def _written(cell: object) -> str:
    if cell is UNMEASURED:
        return "not run"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)


def percent(share: SupportsFloat) -> str:
    return f"{100 * float(share):.1f}"


def with_interval(share: float, count: int) -> str:
    """With Wilson's 95% interval."""
    low, high = binomtest(round(share * count), count).proportion_ci(method="wilson")
    return f"{percent(share)} ({percent(low)}–{percent(high)})"

"""Messages and progress, on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_SECONDS_BETWEEN_LOG_LINES = 30


def report(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def report_warning(message: object) -> None:
    report(f"lessico: warning: {message}")


def report_error(error: object) -> None:
    report("lessico: error: " + " ".join(str(error).splitlines()))


def track(items: Iterable[Item], task: str, total: int, done: int = 0) -> Iterator[Item]:
    """Yields the items, with a bar on a terminal and a line now and then anywhere else."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as progress:
            bar = progress.add_task(task, total=total, completed=done)
            for item in items:
                yield item
                progress.advance(bar)
        return
    reported = time.monotonic()
    for count, item in enumerate(items, done + 1):
        yield item
        if time.monotonic() - reported > _SECONDS_BETWEEN_LOG_LINES:
            reported = time.monotonic()
            report(f"{task}: {count:,} of {total:,}")

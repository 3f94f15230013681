"""Work on every core. Threads suffice, because the core and libsndfile release the GIL."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from lessico_tools.common.console import track

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def core_count() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def map_on_all_cores(
    work: Callable[[Item], Outcome], items: Sequence[Item], task: str
) -> Iterator[Outcome]:
    pool = ThreadPoolExecutor(core_count())
    try:
        yield from track(pool.map(work, items), task, len(items))
    finally:
        pool.shutdown(cancel_futures=True)

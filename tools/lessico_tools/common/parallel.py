"""Work on every core. Threads suffice, because the core and libsndfile release the GIL."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from lessico_tools.common.console import track

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def core_count() -> int:
    from joblib import cpu_count

    return int(cpu_count())


def map_on_all_cores(
    work: Callable[[Item], Outcome], items: Sequence[Item], task: str
) -> Iterator[Outcome]:
    # Unlike joblib's pool, this one waits on Ctrl-C for the threads that are inside the C core.
    pool = ThreadPoolExecutor(core_count())
    try:
        yield from track(pool.map(work, items), task, len(items))
    finally:
        pool.shutdown(cancel_futures=True)

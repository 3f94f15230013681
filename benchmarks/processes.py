"""Rows of a table side by side, where the work is Python's own and threads would take turns."""

import multiprocessing
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from lessico_tools.common.parallel import core_count

Outcome = TypeVar("Outcome")

_inherited: list[Callable[[], Any]] = []  # a fork hands the jobs over, since they do not pickle


def _run(number: int) -> Any:
    return _inherited[number]()


def side_by_side(jobs: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
    """A job's `time.process_time` counts its own work alone."""
    if core_count() == 1 or "fork" not in multiprocessing.get_all_start_methods():
        return [job() for job in jobs]
    _inherited[:] = jobs
    try:
        with multiprocessing.get_context("fork").Pool(min(core_count(), len(jobs))) as pool:
            return pool.map(_run, range(len(jobs)), chunksize=1)
    finally:
        _inherited.clear()

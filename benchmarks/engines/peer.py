"""Fills the cache with PocketSphinx's answers, on every core. They need none of our models."""

from collections.abc import Callable
from functools import partial

from benchmarks.corpora import Bench
from benchmarks.engines.sphinx import listener
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables
from benchmarks.tasks import accuracy, wake
from benchmarks.tasks.running import connected
from benchmarks.tasks.scenes.scripts import SCENES


def _hear_scene(bench: Bench, name: str) -> object:
    scripts = SCENES[name].scripts(bench, listener.HEARS_EVERY)
    return listener.listener_for(SCENES[name])(scripts)


def hear_everything(bench: Bench) -> Tables:
    """It holds Python's lock, so the parts that ask it later would do so on one core."""
    if not bench.with_peer:
        return {}
    jobs: list[Callable[[], object]] = [
        *(partial(accuracy.sphinx_hears, bench, name) for name in accuracy.SMALLER_TASKS),
        *(partial(_hear_scene, bench, name) for name in reversed(SCENES)),  # the long ones first
        partial(connected.sphinx_hears, bench),
        partial(wake.wake_outcome, bench, wake.sphinx_spots),
        *(partial(wake.sphinx_understands, bench, decibels) for decibels in (None, 12, 6)),
    ]
    side_by_side(jobs)
    return {}

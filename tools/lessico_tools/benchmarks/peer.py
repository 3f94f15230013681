"""Fills the cache with PocketSphinx's answers, on every core. They need none of our models."""

from collections.abc import Callable
from functools import partial

from lessico_tools.benchmarks import accuracy, picovoice, scenes_sphinx
from lessico_tools.benchmarks.page import Tables
from lessico_tools.benchmarks.processes import side_by_side
from lessico_tools.benchmarks.running import connected
from lessico_tools.benchmarks.scenes_scripts import SCENES
from lessico_tools.benchmarks.tasks import Bench


def _hear_scene(bench: Bench, name: str) -> object:
    scripts = SCENES[name].scripts(bench, scenes_sphinx.HEARS_EVERY)
    return scenes_sphinx.listener_for(SCENES[name])(scripts)


def hear_everything(bench: Bench) -> Tables:
    """It holds Python's lock, so the parts that ask it later would do so on one core."""
    if not bench.with_peer:
        return {}
    jobs: list[Callable[[], object]] = [
        *(partial(accuracy.sphinx_hears, bench, name) for name in accuracy.SMALLER_TASKS),
        *(partial(_hear_scene, bench, name) for name in reversed(SCENES)),  # the long ones first
        partial(connected.sphinx_hears, bench),
        partial(picovoice.wake_outcome, bench, picovoice.sphinx_spots),
        *(partial(picovoice.sphinx_understands, bench, decibels) for decibels in (None, 12, 6)),
    ]
    side_by_side(jobs)
    return {}

"""Fills the cache with PocketSphinx's answers, on every core. They need none of our models."""

from collections.abc import Callable
from functools import partial

from lessico_tools.benchmarks import accuracy, scenes_sphinx
from lessico_tools.benchmarks.page import Tables
from lessico_tools.benchmarks.processes import side_by_side
from lessico_tools.benchmarks.running import connected
from lessico_tools.benchmarks.scenes_scripts import SCENES
from lessico_tools.benchmarks.tasks import Bench


def _hear_scene(bench: Bench, name: str) -> object:
    return scenes_sphinx.hears(SCENES[name].scripts(bench, 1))


def hear_everything(bench: Bench) -> Tables:
    """It holds Python's lock, so the parts that ask it later would do so on one core."""
    jobs: list[Callable[[], object]] = [
        *(partial(accuracy.sphinx_hears, bench, name) for name in accuracy.SMALLER_TASKS),
        *(partial(_hear_scene, bench, name) for name in reversed(SCENES)),  # the long ones first
        partial(connected.sphinx_hears, bench),
    ]
    side_by_side(jobs)
    return {}

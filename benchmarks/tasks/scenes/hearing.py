"""How often a listening device gets what was said.

To run one scene on every seventh of its clips:  run(Bench(corpora), "talker-20", every=7).right
"""

from functools import partial
from typing import Any

from benchmarks.corpora import LESSICO, SPHINX, Bench
from benchmarks.engines import lessico
from benchmarks.engines.sphinx import listener as sphinx
from benchmarks.processes import side_by_side
from benchmarks.report.tables import UNMEASURED, Tables, percent, table
from benchmarks.streams import Outcome, outcome_of
from benchmarks.tasks.scenes.scripts import SCENES, Scene

_DELAY_QUANTILES = (0.5, 0.95)


def run(bench: Bench, name: str, every: int = 1, **options: Any) -> Outcome:
    """One scene. `options` are Recognizer's, such as `model`.

    Clips take their turns through four levels and twenty rooms, so `every` should be neither even
    nor a multiple of five.
    """
    scripts = SCENES[name].scripts(bench, every)
    return outcome_of(scripts, lessico.hears(scripts, **options))


def _cells(scene: Scene, outcome: Outcome) -> list[object]:
    delays = "; ".join(f"{outcome.delay(quantile):.2f}" for quantile in _DELAY_QUANTILES)
    return [percent(outcome.right), percent(outcome.wrong), delays * scene.single_words]


def _row(bench: Bench, name: str) -> list[object]:
    scene = SCENES[name]
    ours: list[object] = [UNMEASURED] * 4
    theirs: list[object] = [UNMEASURED] * 3
    if bench.engine == LESSICO:
        outcome = run(bench, name)
        ours = [outcome.streams, *_cells(scene, outcome)]
    if bench.engine == SPHINX:
        some = scene.scripts(bench, sphinx.HEARS_EVERY)
        theirs = _cells(scene, outcome_of(some, sphinx.hears(some, scene.has_talker)))
    return [name, *ours, *theirs]


def measure(bench: Bench) -> Tables:
    columns = ["right", "wrong", "delay, s"]
    heading = ["scene", "streams", *columns, *(f"{SPHINX}: {column}" for column in columns)]
    return {"scenes": table(heading, side_by_side([partial(_row, bench, name) for name in SCENES]))}

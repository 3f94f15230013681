"""What the Pico's model gives up."""

from functools import partial

from benchmarks.corpora import TASKS, Bench, accuracy_of
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables, percent, table
from benchmarks.tasks import wake
from benchmarks.tasks.scenes import hearing
from benchmarks.tasks.scenes.scripts import SCENES
from lessico.model import load_model

MODEL = "en-small"

_TASKS = ("words-1011", "words-18388", "commands", "words-noisy", "commands-noisy")


def _clips(bench: Bench, name: str) -> list[object]:
    image = bench.image(TASKS[name], load_model(MODEL))
    return [f"{name}, clips", percent(accuracy_of(image, bench.recordings(TASKS[name]))), ""]


def _scene(bench: Bench, name: str) -> list[object]:
    return [name, *hearing.cells_of(SCENES[name], hearing.run(bench, name, model=MODEL))[:2]]


def _wake(bench: Bench) -> list[object]:
    own = wake.wake_outcome(bench, partial(wake.lessico_spots, model=MODEL))
    alarms = sum(own.alarms.values()) / len(own.alarms)
    return ["wake phrases, by default", percent(1 - own.missed_by_default), f"{alarms:.2f} an hour"]


def _orders(bench: Bench, decibels: int | None) -> list[object]:
    _, exact = wake.orders_heard(bench, decibels, model=MODEL)
    name = f"orders-{decibels}" if decibels else "orders"
    return [f"{name}, exact", percent(exact), ""]


def measure(bench: Bench) -> Tables:
    jobs = [
        *(partial(_scene, bench, name) for name in SCENES),
        partial(_wake, bench),
        *(partial(_orders, bench, decibels) for decibels in (None, 12)),
        *(partial(_clips, bench, name) for name in _TASKS),
    ]
    return {"small model": table([f"`{MODEL}`", "right", "wrong"], side_by_side(jobs))}

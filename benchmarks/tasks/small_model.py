"""What the Pico's model gives up."""

from functools import partial

from benchmarks.corpora import TASKS, Bench, accuracy_of
from benchmarks.engines import lessico
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Tables, percent, table
from benchmarks.tasks import orders
from benchmarks.tasks.scenes import hearing, wrong_actions
from benchmarks.tasks.scenes.scripts import SCENES
from benchmarks.tasks.scenes.wrong_actions import SMALL_MODEL
from lessico.model import load_model

_TASKS = ("words-1011", "words-18388", "commands", "words-noisy", "commands-noisy")


def _clips(bench: Bench, name: str) -> list[object]:
    image = bench.image(TASKS[name], load_model(SMALL_MODEL))
    return [f"{name}, clips", percent(accuracy_of(image, bench.recordings(TASKS[name]))), ""]


def _scene(bench: Bench, name: str) -> list[object]:
    outcome = hearing.run(bench, name, model=SMALL_MODEL)
    return [name, percent(outcome.right), percent(outcome.wrong)]


def _orders(bench: Bench, snr_db: int | None) -> list[object]:
    listener = partial(lessico.hears, model=SMALL_MODEL)
    shares = orders.shares_of(orders.at_snr(snr_db, bench, 1), listener)
    name = f"orders-{snr_db}" if snr_db else "orders"
    return [f"{name}, exact", percent(shares.exact), percent(shares.wrong)]


def measure(bench: Bench) -> Tables:
    jobs = [
        *(partial(_scene, bench, name) for name in SCENES),
        *(partial(_orders, bench, snr_db) for snr_db in (None, 12)),
        *(partial(_clips, bench, name) for name in _TASKS),
    ]
    return {
        "small-model": table(["scene or task", "right", "wrong"], side_by_side(jobs)),
        "wrong-actions": wrong_actions.table_with(bench, f"`{SMALL_MODEL}`"),
    }

"""Time on the host."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lessico._model import load_model
from lessico._recognizer import recognizer_for
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.benchmarks.page import Tables, table
from lessico_tools.benchmarks.sphinx import Sphinx
from lessico_tools.benchmarks.tasks import TASKS, Bench


def _cpu_share(recognize: Callable[[Array], object], clips: list[Array]) -> float:
    start = time.process_time()
    for clip in clips:
        recognize(clip)
    return (time.process_time() - start) * SAMPLE_RATE / sum(map(len, clips))


def _wall_seconds(*arguments: object, runs: int = 7) -> float:
    def once() -> float:
        start = time.perf_counter()
        command = [sys.executable, "-m", "lessico_tools.cli", *map(str, arguments)]
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def measure(bench: Bench) -> Tables:
    clips, rows = [samples for _, samples in bench.corpus("words")[::5]], []
    for name in ("words-1011", "words-18388"):
        image = bench.image(TASKS[name], load_model())
        ours = _cpu_share(partial(recognizer_for(image).recognize, rate=SAMPLE_RATE), clips)
        theirs = _cpu_share(Sphinx(image.vocabulary.words).recognize, clips)
        rows.append([name, f"{1000 * ours:.2f}", f"{1000 * theirs:.1f}", f"{theirs / ours:.0f}"])

    clip, words = (
        next((bench.corpora / "eval" / "words").glob("*.opus")),
        bench.list_path("words-1011"),
    )
    with tempfile.TemporaryDirectory() as folder:
        built, largest = Path(folder, "words.lxi"), bench.list_path("words-188892")
        seconds = {
            "`build`, 188,892 entries": _wall_seconds("build", largest, "-o", built, runs=1),
            "`build`, 1,011 entries": _wall_seconds("build", words, "-o", built),
            "`recognize --words`, 1,011 entries": _wall_seconds(
                "recognize", clip, "--words", words
            ),
            "`recognize --image`": _wall_seconds("recognize", clip, "--image", built),
        }
    return {
        "speed": table(["task", "Lessico, ms", "PocketSphinx, ms", "times less"], rows),
        "start": table(["command", "seconds"], [(k, f"{v:.2f}") for k, v in seconds.items()]),
    }

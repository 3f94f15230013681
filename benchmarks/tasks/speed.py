"""Time on the host."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.corpora import TASKS, Bench
from benchmarks.engines.sphinx.decoder import Sphinx
from benchmarks.report.tables import Tables, table
from lessico.model import load_model
from lessico.recognizer import recognizer_for
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

_PASSES = 15  # so that both engines are timed for about as long


def _cpu_share(recognize: Callable[[Array], object], clips: list[Array]) -> float:
    recognize(clips[0])  # whatever is set up at the first call is not counted
    start = time.process_time()
    for clip in clips:
        recognize(clip)
    return (time.process_time() - start) * SAMPLE_RATE / sum(map(len, clips))


def run_command(*arguments: object) -> tuple[float, int]:
    """The seconds that `lessico` takes, and the most megabytes that it holds."""
    # From a small process of its own: a child starts out charged with its parent's memory.
    script = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-m", "lessico_tools.cli", *map(str, arguments)]
    ran = subprocess.run([sys.executable, "-c", script, *command], check=True, capture_output=True)
    seconds, kibibytes = ran.stdout.split()
    return float(seconds), int(kibibytes) // 1024


def measure(bench: Bench) -> Tables:
    clips, rows = [samples for _, samples in bench.corpus("words")[::10]], []
    for name in ("words-1011", "words-18388"):
        image = bench.image(TASKS[name], load_model())
        recognize = partial(recognizer_for(image).recognize, rate=SAMPLE_RATE)
        ours = _cpu_share(recognize, clips * _PASSES)
        theirs = _cpu_share(Sphinx(image.vocabulary.words).recognize, clips)
        rows.append([name, f"{1000 * ours:.2f}", f"{1000 * theirs:.1f}", f"{theirs / ours:.0f}"])

    clip, words = (
        min((bench.corpora / "eval" / "words").glob("*.opus")),
        bench.list_path("words-1011"),
    )
    with tempfile.TemporaryDirectory() as folder:
        built, commands = Path(folder, "words.lxi"), {}
        for length in (188892, 18388, 1011):
            taken = run_command("build", bench.list_path(f"words-{length}"), "-o", built)
            commands[f"`build`, {length:,} entries, to {built.stat().st_size / 1e6:.2f} MB"] = taken
        commands["`check`, 1,011 entries"] = run_command("check", words)
        for option, path in (("--words", words), ("--image", built)):
            runs = [run_command("recognize", clip, option, path) for _ in range(7)]
            commands[f"`recognize {option}`, 1,011 entries"] = statistics.median_low(runs)
    timings = [(name, f"{seconds:.2f}", memory) for name, (seconds, memory) in commands.items()]
    return {
        "speed": table(["task", "Lessico, ms", "PocketSphinx, ms", "ratio"], rows, timed=True),
        "command-times": table(["command", "seconds", "memory, MB"], timings, timed=True),
    }

"""Instructions and RAM of the spotter, on the emulated Cortex-M4."""

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.report.tables import Tables, table
from benchmarks.tasks.running.connected import TASK
from benchmarks.tasks.running.keywords import draw_keywords
from lessico.model import load_model
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.spotter import METHODS, SpotConfig, memory_size
from lessico_tools.device import harness


def measure(bench: Bench) -> Tables:
    model, sentences, rows = load_model(), bench.corpus("sentences"), []
    jobs = {
        "keywords": (draw_keywords(sentences, model, 0), sentences),
        "connected": (bench.image(TASK, model).with_segments(model), bench.recordings(TASK)),
    }
    for mode, (image, recordings) in jobs.items():
        stream = np.concatenate([samples for _, samples in recordings[::20]])
        for number, method in enumerate(METHODS):
            (outcome,) = harness.run(harness.targets()["cortex-m4"], image, [stream], number, mode)
            millions = outcome.instructions["all"] * SAMPLE_RATE / len(stream) / 1e6
            ram = memory_size(image.core, SpotConfig(mode == "connected", method=number))
            rows.append([mode, method, f"{millions:.1f}", f"{ram / 1024:.1f}"])
    heading = ["mode", "method", "million instructions", "RAM, KiB"]
    return {"spotter-cost": table(heading, rows)}

"""`check`'s forecast, beside real speech in the same scenes."""

from functools import partial

import numpy as np

from benchmarks.corpora import Bench, image_of
from benchmarks.engines import lessico
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Tables, percent, table
from benchmarks.streams import Outcome, outcome_of
from benchmarks.tasks.scenes import scripts
from benchmarks.tasks.scenes.staging import (
    HUM,
    QUIET,
    TALKER,
    Surroundings,
    background,
    reverberated,
)
from lessico.model import load_model
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.forecast import Forecast, forecast, lines_of_list
from lessico_tools.analysis.scene import Scene, speech_power

# Scenes of `hearing`, and what a user would tell `check` of each.
SURROUNDINGS = {
    "quiet": QUIET,
    "kitchen-10": Surroundings("kitchen", 10),
    "cafe-10": Surroundings("cafe", 10),
    "music-10": Surroundings("music", 10),
    "hum-20": Surroundings(HUM, 20),
    "talker-20": Surroundings(TALKER, 20),
    "talker-10": Surroundings(TALKER, 10),
    "far": Surroundings(far=True),
    "far-talker-20": Surroundings(TALKER, 20, far=True),
    "phrases-talker-20": Surroundings(TALKER, 20),
    "far-1011": Surroundings(far=True),
}

_RT60_SECONDS = 0.5  # the middle of the rooms' range
_STRETCHES, _STRETCH_SAMPLES = 40, 5 * SAMPLE_RATE


def _scene(bench: Bench, around: Surroundings) -> Scene:
    """A talker or a hum changes from stream to stream, so the recording joins many at one level."""
    room = _RT60_SECONDS * around.far
    if around.background not in (TALKER, HUM):
        path = bench.noise_path(around.background) if around.background else None
        return Scene.of(path, around.snr_db or None, room)
    stretches = []
    for number in range(_STRETCHES):
        own = background(bench, around.background, number, _STRETCH_SAMPLES)
        own = reverberated(bench, own, number) if around.far else own
        stretches.append(own / np.sqrt(speech_power(own)))
    recording = np.concatenate(stretches, dtype=np.float32)
    # The scenes' SNR leaves out a talker's pauses, and that of `--snr` does not.
    return Scene(recording, around.snr_db - 10 * np.log10(np.square(recording).mean()), room)


def compare(bench: Bench, name: str, every: int = 1) -> tuple[Forecast, Outcome]:
    """The forecast, and what every nth real clip gives."""
    (script,) = real = scripts.SCENES[name].scripts(bench, every)
    model = load_model()
    image, scene = image_of(script.entries, model), _scene(bench, SURROUNDINGS[name])
    (told,) = forecast(image, model, lines_of_list(image.vocabulary, 0), [scene])
    return told, outcome_of(real, lessico.hears(real))


def _row(bench: Bench, name: str) -> list[object]:
    told, real = compare(bench, name)
    return [name, *map(percent, (told.right, real.right, told.wrong, real.wrong))]


def measure(bench: Bench) -> Tables:
    heading = ["scene", "right: forecast", "right: real", "wrong: forecast", "wrong: real"]
    rows = side_by_side([partial(_row, bench, name) for name in SURROUNDINGS])
    return {"forecast": table(heading, rows)}

"""Rejection, levels, rooms and streams."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.signal import fftconvolve

from benchmarks.corpora import TASKS, Bench, Task, accuracy_of, speech_power, to_int16
from benchmarks.report.tables import Tables, percent, table, with_interval
from lessico.image import Image
from lessico.model import Model, load_model
from lessico.recognizer import recognizer_for
from lessico.result import Result
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.analysis.evaluation import (
    Evaluation,
    Recording,
    evaluate,
    plot_rejection,
    right_answers,
)

REJECTION_TASKS = {"reject-10": Task("commands", "commands-10"), "reject-1011": TASKS["words-1011"]}

_SHARES_ACCEPTED = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1)
_LIGHT_NOISE_DECIBELS = 30


def rejection_trials(bench: Bench, task: Task, model: Model) -> Evaluation:
    """The task's clips, and as unlisted words also the other speaker's enrolment."""
    image = bench.image(task, model)
    others = evaluate(image, bench.corpus("words-enrol")).trials
    own = evaluate(image, bench.corpus(task.corpus)).trials
    return Evaluation(own + [trial for trial in others if not trial.answers])


def right_at(evaluation: Evaluation, share_accepted: float) -> float:
    false_accepts, misses = evaluation.curve()
    return float(1 - misses[false_accepts <= share_accepted].min(initial=1))


def listen(image: Image, samples: Array, threshold: float | None = None) -> list[Result]:
    recognizer = recognizer_for(image, threshold=threshold)
    return recognizer.feed(samples) + recognizer.flush()


def false_alarms(bench: Bench, model: Model) -> tuple[int, int]:
    """Words heard with the list commands-10: in ten minutes of noise, and in running speech."""
    image = bench.image(REJECTION_TASKS["reject-10"], model)
    noise = np.concatenate([np.resize(bench.noise(n), 300 * SAMPLE_RATE) for n in ("cafe", "tap")])
    speech = np.concatenate([samples for _, samples in bench.corpus("sentences")])
    in_noise, in_speech = (
        sum(r.status == "word" for r in listen(image, s)) for s in (noise, speech)
    )
    return in_noise, in_speech


def rejection(bench: Bench) -> Tables:
    rows, alarms, calibration = [], [], []
    for model in map(load_model, ("en", "en-vq")):
        curves = {
            name: rejection_trials(bench, task, model) for name, task in REJECTION_TASKS.items()
        }
        for name, evaluation in curves.items():
            summary = evaluation.summary(model.tuning.threshold)
            rows.append(
                [
                    f"`{model.name}`",
                    name,
                    f"{summary['listed']:,}; {summary['unlisted']:,}",
                    with_interval(summary["accuracy"], summary["listed"]),
                    with_interval(summary["false_accepts"], summary["unlisted"]),
                    *(percent(right_at(evaluation, share)) for share in _SHARES_ACCEPTED),
                ]
            )
            calibration.append([f"`{model.name}`", name, *_calibration(evaluation)])
        alarms.append([f"`{model.name}`", *false_alarms(bench, model)])
        if bench.docs and model.name == "en":
            plot_rejection(curves, model.tuning.threshold, bench.docs / "rejection.png")
    heading = ["model", "task", "listed; unlisted", "right", "unlisted accepted"]
    bands = [f"{low / 5:g} to {(low + 1) / 5:g}" for low in range(5)]
    return {
        "rejection": table(heading + [f"right at {share:.0%}" for share in _SHARES_ACCEPTED], rows),
        "calibration": table(["model", "task", *bands], calibration),
        "false-alarms": table(
            ["model", "words in 10 minutes of noise", "words in running speech"], alarms
        ),
    }


def _calibration(evaluation: Evaluation) -> list[str]:
    """The share that is right in each fifth of the confidence scale, were half the clips listed."""
    trials = evaluation.trials
    listed = np.array([bool(trial.answers) for trial in trials])
    weights = np.where(listed, 1 / listed.sum(), 1 / (~listed).sum())
    band = np.minimum([int(5 * trial.result.confidence) for trial in trials], 4)
    right = np.bincount(band, weights * [trial.is_right() for trial in trials], 5)
    return [f"{share:.2f}" for share in right / np.maximum(np.bincount(band, weights, 5), 1e-9)]


def _clipped(signal: Array) -> Array:
    return np.clip(np.rint(signal), -32768, 32767).astype(np.int16)


def _in_a_room(samples: Array) -> Array:
    """Half a second of reverberation, with as much energy as the direct sound."""
    length = SAMPLE_RATE // 2
    response = np.random.default_rng(len(samples)).normal(size=length) * np.logspace(0, -3, length)
    response[:80] = 0
    response /= np.linalg.norm(response)
    response[0] = 1
    return to_int16(fftconvolve(samples, response) / 2)


CONDITIONS: dict[str, Callable[[Array], Array]] = {
    "as recorded": lambda samples: samples,
    "30 dB quieter": lambda samples: _clipped(samples / 10**1.5),
    "peak 6 dB into clipping": lambda samples: _clipped(
        samples * (65536 / np.abs(samples / 1).max())
    ),
    "DC offset of a quarter of full scale": lambda samples: _clipped(samples + 8192.0),
    "reverberant room": _in_a_room,
}


class StreamOutcome(NamedTuple):
    accuracy: float
    lost: int
    doubled: int  # cut in two, or followed by a word that nobody said
    strays: int  # results for the noise alone


def as_a_stream(image: Image, recordings: list[Recording], noise: Array) -> StreamOutcome:
    """The clips one after another, with pauses, in light noise, through the endpoint detector."""
    pauses = np.random.default_rng(0).integers(SAMPLE_RATE // 2, SAMPLE_RATE, len(recordings))
    parts = [
        np.pad(samples, (0, pause)) for (_, samples), pause in zip(recordings, pauses, strict=True)
    ]
    power = np.median([speech_power(samples) for _, samples in recordings])
    gain = np.sqrt(power / 10 ** (_LIGHT_NOISE_DECIBELS / 10) / noise.astype(float).var())
    stream = np.concatenate(parts)
    results = listen(
        image, _clipped(stream + np.float32(gain) * np.resize(noise, len(stream))), threshold=0
    )

    # Where each word is, from its clip alone. A result belongs to the word that it overlaps.
    alone, answers = evaluate(image, recordings).trials, right_answers(image, dict(recordings))
    offsets = np.cumsum([0, *map(len, parts)])[:-1] / SAMPLE_RATE
    starts, ends = np.array([(t.result.start or 0, t.result.end or 0) for t in alone]).T + offsets
    own: list[list[Result]] = [[] for _ in recordings]
    strays: list[Result] = []
    for result in results:
        overlap = np.minimum(ends, result.end or 0) - np.maximum(starts, result.start or 0)
        (own[overlap.argmax()] if overlap.max() > 0 else strays).append(result)
    right = [
        bool(r) and r[0].word in answers[text] for r, (text, _) in zip(own, recordings, strict=True)
    ]
    invented = sum(stray.confidence >= image.settings.threshold / 1000 for stray in strays)
    doubled = sum(len(heard) > 1 for heard in own) + invented
    return StreamOutcome(float(np.mean(right)), own.count([]), doubled, len(strays))


def rooms_and_levels(bench: Bench) -> Tables:
    recordings = bench.corpus("words")
    images = [bench.image(TASKS["words-1011"], load_model(name)) for name in ("en", "en-vq")]
    rows = []
    for name, change in CONDITIONS.items():
        changed = [(text, change(samples)) for text, samples in recordings]
        rows.append([name, *(percent(accuracy_of(image, changed)) for image in images)])
    streams = [as_a_stream(image, recordings, bench.noise("cafe")) for image in images]
    cells = [
        f"{percent(s.accuracy)}; {s.lost} lost, {s.doubled} doubled, {s.strays} stray"
        for s in streams
    ]
    rows.append(["one stream, through `listen`", *cells])
    return {"conditions": table(["words-1011", "`en`", "`en-vq`"], rows)}

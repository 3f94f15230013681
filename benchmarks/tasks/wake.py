"""Wake phrases and coffee orders, mixed as Picovoice's two benchmarks mix them."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import soundfile

from benchmarks.corpora import Bench, image_of, to_int16
from benchmarks.engines.sphinx import searches
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables, percent, table
from benchmarks.tasks.scenes.staging import clips_of, signal_of
from lessico import Recognizer
from lessico.model import load_model
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.spotter import SpotConfig
from lessico_tools.running.spotting import DEFAULT_THRESHOLD, spot

Hits = list[tuple[str, float]]  # in one clip: phrases, and how sure each is
Slots = dict[str, Any]

PHRASES = ["alexa", "computer", "jarvis", "smart mirror", "snowboy", "view glass"]

_NOISES, _NOISE_STRIDE = ("kitchen", "cafe"), 79190
_WAKE_DECIBELS, _WAKE_FRAME, _ORDER_FRAME = 10, 512, 2048
_PEER_HEARS_EVERY = 3
_PUBLISHED = {None: "", 12: "Rhino 98.0; Microsoft LUIS 89.5", 6: "Rhino 93.5; Microsoft LUIS 84.5"}


def _mixed(bench: Bench, speech: Array, number: int, decibels: int, frame: int) -> Array:
    """The levels are those of the loudest frame of each."""

    def peak(signal: Array) -> float:
        return float(
            np.square(signal[: len(signal) // frame * frame]).reshape(-1, frame).mean(1).max()
        )

    looped = signal_of(bench.noise_path(_NOISES[number % len(_NOISES)]))
    noise = looped[(number * _NOISE_STRIDE + np.arange(len(speech))) % len(looped)]
    mixture = speech + noise * np.sqrt(peak(speech) / peak(noise) / 10 ** (decibels / 10))
    return to_int16(mixture / np.abs(mixture).max() * 16384)


def in_noise(bench: Bench, corpus: str, every: int = 1) -> Iterator[Array]:
    for number, clip in list(enumerate(clips_of(bench, corpus)))[::every]:
        speech = np.pad(soundfile.read(clip.path, dtype="float32")[0], SAMPLE_RATE // 2)
        yield _mixed(bench, speech, number, _WAKE_DECIBELS, _WAKE_FRAME)


class WakeOutcome(NamedTuple):
    missed: float  # where each phrase has one false alarm in two hours
    missed_by_default: float
    alarms: dict[str, float]  # an hour, by default
    bars: dict[str, float]  # the thresholds of the first


def wake_outcome(bench: Bench, hear: Callable[[list[Array]], list[Hits]]) -> WakeOutcome:
    talk, said = list(in_noise(bench, "talk")), clips_of(bench, "wake")
    hours = sum(len(clip) - SAMPLE_RATE for clip in talk) / SAMPLE_RATE / 3600
    false, found = [hit for hits in hear(talk) for hit in hits], hear(list(in_noise(bench, "wake")))
    missed, by_default, alarms, bars = [], [], {}, {}
    for phrase in PHRASES:
        ranked = sorted((sure for text, sure in false if text == phrase), reverse=True)
        bars[phrase] = (ranked[int(hours / 2) :] or [0])[0]
        alarms[phrase] = sum(sure >= DEFAULT_THRESHOLD for sure in ranked) / hours
        own = (hits for hits, clip in zip(found, said, strict=True) if clip.text == phrase)
        best = np.array([max((s for text, s in hits if text == phrase), default=0) for hits in own])
        missed.append(np.mean(best <= bars[phrase]))
        by_default.append(np.mean(best < DEFAULT_THRESHOLD))
    return WakeOutcome(float(np.mean(missed)), float(np.mean(by_default)), alarms, bars)


def lessico_spots(clips: list[Array], model: str = "en") -> list[Hits]:
    image, config = image_of(PHRASES, load_model(model)), SpotConfig(threshold=10)
    return [[(hit.word, hit.confidence) for hit in spot(image, config, [clip])] for clip in clips]


def wake(bench: Bench) -> Tables:
    jobs = [partial(wake_outcome, bench, hear) for hear in (lessico_spots, sphinx_spots)]
    ours, *theirs = side_by_side(jobs[: 1 + bench.with_peer])
    alarms = f"{np.mean(list(ours.alarms.values())):.2f}"
    rows = [
        ["Lessico", percent(ours.missed), percent(ours.missed_by_default), alarms],
        *(["PocketSphinx's keyword search, run here", percent(t.missed), "", ""] for t in theirs),
        ["Porcupine, as Picovoice publishes", "2.7", "", ""],
        ["Snowboy, the same", "31.9", "", ""],
        ["PocketSphinx, the same", "52.0", "", ""],
    ]
    heading = ["engine", "missed", "missed by default", "false alarms an hour by default"]
    by_phrase = [
        ["threshold for one in two hours", *(f"{bar:.2f}" for bar in ours.bars.values())],
        ["an hour by default", *(f"{count:.1f}" for count in ours.alarms.values())],
    ]
    return {"wake": table(heading, rows), "phrases": table(["false alarms", *PHRASES], by_phrase)}


def sphinx_spots(clips: list[Array]) -> list[Hits]:
    return searches.spots(PHRASES, clips)


def orders_of(bench: Bench, decibels: int | None, every: int = 1) -> list[tuple[Array, Slots]]:
    folder, found = bench.corpora / "eval" / "orders", []
    truth = json.loads((folder / "slots.json").read_text("utf-8"))
    for number, (name, slots) in list(enumerate(truth.items()))[::every]:
        speech = signal_of(folder / name)
        if decibels:
            found.append((_mixed(bench, speech, number, decibels, _ORDER_FRAME), slots))
        else:
            found.append((to_int16(speech * 32768), slots))
    return found


def shares(orders: list[tuple[Array, Slots]], heard: list[Slots]) -> tuple[float, float]:
    """Understood: every slot that was said is right. Exact: and there is no other."""
    pairs = [(slots, own) for (_, slots), own in zip(orders, heard, strict=True)]
    understood = np.mean([slots.items() <= own.items() for slots, own in pairs])
    return float(understood), float(np.mean([slots == own for slots, own in pairs]))


def coffee(bench: Bench, **options: Any) -> Recognizer:
    return Recognizer.from_sentences(bench.corpora / "vocab" / "coffee.yaml", **options)


def orders_heard(bench: Bench, decibels: int | None, **options: Any) -> tuple[float, float]:
    """As `shares`, with rejection on."""
    said, recognizer = orders_of(bench, decibels), coffee(bench, **options)
    return shares(said, [recognizer.recognize(clip, SAMPLE_RATE).slots or {} for clip, _ in said])


def sphinx_understands(bench: Bench, decibels: int | None) -> tuple[float, float]:
    some = orders_of(bench, decibels, _PEER_HEARS_EVERY)
    grammar = bench.corpora / "vocab" / "coffee.yaml"
    return shares(some, searches.understands(grammar, [clip for clip, _ in some]))


def _row(bench: Bench, decibels: int | None) -> list[object]:
    said, recognizer = orders_of(bench, decibels), coffee(bench, threshold=0)
    results = [recognizer.recognize(clip, SAMPLE_RATE) for clip, _ in said]
    accepted = [(r.confidence >= DEFAULT_THRESHOLD and r.slots) or {} for r in results]
    figures = (
        shares(said, accepted),
        shares(said, [result.slots or {} for result in results]),
        *([sphinx_understands(bench, decibels)] if bench.with_peer else []),
    )
    cells = ["; ".join(map(percent, pair)) for pair in figures]
    return [f"{decibels} dB down" if decibels else "none", *cells, _PUBLISHED[decibels]]


def orders(bench: Bench) -> Tables:
    heading = ["noise", "Lessico", "with rejection off"]
    heading += ["PocketSphinx's JSGF, run here"] * bench.with_peer
    rows = side_by_side([partial(_row, bench, decibels) for decibels in _PUBLISHED])
    return {"orders": table([*heading, "understood, as Picovoice publishes"], rows)}

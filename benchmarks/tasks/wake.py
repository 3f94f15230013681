"""Wake phrases, as a listening device hears them, beside other detectors."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.corpora import LESSICO, MICRO_WAKE_WORD, OPEN_WAKE_WORD, SPHINX, Bench
from benchmarks.engines import lessico, wake_models
from benchmarks.engines.sphinx import searches as sphinx
from benchmarks.report.tables import UNMEASURED, Tables, percent, table
from benchmarks.streams import Detections, Script, Stream, streams_of
from benchmarks.tasks.scenes.staging import (
    clips_of,
    mixed_by_peaks,
    reverberated,
    signal_of,
    unstaged,
)
from lessico.audio.files import read_clip
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

Streams = Callable[[Bench, int], list[Stream]]  # every nth of them

RECORDED_PHRASES = ["alexa", "computer", "jarvis", "smart mirror", "snowboy", "view glass"]
TWELVE_PHRASES = [
    *RECORDED_PHRASES,
    *("okay nabu", "hello lumo", "hey robot", "hi lily", "hey marvin", "hello chef"),
]
# A wake phrase, and the part of it that is said.
PARTS = {
    "hey computer": "computer",
    "hey jarvis": "jarvis",
    "hey alexa": "alexa",
    "okay computer": "computer",
}

_SNR_DB, _PEAK_FRAME = 10, 512
_MUSIC_ROOMS, _MUSIC_PIECES, _MUSIC_GAIN = 4, 30, 0.1

# Of the phrases that the other detectors have models for, the recordings hold one and half another.
_COMPARED = {"alexa": "alexa", "hey jarvis": "jarvis"}
_TALK_EVERY, _MUSIC_EVERY = 8, 2  # since openWakeWord is slow
_DEFAULT, _TUNED = "default", "lowest with no false wake"
_PEERS: dict[str, Callable[[list[str], list[Array]], list[Detections]]] = {
    MICRO_WAKE_WORD: wake_models.micro_detects,
    OPEN_WAKE_WORD: wake_models.open_detects,
    SPHINX: sphinx.detects,
}
_DEFAULT_THRESHOLDS: dict[str, Callable[[str], float]] = {
    MICRO_WAKE_WORD: wake_models.micro_threshold,
    OPEN_WAKE_WORD: lambda _: wake_models.OPEN_THRESHOLD,
}


def saying(said_for: dict[str, str], bench: Bench, every: int) -> list[Script]:
    """A script for each wake phrase, with the recordings of what is said for it, in noise."""
    scripts = []
    for phrase, said in said_for.items():
        paths = [clip.path for clip in clips_of(bench, "wake") if clip.text == said]
        padded = {n: np.pad(signal_of(paths[n]), SAMPLE_RATE) for n in range(0, len(paths), every)}
        noisy = (mixed_by_peaks(bench, own, n, _SNR_DB, _PEAK_FRAME) for n, own in padded.items())
        scripts.append(Script(["stop"], [unstaged(said, own) for own in noisy], wake=[phrase]))
    return scripts


def talk(bench: Bench, every: int) -> list[Stream]:
    clips = (read_clip(clip.path) for clip in clips_of(bench, "talk")[::every])
    return [Stream("", samples, len(samples)) for samples in clips]


def music(bench: Bench, every: int) -> list[Stream]:
    pieces = np.array_split(signal_of(bench.noise_path("music")), _MUSIC_PIECES)
    played = [(piece, room) for room in range(_MUSIC_ROOMS) for piece in pieces]
    return [unstaged("", reverberated(bench, *own) * _MUSIC_GAIN) for own in played[::every]]


def listening_to(streams: Streams, phrases: list[str], bench: Bench, every: int) -> list[Script]:
    return [Script(["xylophone orchestra"], streams(bench, every), wake=phrases)]


def _compared_scripts(bench: Bench) -> list[Script]:
    """The whole phrase, the part of one, talk and music."""
    return [
        *saying(_COMPARED, bench, 1),
        *listening_to(talk, list(_COMPARED), bench, _TALK_EVERY),
        *listening_to(music, list(_COMPARED), bench, _MUSIC_EVERY),
    ]


def _cells(scripts: list[Script], wakes: list[list[str]]) -> list[object]:
    """`wakes` has the phrases that each stream gave."""
    left = iter(wakes)
    whole, part, in_talk, in_music = (
        [sum(phrase in (script.wake or ()) for phrase in next(left)) for _ in script.streams]
        for script in scripts
    )
    missed, woken = np.mean(np.equal(whole, 0)), np.mean(np.greater(part, 0))
    return [percent(missed), percent(woken), sum(in_talk), sum(in_music)]


def _wakes_by_setting(engine: str, scripts: list[Script]) -> dict[str, list[list[str]]]:
    if engine == LESSICO:
        return {_DEFAULT: [[str(a.entry) for a in own] for own in lessico.hears(scripts)]}
    streams = streams_of(scripts)
    found = _PEERS[engine](list(_COMPARED), [stream.samples for stream in streams])
    false = [one for own, s in zip(found, streams, strict=True) if not s.said for one in own]

    def above(threshold_of: Callable[[str], float]) -> list[list[str]]:
        thresholds = {phrase: threshold_of(phrase) for phrase in _COMPARED}
        return [[phrase for phrase, score in own if score > thresholds[phrase]] for own in found]

    wakes = {_TUNED: above(partial(_highest_score, false))}
    if engine in _DEFAULT_THRESHOLDS:
        wakes[_DEFAULT] = above(_DEFAULT_THRESHOLDS[engine])
    return wakes


def _highest_score(detections: Detections, phrase: str) -> float:
    return max((score for own, score in detections if own == phrase), default=0)


def measure(bench: Bench) -> Tables:
    scripts = _compared_scripts(bench)
    wakes = _wakes_by_setting(bench.engine, scripts)
    settings = [
        (LESSICO, _DEFAULT),
        *((engine, setting) for engine in _DEFAULT_THRESHOLDS for setting in (_DEFAULT, _TUNED)),
        (SPHINX, _TUNED),
    ]
    rows = [
        [engine, setting]
        + (_cells(scripts, wakes[setting]) if engine == bench.engine else [UNMEASURED] * 4)
        for engine, setting in settings
    ]
    heading = ["engine", "threshold", "“alexa” missed, %", "“jarvis” wakes “hey jarvis”, %"]
    return {"wake": table([*heading, "false wakes in talk", "in music"], rows, labels=2)}

"""microWakeWord and openWakeWord, which have a trained network for each phrase.

Both need a second or more to warm up, so they hear all the clips as one stream.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import numpy as np

from benchmarks.engines.cache import cached
from benchmarks.streams import Detections
from lessico.errors import require
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

OPEN_THRESHOLD = 0.5  # as its makers advise

_CHUNK = 1280  # 80 ms, which is openWakeWord's step
_LEAST_SCORE = 0.01
_REFRACTORY_CHUNKS = 2 * SAMPLE_RATE // _CHUNK

Scorer = Callable[[bytes], list[float]]  # from the next chunk to each phrase's score


def micro_detects(phrases: list[str], clips: list[Array]) -> list[Detections]:
    def scorer() -> Scorer:
        features = require("pymicro_wakeword", "bench", "the benchmark").MicroWakeWordFeatures()
        models = [_micro_model(phrase) for phrase in phrases]

        def score(chunk: bytes) -> list[float]:
            frames = list(features.process_streaming(chunk))
            return [max(map(model.process_streaming_prob, frames), default=0) for model in models]

        return score

    return _detections("pymicro-wakeword", scorer, phrases, clips)


def micro_threshold(phrase: str) -> float:
    """The one that comes with the model."""
    return _micro_model(phrase).probability_cutoff


def _micro_model(phrase: str) -> Any:
    package = require("pymicro_wakeword", "bench", "the benchmark")
    return package.MicroWakeWord.from_builtin(package.Model(phrase.replace(" ", "_")))


def open_detects(phrases: list[str], clips: list[Array]) -> list[Detections]:
    def scorer() -> Scorer:
        package = require("pyopen_wakeword", "bench", "the benchmark")
        features = package.OpenWakeWordFeatures.from_builtin()
        names = (package.Model(phrase.replace(" ", "_")) for phrase in phrases)
        models = [package.OpenWakeWord.from_builtin(name) for name in names]

        def score(chunk: bytes) -> list[float]:
            frames = list(features.process_streaming(chunk))
            return [
                max((p for frame in frames for p in model.process_streaming(frame)), default=0)
                for model in models
            ]

        return score

    return _detections("pyopen-wakeword", scorer, phrases, clips)


def _detections(
    distribution: str, scorer: Callable[[], Scorer], phrases: list[str], clips: list[Array]
) -> list[Detections]:
    audio = np.concatenate(clips)

    def all_scores() -> list[list[float]]:
        score = scorer()
        return [score(audio[n : n + _CHUNK].tobytes()) for n in range(0, len(audio), _CHUNK)]

    scores = np.array(cached([distribution, version(distribution), phrases], clips, all_scores))
    ends = np.cumsum([len(clip) for clip in clips])
    found: list[Detections] = [[] for _ in clips]
    for phrase, own in zip(phrases, scores.T, strict=True):
        for chunk in peaks(own):
            found[np.searchsorted(ends, chunk * _CHUNK, "right")].append((phrase, own[chunk]))
    return found


def peaks(scores: Array) -> list[int]:
    """One detection for each burst of high scores: the chunk at which it is highest."""
    left, found = scores.copy(), []
    while left[best := int(left.argmax())] >= _LEAST_SCORE:
        found.append(best)
        left[max(best - _REFRACTORY_CHUNKS, 0) : best + _REFRACTORY_CHUNKS] = 0
    return sorted(found)

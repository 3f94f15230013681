"""What the user of a listening device gets: streams, with rejection on.

To run one scene on every seventh of its clips:  run(Bench(corpora), "talker-20", every=7).right
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.engines.sphinx import listener
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables, percent, table
from benchmarks.tasks.scenes.scripts import SCENES, Answer, Scene, Script
from benchmarks.tasks.scenes.staging import Stream
from lessico import Recognizer
from lessico_core.frontend import SAMPLE_RATE

Listener = Callable[[list[Script]], list[list[Answer]]]  # the answers to each stream

_CHUNK = SAMPLE_RATE // 100
_DELAY_QUANTILES = (0.5, 0.95)


@dataclass(frozen=True)
class Outcome:
    """Shares are of the streams, from 0 to 1."""

    streams: int
    right: float  # gave their entry and no other
    wrong: float  # gave another entry
    accepted: float  # gave any entry
    accepted_an_hour: float
    delays: list[float]  # seconds from the end of speech to the answer, for those that are right

    def delay(self, quantile: float = 0.5) -> float:
        return float(np.quantile(self.delays or [math.nan], quantile, method="inverted_cdf"))


def run(bench: Bench, name: str, every: int = 1, **options: Any) -> Outcome:
    """One scene. `options` are Recognizer's, such as `model`.

    Clips take their turns through four levels and twenty rooms, so `every` should be neither even
    nor a multiple of five.
    """
    return outcome_of(SCENES[name].scripts(bench, every), partial(lessico_hears, **options))


def lessico_hears(scripts: list[Script], **options: Any) -> list[list[Answer]]:
    answers = []
    for script in scripts:
        recognizer = Recognizer(script.entries, **options)
        recognizer.enable(script.menu)
        answers += [_listen(recognizer, stream) for stream in script.streams]
    return answers


def _listen(recognizer: Recognizer, stream: Stream) -> list[Answer]:
    """Once the speech is over the chunks are small, so that the first answer is timed."""
    answers: list[Answer] = []
    heard, length = 0, len(stream.samples)
    while heard < length:
        until = length if answers else min(max(heard + _CHUNK, stream.speech_end), length)
        results = recognizer.feed(stream.samples[heard:until])
        answers += [Answer(result.word, until) for result in results if result.word]
        heard = until
    return answers + [Answer(r.word, math.inf) for r in recognizer.flush() if r.word]


def outcome_of(scripts: list[Script], listener: Listener) -> Outcome:
    streams = [stream for script in scripts for stream in script.streams]
    pairs = list(zip(streams, listener(scripts), strict=True))
    right = [(s, own[0]) for s, own in pairs if [answer.entry for answer in own] == [s.text]]
    in_time = sum(math.isfinite(answer.heard_samples) for _, own in pairs for answer in own)
    return Outcome(
        len(streams),
        len(right) / len(streams),
        sum(any(answer.entry != s.text for answer in own) for s, own in pairs) / len(streams),
        sum(bool(own) for _, own in pairs) / len(streams),
        in_time * 3600 * SAMPLE_RATE / sum(len(stream.samples) for stream in streams),
        [max(answer.heard_samples - s.speech_end, 0) / SAMPLE_RATE for s, answer in right],
    )


def cells_of(scene: Scene, outcome: Outcome) -> list[str]:
    if scene.unlisted:
        is_endless = outcome.streams == 1
        an_hour = f"{outcome.accepted_an_hour:.1f} an hour"
        return ["", an_hour if is_endless else percent(outcome.accepted), ""]
    delays = "; ".join(f"{outcome.delay(quantile):.2f}" for quantile in _DELAY_QUANTILES)
    return [percent(outcome.right), percent(outcome.wrong), delays * scene.single_words]


def _row(bench: Bench, name: str) -> list[object]:
    scene = SCENES[name]
    ours = outcome_of(scene.scripts(bench, 1), lessico_hears)
    row: list[object] = [name, ours.streams, *cells_of(scene, ours)]
    if bench.with_peer:
        some = scene.scripts(bench, listener.HEARS_EVERY)
        row += cells_of(scene, outcome_of(some, listener.listener_for(scene)))
    return row


def measure(bench: Bench) -> Tables:
    heading = ["scene", "streams", "right", "wrong", "delay, s"]
    heading += ["PocketSphinx: right", "wrong", "delay, s"] * bench.with_peer
    rows = side_by_side([partial(_row, bench, name) for name in SCENES])
    return {"scenes": table(heading, rows)}

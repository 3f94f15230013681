"""A picture of a sentence or a wake phrase, word by word, with what decided the result."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from lessico.formats import wake
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.tree import AFTER_PAUSE
from lessico.image import Image
from lessico.result import STATUSES
from lessico.text.wordlist import Entry
from lessico.vocabulary import Vocabulary, can_say
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer, CoreResult
from lessico_tools.adaptation.takes import transcript_of
from lessico_tools.analysis.doubts import Doubts
from lessico_tools.common.plotting import figure_saved_to
from lessico_tools.training.align.alignment import best_path
from lessico_tools.training.data.transcript import NO_WORD, Transcript

DARK, LIGHT, ACCENT = "#24476b", "#a9c2dc", "#d9772b"

_ANY_CANDIDATE = 0.001  # as a wake threshold
_RANKED = 2
_SLACK_SECONDS = 0.1  # round a result's own times


class Span(NamedTuple):
    label: str
    start: float  # seconds
    end: float
    misfit: float = 0  # nats behind the phone loop


@dataclass(frozen=True)
class _Heard:
    verdict: str
    words: list[Span]
    doubts: Doubts = Doubts()


class _Aligner:
    def __init__(self, image: Image, samples: Array, log_mel: Array) -> None:
        self.samples = samples
        self._phones, self._hmm = image.model.phones, image.model.hmm
        self._step = self._hmm.frames_per_step / frontend.FRAMES_PER_SECOND
        self._costs = CoreRecognizer(image.core).score(log_mel).costs
        loop = Transcript.of_anything(len(self._phones))
        found = best_path(loop, self._hmm, self._costs)
        states, arcs = found or np.zeros((2, len(self._costs)), int)
        self._loop_costs = self._costs[np.arange(len(states)), states] / COST_PER_NAT
        self._loop_phones = loop.phone[self._nodes(loop, states, arcs)]

    def phones(self) -> list[Span]:
        """The phone loop's: what was said, on the list or not."""
        return [
            Span(self._phones[phone], start * self._step, end * self._step)
            for phone, start, end in _runs(self._loop_phones)
            if phone
        ]

    def words(self, text: str, readings: list[bytes], start: float, end: float) -> list[Span]:
        """Of the reading that fits that stretch best."""
        first = max(int((start - _SLACK_SECONDS) / self._step), 0)
        costs = self._costs[first : int((end + _SLACK_SECONDS) / self._step)]
        aligned = []
        for reading in readings:
            transcript = transcript_of(reading, self._phones)
            if found := best_path(transcript, self._hmm, costs):
                behind = costs[np.arange(len(costs)), found[0]] / COST_PER_NAT
                behind -= self._loop_costs[first:][: len(costs)]
                aligned.append((behind, transcript.word[self._nodes(transcript, *found)], reading))
        if not aligned:
            return []
        behind, places, reading = min(aligned, key=lambda own: own[0].sum())
        labels = _labels(text, reading, self._phones)
        return [
            Span(
                labels[place], (first + a) * self._step, (first + b) * self._step, behind[a:b].sum()
            )
            for place, a, b in _runs(places)
            if place != NO_WORD
        ]

    def _nodes(self, transcript: Transcript, states: Array, arcs: Array) -> Array:
        """The first state of a diphone is the end of the phone before."""
        source, target = transcript.source[arcs], transcript.target[arcs]
        before = transcript.phone[source]
        is_first = states == self._hmm.chains[before, transcript.phone[target], 0]
        return np.where(is_first & (before > 0), source, target)


def _runs(values: Array) -> Iterator[tuple[int, int, int]]:
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    return ((int(values[start]), start, end) for start, end in pairwise(edges))


def _labels(text: str, reading: bytes, phones: tuple[str, ...]) -> list[str]:
    """The text's words; or their phones, where it is not said as it is written."""
    starts = [0, *(at for at, phone in enumerate(reading) if phone & AFTER_PAUSE), len(reading)]
    if len(text.split()) == len(starts) - 1:
        return text.split()
    return [" ".join(phones[p % AFTER_PAUSE] for p in reading[a:b]) for a, b in pairwise(starts)]


def _wake_readings(image: Image, phrase: str) -> list[bytes]:
    paths = wake.paths_of(image.sections["WAKE"])
    return [path.phones for path in paths if image.wake_phrases[path.word] == phrase]


def _readings(image: Image, result: CoreResult) -> tuple[str, list[bytes]]:
    if result.sentence and STATUSES[result.status] == "wake":
        return result.sentence.words, _wake_readings(image, result.sentence.words)
    if result.sentence:
        text = result.sentence.words
        entries = [Entry(text, "", "")] * can_say(image.model, text)
        listed = Vocabulary.of(entries, image.model)
    elif result.nbest and not image.has_sentences:
        text, listed = image.core.word(result.nbest[0][0]), image.vocabulary
    else:
        return "", []
    return text, [path.phones for path in listed.paths if listed.words[path.word] == text]


def _heard(
    image: Image, core: CoreRecognizer, result: CoreResult, aligner: _Aligner, woke: bool = True
) -> _Heard:
    """`result` is the latest of `core`."""
    text, readings = _readings(image, result)
    status = STATUSES[result.status]
    verdict = {
        "silence": "silence",
        "unknown": f"unknown, nearest: {text}" if text else "unknown: it finishes no sentence",
        "word": text,
        "wake": f"{'wake' if woke else 'too weak to wake'}: {text}",
    }[status]
    if status == "word" and result.sentence:
        verdict += f"  {result.sentence.intent} {result.sentence.slots}"
    verdict += f" ({result.confidence / 1000:.2f})"
    words = aligner.words(text, readings, result.start_ms / 1000, result.end_ms / 1000)
    return _Heard(verdict, words, Doubts.about(image, core, result, aligner.samples))


def _nearest_wake_phrase(image: Image, aligner: _Aligner, seconds: float) -> _Heard:
    aligned = (aligner.words(p, _wake_readings(image, p), 0, seconds) for p in image.wake_phrases)
    words = min(filter(None, aligned), key=lambda own: sum(w.misfit for w in own), default=[])
    return _Heard("no wake phrase", words)


def _results(image: Image, samples: Array, aligner: _Aligner) -> list[_Heard]:
    """As a stream, if the clip wakes the image. Otherwise as one utterance, after any candidate
    for a wake phrase: the clip may be a phrase that failed, or a command that followed one."""

    def streamed(own: Image) -> Iterator[_Heard]:
        core = CoreRecognizer(own.core)
        results = core.each_result(samples, _RANKED, ends_stream=True)
        return (_heard(image, core, r, aligner, woke=own is image) for r in results if r.status)

    heard = []
    if image.wake_phrases:
        if heard := list(streamed(image)):
            return heard
        heard = list(islice(streamed(image.with_wake(None, threshold=_ANY_CANDIDATE)), 1))
        heard = heard or [_nearest_wake_phrase(image, aligner, len(samples) / frontend.SAMPLE_RATE)]
    core = CoreRecognizer(image.core)
    return [*heard, _heard(image, core, core.recognize(samples, _RANKED), aligner)]


def draw_words(image: Image, samples: Array, title: str, path: Path) -> None:
    log_mel = frontend.log_mel(samples)
    aligner, duration = _Aligner(image, samples, log_mel), len(log_mel) / frontend.FRAMES_PER_SECOND
    heard = _results(image, samples, aligner)
    with figure_saved_to(path, 11, 3.6 + 2.3 * len(heard)) as figure:
        heights = [2.6, 0.5, *[1.5] * len(heard)]
        sound, loop, *rows = figure.subplots(len(heights), sharex=True, height_ratios=heights)
        figure.suptitle(Path(title).name, parse_math=False)
        extent = (0, duration, 0, frontend.BANDS)
        sound.imshow(log_mel.T, origin="lower", aspect="auto", extent=extent, cmap="magma")
        sound.set(ylabel="mel band", xlim=(0, duration))
        for span in aligner.phones():
            loop.axvspan(span.start, span.end, facecolor=LIGHT, edgecolor=DARK)
            loop.text(
                (span.start + span.end) / 2, 0.5, span.label, ha="center", va="center", size=7
            )
        loop.set_yticks([])
        loop.set_ylabel("phone loop", rotation=0, ha="right", va="center")
        for axes, own in zip(rows, heard, strict=True):
            _draw_heard(axes, own)
        rows[-1].set_xlabel("seconds")


def _draw_heard(axes: Any, heard: _Heard) -> None:
    worst = max(heard.words, key=lambda word: word.misfit, default=None)
    lines = [heard.verdict, *([f"the word that fits worst: {worst.label}"] if worst else [])]
    axes.set_title(
        "\n".join([*lines, *heard.doubts.lines]), loc="left", size="medium", parse_math=False
    )
    heard.doubts.mark(axes)
    for word in heard.words:
        colour = ACCENT if word is worst else LIGHT
        width, height = word.end - word.start, max(word.misfit, 0)
        bars = axes.bar(word.start, height, width, align="edge", color=colour, edgecolor=DARK)
        axes.bar_label(bars, [word.label], size="small", parse_math=False)
    axes.set_ylim(0, 1.3 * max(worst.misfit if worst else 0, 20))
    axes.set_ylabel("nats behind\nthe phone loop")

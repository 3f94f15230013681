"""Lessico, through its public `Recognizer`."""

import math
import tempfile
from pathlib import Path
from typing import Any

from benchmarks.streams import Answer, Meaning, Script, Stream
from lessico import Recognizer, Result
from lessico_core.frontend import SAMPLE_RATE

_CHUNK = SAMPLE_RATE // 100


def hears(scripts: list[Script], **options: Any) -> list[list[Answer]]:
    """`options` are Recognizer's, such as `model`."""
    answers = []
    for script in scripts:
        recognizer, status = _recognizer(script, options), "wake" if script.wake else "word"
        for stream in script.streams:
            if script.is_segmented:
                results = [(recognizer.recognize(stream.samples, SAMPLE_RATE), math.inf)]
            else:
                results = _listen(recognizer, stream)
            answers.append([Answer(_entry(r), at) for r, at in results if r.status == status])
    return answers


def _recognizer(script: Script, options: dict[str, Any]) -> Recognizer:
    if script.grammar:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "sentences.yaml")
            path.write_text(script.grammar, "utf-8")
            return Recognizer.from_sentences(path, **options)
    recognizer = Recognizer(script.entries, wake=script.wake, **options)
    if script.menu:
        recognizer.enable(script.menu)
    return recognizer


def _listen(recognizer: Recognizer, stream: Stream) -> list[tuple[Result, float]]:
    """From the end of speech to the first answer the chunks are small, so that it is timed."""
    results: list[tuple[Result, float]] = []
    heard, length = 0, len(stream.samples)
    while heard < length:
        has_answered = any(result.word for result, _ in results)
        until = length if has_answered else min(max(heard + _CHUNK, stream.speech_end), length)
        results += [(result, until) for result in recognizer.feed(stream.samples[heard:until])]
        heard = until
    return results + [(result, math.inf) for result in recognizer.flush()]


def _entry(result: Result) -> str | Meaning:
    return Meaning.of(result.intent, result.slots or {}) if result.intent else result.word or ""

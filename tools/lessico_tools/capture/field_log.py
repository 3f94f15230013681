"""`listen --save`: each utterance with its result, as a corpus."""

import csv
import io
import itertools
import json
import math
from collections import deque
from datetime import datetime
from pathlib import Path

import numpy as np
import soundfile

from lessico.errors import LessicoError
from lessico.files import naming, replacing
from lessico.result import Result
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.formats.corpus import MANIFEST

_COLUMNS = ("path", "text", "speaker", "status", "nearest", "confidence", "meaning", "time")
_HEADING = "\t".join(_COLUMNS).encode()
_SAMPLES_KEPT = 60 * SAMPLE_RATE  # more than the longest utterance and the pause that ends it
_BEFORE, _AFTER, _FRAME = (round(seconds * SAMPLE_RATE) for seconds in (0.5, 0.35, 0.02))


class FieldLog:
    """It adds to a folder that it wrote before, and leaves alone the texts corrected there."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._manifest = folder, folder / MANIFEST
        self._blocks: deque[Array] = deque()
        self._first = self._end = 0  # the samples of the stream that `_blocks` holds
        self._floor = 0  # where the last utterance ended
        self._waiting: deque[tuple[Result, int, int]] = deque()
        with naming(folder):
            folder.mkdir(parents=True, exist_ok=True)
            rows = self._manifest.read_bytes() if self._manifest.exists() else b""
            is_taken = any(not path.name.startswith(".") for path in folder.iterdir())
        if is_taken and not rows.removeprefix(b"\xef\xbb\xbf").startswith(_HEADING):
            raise LessicoError(f"{folder}: holds files that --save did not write; use a new folder")
        # A clip that was deleted may still have its row, so its name is not free.
        self._names = (
            name
            for number in itertools.count(1)
            if (name := f"{number:05}.wav").encode() not in rows and not (folder / name).exists()
        )
        self._append(b"\n" * (not rows.endswith(b"\n")) if rows else _HEADING + b"\n")

    def observe(self, block: Array) -> None:
        """Before the recogniser is given it."""
        while self._blocks and self._end - self._first - len(self._blocks[0]) >= _SAMPLES_KEPT:
            self._first += len(self._blocks.popleft())
        self._blocks.append(block)
        self._end += len(block)
        self._write_those_before(self._end - _AFTER)

    def keep(self, result: Result) -> None:
        if result.start is not None and result.end is not None:
            start, end = (round(time * SAMPLE_RATE) for time in (result.start, result.end))
            self._waiting.append((result, start, end))
            self._write_those_before(self._end - _AFTER)

    def close(self) -> None:
        self._write_those_before(math.inf)

    def _write_those_before(self, limit: float) -> None:
        """A wake phrase is reported before the audio that follows it has come."""
        while self._waiting and self._waiting[0][2] <= limit:
            self._write(*self._waiting.popleft())

    def _write(self, result: Result, start: int, end: int) -> None:
        start = max(start - _BEFORE, min(self._floor, start), self._first)
        samples = np.concatenate(self._blocks)[start - self._first : end + _AFTER - self._first]
        self._floor = end
        after = samples[end - start :]
        if result.status == "wake" and len(after) >= _FRAME:
            # Its end is reported early, and a command may follow at once: cut where it is quietest.
            frames = after[: len(after) // _FRAME * _FRAME].reshape(-1, _FRAME)
            self._floor += int(frames.var(axis=1).argmin()) * _FRAME
            samples = samples[: self._floor - start]
        name = next(self._names)
        with replacing(self._folder / name) as stream:
            soundfile.write(stream, samples, SAMPLE_RATE, format="WAV")
        self._append(_row(name, result))

    def _append(self, data: bytes) -> None:
        with naming(self._manifest), open(self._manifest, "ab") as stream:
            stream.write(data)


def _row(name: str, result: Result) -> bytes:
    nearest = result.nbest[0].word if result.nbest else result.word
    slots = json.dumps(result.slots, ensure_ascii=False)
    meaning = f"{result.intent} {slots}" if result.intent else ""
    time = datetime.now().astimezone().isoformat(timespec="seconds")
    row = io.StringIO()
    csv.writer(row, delimiter="\t", lineterminator="\n").writerow(
        [name, result.word, "", result.status, nearest, result.confidence, meaning, time]
    )
    return row.getvalue().encode()

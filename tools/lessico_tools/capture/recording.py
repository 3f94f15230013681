"""Recording a corpus, a prompt at a time."""

import csv
import io
import itertools
import re
from collections import Counter, deque
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from lessico.errors import LessicoError
from lessico.files import naming, read_bytes, replacing, write_bytes
from lessico.image import Image
from lessico.model import load_model
from lessico.text.tables import MAX_TEXT_BYTES, tidy
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.capture.levels import LevelWatch
from lessico_tools.common.console import report
from lessico_tools.formats.corpus import MANIFEST, read_corpus

_HEADING = b"path\ttext\tspeaker"
_CLOSING_STEPS = 25  # half a second, which leaves room for the pauses of a phrase
_MOST_BLOCKS = 1200
_LEAD_IN_SAMPLES = SAMPLE_RATE * 4 // 10


class CorpusWriter:
    def __init__(self, folder: Path, speaker: str) -> None:
        self._folder, self._speaker, self.added = folder, tidy(speaker), 0
        self._manifest, self._rows = folder / MANIFEST, _HEADING + b"\n"
        self._takes: Counter[str] = Counter()
        with naming(folder):
            folder.mkdir(exist_ok=True)
            holds_another_corpus = any(p.is_dir() or p.suffix == ".csv" for p in folder.iterdir())
        if self._manifest.exists():
            self._rows = read_bytes(self._manifest, MAX_TEXT_BYTES).rstrip(b"\r\n") + b"\n"
            if not self._rows.startswith((_HEADING + b"\n", _HEADING + b"\r\n")):
                raise LessicoError(
                    f"{self._manifest}: not one that `record` wrote; use a new folder"
                )
            clips = read_corpus(folder) if self._rows.count(b"\n") > 1 else []
            self._takes.update(
                c.text for c in clips if c.speaker == self._speaker and c.path.exists()
            )
        elif holds_another_corpus:
            raise LessicoError(f"{folder}: a manifest would hide what is there; use a new folder")

    def missing(self, texts: list[str], takes: int) -> list[str]:
        """Round after round, so that the takes of one entry are not all alike."""
        return [
            text
            for take in range(takes)
            for text in dict.fromkeys(texts)
            if self._takes[text] <= take
        ]

    def add(self, text: str, samples: Array) -> None:
        stem = re.sub(r"[^a-z0-9]+", "_", text.lower()).strip("_")[:40] or "take"
        # A take that was deleted is still in the manifest. Recording it again fills its row.
        for number in itertools.count(1):
            path, row = self._folder / f"{stem}-{number}.wav", io.StringIO()
            csv.writer(row, delimiter="\t", lineterminator="\n").writerow(
                [path.name, text, self._speaker]
            )
            is_listed = b"\n" + row.getvalue().encode() in self._rows
            if not path.exists() and (is_listed or f"\n{path.name}\t".encode() not in self._rows):
                break
        with replacing(path) as stream:
            soundfile.write(stream, samples, SAMPLE_RATE, format="WAV")
        self._rows += b"" if is_listed else row.getvalue().encode()
        write_bytes(self._manifest, self._rows)
        self.added += 1


def _without_long_lead_in(samples: Array) -> Array:
    frame = SAMPLE_RATE // 50
    power = samples[: len(samples) // frame * frame].reshape(-1, frame).astype(float).var(axis=1)
    first = int(np.argmax(power >= power.max() / 100)) * frame
    return samples[max(first - _LEAD_IN_SAMPLES, 0) :]


def record_takes(prompts: list[str], blocks: Iterator[Array], corpus: CorpusWriter) -> None:
    # Only the endpoint detector is wanted, and that works for any language and any list.
    image = Image.build(Vocabulary.of_paths([b"\1"]), load_model(), closing_silence=_CLOSING_STEPS)
    detector, watch = CoreRecognizer(image.core), LevelWatch(show_meter=True)
    next(blocks)  # the microphone is open before the first prompt
    try:
        for number, text in enumerate(prompts, 1):
            watch.clear()
            report(f"{number} of {len(prompts)}, say:  {text}")
            heard: deque[Array] = deque(maxlen=_MOST_BLOCKS)
            for block in blocks:
                watch.observe(block)
                heard.append(block)
                if detector.listen(block):
                    corpus.add(text, _without_long_lead_in(np.concatenate(heard)))
                    break
    finally:
        watch.clear()

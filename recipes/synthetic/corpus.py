"""Writes a corpus of synthetic speech. Clips that are there already are kept."""

import re
import zlib
from pathlib import Path

import numpy as np
import soundfile

from lessico.files import replacing, write_bytes
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.formats.corpus import MANIFEST
from recipes.synthetic.voices import Voice

Line = tuple[str, list[str]]  # a voice's name, and the pieces of text that it says

_PEAK = 0.7


def speak(lines: list[Line], voices: dict[str, Voice], folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)

    def clip_of(numbered: tuple[int, Line]) -> Path:
        _, (voice, pieces) = numbered
        seed = zlib.crc32(repr(numbered).encode())
        path = folder / f"{voice}-{seed:08x}.flac"
        if not path.exists():
            samples = voices[voice](pieces, np.random.default_rng(seed))
            with replacing(path) as stream:
                levelled = samples * (_PEAK / np.abs(samples).max())
                soundfile.write(stream, levelled, SAMPLE_RATE, format="FLAC")
        return path

    paths = list(map_on_all_cores(clip_of, list(enumerate(lines)), "synthesising"))
    texts = (" ".join(re.findall(r"[\w']+", " ".join(pieces))) for _, pieces in lines)
    rows = (f"{path.name}\t{text}\n" for path, text in zip(paths, texts, strict=True))
    write_bytes(folder / MANIFEST, "".join(["path\ttext\n", *rows]).encode())
    return paths

"""Two text-to-speech models, Kokoro and Piper, run by ONNX Runtime on espeak-ng's phonemes."""

import json
import subprocess
import tarfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
import soxr
from huggingface_hub import hf_hub_download

from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

Voice = Callable[[list[str], np.random.Generator], Array]  # from pieces of text to samples

_KOKORO, _KOKORO_RATE = "onnx-community/Kokoro-82M-v1.0-ONNX", 24_000
_KOKORO_STYLES = "kokoro-js", "1.2.1"  # the npm package that has its voices
_STYLE_SIZE = 256
_PIPER = "rhasspy/piper-voices"
_PUNCTUATION = ".,?!"


def _phonemes(pieces: list[str], accent: str) -> str:
    """Each piece is read by itself, which stresses its last word, and keeps its closing mark."""
    lines = "".join(piece.rstrip(_PUNCTUATION) + "\n" for piece in pieces)
    command = ["espeak-ng", "-q", "--ipa", "-v", accent]
    read = subprocess.run(command, input=lines, capture_output=True, check=True, encoding="utf-8")
    marks = (piece[len(piece.rstrip(_PUNCTUATION)) :] for piece in pieces)
    pairs = zip(read.stdout.splitlines(), marks, strict=True)
    return " ".join(line.strip() + mark for line, mark in pairs)


@cache
def _session(repository: str, file: str) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # clips are made side by side
    return onnxruntime.InferenceSession(hf_hub_download(repository, file), options)


def _json(repository: str, file: str) -> Any:
    return json.loads(Path(hf_hub_download(repository, file)).read_bytes())


@cache
def _styles(downloads: Path) -> dict[str, Array]:
    """For each of Kokoro's voices, a style for each length of text."""
    archive = downloads / "{}-{}.tgz".format(*_KOKORO_STYLES)
    if not archive.exists():
        downloads.mkdir(parents=True, exist_ok=True)
        command = ["npm", "pack", "--silent", "{}@{}".format(*_KOKORO_STYLES)]
        subprocess.run(command, cwd=downloads, check=True, capture_output=True)
    with tarfile.open(archive) as package:
        return {
            Path(member.name).stem: np.frombuffer(stream.read(), "<f4").reshape(-1, 1, _STYLE_SIZE)
            for member in package
            if member.name.endswith(".bin") and (stream := package.extractfile(member))
        }


def kokoro(downloads: Path, names: list[str], tints: list[str]) -> Voice:
    """Each clip has one of the voices `names`, blended with one of `tints` if there are any."""
    session, styles = _session(_KOKORO, "onnx/model.onnx"), _styles(downloads)
    number_of = _json(_KOKORO, "tokenizer.json")["model"]["vocab"]

    def say(pieces: list[str], rng: np.random.Generator) -> Array:
        name = str(rng.choice(names))
        phonemes = _phonemes(pieces, "en-gb" if name.startswith("b") else "en-us")
        symbols = [number_of[symbol] for symbol in phonemes if symbol in number_of]
        own, tint = (styles[voice][len(symbols)] for voice in (name, rng.choice(tints or [name])))
        inputs = {
            "input_ids": np.array([[0, *symbols, 0]]),
            "style": own + (tint - own) * np.float32(rng.uniform(0, 0.7)),
            "speed": np.array([rng.uniform(0.9, 1.15)], np.float32),
        }
        return soxr.resample(session.run(None, inputs)[0].ravel(), _KOKORO_RATE, SAMPLE_RATE)

    return say


def piper(name: str) -> Voice:
    """`name` is such as en_US-john-medium."""
    file = f"en/{name.replace('-', '/')}/{name}.onnx"
    session, settings = _session(_PIPER, file), _json(_PIPER, f"{file}.json")
    number_of, usual = settings["phoneme_id_map"], settings["inference"]

    def say(pieces: list[str], rng: np.random.Generator) -> Array:
        phonemes = _phonemes(pieces, settings["espeak"]["voice"])
        spaced = "_".join(["^", *filter(number_of.__contains__, phonemes), "$"])
        symbols = [number_of[symbol][0] for symbol in spaced]
        scales = [usual["noise_scale"], rng.uniform(0.95, 1.3), usual["noise_w"]]
        inputs = {
            "input": np.array([symbols]),
            "input_lengths": np.array([len(symbols)]),
            "scales": np.array(scales, np.float32),
        }
        samples = session.run(None, inputs)[0].ravel()
        return soxr.resample(samples, settings["audio"]["sample_rate"], SAMPLE_RATE)

    return say

"""Moonshine tiny, an open-vocabulary recogniser, with `hassil` matching its transcript."""

import re
from functools import partial
from importlib.metadata import version

import numpy as np

from benchmarks.engines.cache import cached
from benchmarks.engines.templates import answers_to
from benchmarks.streams import Answer, Script
from lessico.errors import require
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

# Its VAD cuts commands short in noise. So that is off, and it is told where the utterance is.
_OPTIONS = {"vad_threshold": 0, "identify_speakers": "false", "return_audio_data": "false"}
_UTTERANCE = slice(round(1.8 * SAMPLE_RATE), -round(1.7 * SAMPLE_RATE))  # of a staged stream


def hears(scripts: list[Script]) -> list[list[Answer]]:
    answers = []
    for script in scripts:
        assert script.grammar
        clips = [stream.samples[_UTTERANCE] for stream in script.streams]
        texts = cached([version("moonshine-voice"), _OPTIONS], clips, partial(_transcripts, clips))
        answers += answers_to(script.grammar, [_as_spoken(text) for text in texts])
    return answers


def _transcripts(clips: list[Array]) -> list[str]:
    package = require("moonshine_voice", "bench", "the benchmark")
    path, texts = package.get_model_path("tiny-en"), []
    with package.Transcriber(path, package.ModelArch.TINY, options=_OPTIONS) as transcriber:
        for clip in clips:
            levelled = clip / (2 * np.abs(clip / 1).max())
            lines = transcriber.transcribe_without_streaming(levelled.tolist()).lines
            texts.append(" ".join(line.text for line in lines))
    return texts


def _as_spoken(text: str) -> str:
    words = text.replace("%", " percent").replace("°", " degrees")
    return " ".join(re.findall(r"[\w']+", words))

"""The clips that training can use, as features and transcripts, and the reasons for the rest."""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.languages.base import PAUSE, SILENCE, Language, Phones, Pronunciation
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_tools.common.console import report, track
from lessico_tools.common.parallel import map_on_all_cores
from lessico_tools.formats.corpus import Clip
from lessico_tools.training.data.halves import Halves
from lessico_tools.training.data.transcript import Transcript
from lessico_tools.training.workspace import Arrays

MAX_TRAINING_CLIP_SECONDS = 60
FRAMES_PER_PHONE_AT_LEAST = 4

_NO_FRAMES = np.zeros((0, frontend.BANDS), np.int16)


@dataclass(frozen=True)
class Utterance:
    clip: Clip
    frames: slice  # into Dataset.log_mel
    transcript: Transcript


@dataclass(frozen=True)
class Dataset:
    phones: Phones  # silence first
    log_mel: Array  # every clip's frames, end to end
    utterances: list[Utterance]
    steady: bool = False  # whether its labels give each phone a steady middle

    @property
    def halves(self) -> Halves:
        return Halves(len(self.phones), self.steady)


def fingerprint(paths: list[Path]) -> list[int | None]:
    """Changes when any file's content does, and not when a corpus is moved or copied."""

    def checksum(path: Path) -> int | None:
        try:
            return zlib.crc32(path.read_bytes())
        except OSError:  # named when its features are taken
            return None

    return list(map(checksum, paths))


def extract_features(paths: list[Path]) -> Arrays:
    def analyse(path: Path) -> tuple[Array, str]:
        try:
            return frontend.log_mel(read_clip(path)), ""
        except LessicoError as error:
            return _NO_FRAMES, str(error).removeprefix(f"{path}: ")

    outcomes = list(map_on_all_cores(analyse, paths, "reading audio"))
    return {
        "log_mel": np.concatenate([_NO_FRAMES, *(frames for frames, _ in outcomes)]),
        "ends": np.cumsum([len(frames) for frames, _ in outcomes]),
        "faults": np.array([fault for _, fault in outcomes], str),
    }


def skip(clip: Clip, reason: str) -> None:
    report(f"not used: {clip.path}: {reason}")


def assemble(
    clips: list[Clip], features: Arrays, language: Language, phones: Phones = ()
) -> Dataset:
    """Pairs features with transcripts. The phones are those given, the language's or the texts'."""
    usable: list[tuple[Clip, slice, list[list[Pronunciation]]]] = []
    language.expect(clip.text for clip in clips)
    ends, faults = features["ends"].tolist(), features["faults"].tolist()
    rows = zip(clips, [0, *ends[:-1]], ends, faults, strict=True)
    for clip, start, end, fault in track(rows, "pronouncing", len(clips)):
        try:
            if fault:
                raise LessicoError(fault)
            check_audio(features["log_mel"][start:end])
            words = spoken_words(clip.text, features["log_mel"][start:end], language, phones)
            usable.append((clip, slice(start, end), words))
        except LessicoError as error:
            skip(clip, str(error))
    if not usable:
        raise LessicoError("none of the clips can be used")
    heard = language.phones or {p for *_, words in usable for p in _phones_in(words)}
    phones = phones or (SILENCE, *sorted(heard))
    index = {phone: i for i, phone in enumerate(phones)}
    utterances = [
        Utterance(clip, span, Transcript.of(words, index)) for clip, span, words in usable
    ]
    return Dataset(phones, features["log_mel"], utterances)


def _phones_in(words: list[list[Pronunciation]]) -> set[str]:
    return {p for variants in words for variant in variants for p in variant.phones} - {PAUSE}


def check_audio(log_mel: Array) -> None:
    if len(log_mel) > MAX_TRAINING_CLIP_SECONDS * frontend.FRAMES_PER_SECOND:
        raise LessicoError(f"longer than {MAX_TRAINING_CLIP_SECONDS} s; cut it into sentences")
    if not log_mel.any():
        raise LessicoError("silent")


def spoken_words(
    text: str, log_mel: Array, language: Language, phones: Phones = ()
) -> list[list[Pronunciation]]:
    """The ways to say each word. Given `phones`, the text may use no others."""
    words = language.say(text)
    if not words:
        raise LessicoError("its text has no words")
    if phones and (missing := _phones_in(words) - set(phones)):
        raise LessicoError(f"the model has no phone {min(missing)!r}")
    if len(log_mel) <= FRAMES_PER_PHONE_AT_LEAST * sum(len(w[0].phones) for w in words):
        raise LessicoError("too short for its text")
    return words

"""What each clip says, as HMM states, and which clips cannot be trusted."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lessico.errors import LessicoError
from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.adaptation.network import NO_TARGET
from lessico_tools.formats.corpus import Clip
from lessico_tools.training.align.alignment import best_path
from lessico_tools.training.data import dataset as datasets
from lessico_tools.training.data.transcript import Transcript

_CONFIDENT = 700  # thousandths
_WORST_MISFIT_NATS = 4  # for each step of speech; beyond it, the text is not what was said
_CLEARLY_BETTER_NATS = 0.6  # for each step of speech: a nearby row's text fits by so much more
_SHIFTS = (-1, 1, -2, 2)


@dataclass(frozen=True)
class Labelled:
    log_mel: Array
    states: Array  # at each step, or NO_TARGET
    transcript: Transcript | None  # None where the labels are only the phones that were heard


class _MismatchError(LessicoError):
    def __init__(self, shift: int = 0, better: str = "") -> None:
        hint = f"; it sounds more like {better!r:.60}" if shift else ""
        super().__init__(f"the audio does not match the text{hint}")
        self.shift = shift


class _Labeller:
    def __init__(self, model: Model, vocabulary: Vocabulary | None) -> None:
        self._model, self._hmm, self._vocabulary = model, model.hmm, vocabulary
        image = Image.build(vocabulary or Vocabulary.of_paths([b"\1"]), model)
        self._core = CoreRecognizer(image.core)

    def by_text(self, log_mel: Array, text: str, nearby: dict[int, str]) -> Labelled:
        """A threshold alone lets one wrong text in six through, so nearby rows' texts compete."""
        costs = self._core.score(log_mel).costs
        transcript = self._transcript(text, log_mel)
        states, misfits = self._align(transcript, costs)
        rivals = []
        for shift, other in nearby.items():
            with suppress(LessicoError):
                _, own = self._align(self._transcript(other, log_mel), costs)
                rivals.append(((misfits.sum() - own.sum()) / np.count_nonzero(states), shift))
        lead, shift = max(rivals, default=(0, 0))
        if lead > _CLEARLY_BETTER_NATS:
            raise _MismatchError(shift, nearby[shift])
        if misfits[states > 0].mean() > _WORST_MISFIT_NATS:
            raise _MismatchError
        return Labelled(log_mel, states, transcript)

    def by_ear(self, log_mel: Array) -> Labelled:
        costs, phones = self._core.score(log_mel).costs, self._model.phones
        if self._vocabulary is None:
            states, misfits = self._align(Transcript.of_anything(len(phones)), costs)
            return Labelled(log_mel, np.where(misfits > 0, NO_TARGET, states), None)
        result = self._core.recognize_frames(log_mel)
        if result.confidence < _CONFIDENT:
            raise LessicoError(f"no confident result ({result.confidence / 1000:.2f})")
        transcript = Transcript.of_word(self._vocabulary, result.nbest[0][0], phones)
        return Labelled(log_mel, self._align(transcript, costs)[0], transcript)

    def _transcript(self, text: str, log_mel: Array) -> Transcript:
        model, listed = self._model, self._vocabulary
        if listed and text in listed.words:
            return Transcript.of_word(listed, listed.words.index(text), model.phones)
        words = datasets.spoken_words(text, log_mel, model.speech, model.phones)
        return Transcript.of(words, {phone: number for number, phone in enumerate(model.phones)})

    def _align(self, transcript: Transcript, costs: Array) -> tuple[Array, Array]:
        """The state at each step, and by how many nats it fits worse than the best state."""
        if (found := best_path(transcript, self._hmm, costs)) is None:
            raise LessicoError("too short for its text")
        if not found[0].any():
            raise LessicoError("no speech")
        return found[0], costs[np.arange(len(costs)), found[0]] / COST_PER_NAT


def label_clips(model: Model, clips: list[Clip], vocabulary: Vocabulary | None) -> list[Labelled]:
    """Names each clip that it leaves out, or refuses a corpus whose texts mostly do not fit."""
    labeller, features = (
        _Labeller(model, vocabulary),
        datasets.extract_features([clip.path for clip in clips]),
    )
    frames = np.split(features["log_mel"], features["ends"][:-1])
    labelled, refused, fitting = [], [], 0
    for row, (clip, log_mel) in enumerate(zip(clips, frames, strict=True)):
        try:
            if fault := str(features["faults"][row]):
                raise LessicoError(fault)
            datasets.check_audio(log_mel)
            if clip.text:
                labelled.append(labeller.by_text(log_mel, clip.text, _nearby_texts(clips, row)))
                fitting += 1
            elif clip.was_rejected:
                raise LessicoError("`listen` did not know it; write its text in the manifest")
            elif vocabulary is None and model.scorer == "vq":
                raise LessicoError("it has no text, and a vq model then needs --words")
            else:
                labelled.append(labeller.by_ear(log_mel))
        except LessicoError as error:
            refused.append((clip, error))
    shifts = [error.shift for _, error in refused if isinstance(error, _MismatchError)]
    if len(shifts) > fitting:
        raise LessicoError(
            f"{len(shifts):,} of {len(shifts) + fitting:,} clips do not match their texts; "
            + _likely_cause(shifts, model)
        )
    if not labelled and len(reasons := {str(error) for _, error in refused}) == 1:
        raise LessicoError(f"none of the clips can be used; {refused[0][0].path}: {reasons.pop()}")
    for clip, reason in refused:
        datasets.skip(clip, str(reason))
    if not labelled:
        raise LessicoError("none of the clips can be used")
    return labelled


def _nearby_texts(clips: list[Clip], row: int) -> dict[int, str]:
    others = {shift: clips[row + shift].text for shift in _SHIFTS if 0 <= row + shift < len(clips)}
    return {shift: text for shift, text in others.items() if text not in ("", clips[row].text)}


def _likely_cause(shifts: list[int], model: Model) -> str:
    ((shift, count),) = Counter(shifts).most_common(1)
    if shift and count > max(len(shifts) / 2, 1):
        rows = "one row" if abs(shift) == 1 else f"{abs(shift)} rows"
        return (
            f"the manifest seems to be shifted: each clip says the text {rows} "
            f"{'below' if shift > 0 else 'above'} its own"
        )
    return (
        f"check that the manifest's rows are in step, and that the speech is in {model.language}. "
        "For speech that is unlike the dictionary's, use `lessico enrol`"
    )

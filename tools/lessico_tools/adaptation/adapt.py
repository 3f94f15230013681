"""`lessico adapt`, from end to end."""

from dataclasses import replace

import numpy as np

from lessico.errors import LessicoError
from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.adaptation.network import NO_TARGET, fine_tune
from lessico_tools.formats.corpus import Clip
from lessico_tools.formats.network import layers_of, network_sections
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training import dataset as datasets
from lessico_tools.training.alignment import best_path
from lessico_tools.training.transcript import Transcript
from lessico_tools.training.vq.densities import rows_of, sharpen, table_in_bytes

Aligned = list[tuple[Array, Array]]  # each clip's frames, and its state at each step

_CONFIDENT = 700  # thousandths
_WORST_MISFIT_NATS = 4  # a step of speech; beyond it, the text is not what was said
_VQ_STEPS, _VQ_STIFFNESS = 150, 3


def adapt(
    model: Model, name: str, clips: list[Clip], vocabulary: Vocabulary | None = None
) -> Model:
    """Clips with no text are labelled by the model: with the word of `vocabulary` that it is
    confident of, or without one, with the phones that it hears most clearly."""
    image = Image.build(vocabulary or Vocabulary.of_paths([b"\1"]), model)
    core, hmm = CoreRecognizer(image.core), model.hmm
    features = datasets.extract_features([clip.path for clip in clips])
    index = {phone: number for number, phone in enumerate(model.phones)}
    aligned: Aligned = []
    frames = np.split(features["log_mel"], features["ends"][:-1])
    for clip, log_mel, fault in zip(clips, frames, features["faults"].tolist(), strict=True):
        try:
            if fault:
                raise LessicoError(fault)
            datasets.check_audio(log_mel)
            if clip.text:
                words = datasets.spoken_words(clip.text, log_mel, model.speech, model.phones)
                transcript = Transcript.of(words, index)
            elif vocabulary:
                transcript = _confident_word(core, log_mel, vocabulary, model)
            else:
                transcript = Transcript.of_anything(len(model.phones))
            costs = core.score(log_mel).costs
            if (found := best_path(transcript, hmm, costs)) is None or not found[0].any():
                raise LessicoError("too short for its text" if clip.text else "no speech")
            states = found[0]
            misfit = costs[np.arange(len(states)), states]
            if misfit[states > 0].mean() > _WORST_MISFIT_NATS * COST_PER_NAT:
                raise LessicoError("the audio does not match the text")
            unsure = (misfit > 0) & (not clip.text and not vocabulary)
            aligned.append((log_mel, np.where(unsure, NO_TARGET, states)))
        except LessicoError as error:
            datasets.skip(clip, str(error))
    if not aligned:
        raise LessicoError("none of the clips can be used")
    adapted = (_neural if model.scorer == "neural" else _vq)(model, aligned)
    notes = {
        "adapted_from": model.name,
        "clips": len(aligned),
        "not_used": len(clips) - len(aligned),
    }
    return replace(adapted, name=name, notes=notes)


def _confident_word(
    core: CoreRecognizer, log_mel: Array, vocabulary: Vocabulary, model: Model
) -> Transcript:
    result = core.recognize_frames(log_mel)
    if result.confidence < _CONFIDENT:
        raise LessicoError(f"no confident result ({result.confidence / 1000:.2f})")
    return Transcript.of_word(vocabulary, result.nbest[0][0], model.phones)


def _neural(model: Model, aligned: Aligned) -> Model:
    tuned = fine_tune(layers_of(model), aligned, len(model.hmm.transitions))
    return model.with_sections(**network_sections(tuned))


def _vq(model: Model, aligned: Aligned) -> Model:
    """Moves the speaker's vectors to where the model expects them, and then its costs to them."""
    quantiser, table = Quantiser.unpack(model.sections["VQHM"], model.hmm.frames_per_step)
    nats = table[:, : len(model.hmm.transitions)] / np.float32(COST_PER_NAT)
    if quantiser.frames_per_step == 2:  # the frames that a step passes over are examples too
        aligned = aligned + [(np.roll(frames, -1, axis=0), states) for frames, states in aligned]
    path = np.concatenate([states for _, states in aligned])
    speech, known = path > 0, path != NO_TARGET
    vectors = np.concatenate([quantiser.encode(frames)[1] for frames, _ in aligned])[speech]

    expected = []
    for costs, codebook in zip(
        np.split(nats, quantiser.first_codes[1:-1]), quantiser.codebooks, strict=True
    ):
        chances = np.exp(3 * (costs.min(axis=0) - costs))  # training scaled the costs down as much
        expected.append(chances.T @ codebook / chances.sum(axis=0)[:, None])
    drift = (vectors - np.hstack(expected)[path[speech]]).sum(axis=0) / (len(vectors) + 200)
    quantiser = replace(quantiser, centre=quantiser.centre + np.rint(drift))

    rows = np.concatenate(
        [rows_of(quantiser, quantiser.encode(frames)[2]) for frames, _ in aligned]
    )
    nats = sharpen(
        nats, rows[known], path[known], _VQ_STEPS, np.random.default_rng(0), _VQ_STIFFNESS
    )
    return model.with_sections(VQHM=quantiser.pack(table_in_bytes(nats)))

"""`lessico adapt`, from end to end."""

from dataclasses import replace

import numpy as np

from lessico.errors import LessicoError
from lessico.model import Model
from lessico.vocabulary import Vocabulary
from lessico_tools.adaptation import held_out
from lessico_tools.adaptation.codebooks import retune
from lessico_tools.adaptation.labelling import Labelled, label_clips
from lessico_tools.adaptation.network import fine_tune
from lessico_tools.formats.corpus import Clip

_SHARES = (1, 0.6, 0.3)  # of the step: the held-out clips choose among these
_ENOUGH_STATES = 0.5  # a hundred varied words pass through about half of a model's states


def adapt(
    model: Model, name: str, clips: list[Clip], vocabulary: Vocabulary | None = None
) -> Model:
    """Clips with no text are labelled by the model: with the word of `vocabulary` that it is
    confident of, or without one, with the phones that it hears most clearly.

    Raises LessicoError unless the result hears held-out clips better than `model` does."""
    labelled = label_clips(model, clips, vocabulary)
    if len(labelled) < 2:
        raise LessicoError("one clip is too few: adapting needs others to check the result on")
    taught, held = held_out.split(labelled)
    aligned, effort = [(clip.log_mel, clip.states) for clip in taught], _effort(model, taught)
    candidates = (
        fine_tune(model, aligned, effort, _SHARES)
        if model.scorer == "neural"
        else retune(model, aligned, [effort * share for share in _SHARES])
    )
    before = held_out.confusion(model, held)
    after, adapted = min(
        ((held_out.confusion(candidate, held), candidate) for candidate in candidates),
        key=lambda pair: pair[0],
    )
    if after >= before:
        raise LessicoError(
            f"adapting did not help with the {len(held):,} of {len(labelled):,} clips that were "
            f"held out, so nothing is written; keep {model.name}, or record about 100 varied words"
        )
    notes = {
        "adapted_from": model.name,
        "clips": len(labelled),
        "not_used": len(clips) - len(labelled),
        "held_out": len(held),
        "held_out_gain": round(1 - after / before, 3),
    }
    return replace(adapted, name=name, notes=notes)


def _effort(model: Model, clips: list[Labelled]) -> float:
    """From 0 to 1. The evidence is the variety of sounds and not the number of clips: many takes
    of a few words teach a model to hear those words in everything."""
    heard = np.unique(np.concatenate([clip.states[clip.states > 0] for clip in clips]))
    return min(len(heard) / (_ENOUGH_STATES * len(model.hmm.transitions)), 1) ** 2

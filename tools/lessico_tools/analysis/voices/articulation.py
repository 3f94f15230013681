"""Mending the sounds that mean spectra blur, such as the burst that tells "stop" from "start".

Where the network mishears a synthetic word, the gradient of its loss moves the spectra that the
word was made of. All voices share the correction, and frames that are heard well add nothing.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.model import Model
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_tools.adaptation.network import FloatNetwork
from lessico_tools.adaptation.takes import transcript_of
from lessico_tools.analysis.scene import Scene
from lessico_tools.analysis.voices.synthesis import Synthesiser
from lessico_tools.analysis.voices.table import PARTS, UNITS_PER_OCTAVE, Voices
from lessico_tools.common.console import track
from lessico_tools.training.align.alignment import best_path

ROUNDS, WORDS_IN_A_ROUND = 24, 300

_MISHEARD_NATS = 2
_RATE, _DECAY, _MOST_OCTAVES = 6, 0.98, 2.5
_PRIOR_WORDS = 3  # a state that few words passed through moves less
_VARIABILITY = 0.3  # little, so that what is mended is the voices' own fault
_MARGIN_FRAMES, _SILENT_FRAMES, _SNR_DB = 16, 8, 30


def articulated(voices: Voices, model: Model, paths: Sequence[bytes]) -> Voices:
    """`paths` are the readings of varied words."""
    network, rng = FloatNetwork(model), np.random.default_rng(0)
    offsets = np.zeros(voices.spectra.shape[1:], np.float32)
    for _ in track(range(ROUNDS), "articulating", ROUNDS):
        moved = replace(voices, spectra=voices.spectra + offsets * UNITS_PER_OCTAVE)
        synthesiser = Synthesiser(model, replace(moved, variability=np.array(_VARIABILITY)))
        slopes, counts = np.zeros_like(offsets), np.zeros((len(offsets), 1, 1))
        for number in rng.permutation(len(paths))[:WORDS_IN_A_ROUND]:
            samples, states, shares = synthesiser.utter(paths[number], rng)
            margin, place = _MARGIN_FRAMES / frontend.FRAMES_PER_SECOND, int(rng.integers(1 << 32))
            log_mel = frontend.log_mel(Scene.of(None, _SNR_DB, None).stage(samples, margin, place))
            slope = _slope(network, model, log_mel, paths[number])[_MARGIN_FRAMES:][: len(shares)]
            np.add.at(slopes, states, (shares.T @ slope).reshape(-1, PARTS, frontend.BANDS))
            np.add.at(counts, states, 1)
        slopes[0] = 0  # silence
        offsets = _DECAY * offsets - _RATE * slopes / (counts + _PRIOR_WORDS)
        offsets = offsets.clip(-_MOST_OCTAVES, _MOST_OCTAVES)
    spectra = np.rint(voices.spectra + offsets * UNITS_PER_OCTAVE)
    return replace(voices, spectra=spectra.clip(0, 255).astype(np.uint8))


def _slope(network: FloatNetwork, model: Model, log_mel: Array, path: bytes) -> Array:
    """Of the cross-entropy of the misheard steps, by each band of each frame."""
    edge = (_MARGIN_FRAMES + _SILENT_FRAMES) // model.hmm.frames_per_step
    nats, backward = network.hear(log_mel, slice(edge, -edge))
    misfits = nats - nats.min(axis=1, keepdims=True)
    found = best_path(transcript_of(path, model.phones), model.hmm, misfits * COST_PER_NAT)
    if found is None:
        return np.zeros(log_mel.shape)
    right = np.arange(len(nats)), found[0]
    gradient = -np.exp(-misfits) / np.exp(-misfits).sum(axis=1, keepdims=True)
    gradient[right] += 1
    return backward(gradient * (misfits[right] > _MISHEARD_NATS)[:, None])

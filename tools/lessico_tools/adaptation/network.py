"""Fine-tuning the neural scorer, from its own integers.

A few minutes of speech cannot retrain a network without its forgetting the sounds that they lack.
So the output layer stays as it is, and the targets are partly the old network's own opinion.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.common.console import track
from lessico_tools.formats.network import (
    NIBBLE_STEP,
    NIBBLES,
    PackedLayer,
    Stage,
    layers_of,
    network_sections,
)
from lessico_tools.training.neural import voice_level
from lessico_tools.training.neural.rounding import round_rows, spread_errors

NO_TARGET = -1

STEPS, CLIPS_IN_A_BATCH = 240, 16
RATE = 0.003  # of a row's own typical weight
OWN_OPINION = 0.15
_SILENT_MARGIN_STEPS = 8
_STRETCH = 0.25
_LEVELS_PER_OCTAVE = 8
_GAIN_STEPS, _JITTER_STEPS = 24, 5  # of 3/8 dB: for a clip, and for each band of each frame


@dataclass
class _FloatLayer:
    packed: PackedLayer
    matrix: Array
    offset: Array
    skip: Array

    @staticmethod
    def of(packed: PackedLayer) -> "_FloatLayer":
        return _FloatLayer(packed, *(part.astype(np.float32) for part in packed.mix.in_floats()))

    @property
    def delays(self) -> list[int]:
        taps, ahead = self.packed.taps, self.packed.ahead
        return [(taps - 1 - ahead - tap) * self.packed.dilation for tap in range(taps)]

    def forward(self, x: Array) -> tuple[Array, Array]:
        """What the matrix sees, and the output before it is clamped. The stream wraps round."""
        seen = np.hstack([np.roll(x, delay, axis=0) for delay in self.delays])
        output = seen @ self.matrix.T + self.offset
        return seen, output + self.skip * x if self.skip.any() else output

    def backward(self, gradient: Array) -> Array:
        parts = np.hsplit(gradient @ self.matrix, self.packed.taps)
        earlier = np.sum([np.roll(p, -d, 0) for p, d in zip(parts, self.delays, strict=True)], 0)
        return earlier + self.skip * gradient if self.skip.any() else earlier

    def towards(self, other: "_FloatLayer", share: float) -> "_FloatLayer":
        matrix = self.matrix + share * (other.matrix - self.matrix)
        return replace(
            self, matrix=matrix, offset=self.offset + share * (other.offset - self.offset)
        )

    def repacked(self, seen: Array) -> PackedLayer:
        exact = self.matrix.astype(np.float64)
        if self.packed.mix.is_nibbles:
            step = self.packed.mix.gains()
            nibbles = spread_errors(exact / (NIBBLE_STEP * step[:, None]), np.cov(seen.T), NIBBLES)
            weights = NIBBLE_STEP * np.rint(nibbles)
        else:
            weights, step = round_rows(exact, seen)
        offset = self.offset + (exact - step[:, None] * weights) @ seen.mean(axis=0)
        return replace(self.packed, mix=Stage.of(weights, step, offset, self.skip))


def _run(layers: list[_FloatLayer], x: Array) -> tuple[Array, list[tuple[Array, Array]]]:
    """The costs in nats; and for each layer, what it saw and where it was not clamped."""
    trace = []
    for layer in layers:
        seen, output = layer.forward(x)
        x = np.clip(output, 0, 255)
        trace.append((seen, x == output))
    return output / COST_PER_NAT, trace


def _softmax(logits: Array) -> Array:
    chances: Array = np.exp(np.maximum(logits - logits.max(axis=1, keepdims=True), -30))
    return chances / chances.sum(axis=1, keepdims=True)


def _stream(
    clips: list[tuple[Array, Array]], rng: np.random.Generator, packed: list[PackedLayer]
) -> tuple[Array, Array]:
    """The clips end to end, each at a speed and a gain of its own, with digital silence between."""
    inputs, targets = [], []
    for log_mel_q8, states in clips:
        per_step = len(log_mel_q8) // len(states)
        count = max(round(len(states) * rng.uniform(1 - _STRETCH, 1 + _STRETCH)), 1)
        frames = (
            np.linspace(rng.random(), len(states) * per_step - 1, count * per_step)
            .round()
            .astype(int)
        )
        level = log_mel_q8[frames] / 32
        change = rng.normal(rng.uniform(-_GAIN_STEPS, _GAIN_STEPS), _JITTER_STEPS, level.shape)
        level += change * (level > 1)
        inputs.append(
            np.pad(level.clip(0, 255).reshape(count, -1), ((_SILENT_MARGIN_STEPS,) * 2, (0, 0)))
        )
        own = states[frames.reshape(count, -1).mean(axis=1).astype(int) // per_step]
        targets.append(np.pad(own, _SILENT_MARGIN_STEPS, constant_values=NO_TARGET))
        inputs[-1] = _inputs(inputs[-1], targets[-1], packed)
    return np.concatenate(inputs, dtype=np.float32), np.concatenate(targets)


def _inputs(bands: Array, targets: Array, packed: list[PackedLayer]) -> Array:
    """One clip's. If the network takes them, with depths below the voice, as the listener has."""
    if packed[0].mix.weights.shape[1] == packed[0].taps * bands.shape[1]:
        return bands
    look_ahead = sum(layer.ahead * layer.dilation for layer in packed)
    octaves = bands / _LEVELS_PER_OCTAVE
    voice = voice_level.follow(
        octaves.max(axis=1)[None], targets[None] > 0, np.zeros(1), look_ahead
    )
    return np.hstack([bands, voice_level.depths(octaves, voice[0]) * _LEVELS_PER_OCTAVE])


class FloatNetwork:
    """A model's network, with the gradient by its input."""

    def __init__(self, model: Model) -> None:
        self._packed, self._hmm = layers_of(model), model.hmm
        self._layers = [_FloatLayer.of(layer) for layer in self._packed]

    def hear(self, log_mel_q8: Array, speech: slice) -> tuple[Array, Callable[[Array], Array]]:
        """The states' costs in nats; and a function from a gradient by those to one by the bands.
        `speech` is the steps in which the voice is followed."""
        steps, states = len(log_mel_q8) // self._hmm.frames_per_step, len(self._hmm.transitions)
        levels = log_mel_q8[: steps * self._hmm.frames_per_step] * (_LEVELS_PER_OCTAVE / 256)
        bands, is_speech = levels.clip(0, 255).reshape(steps, -1), np.zeros(steps)
        is_speech[speech] = 1
        costs, trace = _run(self._layers, _inputs(bands, is_speech, self._packed).astype("f4"))

        def backward(by_states: Array) -> Array:
            gradient = np.pad(by_states, ((0, 0), (0, costs.shape[1] - states)))
            for layer, (_, unclamped) in zip(self._layers[:0:-1], trace[-2::-1], strict=True):
                gradient = layer.backward(gradient) * unclamped
            return self._layers[0].backward(gradient)[:, : bands.shape[1]].reshape(levels.shape)

        return costs[:, :states], backward


def fine_tune(
    model: Model, clips: list[tuple[Array, Array]], effort: float, shares: Iterable[float]
) -> Iterator[Model]:
    """Each clip is its frames, and a state or NO_TARGET for each step. `effort` is the part of
    STEPS to train for. There is a model for each of `shares`, which goes that part of the way."""
    packed, states, steps = layers_of(model), len(model.hmm.transitions), math.ceil(effort * STEPS)
    rng = np.random.default_rng(0)
    original, layers = ([_FloatLayer.of(layer) for layer in packed] for _ in range(2))
    scales = [np.sqrt((layer.matrix**2).mean(axis=1, keepdims=True)) for layer in layers]
    moments = [np.zeros((2, *layer.matrix.shape), np.float32) for layer in layers]
    for step in track(range(1, steps + 1), "adapting", steps):
        x, targets = _stream(
            [clips[i] for i in rng.permutation(len(clips))[:CLIPS_IN_A_BATCH]], rng, packed
        )
        costs, trace = _run(layers, x)
        wanted = _softmax(-_run(original, x)[0][:, :states])
        known = np.flatnonzero(targets != NO_TARGET)
        wanted[known] *= OWN_OPINION
        wanted[known, targets[known]] += 1 - OWN_OPINION
        gradient = np.zeros_like(costs)
        gradient[:, :states] = wanted - _softmax(-costs[:, :states])
        for index in reversed(range(len(layers) - 1)):
            (seen, unclamped), (mean, power) = trace[index], moments[index]
            gradient = layers[index + 1].backward(gradient) * unclamped
            # Adam, on centred inputs: a change of weights then leaves the mean output alone.
            centre = seen.mean(axis=0)
            slope = gradient.T @ (seen - centre)
            mean += 0.1 * (slope - mean)
            power += (slope**2 - power) / min(step, 50)
            change = (
                np.float32(RATE * (1 - step / (steps + 1)))
                * scales[index]
                * mean
                / (np.sqrt(power) + 1e-6)
            )
            layers[index].matrix -= change
            layers[index].offset += change @ centre
    sample = _stream(clips[:200], rng, packed)[0]
    for share in shares:
        blend = [old.towards(new, share) for old, new in zip(original, layers, strict=True)]
        _, trace = _run(blend, sample)
        tuned = [layer.repacked(seen) for layer, (seen, _) in zip(blend[:-1], trace, strict=False)]
        yield model.with_sections(**network_sections([*tuned, packed[-1]]))

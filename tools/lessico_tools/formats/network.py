"""The NNET and voic sections: the neural scorer's layers, in integers."""

import struct
from dataclasses import dataclass, replace

import numpy as np

from lessico.formats.container import Reader, Sections, padded
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_core.frontend import BANDS

TILE_ROWS, TILE_COLUMNS = 8, 4
NIBBLES, NIBBLE_STEP = range(-8, 8), 16  # a weight of four bits is the high half of an int8
NEURON = np.dtype([("bias", "<i4"), ("gain_q16", "<i2"), ("skip", "<i2")])

_COUNTS, _HEADER = struct.Struct("<2H"), struct.Struct("<H4BH")
_MOST_COLUMNS_OF_NIBBLES = 480
_NIBBLE_SHIFTS = np.arange(0, 32, 4, dtype=np.uint32)[:, None]


@dataclass(frozen=True)
class Stage:
    """out = ((weights . in + bias) * gain / 2^16 + skip * present input) >> shift"""

    weights: Array  # int8, outputs x columns
    neurons: Array  # NEURON, for each output
    shift: int

    @staticmethod
    def of(weights: Array, gain: Array, offset: Array, skip: Array | float = 0) -> "Stage":
        """The nearest integers to  out = gain * (weights . in) + offset + skip * present input."""
        largest = max(float(np.abs(gain).max()) * 2**16, float(np.max(skip)))
        shift = int(np.clip(np.log2(32767 / largest), 0, 14))
        neurons = np.zeros(len(weights), NEURON)
        neurons["gain_q16"] = np.clip(np.rint(gain * 2.0 ** (16 + shift)), 1, 32767)
        neurons["skip"] = np.rint(np.multiply(skip, 2**shift))
        # Half an output step in the bias turns the core's rounding down into rounding to nearest.
        bias = (offset + 0.5) * 2.0 ** (16 + shift) / neurons["gain_q16"]
        neurons["bias"] = np.clip(np.rint(bias), -(2**30), 2**30)
        return Stage(weights.astype(np.int8), neurons, shift)

    @property
    def is_nibbles(self) -> bool:
        """Whether it is stored in four bits a weight."""
        fits = self.weights.shape[1] <= _MOST_COLUMNS_OF_NIBBLES
        return bool(fits and self.weights.any() and not (self.weights % NIBBLE_STEP).any())

    @property
    def weight_bytes(self) -> int:
        return int(self.weights.size >> self.is_nibbles)

    def gains(self) -> Array:
        gains: Array = self.neurons["gain_q16"] / 2.0 ** (16 + self.shift)
        return gains

    def in_floats(self) -> tuple[Array, Array, Array]:
        """The matrix, offset and skip that this stage stands for."""
        gain = self.gains()
        offset = self.neurons["bias"] * gain - 0.5
        return self.weights * gain[:, None], offset, self.neurons["skip"] / 2.0**self.shift


@dataclass(frozen=True)
class PackedLayer:
    mix: Stage
    taps: int = 1
    dilation: int = 1
    ahead: int = 0


def _tiled(weights: Array) -> bytes:
    tiles = weights.reshape(len(weights) // TILE_ROWS, TILE_ROWS, -1, TILE_COLUMNS)
    return tiles.swapaxes(1, 2).tobytes()


def _untiled(stored: Array) -> Array:
    tiles = stored.reshape(len(stored) // TILE_ROWS, -1, TILE_ROWS, TILE_COLUMNS)
    return tiles.swapaxes(1, 2).reshape(stored.shape)


def _words(weights: Array) -> bytes:
    nibbles = (weights // NIBBLE_STEP - NIBBLES[0]).astype(np.uint32)
    rows = nibbles.reshape(-1, TILE_ROWS, weights.shape[1])
    return bytes((rows << _NIBBLE_SHIFTS).sum(axis=1).astype("<u4").tobytes())


def _from_words(words: Array) -> Array:
    nibbles = (words[:, None] >> _NIBBLE_SHIFTS) % len(NIBBLES)
    return ((nibbles.astype(np.int8) + NIBBLES[0]) * NIBBLE_STEP).reshape(-1, words.shape[1])


def pack_network(layers: list[PackedLayer]) -> bytes:
    parts = [_COUNTS.pack(len(layers), any(layer.mix.is_nibbles for layer in layers))]
    for layer in layers:
        mix, timing = layer.mix, (layer.taps, layer.dilation, layer.ahead)
        parts.append(_HEADER.pack(len(mix.weights), *timing, mix.shift, mix.is_nibbles))
        parts += [(_words if mix.is_nibbles else _tiled)(mix.weights), mix.neurons.tobytes()]
    return padded(*parts)


def unpack_network(section: bytes, inputs: int) -> list[PackedLayer]:
    """From a section that the core's loader has passed."""
    take = Reader(section, _COUNTS.size).take
    layers = []
    for _ in range(_COUNTS.unpack_from(section)[0]):
        header = _HEADER.unpack(take(np.uint8, _HEADER.size).tobytes())
        outputs, taps, dilation, ahead, shift, has_nibbles = header
        if has_nibbles:
            weights = _from_words(take("<u4", outputs // TILE_ROWS, inputs * taps))
        else:
            weights = _untiled(take(np.int8, outputs, inputs * taps))
        mix = Stage(weights, take(NEURON, outputs), shift)
        layers.append(PackedLayer(mix, taps, dilation, ahead))
        inputs = outputs
    return layers


def _with_weights(layer: PackedLayer, by_tap: Array) -> PackedLayer:
    return replace(layer, mix=replace(layer.mix, weights=by_tap.reshape(len(by_tap), -1)))


def _by_tap(weights: Array, layer: PackedLayer) -> Array:
    return weights.reshape(len(weights), layer.taps, -1)


def network_sections(layers: list[PackedLayer]) -> Sections:
    """The first layer's inputs after the bands are depths below the voice. Their weights go in a
    section of their own, so that a board that knows nothing of them can run the rest."""
    weights = _by_tap(layers[0].mix.weights, layers[0])
    bands, depths = np.split(weights, [weights.shape[2] // BANDS * BANDS], axis=2)
    sections = {"NNET": pack_network([_with_weights(layers[0], bands), *layers[1:]])}
    return sections | ({"voic": _tiled(depths.reshape(len(depths), -1))} if depths.size else {})


def layers_of(model: Model) -> list[PackedLayer]:
    """The inverse of `network_sections`."""
    first, *rest = unpack_network(model.sections["NNET"], model.hmm.frames_per_step * BANDS)
    parts = [first.mix.weights]
    if "voic" in model.sections:
        parts.append(
            _untiled(np.frombuffer(model.sections["voic"], np.int8).reshape(len(parts[0]), -1))
        )
    return [_with_weights(first, np.concatenate([_by_tap(p, first) for p in parts], axis=2)), *rest]

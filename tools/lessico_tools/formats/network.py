"""The NNET section: the neural scorer's layers, in integers."""

import struct
from dataclasses import dataclass

import numpy as np

from lessico.formats.container import Reader, padded
from lessico_core.arrays import Array

TILE_ROWS, TILE_COLUMNS = 8, 4
NEURON = np.dtype([("bias", "<i4"), ("gain_q16", "<i2"), ("skip", "<i2")])

_HEADER = struct.Struct("<H4B2x")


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

    def in_floats(self) -> tuple[Array, Array, Array]:
        """The matrix, offset and skip that this stage stands for."""
        gain = self.neurons["gain_q16"] / 2.0 ** (16 + self.shift)
        offset = self.neurons["bias"] * gain - 0.5
        return self.weights * gain[:, None], offset, self.neurons["skip"] / 2.0**self.shift


@dataclass(frozen=True)
class PackedLayer:
    mix: Stage
    taps: int = 1
    dilation: int = 1
    ahead: int = 0


def pack_network(layers: list[PackedLayer]) -> bytes:
    parts = [struct.pack("<I", len(layers))]
    for layer in layers:
        mix = layer.mix
        parts.append(
            _HEADER.pack(len(mix.weights), layer.taps, layer.dilation, layer.ahead, mix.shift)
        )
        tiles = mix.weights.reshape(len(mix.weights) // TILE_ROWS, TILE_ROWS, -1, TILE_COLUMNS)
        parts += [tiles.swapaxes(1, 2).tobytes(), mix.neurons.tobytes()]
    return padded(*parts)


def unpack_network(section: bytes, inputs: int) -> list[PackedLayer]:
    """From a section that the core's loader has passed."""
    take = Reader(section, 4).take
    layers = []
    for _ in range(int.from_bytes(section[:4], "little")):
        header = _HEADER.unpack(take(np.uint8, _HEADER.size).tobytes())
        outputs, taps, dilation, ahead, shift = header
        columns = inputs * taps
        tiles = take(
            np.int8, outputs // TILE_ROWS, columns // TILE_COLUMNS, TILE_ROWS, TILE_COLUMNS
        )
        mix = Stage(tiles.swapaxes(1, 2).reshape(outputs, columns), take(NEURON, outputs), shift)
        layers.append(PackedLayer(mix, taps, dilation, ahead))
        inputs = outputs
    return layers

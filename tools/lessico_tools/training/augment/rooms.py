"""Rooms, simulated by image sources and reduced to what they do to mel energies."""

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.training.data.excerpts import FRAMES
from lessico_tools.training.workspace import Arrays

_HOP = SAMPLE_RATE // frontend.FRAMES_PER_SECOND
_MICROPHONES = 6  # in each room: they share its images, which are most of the work
_FADING_FRAMES = 3 * FRAMES
_HIGHEST_ORDER = 60
_DELAY = np.arange(FRAMES)[:, None] - np.arange(FRAMES)
_TREBLE_SHARE = np.linspace(0, 1, frontend.BANDS, dtype=np.float32) ** 2

SPEECH_SAMPLES = (_FADING_FRAMES + FRAMES) * _HOP  # the least that `simulate` needs


def _responses(rng: np.random.Generator) -> list[Array]:
    """One room's, from 0.3 to 4 m. Each starts with its direct sound, and has an energy of 1."""
    import pyroomacoustics

    size = rng.uniform((3, 3, 2.3), (8, 6.5, 3.2))
    absorption, order = pyroomacoustics.inverse_sabine(rng.triangular(0.18, 0.5, 0.8), size)
    room = pyroomacoustics.ShoeBox(
        size,
        fs=SAMPLE_RATE,
        materials=pyroomacoustics.Material(absorption),
        max_order=min(order, _HIGHEST_ORDER),
    )
    mouth = rng.uniform((0.5, 0.5, 1.1), (size[0] - 0.5, size[1] - 0.5, 1.8))
    places = rng.uniform((0.2, 0.2, 0.5), (size[0] - 0.2, size[1] - 0.2, 1.8), (500, 3))
    distances = np.linalg.norm(places - mouth, axis=1)
    chosen = np.abs(distances - rng.uniform(0.3, 4, (_MICROPHONES, 1))).argmin(axis=1)
    room.add_source(mouth)
    room.add_microphone_array(places[chosen].T)
    room.compute_rir()
    found = []
    for (response,) in room.rir:
        direct = np.argmax(np.abs(response) > np.abs(response).max() / 3)
        own = response[direct - 4 :][: FRAMES * _HOP]
        found.append((own / np.linalg.norm(own)).astype(np.float32))
    return found


def noise_response(rng: np.random.Generator) -> Array:
    """A direct sound, and a tail of noise from 6 dB below it to 12 above."""
    length = int(rng.uniform(0.25, 0.7) * SAMPLE_RATE)
    tail = rng.standard_normal(length) * np.logspace(0, -3, length)
    tail[: rng.integers(20, 120)] = 0
    tail *= 10 ** rng.uniform(-0.3, 0.6) / np.linalg.norm(tail)
    tail[0] = 1
    return tail.astype(np.float32)


def convolved(samples: Array, response: Array) -> Array:
    size = 1 << (len(samples) + len(response)).bit_length()
    spectrum = np.fft.rfft(samples, size) * np.fft.rfft(response, size)
    return np.fft.irfft(spectrum)[: len(samples)]


def _envelope(response: Array) -> Array:
    """The share of the energy that comes each number of frames late."""
    late = np.rint(np.arange(len(response)) / _HOP).astype(int)
    return np.bincount(late, response**2, FRAMES + 1)[:FRAMES]


def _fading(response: Array, speech: Array) -> Array:
    """Echoes add as waves, so each band comes out above or below what its envelope foretells."""

    def energy(samples: Array) -> Array:
        return np.exp2(frontend.log_mel(np.rint(samples).astype(np.int16)) / 256)

    speech = speech * (4000 / max(np.abs(speech).max(), 1))
    dry, wet = energy(speech), energy(convolved(speech, response).clip(-32767, 32767))
    foretold = np.apply_along_axis(np.convolve, 0, dry, _envelope(response))[: len(dry)]
    return np.clip(wet / foretold, 0.08, 6)[-_FADING_FRAMES:]


def simulate(rooms: int, speech: Array) -> Arrays:
    """`speech` is samples of anyone's, to measure the fading with."""
    rng = np.random.default_rng(0)
    simulated = [response for _ in range(rooms) for response in _responses(rng)]
    starts = rng.integers(len(speech) - SPEECH_SAMPLES + 1, size=len(simulated))
    fading = [
        _fading(response, speech[start:][:SPEECH_SAMPLES].astype(float))
        for response, start in zip(simulated, starts, strict=True)
    ]
    return {
        "envelopes": np.array([_envelope(response) for response in simulated]),
        "fading": np.array(fading, np.float32),
    }


class Rooms:
    def __init__(self, simulated: Arrays) -> None:
        bass, self._fading = simulated["envelopes"], simulated["fading"]
        # Furniture and the air soak up the treble sooner, except in bare rooms.
        damping = np.random.default_rng(0).uniform(-0.15, 0.15, (len(bass), 1)).clip(min=0)
        treble = bass * np.exp(-damping * np.arange(FRAMES))
        envelopes = np.stack([bass, treble], axis=1)
        envelopes[envelopes < 1e-9] = 0  # denormal numbers are slow
        echoes = envelopes[..., np.maximum(_DELAY, 0)] * (_DELAY >= 0)
        self._echoes = np.ascontiguousarray(echoes, np.float32)  # or else BLAS is not used

    def reverberate(self, energy: Array, rng: np.random.Generator) -> Array:
        """FRAMES x bands of energy, as heard in one of the rooms."""
        room, start = rng.integers(len(self._echoes)), rng.integers(_FADING_FRAMES - FRAMES)
        bass, treble = self._echoes[room] @ energy
        return (bass + (treble - bass) * _TREBLE_SHARE) * self._fading[room, start:][:FRAMES]

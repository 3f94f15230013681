"""Data augmentation on mel energies: vocal tract warping, reverberation, noise and channel."""

import numpy as np

from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_tools.training.data.excerpts import FRAMES, Excerpts, ExcerptSource
from lessico_tools.training.data.halves import SILENT

_BANDS = np.arange(frontend.BANDS)
BAND_HZ = 700 * np.expm1(np.linspace(np.log1p(60 / 700), np.log1p(7800 / 700), 34))[1:-1]
_TIME = np.arange(FRAMES)
_DELAY = _TIME[:, None] - _TIME
_COSINES = np.cos(np.pi * np.arange(1, 9)[:, None] * (_BANDS + 0.5) / len(_BANDS))
_BABBLE_ROWS = 2048


def from_db(decibels: Array) -> Array:
    return np.exp(decibels.astype(np.float32) * np.float32(np.log(10) / 10))


def energy_of(log_mel_q8: Array) -> Array:
    return np.exp2(log_mel_q8 / np.float32(256)) - 1


class Augmenter:
    """Gives batches of noisy log mel frames with their labels."""

    _PART_OF_BABBLE = 0.3
    _SHARE_UNWARPED = 0.0

    def __init__(self, source: ExcerptSource, noise_log_mel: Array, seed: int) -> None:
        self._source, self.rng = source, np.random.default_rng(seed)
        white = energy_of(frontend.log_mel(self.rng.normal(0, 1000, 1 << 20).astype(np.int16)))
        self._texture = white / white.mean(axis=0)
        self._babble = self._babble_rows()
        self._recorded = energy_of(noise_log_mel) if len(noise_log_mel) > FRAMES else self._texture

    def render(
        self, excerpts: Excerpts, harshness: float = 1, variety: float = 1
    ) -> tuple[Array, Array]:
        """`harshness` scales the chances of reverberation and of noise, and `variety` how far
        voices and microphones are changed."""
        rows = len(excerpts.level)
        energy = self._voice(excerpts, variety)
        self._reverberate(energy, np.flatnonzero(self._sometimes(rows, 0.35 * harshness)))
        energy *= self._equaliser(rows, 4 * variety)
        energy /= self._level(energy, excerpts.labels)
        self._add_noise(energy, np.flatnonzero(self._sometimes(rows, 0.7 * harshness)))
        energy *= self._pass_band(rows, variety) * from_db(
            self.rng.triangular(48, 84, 98, (rows, 1, 1))
        )
        energy += self._stretches(self._texture, rows) * np.float32(0.03)  # rounding to 16 bits
        labels = self._trim(energy, excerpts.labels, 0.35)
        energy += 1
        return np.log2(energy, out=energy), labels

    def _sometimes(self, rows: int, chance: float) -> Array:
        return self.rng.random((rows, 1, 1)) < chance

    def _uniform(self, low: float, high: float, rows: int) -> Array:
        return self.rng.uniform(low, high, (rows, 1, 1)).astype(np.float32)

    def _stretches(self, bank: Array, rows: int) -> Array:
        return bank.take(self.rng.integers(len(bank) - FRAMES, size=(rows, 1)) + _TIME, axis=0)

    def _warp(self, rows: int, most: float, upwards: float = 0) -> Array:
        """Rows of matrices that scale the frequency axis, by a log ratio near `upwards`."""
        ratios = np.exp(self._uniform(-most, most, rows) - upwards)
        origin = np.interp(BAND_HZ * ratios, BAND_HZ, _BANDS)
        return np.maximum(1 - np.abs(_BANDS[:, None] - origin), 0).astype(np.float32)

    def _equaliser(self, rows: int, decibels: float) -> Array:
        terms = self.rng.normal(0, decibels, (rows, 1, len(_COSINES)))
        return from_db(terms / np.arange(1, len(_COSINES) + 1) ** 0.7 @ _COSINES)

    def _voice(self, excerpts: Excerpts, variety: float) -> Array:
        rows = len(excerpts.level)
        warp = self._warp(rows, 0.14 * variety)
        if self._SHARE_UNWARPED:
            warp[self.rng.random(rows) < self._SHARE_UNWARPED] = np.eye(len(_BANDS))
        presence, background = excerpts.presence[..., None], excerpts.background[:, None] @ warp
        energy: Array = (np.exp2(excerpts.log_mel @ warp) - np.float32(0.999)) * presence
        energy += self._stretches(self._texture, rows) * background * (1 - presence)
        # Lowers the background, as a quieter room or a noise gate would.
        gate = background * self._sometimes(rows, 0.4) * self._uniform(0, 10, rows)
        energy *= energy / (energy + gate + np.float32(1e-6))
        return energy

    @staticmethod
    def _level(energy: Array, labels: Array) -> Array:
        """The mean energy of the frames within 20 dB of the loudest."""
        total = energy.sum(axis=2) * (labels != SILENT) + np.float32(1e-6)
        loud = total >= total.max(axis=1, keepdims=True) / 100
        level: Array = (total * loud).sum(axis=1) / loud.sum(axis=1).astype(np.float32)
        return level[:, None, None]

    def _reverberate(self, energy: Array, chosen: Array) -> None:
        rows = len(chosen)
        frames_to_fall_60_db = self._uniform(12, 70, rows)[:, 0]
        tail = from_db(np.maximum(-60 * _TIME / frames_to_fall_60_db, -120)) * (_TIME > 0)
        tail *= from_db(self._uniform(-14, 5, rows))[:, 0] / tail.sum(axis=1, keepdims=True)
        echoes = tail.take(np.maximum(_DELAY, 0), axis=1) @ energy[chosen]
        energy[chosen] += echoes * self._stretches(self._texture, rows) * self._equaliser(rows, 1.5)

    def _babble_rows(self) -> Array:
        return np.concatenate([self._make_babble(64) for _ in range(_BABBLE_ROWS // 64)])

    def _make_babble(self, rows: int) -> Array:
        voices = self.rng.integers(4, 14, (rows, 1, 1))
        babble = np.zeros((rows, FRAMES, len(_BANDS)), np.float32)
        for voice in range(voices.max()):
            excerpts = self._source.draw(self.rng, rows, 0)
            gain = from_db(self._uniform(-6, 0, rows)) * (voice < voices)
            babble += np.exp2(excerpts.log_mel) * (gain / excerpts.level[:, None, None])
        self._reverberate(babble, np.flatnonzero(self._sometimes(rows, 0.8)))
        return babble

    def _kinds_of_noise(self, rows: int) -> list[tuple[Array, float]]:
        """Babble, recorded noise and coloured noise, each with its usual share of the mix."""
        slope = from_db(self._uniform(-1.2, 0.3, rows) * _BANDS)
        return [
            (self._babble[self.rng.integers(len(self._babble), size=rows)], self._PART_OF_BABBLE),
            (self._stretches(self._recorded, rows) @ self._warp(rows, 0.3), 0.3),
            (self._stretches(self._texture, rows) * slope, 0.15),
        ]

    def _noise(self, rows: int) -> Array:
        """A mix of noises, with a mean energy of 1 in each row."""
        kinds, parts = zip(*self._kinds_of_noise(rows), strict=True)
        shares = self.rng.dirichlet(parts, rows).astype(np.float32).T
        noise = np.zeros_like(kinds[0])
        for kind, share in zip(kinds, shares, strict=True):
            noise += kind * ((share + 1e-6) / (kind.sum(axis=(1, 2)) + 1e-6))[:, None, None]
        noise *= self._equaliser(rows, 4)
        return noise * (FRAMES / noise.sum(axis=(1, 2), keepdims=True))

    def _add_noise(self, energy: Array, chosen: Array) -> None:
        noise = self._noise(len(chosen))
        noise *= from_db(-self.rng.triangular(0, 10, 40, (len(chosen), 1, 1)))
        self._add(energy, chosen, noise)

    def _add(self, energy: Array, chosen: Array, other: Array) -> None:
        """Adds `other` with a random cross term, since two waves can reinforce or cancel in a
        band."""
        own = energy[chosen]
        chance = np.clip(self._stretches(self._texture, len(chosen)) - 1, -0.9, 0.9)
        energy[chosen] = own + other + np.float32(1.4) * np.sqrt(own * other) * chance

    def _pass_band(self, rows: int, variety: float) -> Array:
        telephone = self._sometimes(rows, 0.12 * variety)
        top = np.where(
            telephone, self._uniform(3300, 3900, rows), self._uniform(4000, 24000 / variety, rows)
        )
        bottom = self._uniform(60, 350, rows) * self._sometimes(rows, 0.3 * variety)
        above = np.maximum(BAND_HZ / top - 1, 0) * self._uniform(100, 600, rows)
        response = from_db(-np.minimum(above, self._uniform(40, 100, rows)))
        return (response / (1 + (bottom / BAND_HZ) ** 4)).astype(np.float32)

    def _trim(self, energy: Array, labels: Array, chance: float) -> Array:
        """Imitates trimmed clips: digital silence before and after, sometimes right up to the
        word."""
        rows, speech = len(energy), labels != SILENT
        first, last = speech.argmax(axis=1), FRAMES - 1 - speech[:, ::-1].argmax(axis=1)
        tight = self.rng.random(rows) < 0.4
        margins = np.where(
            tight, self.rng.integers(-1, 4, (2, rows)), self.rng.integers(4, 35, rows)
        )
        outside = ((first - margins[0])[:, None] > _TIME) | ((last + margins[1])[:, None] < _TIME)
        outside &= self._sometimes(rows, chance)[:, 0]
        energy[outside] = 0
        return np.where(outside, SILENT, labels)

"""Speech as a listening device hears it: across a room, over noise, with someone talking behind."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from lessico_core.arrays import Array
from lessico_tools.training.augment import sounds
from lessico_tools.training.augment.pitch import HighPitch
from lessico_tools.training.augment.rooms import Rooms
from lessico_tools.training.augment.spectra import Augmenter, energy_of, from_db
from lessico_tools.training.data.excerpts import FRAMES, Excerpts, ExcerptSource
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.neural import voice_level
from lessico_tools.training.workspace import Arrays

FRAMES_PER_STEP = 2

_SHARE_MILD = 0.55  # rows that are close to the microphone, with nobody else talking
_SHARE_FAR = 0.55  # of the others
_SHARE_HIGH_VOICED = 0.2  # a child's pitch, and the formants of a smaller head
_SHARE_OF_WHOLE_FRAMES = 0.5
_LOUDEST_EARLIER_WORD_DB = 12  # a sentence sinks as it goes on, and is still the user's
_TALKER_BELOW_DB = (7, 10, 36)  # the least, the likeliest and the most
_OCTAVES_PER_DB = np.log2(10) / 10
_ONSET_SEEN_STEPS = 5  # this long before the user speaks, the network can see that they will


@dataclass(frozen=True)
class Staged:
    log_mel: Array  # rows x frames x bands
    dry: Array  # the same, were there no room, no noise and no other talker
    labels: Array  # rows x steps: whatever is not the nearest voice is silence
    voice: Array  # rows x steps: the level that the listener would be following
    undecided: Array  # rows x steps: a talker whom nothing yet shows to be the quieter one


class Household(Augmenter):
    """`surroundings` has the rooms, the babble and the synthetic sounds."""

    _PART_OF_BABBLE = 0.5
    _SHARE_UNWARPED = 0.35  # warping blurs the bands, as no real voice is blurred

    def __init__(
        self, source: ExcerptSource, noise_log_mel: Array, surroundings: Arrays, seed: int
    ) -> None:
        self._rooms = Rooms(surroundings)
        self._sounds = [energy_of(surroundings[kind]) for kind in sounds.KINDS]
        self._crowds, self._seed = surroundings["babble"], seed
        super().__init__(source, noise_log_mel, seed)
        self._pitch = HighPitch(self.rng)

    def reseeded(self, number: int) -> "Household":
        """A copy with a random generator of its own."""
        twin = copy(self)
        twin.rng = np.random.default_rng((self._seed, number))
        return twin

    def stage(self, rows: int, share_alone: float, look_ahead: int) -> Staged:
        excerpts = self._source.draw(self.rng, rows, share_alone, _SHARE_OF_WHOLE_FRAMES)
        harsh = self.rng.random(rows) > _SHARE_MILD
        has_talker = harsh & (self.rng.random(rows) < 0.55)
        log_mel, dry, labels = self._mix_scene(excerpts, harsh, has_talker)
        labels = labels[:, ::FRAMES_PER_STEP]
        levels = voice_level.step_levels(log_mel, FRAMES_PER_STEP)
        voice, undecided = self._follow(levels, labels != SILENT, excerpts, has_talker, look_ahead)
        return Staged(log_mel, dry, labels, voice, undecided)

    def _mix_scene(self, excerpts: Excerpts, harsh: Array, has_talker: Array) -> tuple[Array, ...]:
        rng, rows = self.rng, len(harsh)
        dry, labels = self._speak(excerpts)
        energy, far = dry.copy(), harsh & (rng.random(rows) < _SHARE_FAR)
        self._reverberate(energy, np.flatnonzero(far))
        colour = self._equaliser(rows, 4)
        for version in (energy, dry):
            version *= colour
            version /= self._level(version, labels)

        self._add_talkers(energy, labels, np.flatnonzero(has_talker), excerpts.alone, far)
        noisy = np.flatnonzero(rng.random(rows) < np.where(has_talker, 0.4, 0.6 + 0.25 * harsh))
        below = np.where(harsh, rng.triangular(-2, 9, 35, rows), rng.triangular(0, 9, 42, rows))
        self._add(energy, noisy, self._noise(len(noisy)) * from_db(-below[noisy, None, None]))

        gain, hiss = self._microphones(rows)
        energy = energy * gain + hiss
        labels = self._trim(energy, labels, 0.33)
        dry = (dry * gain + hiss) * (energy > 0)
        return np.log2(energy + 1), np.log2(dry + 1), labels

    def _speak(self, excerpts: Excerpts) -> tuple[Array, Array]:
        energy = self._voice(excerpts, 1)
        high = self.rng.random(len(energy)) < _SHARE_HIGH_VOICED
        smaller = energy[high] @ self._warp(int(high.sum()), 0.08, upwards=0.13)
        energy[high] = self._pitch.raised(smaller, excerpts.labels[high] != SILENT, self.rng)
        return energy, self._trim(energy, excerpts.labels, 0.2)

    def _microphones(self, rows: int) -> tuple[Array, Array]:
        """Their gains, and their hiss."""
        # The rows go end to end, so in this order each is about as loud as its neighbours.
        gains = np.sort(self.rng.triangular(48, 82, 98, rows))[:, None, None]
        response = self._pass_band(rows, 1) * from_db(gains)
        hiss = np.float32(0.03) * from_db(self._uniform(0, 25, rows) * self._sometimes(rows, 0.4))
        return response, self._stretches(self._texture, rows) * hiss

    def _babble_rows(self) -> Array:
        whole = self._crowds[: len(self._crowds) // FRAMES * FRAMES]
        return energy_of(whole).reshape(-1, FRAMES, whole.shape[1])

    def _reverberate(self, energy: Array, chosen: Array) -> None:
        for row in chosen:
            energy[row] = self._rooms.reverberate(energy[row], self.rng)

    def _add_talkers(
        self, energy: Array, labels: Array, chosen: Array, alone: Array, far: Array
    ) -> None:
        """The batch's other rows of running speech serve. Behind a far user, they are far too."""
        running = np.flatnonzero(~alone)
        others = running[self.rng.integers(len(running), size=len(chosen))]
        others = np.where(others == chosen, running[np.searchsorted(running, others) - 1], others)
        talk = energy[others]
        self._reverberate(talk, np.flatnonzero(far[chosen] & ~far[others]))
        talk /= self._level(talk, labels[others])
        below = self.rng.triangular(*_TALKER_BELOW_DB, (len(chosen), 1, 1))
        self._add(energy, chosen, talk * from_db(-below))

    def _kinds_of_noise(self, rows: int) -> list[tuple[Array, float]]:
        music, clatter, hum = (self._stretches(bank, rows) for bank in self._sounds)
        self._reverberate(music, np.flatnonzero(self._sometimes(rows, 0.4)))
        self._reverberate(clatter, np.flatnonzero(self._sometimes(rows, 0.7)))
        return [*super()._kinds_of_noise(rows), (music, 0.2), (clatter, 0.15), (hum, 0.08)]

    def _follow(
        self, levels: Array, speech: Array, excerpts: Excerpts, has_talker: Array, look_ahead: int
    ) -> tuple[Array, Array]:
        rng, (rows, steps) = self.rng, levels.shape
        time = np.arange(steps)
        onset, end = speech.argmax(axis=1)[:, None], steps - speech[:, ::-1].argmax(axis=1)[:, None]

        # The user has been speaking already; or else the listener may be following the rest.
        goes_on = rng.random(rows) < np.where(excerpts.alone, 0.3, 0.8)
        louder = rng.triangular(-6, 0, np.where(excerpts.alone, 8, _LOUDEST_EARLIER_WORD_DB))
        own = (levels * speech).max(axis=1) + louder * _OCTAVES_PER_DB
        misled = rng.random(rows) < np.where(has_talker, 0.7, 0.15)
        other = (levels * (time < onset - 1)).max(axis=1) * misled
        voice = voice_level.follow(levels, speech, np.where(goes_on, own, other), look_ahead)

        # The listener lets go once an utterance is over, and the spotter follows nobody.
        let_go = end + look_ahead + rng.integers(3, 20, (rows, 1))
        let_go[rng.random(rows) < 0.3] = 0
        voice[(time >= let_go) & ~has_talker[:, None]] = 0
        return voice, (has_talker & ~goes_on)[:, None] & (time < onset - _ONSET_SEEN_STEPS)

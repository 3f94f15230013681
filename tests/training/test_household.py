"""What the network is shown of a lived-in room."""

import numpy as np
import pytest

from lessico.model import load_model
from lessico_core import frontend
from lessico_tools.formats.corpus import read_corpus
from lessico_tools.training.align.labelling import load_dataset
from lessico_tools.training.augment import rooms
from lessico_tools.training.augment.babble import babble
from lessico_tools.training.augment.pitch import HighPitch
from lessico_tools.training.augment.spectra import BAND_HZ, energy_of
from lessico_tools.training.data.excerpts import FRAMES
from lessico_tools.training.data.halves import SILENT
from lessico_tools.training.neural import voice_level
from lessico_tools.training.neural.fine_tuning import label_with
from lessico_tools.training.neural.material import Material
from lessico_tools.training.workspace import Workspace
from support import speak


def test_a_voice_is_known_only_after_the_look_ahead_and_then_fades():
    levels = np.array([[9.0, 20, 30, *[5] * 60]])
    voice = voice_level.follow(levels, levels == 20, np.array([12.0]), look_ahead=3)[0]
    assert voice[:6] == pytest.approx([12, 12, 12, 12, 12, 20], abs=0.1)
    assert voice[55] == pytest.approx(19, abs=0.05)


def test_a_rooms_envelope_foretells_what_its_waves_give():
    speech = np.resize(speak("seven black ships sailed past the old stone tower"), 10 * 16000) // 4
    simulated = rooms.simulate(1, speech)
    assert simulated["envelopes"].sum(axis=1) == pytest.approx(1, abs=0.01)
    assert 0.7 < simulated["fading"].mean() < 1.3
    assert np.log10(simulated["fading"]).std() * 10 < 4

    burst = energy_of(frontend.log_mel(speech)[:FRAMES]) * (np.arange(FRAMES) < 60)[:, None]
    heard = rooms.Rooms(simulated).reverberate(burst, np.random.default_rng(0)).sum(axis=1)
    assert heard[62] > 30 * heard[100] >= 0
    assert 0.4 < heard.sum() / burst.sum() < 2.5


def test_a_high_pitch_empties_the_lowest_band_of_vowels_and_leaves_the_rest():
    rng, vowel, hiss = np.random.default_rng(0), 1e6 * (BAND_HZ < 2500), 1e6 * (BAND_HZ > 3500)
    frames = np.repeat([vowel, hiss, vowel], [64, 32, 32], axis=0) + 1
    energy, speech = np.tile(frames, (20, 1, 1)), np.tile(np.arange(FRAMES) < 96, (20, 1))
    raised = HighPitch(rng).raised(energy, speech, rng)
    assert np.median(raised[:, :64, 0]) < 1e5
    assert 0.7 < raised[:, :64].sum() / energy[:, :64].sum() < 1.3
    assert raised[:, 64:] == pytest.approx(energy[:, 64:], rel=0.01)


def test_a_crowd_of_waves_is_rougher_than_its_energies_summed():
    clips = [speak(text) for text in ("seven black ships", "past the old stone tower", "go away")]
    crowd = babble(clips, 2)
    summed = np.log2(sum(np.roll(energy_of(crowd), 97 * n, axis=0) for n in range(8)))
    assert np.diff(crowd / 256, axis=0).std() > 1.5 * np.diff(summed, axis=0).std()
    halves = [energy_of(half).sum(axis=1).mean() for half in np.split(crowd, 2)]
    assert 0.5 < halves[0] / halves[1] < 2


@pytest.mark.slow
def test_the_dry_voice_is_the_staged_one_without_what_is_around_it(synthetic, tmp_path):
    model, workspace = load_model(), Workspace(tmp_path / "work")
    dataset = load_dataset(read_corpus(synthetic / "words"), model.speech, workspace, model.phones)
    labelled = label_with(model, dataset, model.speech, workspace)
    material = Material.simulated(labelled, np.zeros(0), 1, workspace)
    staged = material.batches(labelled, np.zeros(0), 8, 0).household.stage(200, 0.5, 8)
    heard, dry = (voice_level.step_levels(own, 2) for own in (staged.log_mel, staged.dry))
    pauses = (staged.labels == SILENT) & (heard > 0)
    assert np.median(np.abs(heard.max(axis=1) - dry.max(axis=1))) < 0.5
    assert np.median((heard - dry)[pauses]) > 4
    assert not dry[heard == 0].any()

"""`check`'s forecast."""

import numpy as np
import pytest
import soundfile

from benchmarks.tasks.forecast import compare
from lessico.model import load_model
from lessico_tools.analysis import forecast
from lessico_tools.analysis.scene import Scene
from lessico_tools.analysis.voices import articulation, calibration, fit
from support import HOME, WORDS, build_image


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(forecast, "UTTERANCES", 24)


@pytest.mark.parametrize("file", [WORDS, HOME])
def test_by_default_it_is_for_quiet_and_a_living_room(lessico, brief, file):
    quiet, room = lessico("check", file, "--json").json[0]["forecast"]
    assert quiet["scene"] == "quiet"
    assert room["scene"] == "2 m away in a room with an RT60 of 0.4 s, pink noise at 15 dB SNR"
    assert quiet["right"] >= max(room["right"], 0.8)
    assert room["right"] + room["wrong"] + room["missed"] == pytest.approx(1, abs=0.001)


def test_a_products_own_noise_can_fail_a_build(lessico, brief, tmp_path):
    soundfile.write(tmp_path / "fan.wav", np.random.default_rng(0).normal(0, 0.1, 16000), 16000)
    command = ["check", WORDS, "--noise", tmp_path / "fan.wav", "--min-accuracy", 0.7, "--snr"]
    assert lessico(*command, 35).status == 0
    assert lessico(*command, -8).fails("fan.wav at -8 dB SNR", "is below 0.7")


def test_the_voices_keep_apart_words_that_people_do():
    image = build_image(["start", "stop", "cat", "help"])
    lines = forecast.lines_of_list(image.vocabulary, 0, utterances=80)
    assert forecast.forecast(image, load_model(), lines, [Scene()])[0].wrong < 0.1


def test_a_wake_threshold_costs_misses(lessico, brief):
    low, high = (
        lessico("check", "--wake", "computer", "--wake-threshold", threshold, "--json").json[0]
        for threshold in (0.05, 1)
    )
    assert sum(low["wake"][0]["missed"].values()) < sum(high["wake"][0]["missed"].values())


@pytest.mark.slow
@pytest.mark.parametrize("scene", ["kitchen-10", "cafe-10"])
def test_it_is_within_ten_points_of_real_speech(bench, scene):
    told, real = compare(bench, scene)
    assert told.right == pytest.approx(real.right, abs=0.1)
    assert told.wrong == pytest.approx(real.wrong, abs=0.1)


@pytest.mark.slow
def test_voices_can_be_fitted_again(shared, monkeypatch):
    """From one reader, who is then understood."""
    monkeypatch.setattr(articulation, "ROUNDS", 2)
    monkeypatch.setattr(articulation, "WORDS_IN_A_ROUND", 20)
    monkeypatch.setattr(calibration, "WORDS", 12)
    monkeypatch.setattr(fit, "_COMMON_WORDS", 100)
    names = ("train/librispeech", "train/common-voice", "noise/train")
    voices = fit.make_voices(*(shared / "corpora" / name for name in names), speakers=1)
    image = build_image(["kitchen", "window", "morning"])
    lines = forecast.lines_of_list(image.vocabulary, 0, utterances=20)
    assert forecast.forecast(image, load_model(), lines, [Scene()], voices=voices)[0].right > 0.8

"""The fixed-point front end, held to a float one."""

import sys

import numpy as np
import pytest

from lessico_core import frontend
from support import ROOT, run_checked


def oracle(samples):
    frames = np.lib.stride_tricks.sliding_window_view(samples.astype(float), 400)[::160]
    window = np.sin(np.pi * (np.arange(400) + 0.5) / 400) ** 2
    power = np.abs(np.fft.rfft((frames - frames.mean(axis=1, keepdims=True)) * window, 512)) ** 2
    mels = np.linspace(np.log1p(60 / 700), np.log1p(7800 / 700), 34)
    edges = 700 * np.expm1(mels) * 512 / 16000
    bands = np.array([np.interp(np.arange(257), edges[b : b + 3], [0, 1, 0]) for b in range(32)])
    return np.log2(1 + power @ bands.T / 512)


def cosine_transform(log_mel):
    return log_mel @ np.cos(np.pi * np.outer(np.arange(32) + 0.5, np.arange(18)) / 32) / 8


def decibels(exact, approximate):
    return 10 * np.log10((exact**2).sum() / ((exact - approximate) ** 2).sum())


@pytest.fixture(params=["speech", "noise", "sweep"])
def signal(request, kitchen):
    time = np.arange(16000) / 16000
    wave = {
        "speech": kitchen / 1,
        "noise": np.random.default_rng(0).uniform(-1, 1, 16000),
        "sweep": np.sin(2 * np.pi * (100 + 3800 * time) * time),
    }[request.param]
    return wave / np.abs(wave).max()


@pytest.mark.parametrize("peak", [8, 30, 300, 3000, 32767])
def test_is_within_34_db_of_float_from_near_silence_to_full_scale(signal, peak):
    samples = np.rint(signal * peak).astype(np.int16)
    exact, fixed = oracle(samples), frontend.log_mel(samples)
    # The FFT's 16-bit sines leave it a range of 85 dB within a frame. Only a loud tone needs more.
    floor = np.rint(256 * (exact.max(axis=1, keepdims=True) - 85 / 3.01)).astype(np.int16)
    exact, fixed = np.maximum(exact, floor / 256), np.maximum(fixed, floor)
    # Without the mean, which is large and would flatter the figure.
    assert decibels(exact - exact.mean(), fixed / 256 - exact.mean()) >= 34
    assert decibels(np.exp2(exact), np.exp2(fixed / 256)) >= 34
    cepstra = frontend.cepstra(fixed, 18) / 128
    assert decibels(cosine_transform(exact)[:, 1:], cepstra[:, 1:]) >= 34
    assert decibels(cosine_transform(exact)[:, 0], cepstra[:, 0]) >= 34


@pytest.mark.parametrize("offset", [-16000, 8192])
def test_an_offset_is_gone_from_the_very_first_frame(kitchen, offset):
    quiet = kitchen // 4
    shifted = frontend.log_mel(quiet + np.int16(offset))
    assert np.mean(shifted == frontend.log_mel(quiet)) > 0.99
    assert np.array_equal(shifted[0], frontend.log_mel(quiet)[0])


@pytest.mark.parametrize("level", [0, -32768, 32767])
def test_a_constant_is_digital_silence(level):
    assert not frontend.log_mel(np.full(800, level, np.int16)).any()


def test_rail_to_rail_square_waves_do_not_overflow():
    for period in (2, 7, 100, 399):
        samples = np.where(np.arange(2000) // period % 2, 32767, -32768).astype(np.int16)
        exact = oracle(samples)
        audible = exact > 16
        assert np.abs(frontend.log_mel(samples) / 256 - exact)[audible].max() < 0.1


def test_the_tables_are_what_their_script_prints():
    printed = run_checked(sys.executable, ROOT / "c_core" / "scripts" / "make_tables.py")
    assert printed == (ROOT / "c_core" / "src" / "frontend" / "tables.c").read_text()


def test_arrays_of_the_wrong_kind_never_reach_c():
    with pytest.raises(ValueError, match="int16"):
        frontend.log_mel(np.zeros(800))
    with pytest.raises(ValueError, match="32"):
        frontend.cepstra(np.zeros((3, 31), np.int16), 13)

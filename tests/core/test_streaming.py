"""Chunks, endpoints and long streams."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico.audio.files import read_clip
from lessico.recognizer import recognizer_for
from lessico_core.recognizer import CoreRecognizer
from support import CLIPS, build_image, speak, with_pauses

RATE = 16000


@pytest.fixture(scope="module")
def stream(kitchen):
    return with_pauses(
        kitchen, read_clip(CLIPS / "lights_on.wav"), read_clip(CLIPS / "channel_12.wav")
    )


@pytest.fixture(
    scope="module",
    params=[("en", "direct"), ("en-vq", "direct"), ("en", "two-pass"), ("en", "groups")],
)
def any_image(request, example_words):
    return build_image(example_words, *request.param)


@settings(max_examples=15)
@given(sizes=st.lists(st.sampled_from([0, 1, 2, 159, 160, 161, 400, 5000]), max_size=60))
def test_results_do_not_depend_on_the_chunks(any_image, kitchen, stream, sizes):
    core = CoreRecognizer(any_image.core)
    whole = core.recognize(kitchen, 5)
    for chunk in np.split(kitchen, np.cumsum(sizes, dtype=int)):
        core.feed(chunk)
    assert core.finish(5) == whole

    whole = [*core.listen(stream, 5), core.finish(5)]
    pieces = [
        r for chunk in np.split(stream, np.cumsum(sizes, dtype=int)) for r in core.listen(chunk, 5)
    ]
    assert [*pieces, core.finish(5)] == whole
    assert [any_image.core.word(r.nbest[0][0]) for r in whole[:-1]] == [
        "kitchen",
        "lights on",
        "channel 12",
    ]


def loud_span(samples):
    power = samples[: len(samples) // 160 * 160].reshape(-1, 160).astype(float).var(axis=1)
    first, last = np.flatnonzero(power > power.max() / 30000)[[0, -1]]
    return first / 100, (last + 1) / 100


@pytest.mark.parametrize("text", ["kitchen", "lights off", "TV"])
def test_times_are_the_words_and_the_result_comes_within_400_ms(image, text):
    samples, recognizer = np.pad(speak(text), RATE), recognizer_for(image)
    start, end = loud_span(samples)
    ((at, result),) = [
        ((n + 160) / RATE, r)
        for n in range(0, len(samples), 160)
        for r in recognizer.feed(samples[n : n + 160])
    ]
    assert result.word == text
    assert (result.start, result.end) == pytest.approx((start, end), abs=0.16)
    assert round((at - end) * 1000) <= 400


def test_weak_first_and_last_consonants_are_kept():
    words = ["fins", "fin", "in", "inns", "thin", "fifth", "fit"]
    recognizer = recognizer_for(build_image(words), threshold=0)
    said = ["fins", "in", "fifth"]
    assert [r.word for r in recognizer.feed(with_pauses(*map(speak, said)))] == said


def test_a_phrase_may_have_a_pause_in_it(image):
    recognizer = recognizer_for(image)
    first, second = speak("volume"), speak("down")
    paused = with_pauses(
        np.concatenate([first[: int(loud_span(first)[1] * RATE)], np.zeros(4000, np.int16), second])
    )
    assert recognizer.recognize(paused, RATE).word == "volume down"
    assert [result.word for result in recognizer.feed(paused)] == ["volume down"]


def test_clicks_and_a_changing_floor_are_not_speech(image, kitchen):
    rng = np.random.default_rng(0)
    floor = rng.normal(size=20 * RATE) * np.interp(
        np.arange(20 * RATE), [0, 8 * RATE, 20 * RATE], [3, 300, 30]
    )
    floor[5000 :: RATE + 77] += 25000
    floor[14 * RATE :][: len(kitchen)] += kitchen
    recognizer = recognizer_for(image)
    results = recognizer.feed(np.clip(floor, -32768, 32767).astype(np.int16)) + recognizer.flush()
    assert [(result.word, round(result.start)) for result in results] == [("kitchen", 14)]


@pytest.mark.slow
def test_an_hour_brings_no_drift_and_no_growth_and_the_first_word_is_like_the_last(image, kitchen):
    period = np.pad(kitchen, (RATE // 2, 0))
    period = np.pad(period, (0, 3 * RATE - len(period)))
    recognizer = recognizer_for(image, nbest=3)
    (first,) = recognizer.feed(period)
    tracemalloc.start()
    for repeat in range(1, 1200):
        (result,) = recognizer.feed(period)
        assert result.word == "kitchen"
        assert result.start - 3 * repeat == pytest.approx(first.start, abs=1e-6)
        assert result.nbest == first.nbest
    grown = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert grown < 50_000


def test_endless_speech_is_cut_into_unknown_utterances(image):
    babble = np.resize(speak("we were away a year ago and all were well")[3000:-4000], 50 * RATE)
    assert [result.status for result in recognizer_for(image).feed(babble)] == ["unknown"] * 2

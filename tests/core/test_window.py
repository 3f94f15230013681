"""The second passes keep the speech of an utterance that is longer than their memory."""

import numpy as np
import pytest

from benchmarks.papers.backgrounds import BACKGROUNDS, accuracies
from lessico.audio.files import read_clip
from lessico.formats.settings import SEARCHES
from lessico_core.recognizer import CoreRecognizer
from support import CLIPS, build_image, speak

RATE = 16000


def recognized(image, search, samples):
    core = CoreRecognizer(image.able_to(search).core, SEARCHES.index(search), 1000)
    for _ in range(2):  # nothing may be left over from the utterance before
        result = core.recognize(samples)
    return result


@pytest.mark.parametrize("search", ["two-pass", "groups"])
@pytest.mark.parametrize(("before", "after"), [(5, 0), (3.7, 0), (1.2, 9), (9, 9)])
def test_a_word_is_found_wherever_it_lies(image, search, before, after):
    word = np.pad(read_clip(CLIPS / "lights_on.wav"), (int(before * RATE), after * RATE))
    # A sound at the start, or the silence alone would start the utterance afresh.
    word[: RATE // 5] = read_clip(CLIPS / "not_listed.wav")[RATE // 4 :][: RATE // 5]
    direct, second = (recognized(image, kind, word) for kind in ("direct", search))
    assert image.words[direct.nbest[0][0]] == "lights on"
    assert second.nbest[0][0] == direct.nbest[0][0]
    assert second.nbest[0][1] == pytest.approx(direct.nbest[0][1], rel=0.02)
    assert second.start_ms == pytest.approx(direct.start_ms, abs=20)  # one step
    assert second.end_ms == direct.end_ms


@pytest.mark.parametrize("background", ["5 s of café first, 20 dB", "café, 10 dB"])
def test_on_real_words_in_noise_two_pass_is_within_six_points_of_direct(bench, background):
    right = accuracies(bench, BACKGROUNDS[background], every=3)
    assert right["direct"] > 0.9
    assert right["two-pass"] >= right["direct"] - 0.06


def test_a_talker_before_the_word_is_passed_over_by_each_search(bench):
    right = accuracies(bench, BACKGROUNDS["2 s of a talker first, 20 dB"], every=7)
    assert min(right.values()) > 0.7  # a second pass that could not start anew would get none


def test_of_longer_speech_the_beginning_is_kept():
    rest = "are all going to be turned off when everybody has finally left the building for today"
    entries = [f"{first} {rest}" for first in ("the kitchen lights", "the garden pumps")]
    image = build_image(entries)
    for number, entry in enumerate(entries):
        assert len(samples := speak(entry)) > 5 * RATE
        assert recognized(image, "groups", samples).nbest[0][0] == number

"""The shipped models on real speech.

The core is exact, so these figures do not vary from run to run. But two fits of one recipe differ
by about two points, and each limit leaves that much room.
"""

import numpy as np
import pytest

from benchmarks.corpora import TASKS, accuracy_of, to_int16
from benchmarks.tasks import conditions
from benchmarks.tasks.accuracy import errors_in_the_hard_tasks, share_right
from benchmarks.tasks.running import connected, keywords, scoring
from lessico.model import LARGE_MODEL, load_model
from lessico_core.spotter import SpotConfig
from lessico_tools.running.dictation.dictate import Dictation
from lessico_tools.running.dictation.dictionary import Dictionary
from lessico_tools.running.dictation.language_model import LanguageModel
from lessico_tools.running.spotting import default_threshold, spot

REFIT = 0.02


@pytest.mark.parametrize(
    ("model", "task", "least"),
    [
        ("en", "words-1011", 0.976),
        ("en", "words-18388", 0.914),
        ("en", "british", 0.86),
        ("en", "commands", 0.93),
        ("en", "phrases", 0.99),
        ("en", "telephone", 0.93),
        ("en", "words-noisy", 0.935),
        ("en", "commands-noisy", 0.837),
        ("en-small", "words-1011", 0.96),
        ("en-small", "commands", 0.923),
        ("en-vq", "words-1011", 0.88),
    ],
)
def test_accuracy(bench, model, task, least):
    assert share_right(bench, model, task) >= least - REFIT


def test_the_large_model_makes_fewer_errors(bench):
    large, usual = (errors_in_the_hard_tasks(bench, model) for model in (LARGE_MODEL, "en"))
    assert large <= 0.88 * usual


@pytest.mark.parametrize(
    ("task", "right", "accepted"), [("reject-10", 0.91, 0.01), ("reject-1011", 0.96, 0.083)]
)
def test_rejection_at_the_default_threshold(bench, task, right, accepted):
    model = load_model()
    summary = conditions.rejection_trials(bench, conditions.REJECTION_TASKS[task], model).summary(
        model.tuning.threshold
    )
    assert summary["accuracy"] >= right - REFIT
    assert summary["false_accepts"] <= accepted + REFIT


def test_noise_and_running_speech_are_not_commands(bench):
    in_noise, in_speech = conditions.false_alarms(bench, load_model())
    assert in_noise == 0
    assert in_speech <= 3


def test_level_offset_and_streaming_each_cost_under_two_points(bench):
    image, recordings = bench.image(TASKS["words-1011"], load_model()), bench.corpus("words")
    least = accuracy_of(image, recordings) - 0.02
    for name in (
        "30 dB quieter",
        "peak 6 dB into clipping",
        "DC offset of a quarter of full scale",
    ):
        change = conditions.CONDITIONS[name]
        assert (
            accuracy_of(image, [(text, change(samples)) for text, samples in recordings]) > least
        ), name
    stream = conditions.as_a_stream(image, recordings, bench.noise("cafe"))
    assert stream.accuracy > least
    assert (stream.lost, stream.doubled) == (0, 0)


@pytest.mark.parametrize("method", ["frames", "segments"])
def test_keywords_in_sentences(bench, method):
    recordings = bench.corpus("sentences")
    images, truth = (
        [keywords.draw_keywords(recordings, load_model(), 0)],
        keywords.true_words(recordings),
    )
    outcome = keywords.spot_all(images, method, recordings, truth)
    found, false_alarms = outcome.at(default_threshold(load_model()))
    assert found >= 0.75  # this one list is said only 62 times
    assert false_alarms <= 3  # for each keyword and hour


@pytest.mark.parametrize(
    ("method", "every", "measured"),
    [("frames", 1, 0.082), ("segments", 1, 0.085), ("lattice", 3, 0.106)],
)
def test_connected_words(bench, method, every, measured):
    image = bench.image(connected.TASK, load_model()).with_segments()
    recordings = bench.recordings(connected.TASK)[::every]
    heard = scoring.heard_by(connected.listener_for(image, method), recordings)
    assert scoring.rate(scoring.word_errors(recordings, heard)) <= measured + REFIT


@pytest.mark.parametrize(
    ("method", "every", "measured"), [("frames", 2, 0.299), ("syllables", 20, 0.373)]
)
def test_dictation(bench, method, every, measured):
    dictation = Dictation(
        Dictionary.of(None, load_model(LARGE_MODEL), LanguageModel.load()), method
    )
    recordings = bench.corpus("sentences")[::every]
    assert (
        scoring.rate(scoring.word_errors(recordings, scoring.heard_by(dictation, recordings)))
        <= measured + REFIT
    )


def test_a_murmur_of_voices_holds_few_keywords(bench):
    recordings = bench.corpus("sentences")
    speech = np.concatenate([samples / samples.std() for _, samples in recordings])
    murmur = to_int16(300 * sum(speech[n * 600_000 :][: 120 * 16000] for n in range(12)))
    image = keywords.draw_keywords(recordings, load_model(), 0)
    hits = list(spot(image, SpotConfig(threshold=500), [murmur]))
    assert len(hits) / keywords.KEYWORDS / (120 / 3600) <= 5

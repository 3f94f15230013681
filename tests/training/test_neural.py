"""The neural recipe from end to end, on a corpus that is small enough for a test."""

import itertools

import numpy as np
import pytest

from benchmarks.tasks.accuracy import exhaustive_search
from lessico.audio.files import read_clip
from lessico.model import load_model
from lessico_core import frontend
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.formats.network import layers_of
from lessico_tools.training.neural import fine_tuning, fit, pipeline
from lessico_tools.training.neural.loss import Loss
from support import ROOT, build_image, train_in_small_batches

STEPS = 240

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", autouse=True)
def small_batches():
    with pytest.MonkeyPatch.context() as patch:
        train_in_small_batches(patch)
        yield


@pytest.fixture(scope="module")
def trained(lessico, synthetic, tmp_path_factory):
    """Interrupted once, and resumed."""
    model = tmp_path_factory.mktemp("neural") / "m.lxm"
    command = ["train", synthetic / "phrases", "-o", model, "--steps", STEPS, "--keep-checkpoints"]
    calls, learn = itertools.count(1), Loss.gradients

    def interrupted(*arguments):
        if next(calls) == 20:
            raise KeyboardInterrupt
        return learn(*arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Loss, "gradients", interrupted)
        patch.setattr(fit, "_SECONDS_BETWEEN_CHECKPOINTS", 0)
        assert lessico(*command).status == 130
        assert not model.exists()
        patch.setattr(fit, "_SECONDS_BETWEEN_CHECKPOINTS", 60)
        resumed = lessico(*command)
    return model, resumed, next(calls)


def test_it_resumes_at_the_step_where_it_stopped(trained):
    _, resumed, calls = trained
    assert resumed.status == 0
    assert "flat start: resumed" in resumed.err
    assert "network: resumed at step 12 of 29" in resumed.err
    assert calls == STEPS + 2


def test_the_model_recognises_with_both_searches(trained, accuracy):
    assert accuracy(trained[0]) >= 0.9
    assert accuracy(trained[0], "--search", "two-pass") >= 0.8


def test_fine_tuning_starts_from_the_model(lessico, trained, synthetic, accuracy, tmp_path):
    """One small step, so that what comes out is what the integers were turned back into."""
    command = ["train", synthetic / "phrases", "-o", tmp_path / "m.lxm", "--from", trained[0]]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fine_tuning, "FINE_TUNING_RATE", 1e-6)
        assert lessico(*command, "--steps", 1).status == 0
    frames = frontend.log_mel(read_clip(synthetic / "words" / "0.wav"))
    voice = np.full(len(frames) // 2, 220, np.uint8)
    before, after = (
        CoreRecognizer(build_image(["cat"], load_model(path)).core).score(frames, voice).costs / 16
        for path in (trained[0], tmp_path / "m.lxm")
    )
    assert np.abs(after - before)[before < 8].mean() < 0.3
    assert accuracy(tmp_path / "m.lxm") >= 0.9


def test_a_small_model_learns_from_a_large_one(lessico, trained, synthetic, accuracy, tmp_path):
    """Far fewer steps than any model needs to learn from nothing."""
    small, command = tmp_path / "m.lxm", ["train", synthetic / "phrases", "--small", "--steps", 30]
    assert lessico(*command, "-o", small, "--from", trained[0]).status == 0
    sizes = [
        sum(layer.mix.weight_bytes for layer in layers_of(load_model(path)))
        for path in (small, trained[0])
    ]
    assert sizes[0] < sizes[1] / 2
    assert accuracy(small) >= 0.9
    assert lessico(*command, "-o", tmp_path / "n.lxm", "--from", small).fails("small already")
    assert lessico(*command, "-o", tmp_path / "n.lxm").fails("needs --from", status=2)


@pytest.mark.parametrize("options", [["--small"], []])
def test_a_model_fine_tuned_on_one_speaker_keeps_the_confidence_that_it_had(
    lessico, synthetic, tmp_path, options
):
    command = ["train", synthetic / "words", "--from", "en", *options, "--steps", 1]
    assert lessico(*command, "-o", tmp_path / "m.lxm").status == 0
    tuned, earlier = load_model(tmp_path / "m.lxm"), load_model("en")
    assert tuned.tuning == earlier.tuning
    for tag in ("hear", "comm", "cent", "ckey", "cwak"):
        assert tuned.sections[tag] == earlier.sections[tag]


def test_what_cannot_be_fine_tuned(lessico, synthetic, tmp_path):
    other = ROOT / "tests" / "released" / "format-1-neural.lxm"
    command = ["train", synthetic / "phrases", "-o", tmp_path / "m.lxm", "--from"]
    assert lessico(*command, "en-vq").fails("needs a neural model")
    assert lessico(*command, other, "--language", "it").fails("--from cannot change it")
    assert lessico(*command, "multi", "--language", "zz").fails("zz")
    assert lessico(*command, "en", "--scorer", "vq").fails("--from", status=2)
    assert lessico(*command, tmp_path / "none.lxm").fails("no such model")
    assert not list(tmp_path.iterdir())


def test_the_integers_follow_the_float_network(trained, synthetic):
    image = build_image((synthetic / "words.txt").read_text().split(), load_model(trained[0]))
    score, core = (
        pipeline.float_scorer(trained[0].with_suffix(".lxm.work")),
        CoreRecognizer(image.core),
    )
    for number in range(5):
        frames = frontend.log_mel(read_clip(synthetic / "words" / f"{number}.wav"))
        exact = score(frames)
        exact -= exact.min(axis=1, keepdims=True)
        assert np.abs(core.score(frames).costs / 16 - exact)[exact < 8].mean() < 0.2
        assert exhaustive_search(image)(exact) == image.core.word(
            core.recognize_frames(frames).nbest[0][0]
        )

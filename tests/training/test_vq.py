"""Training without PyTorch, in any language."""

import shutil
import sys
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from lessico.languages import load_language
from lessico.model import load_model
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training.confidence.regression import logistic_regression
from lessico_tools.training.vq import codebooks, pipeline


@pytest.fixture(autouse=True)
def quick_and_without_torch(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.setattr(pipeline, "ONE_SPEAKER", replace(pipeline.ONE_SPEAKER, sharpening_steps=40))


@pytest.mark.slow
@pytest.mark.usefixtures("brief_forecasts")
def test_bad_clips_are_reported_and_the_rest_are_learnt(lessico, synthetic, accuracy, tmp_path):
    corpus = shutil.copytree(synthetic / "phrases", tmp_path / "corpus")
    soundfile.write(corpus / "silent.wav", np.zeros(16000), 16000)
    faults = {
        "none.wav\tcat": "no such file",
        "silent.wav\tcat": "silent",
        "0.wav\tкот": "no sound for",
        "1.wav\t" + "table " * 40: "too short",
        "../corpus/manifest.tsv\tcat": "not audio",
    }
    with open(corpus / "manifest.tsv", "a") as manifest:
        manifest.writelines(f"{row}\n" for row in faults)
    ran = lessico("train", corpus, "-o", tmp_path / "m.lxm", "--scorer", "vq")
    skipped = [line for line in ran.err.splitlines() if line.startswith("not used")]
    assert all(
        cause in line for cause, line in zip(faults.values(), skipped[: len(faults)], strict=True)
    )
    assert ran.out.endswith(
        f"trained on {155 - len(skipped)} clips; {len(skipped)} could not be used\n"
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["corpus", "m.lxm"]
    assert accuracy(tmp_path / "m.lxm") >= 0.95
    assert (
        "flatters" in lessico("check", synthetic / "words.txt", "--model", tmp_path / "m.lxm").out
    )
    assert accuracy(tmp_path / "m.lxm", "--search", "two-pass") >= 0.9


@pytest.mark.slow
def test_the_papers_settings_with_a_lexicon_that_the_model_then_carries(
    lessico, synthetic, accuracy, tmp_path
):
    english, words = load_language("en"), (synthetic / "words.txt").read_text().split()
    lines = [f"{w}\t{' '.join(map(english.ipa, english.pronounce(w)[0].phones))}\n" for w in words]
    (tmp_path / "lexicon.txt").write_text("".join(lines))
    paper = [
        "--one-codebook",
        "--matcher",
        "suboptimal",
        "--metric",
        "C3",
        "--alphabet",
        "A3",
        "--heuristics",
        "H1,H2",
    ]
    train = ["train", synthetic / "phrases", "-o", tmp_path / "m.lxm", "--scorer", "vq"]
    assert lessico(*train, "--language", tmp_path / "lexicon.txt", *paper).status == 0
    (tmp_path / "lexicon.txt").unlink()
    model = load_model(tmp_path / "m.lxm")
    assert [book.shape for book in Quantiser.unpack(model.sections["VQHM"], 1)[0].codebooks] == [
        (128, 18)
    ]
    assert (len(model.classes.symbols), model.classes.header["matcher"]) == (6, 1)
    assert accuracy(tmp_path / "m.lxm") >= 0.9
    assert lessico("pronounce", "dragon", "--model", tmp_path / "m.lxm").fails("not in the lexicon")


@pytest.mark.slow
def test_many_speakers_get_the_small_recipe_and_are_held_out_from_it(
    lessico, synthetic, accuracy, tmp_path, monkeypatch
):
    small = replace(
        pipeline.ANY_SPEAKER, augmented_rows=1000, sharpening_steps=40, fewest_frames=50
    )
    monkeypatch.setattr(pipeline, "ANY_SPEAKER", small)
    corpus = shutil.copytree(synthetic / "phrases", tmp_path / "corpus")
    heading, *rows = (corpus / "manifest.tsv").read_text().splitlines()
    (corpus / "manifest.tsv").write_text(
        "\n".join([f"{heading}\tspeaker", *(f"{r}\ts{n}" for n, r in enumerate(rows))])
    )
    assert (
        lessico(
            "train",
            corpus,
            "-o",
            tmp_path / "m.lxm",
            "--scorer",
            "vq",
            "--language",
            "espeak:en-us",
        ).status
        == 0
    )
    model = load_model(tmp_path / "m.lxm")
    assert model.hmm.frames_per_step == 2
    assert 0 < model.notes["held_out"] < 20
    assert accuracy(tmp_path / "m.lxm") >= 0.9


def test_training_that_cannot_start(lessico, synthetic, tmp_path):
    train = ["train", synthetic / "words", "-o", tmp_path / "m.lxm"]
    assert lessico(*train).fails('pip install ".[train]"')
    assert not list(tmp_path.iterdir())
    (tmp_path / "m.lxm.work").mkdir()
    (tmp_path / "m.lxm.work" / "mine").touch()
    assert lessico(*train, "--scorer", "vq").fails("in the way")


def test_one_clip_is_enough_not_to_crash(lessico, synthetic, tmp_path):
    (tmp_path / "manifest.tsv").write_text(f"path\ttext\n{synthetic}/words/0.wav\tball\n")
    assert lessico("train", tmp_path, "-o", tmp_path / "m.lxm", "--scorer", "vq").status == 0
    ran = lessico(
        "recognize",
        synthetic / "words" / "0.wav",
        "--words",
        synthetic / "words.txt",
        "--model",
        tmp_path / "m.lxm",
        "--no-reject",
        "--json",
    )
    assert ran.json[0]["word"] == "ball"


def test_lbg_finds_the_clusters():
    rng = np.random.default_rng(0)
    centres = np.array([[-60, -60], [-60, 40], [0, 0], [50, -30], [70, 70]])
    found = codebooks.lbg(centres.repeat(200, axis=0) + rng.normal(0, 2, (1000, 2)), 5, rng)
    assert np.abs(found[codebooks.nearest(centres, found.astype(float))] - centres).max() <= 1


def test_calibration_recovers_the_odds():
    rng = np.random.default_rng(0)
    terms = rng.normal(size=(20000, 2))
    right = rng.random(20000) < 1 / (1 + np.exp(-(terms @ [2, -1] + 0.5)))
    assert logistic_regression(terms, right) == pytest.approx([2, -1, 0.5], abs=0.1)

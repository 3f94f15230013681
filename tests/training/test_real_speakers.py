"""Training and adapting on real recordings of one speaker."""

import shutil
import sys

import numpy as np
import pytest

from benchmarks.corpora import TASKS, accuracy_of
from benchmarks.papers.two_pass import Trials
from benchmarks.tasks.one_speaker import hundred_words, train_vq
from lessico.languages import load_language
from lessico.model import load_model
from lessico_tools.formats.corpus import read_corpus


@pytest.fixture(autouse=True)
def without_torch(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)


def errors(bench, model, task="words-18388"):
    return 1 - accuracy_of(bench.image(TASKS[task], model), bench.corpus("words"))


@pytest.mark.slow
def test_the_papers_protocol(bench):
    model = train_vq(read_corpus(bench.corpora / "eval" / "words-enrol"), load_language("en"))
    assert errors(bench, model, "words-1011") <= 0.05  # measured: 3.7%
    assert errors(bench, model) <= 0.13  # measured: 10.9%
    trials = Trials(bench, model)
    ranks, candidates, _ = trials.preselection(model)
    assert np.isfinite(ranks).mean() >= 0.98
    assert candidates <= 0.15 * 1011
    assert trials.search("two-pass")[0] >= trials.search("direct")[0] - 0.01


@pytest.mark.parametrize("model", ["en", "en-small", "en-vq"])
def test_a_hundred_words_cut_the_errors(lessico, bench, tmp_path, model):
    rows = [f"{clip.path}\t{clip.text}\n" for clip in hundred_words(bench)]
    (tmp_path / "manifest.tsv").write_text("".join(["path\ttext\n", *rows]))
    assert lessico("adapt", tmp_path, "-o", tmp_path / "m.lxm", "--model", model).status == 0
    after, before = load_model(tmp_path / "m.lxm"), load_model(model)
    assert errors(bench, after) <= 0.85 * errors(bench, before)
    assert len(after.sections.get("NNET", b"")) == len(before.sections.get("NNET", b""))


def test_so_do_a_hundred_without_transcripts(lessico, bench, tmp_path):
    clips = hundred_words(bench)
    for number, clip in enumerate(clips):
        shutil.copy(clip.path, tmp_path / f"{number}.opus")
    (tmp_path / "w.txt").write_text("\n".join(clip.text for clip in clips))
    assert (
        lessico("adapt", tmp_path, "-o", tmp_path / "m.lxm", "--words", tmp_path / "w.txt").status
        == 0
    )
    assert errors(bench, load_model(tmp_path / "m.lxm")) < errors(bench, load_model())

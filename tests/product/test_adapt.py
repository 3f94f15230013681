"""`adapt` writes a better model, or none."""

import shutil

import pytest

from benchmarks.corpora import TASKS, accuracy_of
from benchmarks.tasks.one_speaker import hundred_words, shifted
from lessico.model import load_model
from lessico_tools.adaptation import adapt as adaptation
from lessico_tools.adaptation import held_out
from lessico_tools.adaptation.labelling import label_clips


@pytest.fixture
def adapt(lessico, tmp_path):
    def run(clips, *options, output="m.lxm"):
        rows = [f"{clip.path}\t{clip.text}\n" for clip in clips]
        (tmp_path / "manifest.tsv").write_text("".join(["path\ttext\n", *rows]))
        ran = lessico("adapt", tmp_path, "-o", tmp_path / output, *options)
        assert (tmp_path / "m.lxm").exists() == (ran.status == 0)
        return ran

    return run


@pytest.mark.slow
def test_three_good_clips_do_no_harm(adapt, bench, tmp_path):
    ran = adapt(hundred_words(bench)[:3])
    assert "adapted to 3 clips" in ran.out
    before, after = (
        accuracy_of(bench.image(TASKS["words-18388"], model), bench.corpus("words")[::3])
        for model in (load_model(), load_model(tmp_path / "m.lxm"))
    )
    assert after >= before - 0.006


@pytest.mark.parametrize(("model", "rows", "side"), [("en", 1, "above"), ("en-vq", -1, "below")])
def test_a_shifted_manifest_is_named(adapt, bench, model, rows, side):
    assert adapt(shifted(hundred_words(bench)[:20], rows), "--model", model).fails(
        "do not match their texts", "shifted", f"one row {side}"
    )


def test_other_wrong_texts_get_other_causes(adapt, bench):
    assert adapt(shifted(hundred_words(bench)[:20], 9)).fails("speech is in en", "lessico enrol")


def test_a_few_shifted_rows_are_left_out(bench, capsys):
    clips = hundred_words(bench)[:30]
    assert len(label_clips(load_model(), clips[:20] + shifted(clips[20:], 1), None)) == 20
    assert f"sounds more like {clips[25].text!r}" in capsys.readouterr().err


def test_a_model_that_is_worse_on_held_out_clips_is_not_written(adapt, bench, monkeypatch):
    monkeypatch.setattr(adaptation, "fine_tune", lambda *_: [load_model("en-vq")])
    assert adapt(hundred_words(bench)[:12]).fails("did not help with the 2 of 12", "keep en")


def test_no_text_is_on_both_sides_of_the_split(bench):
    taught, held = held_out.split(label_clips(load_model(), hundred_words(bench)[:7] * 2, None))
    texts = [{clip.transcript.phone.tobytes() for clip in side} for side in (taught, held)]
    assert (len(taught), len(held), texts[0] & texts[1]) == (12, 2, set())


def test_what_cannot_be_checked_is_refused(lessico, adapt, bench, tmp_path):
    clips = hundred_words(bench)[:4]
    assert adapt(clips[:1]).fails("one clip is too few")
    (plain := tmp_path / "plain").mkdir()
    for clip in clips:
        shutil.copy(clip.path, plain)
    assert lessico("adapt", plain, "-o", tmp_path / "m.lxm", "--model", "en-vq").fails("--words")


def test_it_does_not_write_over_the_manifest_or_its_model(lessico, adapt, bench, tmp_path):
    assert adapt(hundred_words(bench)[:4], output="manifest.tsv").fails("overwrite")
    assert (tmp_path / "manifest.tsv").read_text().startswith("path\ttext\n")
    load_model().save(own := tmp_path / "own.lxm")
    assert lessico("adapt", tmp_path, "-o", own, "--model", own).fails("overwrite")

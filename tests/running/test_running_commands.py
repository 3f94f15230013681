"""spot, transcribe, dictate and train-text, as users type them."""

import subprocess
import tracemalloc

import numpy as np
import pytest
import soundfile

from lessico.audio import files
from lessico.audio.files import read_clip
from lessico_tools.running import pieces
from lessico_tools.running.dictation import dictionary
from support import COMMAND, DIGIT_LIST, RUNNING, WORDS, speak

SENTENCE, DIGITS = RUNNING / "sentence.wav", RUNNING / "digits.wav"
KINDS = {
    "spot": ["spot", "--words", DIGIT_LIST],
    "spot by segments": ["spot", "--words", DIGIT_LIST, "--method", "segments"],
    "transcribe": ["transcribe", "--words", DIGIT_LIST],
    "transcribe by segments": ["transcribe", "--words", DIGIT_LIST, "--method", "segments"],
    "transcribe by lattice": ["transcribe", "--words", DIGIT_LIST, "--method", "lattice"],
    "dictate": ["dictate", "--words", DIGIT_LIST],
    "dictate by syllables": ["dictate", "--words", DIGIT_LIST, "--method", "syllables"],
}


def hearing_digits(kind):
    """Words of one syllable with no pause between them may lie below spot's default threshold."""
    return [*KINDS[kind], *["--threshold", "0.01"] * kind.startswith("spot")]


def words_of(line):
    return [word["word"] for word in line["words"]]


@pytest.mark.parametrize("kind", KINDS)
def test_a_batch_with_a_bad_file_and_a_silent_one(lessico, kind, tmp_path):
    soundfile.write(silent := tmp_path / "silent.wav", np.zeros(8000), 16000)
    run = lessico(*hearing_digits(kind), "--json", tmp_path / "gone.wav", DIGITS, silent)
    assert run.fails("gone.wav", "no such file")
    said, nothing = run.json
    assert (said["file"], words_of(said)) == (str(DIGITS), ["three", "five", "nine"])
    for word in said["words"]:
        assert list(word) == ["word", "start", "end", "confidence"]
        assert 0 <= word["start"] < word["end"] < 1.6
        assert 0 <= word["confidence"] <= 1
    assert nothing == {"file": str(silent), "words": []}
    assert lessico(*KINDS[kind], silent).out == f"{silent}: (none)\n"


@pytest.mark.xfail(strict=True, reason='"three" gets 0.02')
def test_digits_with_no_pause_are_spotted_by_default(lessico):
    (said,) = lessico(*KINDS["spot"], "--json", DIGITS).json
    assert words_of(said) == ["three", "five", "nine"]


def test_plain_output_and_the_threshold(lessico):
    lines = lessico("spot", SENTENCE, "--words", WORDS).out.splitlines()
    assert [line.split("  ")[1].split(" (")[0] for line in lines] == ["kitchen", "lights on"]
    assert "(none)" in lessico("spot", SENTENCE, "--words", WORDS, "--threshold", 1).out
    assert (
        lessico("transcribe", DIGITS, "--words", DIGIT_LIST).out == f"{DIGITS}: three five nine\n"
    )


def test_standard_input_is_answered_while_it_is_still_open():
    command = [*COMMAND, "spot", "-", "--words", WORDS]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(np.pad(read_clip(SENTENCE), (0, 32000)).tobytes())
        process.stdin.flush()
        assert b"kitchen" in process.stdout.readline()
        process.stdin.close()
        assert process.wait() == 0


def test_an_image_serves_every_method(lessico, tmp_path):
    lessico("build", DIGIT_LIST, "-o", image := tmp_path / "a.lxi")
    for method in ("frames", "segments", "lattice"):
        run = lessico("transcribe", DIGITS, "--image", image, "--method", method)
        assert run.out.endswith(": three five nine\n")


def test_lattices_are_written(lessico, tmp_path):
    command = [*KINDS["transcribe by lattice"], "--lattice", tmp_path / "out"]
    assert lessico(*command, DIGITS).status == 0
    assert "W=five" in (tmp_path / "out" / "digits.slf").read_text()
    assert lessico(*command, DIGITS, tmp_path / "digits.flac").fails("'digits'", "share")
    assert lessico(*command[:-1], DIGITS, DIGITS).fails("exists")


@pytest.mark.parametrize(
    "arguments",
    [
        ["spot", DIGITS],
        ["spot", DIGITS, "--words", WORDS, "--method", "lattice"],
        ["spot", DIGITS, "--words", WORDS, "--port", "loop://"],
        ["transcribe", DIGITS, "--words", WORDS, "--lattice", "x"],
        ["transcribe", DIGITS, "--port", "loop://", "--method", "lattice"],
        ["dictate"],
    ],
)
def test_bad_usage(lessico, arguments):
    assert lessico(*arguments).fails("--help", status=2)


@pytest.mark.slow
def test_dictation_needs_no_set_up(lessico):
    assert "she went into the kitchen and turned" in lessico("dictate", SENTENCE).out


def test_a_dictionary_is_kept_and_mended(lessico, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(dictionary, "_WORDS_WORTH_CACHING", 10)
    first, second = (lessico(*KINDS["dictate"], DIGITS) for _ in range(2))
    assert ("pronouncing" in first.err, second.err, second.out) == (True, "", first.out)
    (kept,) = (tmp_path / "lessico").iterdir()
    kept.write_bytes(kept.read_bytes()[:1000])
    assert lessico(*KINDS["dictate"], DIGITS) == first


def test_the_users_text_decides_between_homophones(lessico, tmp_path):
    soundfile.write(clip := tmp_path / "a.wav", speak("the night rode by"), 16000)
    (words := tmp_path / "words").write_text("the\nnight\nKnight\nroad\nrode\nby\nbuy\n")
    for text, expected in (
        ("The knight rode by. ", "the Knight rode by"),
        ("the night road, by\n", "the night road by"),
    ):
        (tmp_path / "text").write_text(text * 9, "utf-16")
        assert (
            "9 sentences" in lessico("train-text", tmp_path / "text", "-o", tmp_path / "a.lxl").out
        )
        run = lessico("dictate", clip, "--words", words, "--language-model", tmp_path / "a.lxl")
        assert run.out == f"{clip}: {expected}\n"


def test_bad_texts_and_language_models(lessico, tmp_path):
    (text := tmp_path / "text").write_text("... !\n")
    assert lessico("train-text", text, "-o", tmp_path / "a.lxl").fails("text: no words")
    assert lessico("train-text", DIGITS, "-o", tmp_path / "a.lxl").fails("digits.wav")
    assert lessico("train-text", text, "-o", text).fails("overwrite")
    assert lessico("dictate", DIGITS, "--language-model", text).fails("expected a language model")
    assert not (tmp_path / "a.lxl").exists()


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["spot", "transcribe", "transcribe by lattice", "dictate"])
def test_ten_times_the_length_takes_no_more_memory(lessico, kind, tmp_path, monkeypatch):
    # Smaller blocks and pieces, so that the shorter recording already has several of each.
    monkeypatch.setattr(files, "_BLOCK_SAMPLES", 1 << 15)
    monkeypatch.setattr(pieces, "LONGEST_SECONDS", 5)
    peaks, unit = [], np.pad(read_clip(DIGITS), (0, 3 * 16000))
    for repeats in (3, 30):
        soundfile.write(tmp_path / "a.wav", np.tile(unit, repeats), 16000)
        tracemalloc.start()
        (line,) = lessico(*hearing_digits(kind), "--json", tmp_path / "a.wav").json
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert words_of(line) == ["three", "five", "nine"] * repeats
        assert line["words"][-1]["end"] == pytest.approx(repeats * len(unit) / 16000 - 3.1, abs=0.3)
    assert peaks[1] < 1.2 * peaks[0]

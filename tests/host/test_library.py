"""The public Python API."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soxr

import lessico
from lessico.files import replacing
from support import CLIPS, WORDS, with_pauses


def test_the_public_names():
    public = [name for name in dir(lessico) if not name.startswith("_")]
    assert public == lessico.__all__ == ["LessicoError", "LessicoWarning", "Recognizer", "Result"]
    assert [n for n in dir(lessico.Recognizer) if n[0] != "_"] == [
        "enable",
        "feed",
        "flush",
        "from_image",
        "from_sentences",
        "mute",
        "recognize",
        "wake",
    ]


def test_a_list_and_its_image_agree(example_words, image, tmp_path):
    (tmp_path / "a.lxi").write_bytes(image.data)
    result = lessico.Recognizer(example_words, nbest=3).recognize(str(CLIPS / "lights_on.wav"))
    assert (result.status, result.word, result.nbest[0].word) == ("word", "lights on", "lights on")
    assert (
        lessico.Recognizer.from_image(tmp_path / "a.lxi", nbest=3).recognize(
            CLIPS / "lights_on.wav"
        )
        == result
    )


def test_word_unknown_and_silence(example_words):
    strict, lenient = (
        lessico.Recognizer(example_words),
        lessico.Recognizer(example_words, threshold=0),
    )
    unlisted = strict.recognize(CLIPS / "not_listed.wav")
    assert (unlisted.status, unlisted.word) == ("unknown", None)
    assert lenient.recognize(CLIPS / "not_listed.wav").word == unlisted.nbest[0].word
    for nothing in (np.zeros(16000), [], np.ones(10, np.int16)):
        assert strict.recognize(nothing, 16000) == lessico.Result(
            "silence", None, 0, None, None, ()
        )
        assert lenient.recognize(nothing, 16000).status == "word"


def test_silence_around_a_word_moves_only_its_times(example_words, kitchen):
    recognizer = lessico.Recognizer(example_words)
    tight, loose = (recognizer.recognize(np.pad(kitchen, n * 16000), 16000) for n in (1, 30))
    assert (loose.word, loose.nbest) == ("kitchen", tight.nbest)
    assert loose.start == pytest.approx(tight.start + 29)


def test_homophones_tie_in_the_order_of_the_list(kitchen):
    result = lessico.Recognizer(["on", "kitchin\tK IH1 CH AH0 N", "kitchen"], nbest=2).recognize(
        kitchen, 16000
    )
    assert [match.word for match in result.nbest] == ["kitchin", "kitchen"]
    assert result.nbest[0].score == result.nbest[1].score
    assert result.status == "word"


def test_a_stream_at_another_rate_and_its_last_word(example_words, kitchen):
    recognizer = lessico.Recognizer(example_words)
    stream = soxr.resample(
        np.concatenate([with_pauses(kitchen), kitchen[:-1500]]) / 32768, 16000, 44100
    )
    results = [r for chunk in np.array_split(stream, 50) for r in recognizer.feed(chunk, 44100)]
    assert recognizer.recognize(CLIPS / "lights_on.wav").word == "lights on"  # leaves the stream be
    with pytest.raises(lessico.LessicoError, match="44100"):
        recognizer.feed(kitchen)
    assert [r.word for r in results] == [r.word for r in recognizer.flush()] == ["kitchen"]
    assert recognizer.flush() == recognizer.feed(np.zeros(999)) == recognizer.flush() == []


def test_threads_may_share_a_recogniser(example_words):
    recognizer, clips = lessico.Recognizer(example_words, nbest=3), sorted(CLIPS.glob("*.wav")) * 20
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(recognizer.recognize, clips)) == list(map(recognizer.recognize, clips))


@pytest.mark.parametrize(
    "setting",
    [
        {"threshold": 2},
        {"threshold": float("nan")},
        {"nbest": 0},
        {"search": "fast"},
        {"model": "xx"},
    ],
)
def test_bad_settings(setting):
    with pytest.raises(lessico.LessicoError, match=next(iter(setting))):
        lessico.Recognizer(["on"], **setting)


def test_recognising_imports_none_of_the_extras():
    script = "import sys; from lessico_tools import cli; cli.run(sys.argv[1:]); print(*sys.modules)"
    arguments = ["recognize", CLIPS / "kitchen.wav", "--words", WORDS]
    loaded = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True
    ).stdout.split()
    assert "kitchen" in loaded
    assert not {"torch", "matplotlib", "pyaudio", "rich", "serial", "soxr"} & set(loaded)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "a").write_text("old")

    def fail_midway():
        with replacing(tmp_path / "a") as stream:
            stream.write(b"ne")
            raise OSError(28, "No space left on device")

    with pytest.raises(lessico.LessicoError, match="a: no space left"):
        fail_midway()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]

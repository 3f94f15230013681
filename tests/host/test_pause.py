"""--pause: the longest pause inside an entry."""

import numpy as np
import pytest
import soundfile

from support import WORDS, speak, with_pauses


@pytest.fixture
def hesitant(tmp_path):
    """A list, and one of its entries said with well over a second between its words."""
    (tmp_path / "w.txt").write_text("kitchen lights\nclose curtains\n")
    stream = np.concatenate(
        [with_pauses(speak(word), seconds=1.2) for word in ("kitchen", "lights")]
    )
    soundfile.write(tmp_path / "a.wav", stream, 16000)
    return tmp_path / "w.txt", tmp_path / "a.wav"


def test_a_longer_pause_keeps_an_entry_whole(lessico, hesitant, tmp_path):
    (words, audio), usual, patient = hesitant, tmp_path / "usual.lxi", tmp_path / "patient.lxi"

    def heard(*arguments):
        lines = lessico("listen", "--input", audio, "--json", "--no-reject", *arguments).json
        return [line["word"] for line in lines]

    lessico("build", words, "-o", usual)
    lessico("build", words, "-o", patient, "--pause", 2.5)
    assert heard("--words", words, "--pause", 2.5) == ["kitchen lights"]
    assert (
        heard("--image", usual, "--pause", 2.5) == heard("--image", patient) == ["kitchen lights"]
    )
    assert len(heard("--words", words)) == len(heard("--image", patient, "--pause", 0.3)) == 2


@pytest.mark.parametrize("model", ["en", "en-vq"])
@pytest.mark.parametrize("seconds", [0, 0.14, 1.5, 10])
def test_info_shows_the_pause(lessico, tmp_path, model, seconds):
    lessico("build", WORDS, "-o", tmp_path / "a.lxi", "--model", model, "--pause", seconds)
    assert lessico("info", tmp_path / "a.lxi", "--json").json[0]["pause"] == seconds


@pytest.mark.parametrize("seconds", ["-1", "800", "nan", "inf", "long"])
def test_a_pause_that_cannot_be(lessico, tmp_path, seconds):
    built = lessico("build", WORDS, "-o", tmp_path / "a.lxi", "--pause", seconds)
    assert built.fails("--pause", seconds, status=2)


def test_a_board_keeps_the_pause_of_its_image(lessico):
    assert lessico("listen", "--port", "loop://", "--pause", 0).fails("lessico build", status=2)

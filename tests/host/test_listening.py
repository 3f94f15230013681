"""listen and record, through a real PyAudio stream whose ALSA device reads a file."""

import json
import os
import signal
import subprocess

import numpy as np
import pytest
import soundfile

from lessico.audio.files import read_clip
from lessico_tools.formats.corpus import read_corpus
from support import CLIPS, COMMAND, WORDS, file_as_microphone, speak, with_pauses


@pytest.fixture
def stream(kitchen):
    return with_pauses(
        kitchen, read_clip(CLIPS / "not_listed.wav"), read_clip(CLIPS / "lights_on.wav")
    )


@pytest.fixture
def with_microphone(tmp_path):
    def start(samples, *arguments):
        return subprocess.Popen(
            [*COMMAND, *map(str, arguments)],
            env=os.environ | file_as_microphone(samples, tmp_path),
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    return start


def test_the_microphone_gives_what_the_file_gives(with_microphone, lessico, stream, tmp_path):
    soundfile.write(tmp_path / "a.wav", stream, 16000)
    expected = lessico("listen", "--words", WORDS, "--input", tmp_path / "a.wav", "--json").json
    assert [line["word"] for line in expected] == ["kitchen", None, "lights on"]
    with with_microphone(
        stream, "listen", "--words", WORDS, "--json", "--device", "defau"
    ) as process:
        heard = [json.loads(process.stdout.readline()) for _ in expected]
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=30) == ("", "listening; Ctrl-C stops\n")
    assert (heard, process.returncode) == (expected, 0)


def test_choosing_a_microphone(with_microphone):
    assert "default" in with_microphone(np.int16([]), "listen", "--list-devices").communicate()[0]
    _, error = with_microphone(
        np.int16([]), "listen", "--words", WORDS, "--device", "usb"
    ).communicate()
    assert error.startswith("lessico: error: no microphone matches 'usb'")


def test_a_pipe_is_answered_before_it_closes(kitchen):
    command = [*COMMAND, "listen", "--words", WORDS, "--input", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(with_pauses(kitchen).tobytes())
        process.stdin.flush()
        assert b"kitchen" in process.stdout.readline()
        assert b"kitchen" in process.communicate(kitchen.tobytes())[0]


@pytest.mark.parametrize(("gain", "warning"), [(0, "silent"), (20, "clipping"), (1, "")])
def test_warnings_about_the_level(lessico, stream, tmp_path, gain, warning):
    soundfile.write(tmp_path / "a.wav", np.clip(stream / 32768 * gain, -1, 1), 16000)
    ran = lessico("listen", "--words", WORDS, "--input", tmp_path / "a.wav")
    assert (ran.status, ran.err.count("\n"), warning in ran.err) == (0, bool(warning), True)


def test_the_meter_shows_on_a_terminal(monkeypatch, capsys):
    from lessico_tools.capture.levels import LevelWatch

    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    LevelWatch(show_meter=True).observe(np.int16([1036, -1036] * 80))
    assert capsys.readouterr().err == f"\r[{'#' * 15:<30}]  -30 dB"


def test_record_resumes_and_never_overwrites(with_microphone, lessico, tmp_path):
    words, corpus = tmp_path / "w.txt", tmp_path / "corpus"
    words.write_text('kitchen\n../lights "on"\n')
    corpus.mkdir()
    (corpus / "kitchen-1.wav").write_text("mine")
    record = ["record", words, "-o", corpus, "--speaker", "ann"]
    with with_microphone(with_pauses(speak("kitchen")), *record) as process:
        assert process.stderr.readline() == "1 of 2, say:  kitchen\n"
        assert process.stderr.readline().startswith("2 of 2")
        process.send_signal(signal.SIGINT)
        assert "1 takes recorded, 1 to go" in process.communicate(timeout=30)[0]
    first = (corpus / "kitchen-2.wav").read_bytes()

    spoken = with_pauses(*map(speak, ("lights on", "kitchen", "lights on")))
    assert (
        "3 takes recorded, 0 to go"
        in with_microphone(spoken, *record, "--takes", 2).communicate(timeout=60)[0]
    )
    assert [(c.path.name, c.text, c.speaker) for c in read_corpus(corpus)] == [
        ("kitchen-2.wav", "kitchen", "ann"),
        ("lights_on-1.wav", '../lights "on"', "ann"),
        ("kitchen-3.wav", "kitchen", "ann"),
        ("lights_on-2.wav", '../lights "on"', "ann"),
    ]
    assert ((corpus / "kitchen-1.wav").read_text(), (corpus / "kitchen-2.wav").read_bytes()) == (
        "mine",
        first,
    )
    assert lessico("evaluate", corpus, "--words", words, "--json").json[0]["accuracy"] == 1

    (corpus / "kitchen-3.wav").unlink()
    with_microphone(with_pauses(speak("kitchen")), *record, "--takes", 2).communicate(timeout=60)
    assert [clip.path.exists() for clip in read_corpus(corpus)] == [True] * 4

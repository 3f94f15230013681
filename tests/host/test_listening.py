"""listen and record, through a real PyAudio stream whose ALSA device reads a file."""

import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
import soxr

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


@pytest.mark.parametrize("rate", [8000, 44100, 48000])
def test_headerless_audio_at_a_given_rate(lessico, stream, tmp_path, monkeypatch, rate):
    samples = soxr.resample(stream, 16000, rate)
    soundfile.write(tmp_path / "a.wav", samples, rate)
    (tmp_path / "a.raw").write_bytes(samples.tobytes())
    listen = ["listen", "--words", WORDS, "--json", "--input"]
    expected = lessico(*listen, tmp_path / "a.wav")
    assert expected.json[0]["word"] == "kitchen"
    with open(tmp_path / "a.raw") as piped:
        monkeypatch.setattr("sys.stdin", piped)
        for source in ("-", tmp_path / "a.raw", tmp_path / "a.wav"):
            assert lessico(*listen, source, "--rate", rate) == expected


@pytest.mark.parametrize("name", ["a.wav", "a.flac"])
def test_a_header_overrules_the_rate(lessico, kitchen, tmp_path, name):
    soundfile.write(tmp_path / name, kitchen, 16000)
    ran = lessico("listen", "--words", WORDS, "--input", tmp_path / name, "--rate", 48000)
    assert "kitchen" in ran.out
    assert ran.err.endswith("read at the 16000 Hz of its header, and not at 48000 Hz\n")


def test_a_rate_that_is_missing_or_out_of_place(lessico, kitchen, tmp_path):
    listen = ["listen", "--words", WORDS]
    (tmp_path / "a.pcm").write_bytes(bytes(64) + kitchen.tobytes())
    assert lessico(*listen, "--input", tmp_path / "a.pcm").fails("--rate HZ")
    assert lessico(*listen, "--input", "-", "--rate", 48).fails("8000", status=2)
    assert lessico(*listen, "--rate", 48000).fails("--input", status=2)
    assert lessico("listen", "--port", "loop://", "--rate", 48000).fails("--rate", status=2)


class OverflowingAudio:
    """PyAudio on a computer that falls behind: ALSA's file device never does."""

    device = {"index": 0, "name": "slow", "defaultSampleRate": 16000, "maxInputChannels": 1}

    def __init__(self, samples, faults):
        self._blocks = enumerate(samples[: len(samples) // 320 * 320].reshape(-1, 320))
        self._faults, self._is_open = faults, False
        self.get_default_input_device_info = lambda: self.device
        self.get_format_from_width = self.terminate = lambda *_: None

    def open(self, *_, **__):
        self._is_open = True
        return self

    def close(self):
        self._is_open = False

    def read(self, _, exception_on_overflow):
        if not self._is_open:
            raise OSError(-9988, "Stream closed")
        for number, block in self._blocks:
            fault = self._faults.get(number)
            if fault and (exception_on_overflow or fault[0] != -9981):
                self.close()
                raise OSError(*fault)
            return block.tobytes()
        raise KeyboardInterrupt


def test_an_overflow_is_told_once_and_listening_goes_on(lessico, stream, monkeypatch):
    def listen(faults):
        audio = OverflowingAudio(stream, faults)
        monkeypatch.setitem(sys.modules, "pyaudio", SimpleNamespace(PyAudio=lambda: audio))
        return lessico("listen", "--words", WORDS, "--json")

    ran = listen(dict.fromkeys((2, 70, 71), (-9981, "Input overflowed")))
    assert (ran.status, ran.err.count("lessico: warning: the microphone overflowed")) == (0, 1)
    assert [line["word"] for line in ran.json] == ["kitchen", None, "lights on"]
    unplugged = listen({2: (-9985, "Device unavailable")})
    assert (unplugged.status, "overflowed" in unplugged.err) == (1, False)
    assert "'slow' failed" in unplugged.err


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

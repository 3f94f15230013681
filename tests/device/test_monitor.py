"""`lessico monitor`, against the firmware on the host."""

import signal

import numpy as np
import pytest
import soundfile

from lessico_tools.cli import devices
from lessico_tools.device.client import Command, Device, DeviceError
from support import random_image


@pytest.fixture
def monitor(lessico, board, tmp_path, monkeypatch):
    """Runs the command. The microphone plays `samples` for each reading, and for a recording."""

    def run(samples, *options):
        raw, call = tmp_path / "raw", Device._call
        raw.write_bytes(b"")

        def play():
            with raw.open("ab") as file:
                file.write(samples.astype("<i2").tobytes())
            if raw.stat().st_size == samples.size * 2:
                board.started.wait()
                board.process.send_signal(signal.SIGUSR1)

        def call_and_play(device, command, payload=b"", **patience):
            reply = call(device, command, payload, **patience)
            if command == Command.RECORD:
                play()
            return reply

        def read_all_of_it(device):
            play()
            readings = [read(device)]
            while sum(reading.samples for reading in readings) < len(samples):
                readings.append(read(device))
            return readings[0].of_all(readings)

        read = Device.monitor
        monkeypatch.setattr(Device, "_call", call_and_play)
        monkeypatch.setattr(Device, "monitor", read_all_of_it)
        monkeypatch.setattr(devices.time, "sleep", lambda _: None)
        board.erase(16 * 1024, random_image(0).data)
        port = board.url(microphone=(raw, 256))
        return lessico("monitor", "--port", port, "--seconds", 1, *options)

    return run


def test_the_level_is_shown_and_the_audio_saved(monitor, tmp_path):
    samples = np.random.default_rng(0).integers(-3277, 3278, 16000)
    ran = monitor(samples, "-o", tmp_path / "a.wav")
    assert ran.status == 0
    assert ran.out.count("peak -20 dB") == 2
    saved, rate = soundfile.read(tmp_path / "a.wav", dtype="int16")
    assert rate == 16000
    assert np.array_equal(saved, samples[:15000])  # all that this board's RAM holds


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [([0], "all zeros"), ([-1], "all ones"), ([32767, -32768, 5], "clipped"), ([700], "stuck")],
)
def test_a_fault_is_named(monitor, pattern, cause):
    assert monitor(np.resize(pattern, 960)).fails(cause)


def test_a_recording_keeps_clips_out_of_its_memory_and_then_gives_it_back(board, kitchen, tmp_path):
    (tmp_path / "raw").write_bytes(b"")
    board.erase(16 * 1024, random_image(0).data)
    with board.device(microphone=(tmp_path / "raw", 256)) as device:
        before = device.recognize(kitchen, 0)
        device._call(Command.RECORD, (100).to_bytes(4, "little"))
        with pytest.raises(DeviceError, match="restarted"):
            device._call(Command.AUDIO, bytes(2))
        assert device.recognize(kitchen, 0) == before
        with pytest.raises(DeviceError, match="restarted"):
            device._call(Command.RECORDED, bytes(4))


def test_a_board_without_a_microphone_says_so(lessico, board):
    assert lessico("monitor", "--port", board.url()).fails("no microphone")

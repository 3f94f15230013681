"""The serial line: noise, faults, and what the device's microphone hears."""

import itertools
import random
import signal
import struct
import subprocess
import time
from types import SimpleNamespace

import pytest

from lessico import LessicoWarning
from lessico.audio.files import read_clip
from lessico.recognizer import recognizer_for
from lessico_tools.device import client, ports
from lessico_tools.device.client import Command, Device, DeviceError
from lessico_tools.device.link import Frame, Link
from support import CLIPS, COMMAND, build_image, random_image, with_pauses


class NoisyPort:
    in_waiting = 4096

    def __init__(self, port, seed):
        self._port, self._random, self.close = port, random.Random(seed), port.close

    def _damage(self, data):
        chance, at = self._random.random(), self._random.randrange(len(data) or 1)
        noise = self._random.randbytes(self._random.choice([1, 30, 700]))
        faults = [b"", data + data, data[:at] + noise + data[at + 1 :], noise + data, data[:at]]
        return faults[int(chance * 20)] if data and chance < 0.25 else data

    def read(self, size):
        return self._damage(self._port.read(size))

    def write(self, data):
        self._port.write(self._damage(data))


@pytest.mark.parametrize("seed", range(3))
def test_lost_damaged_and_repeated_frames_change_nothing(board, kitchen, seed):
    image = random_image(seed)
    link = Link(NoisyPort(board.port(), seed), "board", retry_after=0.02)
    with Device(link) as device:
        device.flash(image)
        expected = recognizer_for(image, threshold=0, nbest=5).recognize(kitchen, 16000)
        assert device.recognize(kitchen, 0, 5) == expected
    assert link.retries > 10


def test_a_megabyte_of_noise_does_not_hang_the_device(board):
    port = board.port()
    port.write(random.Random(0).randbytes(1 << 20) + b"\xdb")
    assert Device(Link(port, "board")).info.board == "sim"


@pytest.mark.parametrize(
    "answer", [lambda: b"", lambda: random.randbytes(500), lambda: b"x" * 5000]
)
def test_a_mute_or_babbling_line_does_not_hang_the_host(answer, monkeypatch):
    monkeypatch.setattr(client, "_HELLO_SECONDS", 0.2)
    port = SimpleNamespace(in_waiting=1, read=lambda _: answer(), write=len, close=lambda: None)
    with pytest.raises(DeviceError, match="no answer; check"):
        Device(Link(port, "board", retry_after=0.05))


def test_requests_that_make_no_sense_get_a_status(board):
    board.erase(8192, random_image(0).data)
    port = board.port()
    link = Link(port, "board")
    for command, payload, status in [
        (0x3F, b"", 2),
        (Command.START, b"", 3),
        (Command.SPELL, b"\xff" * 8, 3),
        (Command.AUDIO, b"ab", 4),
        (Command.COMMIT, b"", 4),
        (Command.LISTEN, bytes(8), 12),
    ]:
        assert link.request(command, payload, 5).payload[0] == status
    port.write(Frame(9, Command.HELLO, 7, b"").encode())
    assert link._receive(time.monotonic() + 5) == Frame(1, 0x81, 7, b"\1\0\0\0")


def test_a_host_that_meets_older_firmware_says_to_update_it():
    released_hello = struct.pack("<12I", 0, 2, 512, 1000, 1000, 1, 0, 0, 0, 0, 0, 4) + b"pico"
    link = SimpleNamespace(
        name="board", request=lambda *_: Frame(1, 0x81, 0, released_hello), close=lambda: None
    )
    with pytest.raises(DeviceError, match="firmware is older .*; update it"):
        Device(link)


def test_long_spellings_arrive_whole(board, kitchen):
    entry = "語" * 199 + "é"
    board.erase(512 * 1024, build_image([f"{entry}\tK IH1 CH AH0 N"]).data)
    with board.device() as device:
        assert device.recognize(kitchen).word == entry


@pytest.fixture
def heard(board, image, kitchen, tmp_path):
    board.erase(512 * 1024, image.data)
    samples = with_pauses(
        kitchen, *(read_clip(CLIPS / f"{n}.wav") for n in ("not_listed", "lights_on"))
    )
    (tmp_path / "heard").write_bytes(samples.tobytes())
    return tmp_path / "heard", recognizer_for(image).feed(samples)


def test_it_prints_what_it_hears_and_calls_the_hook(board, heard):
    lines = board.port(microphone=(heard[0], 320)).connection.makefile("rb")
    assert lines.readline() == b"# lessico: starting\r\n"
    assert lines.readline() == b"# lessico: listening\r\n"
    board.process.send_signal(signal.SIGUSR1)
    assert [lines.readline() for _ in range(3)] == [
        b"kitchen\r\n",
        b"# unknown\r\n",
        b"lights on\r\n",
    ]
    assert board.process.stderr.readline() == b"hook: kitchen\n"


def test_listen_on_a_port_gives_the_hosts_results(board, heard):
    with board.device(microphone=(heard[0], 320)) as device:
        results = device.listen()
        board.process.send_signal(signal.SIGUSR1)
        assert list(itertools.islice(results, 3)) == heard[1]
        assert device.hello().overruns == 0


def test_the_listen_command_stops_cleanly(board, heard):
    command = [*COMMAND, "listen", "--port", board.url(microphone=(heard[0], 320))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"listening" in process.stderr.readline()
        board.process.send_signal(signal.SIGUSR1)
        assert b"kitchen" in process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 0


def test_overruns_are_counted_and_reported(board, heard):
    with board.device(microphone=(heard[0], 1100)) as device:
        results = device.listen()
        board.process.send_signal(signal.SIGUSR1)
        with pytest.warns(LessicoWarning, match="lost some audio"):
            next(results)
        assert device.hello().overruns > 0


def test_a_port_is_found_where_there_is_only_one(monkeypatch, lessico, image, tmp_path):
    (tmp_path / "a.lxi").write_bytes(image.data)
    built_in = SimpleNamespace(device=str(tmp_path / "built-in"), vid=None)
    usb = [SimpleNamespace(device=str(tmp_path / f"usb{n}"), vid=1) for n in range(2)]
    for count, cause in enumerate(["plug the board in", "usb0: no such port", "usb1 with --port"]):
        monkeypatch.setattr(ports.list_ports, "comports", lambda n=count: [built_in, *usb[:n]])
        assert lessico("flash", tmp_path / "a.lxi").fails(cause)
    assert lessico("flash", tmp_path / "a.lxi", "--port", "nonsense://").fails("cannot open")

"""The application's hooks, and a listening host that goes away."""

import re
import signal
import struct
import time
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from lessico import LessicoError
from lessico.audio.files import read_clip
from lessico.sentences.build import Sentences
from lessico_tools.device import client, emulator, toolchain
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Command, Device
from lessico_tools.device.link import EVENT, FROM_DEVICE, Frame, Link
from lessico_tools.device.ports import open_link
from support import (
    CLIPS,
    HOME,
    NATIVE,
    SENTENCES,
    compile_firmware,
    random_image,
    run_checked,
    speak,
)

IMAGE_THRESHOLD = 0xFFFFFFFF
START, RESET = "# hook: start", "# hook: reset"


@pytest.fixture(scope="module")
def simulator():
    sources = [NATIVE / "sim_board.c", NATIVE / "hooks.c"]
    return compile_firmware(sources, "-O2", max_payload=256, recognizer_bytes=50000)


class Tap:
    """A port that also notes the board's lines of text, and its events."""

    def __init__(self, port):
        self._port, self._received, self._passed_on = port, b"", 0
        self.write, self.close = port.write, port.close

    @property
    def in_waiting(self):
        return self._port.in_waiting

    def read(self, size):
        self._received += self._port.read(size)
        data, self._passed_on = self._received[self._passed_on :], len(self._received)
        return data

    def said(self):
        lines = []
        for piece in self._received.split(b"\xc0"):
            if (frame := Frame.decode(piece)) is None:
                lines += [line.decode() for line in re.findall(rb"([ -~]+)\r\n", piece)]
            elif frame.command == EVENT | FROM_DEVICE:
                lines.append("event")
        return lines

    def wait_until(self, is_enough):
        deadline = time.monotonic() + 300
        while not is_enough(self.said()):
            assert time.monotonic() < deadline, self.said()
            self._received += self._port.read(self.in_waiting or 1)


class Room:
    """A simulated board whose time passes only as its microphone is given sound."""

    def __init__(self, board, image, path):
        self._path, self.seconds = path, 0
        path.touch()
        board.erase(512 * 1024, image.data)
        self.tap = Tap(board.port(microphone=(path, 320)))
        self.link = Link(self.tap, "board")
        self.device = Device(self.link)
        board.process.send_signal(signal.SIGUSR1)

    def play(self, clip, after_seconds=0):
        samples = np.pad(clip, (16000 * after_seconds, 24000))
        self.seconds += len(samples) / 16000
        with self._path.open("ab") as microphone:
            microphone.write(samples.tobytes())

    def answer_to(self, clip, after_seconds=0):
        def answers(lines):
            return [line for line in lines if not line.startswith(("# hook", "# lessico"))]

        before = len(answers(self.tap.said()))
        self.play(clip, after_seconds)
        self.tap.wait_until(lambda lines: len(answers(lines)) > before)
        return answers(self.tap.said())[before]

    def listen(self, threshold):
        request = struct.pack("<2I", 1, threshold)
        assert self.link.request(Command.LISTEN, request, 60).payload == bytes(4)

    def resets(self):
        self.device.hello()
        return self.tap.said().count(RESET)


@pytest.fixture
def room(board, image, tmp_path):
    return Room(board, image, tmp_path / "microphone")


@pytest.fixture(scope="module")
def lights_on():
    return read_clip(CLIPS / "lights_on.wav")


def test_the_application_sets_its_menu_before_the_first_word(room, lights_on):
    assert room.answer_to(lights_on) == "kitchen"
    assert room.tap.said()[:4] == ["# lessico: starting", START, "# lessico: listening", RESET]


def test_a_clip_is_heard_without_the_menu_which_then_comes_back(room, lights_on):
    assert room.device.recognize(lights_on).word == "lights on"
    assert room.resets() == 2
    assert room.answer_to(lights_on) == "kitchen"


@pytest.mark.parametrize(("threshold", "status"), [(None, "word"), (0.999, "unknown")])
def test_a_listening_host_hears_the_menu_and_may_set_the_threshold(
    room, lights_on, threshold, status
):
    results = room.device.listen(threshold)
    room.play(lights_on)
    result = next(results)
    assert (result.status, result.nbest[0].word) == (status, "kitchen")


def test_with_no_image_only_the_start_is_announced_until_one_is_flashed(board):
    with Device(Link(tap := Tap(board.port()), "board")) as device:
        device.hello()
        assert [line for line in tap.said() if "hook" in line] == [START]
        device.flash(random_image(0))
        assert [line for line in tap.said() if "hook" in line] == [START, RESET]


@pytest.mark.parametrize(("threshold", "resets"), [(IMAGE_THRESHOLD, 2), (999, 3)])
def test_text_comes_back_though_words_keep_coming(room, kitchen, lights_on, threshold, resets):
    room.listen(threshold)
    assert [room.answer_to(kitchen, 3) for _ in range(2)] == ["event"] * 2
    assert room.answer_to(lights_on, 6) == "kitchen"
    assert room.resets() == resets


def test_a_host_that_repeats_itself_keeps_its_events(room, kitchen):
    for _ in range(3):
        room.listen(IMAGE_THRESHOLD)
        assert room.answer_to(kitchen, 9) == "event"
    assert room.resets() == 2


def test_the_host_repeats_itself_while_events_come(room, kitchen, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: room.seconds)
    monkeypatch.setattr(client, "time", clock)
    results = room.device.listen()
    while room.seconds < 35:
        assert room.answer_to(kitchen) == "event"
        assert next(results).word == "kitchen"


@pytest.fixture
def home(board, tmp_path):
    image = Sentences.read([HOME], None, None).image()[0].with_wake(["hey computer"])
    return Room(board, image, tmp_path / "microphone")


def test_it_wakes_prints_a_sentence_and_gives_up(home):
    home.play(read_clip(SENTENCES / "woken.wav"))
    home.play(np.pad(speak("hey computer"), (0, 6 * 16000)), 1)
    home.tap.wait_until(lambda lines: "# hook: give up" in lines)
    woken = ["# awake", "# hook: wake"]
    sentence = (
        '{"word":"turn off the lounge lights","intent":"SetLight",'
        '"slots":{"area":"living_room","brightness":0}}'
    )
    assert home.tap.said()[4:] == [*woken, sentence, *woken, "# asleep", "# hook: give up"]


def test_a_listening_host_wakes_and_mutes_the_board(home):
    results = home.device.listen()
    with pytest.raises(LessicoError, match="seconds must be"):
        home.device.wake(-1)
    home.device.wake(30)
    home.device.mute()
    home.play(speak("timer for five minutes"))
    played = 0
    while played < round(home.seconds * 16000):
        played += home.device.monitor().samples
    home.device.mute(False)
    home.play(speak("timer for ten minutes"))
    assert next(results).slots == {"minutes": 10}


def test_a_listening_host_gets_the_phrase_and_the_slots(home):
    results = home.device.listen()
    home.play(speak("hey computer"))
    assert next(results).word == "hey computer"
    home.play(speak("timer for ten minutes"))
    assert next(results).slots == {"minutes": 10}


@pytest.mark.slow
def test_a_picos_hooks_have_16_kib_of_code_and_4_of_ram(tmp_path):
    (tmp_path / "large.c").write_text(
        """const char code[16 * 1024] = {1};
        volatile char data[4 * 1024];
        void app_on_start(void) { data[0] = code[(int)data[1]]; }"""
    )
    stock = toolchain.firmware_recipe(load_board("pico"))
    program = toolchain.compile_cached(
        replace(stock, sources=[*stock.sources, tmp_path / "large.c"])
    )
    symbols = [line.split() for line in run_checked("arm-none-eabi-nm", program).splitlines()]
    at = {name: int(address, 16) for address, _, name in symbols}
    assert at["code"] >> 28 == 1  # in flash
    assert at["stack_bottom"] == 0x20000000  # so an overflow leaves the RAM


@pytest.mark.parametrize("name", ["stm32f405", "microbit"])
def test_an_emulated_board_calls_the_hooks_and_gives_up_on_its_host(name, monkeypatch):
    board = load_board(name)
    stock = toolchain.firmware_recipe(board)
    wraps = [f"-Wl,--wrap=board_{function}" for function in ("microphone_start", "idle")]
    recipe = replace(
        stock, sources=[*stock.sources, NATIVE / "hooks.c"], link_flags=stock.link_flags + wraps
    )
    monkeypatch.setattr(emulator, "firmware_recipe", lambda *_, **__: recipe)
    with emulator.Emulator(board, random_image(0)) as running:
        link = open_link(running.port)
        link._port = tap = Tap(link._port)
        with Device(link) as device:
            device.hello()
            before = tap.said().count(RESET)
            request = struct.pack("<2I", 1, 999)
            assert link.request(Command.LISTEN, request, 60).payload == bytes(4)
            # Once for LISTEN, and once when the host's threshold is taken back.
            tap.wait_until(lambda lines: lines.count(RESET) == before + 2)

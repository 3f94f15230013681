"""The UF2s of both Picos in rp2350js, from the microphone's pins to a relay and to other boards."""

import re
import subprocess
from contextlib import closing
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from lessico.audio.files import read_clip
from lessico.entry_options import EntryOptions
from lessico.formats import actions
from lessico.recognizer import recognizer_for
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Device
from lessico_tools.device.containers import read_image
from lessico_tools.device.link import Link
from lessico_tools.device.load import too_slow, weights_in_slow_flash
from lessico_tools.device.pico.emulator import flash_of
from lessico_tools.device.pico.node_board import NODE_MODULES, NodeBoard
from lessico_tools.device.ports import open_link
from support import CLIPS, COMMAND, ROOT, SENTENCES, random_image, run_checked, speak

pytestmark = pytest.mark.slow

RELAY, BELL, FAN, LED = 15, 14, 13, 25
LIBRARY = ROOT / "firmware" / "arduino" / "LessicoVoice"
OTHER_BOARDS = Path(__file__).parent / "other_boards"


class Port:
    """The board runs while it is written to, so that no test depends on time."""

    in_waiting = 1

    def __init__(self, board):
        self.write, self.read, self.close = board.write, lambda _: board.read(), lambda: None


def device_of(board):
    return Device(Link(Port(board), "pico", retry_after=60))


def booted(name, path):
    return closing(NodeBoard(target := load_board(name), flash_of(target, path, None, False)))


def levels(board, pin):
    """Each state since the firmware began to drive the pin."""
    return [e.state for e in board.edges if e.pin == pin and e.state in ("High", "Low")]


def times(board, pin, since=0):
    return [
        edge.milliseconds for edge in board.edges if edge.pin == pin and edge.milliseconds > since
    ]


def duty_cycle(board, pin):
    board.edges.clear()
    board.wait(20)
    edges = [edge for edge in board.edges if edge.pin == pin]
    spans = {a.state: b.milliseconds - a.milliseconds for a, b in pairwise(edges)}
    assert spans["High"] + spans["Low"] == pytest.approx(1, rel=0.001)  # 1 kHz
    return spans["High"] / (spans["High"] + spans["Low"])


def until_its_result(image, clip, earlier=()):
    """The stream up to the host's first result, since each second here takes several."""
    loud = np.flatnonzero(np.abs(clip.astype(int)) > np.abs(clip.astype(int)).max() // 30)
    stream, recognizer = np.pad(clip[max(loud[0] - 1600, 0) :], (0, 32000)), recognizer_for(image)
    for heard in earlier:
        recognizer.feed(heard)
    for end in range(320, len(stream), 320):
        if results := recognizer.feed(stream[end - 320 : end]):
            return stream[: end + 960], results[0]
    return stream, None


def real_voice(bench, image, word, status, *earlier):
    """The first recording of a word to which the host gives this status."""
    for path in sorted((bench.corpora / "eval" / "commands" / word).glob("*.opus")):
        stream, result = until_its_result(image, read_clip(path), earlier)
        if result and result.status == status and result.word in (word, None):
            return stream
    raise AssertionError(f"no recording of {word} gives {status}")


@pytest.mark.parametrize(("name", "model"), [("pico", "en-small"), ("pico2", "en")])
def test_a_real_voice_switches_a_pin_and_a_trap_changes_nothing(
    lessico, bench, tmp_path, name, model
):
    listed, path, target = tmp_path / "a.txt", tmp_path / "a.uf2", load_board(name)
    listed.write_text("on\tid=7\tdo=GP15 high; GP14 pulse 200ms; GP13 pwm 25%\noff\tdo=GP15 low\n")
    assert f"model {model}," in lessico("build", listed, "--board", name, "-o", path).out
    image = read_image(path)
    with booted(name, path) as board:
        assert (board.uart, board.baud) == (b"\r\nready\r\n", 9600)
        board.hear(command := real_voice(bench, image, "on", "word"))
        assert board.uart.endswith(b"\nheard\t7\ton\t33\r\n")
        assert (levels(board, RELAY), levels(board, BELL)) == (["Low", "High"],) * 2

        # The pulse ends while the next utterance is heard.
        board.hear(real_voice(bench, image, "one", "unknown", command))
        assert board.uart.endswith(b"33\r\nunknown\r\n")
        assert board.read().endswith(b"\r\non\r\n# unknown\r\n")
        assert (levels(board, RELAY), levels(board, BELL)) == (
            ["Low", "High"],
            ["Low", "High", "Low"],
        )
        assert 200 <= np.diff(times(board, BELL)[-2:])[0] <= 201.1
        assert duty_cycle(board, FAN) == pytest.approx(0.25, abs=0.001)
        device = device_of(board)
        assert device.hello().overruns == 0
        assert device.hello().stack_bytes < target.stack_size - 512
        assert device.sections == {"acts": image.sections["acts"]}


def test_the_pico_keeps_up_with_a_thousand_words(lessico, bench, tmp_path):
    path, target = tmp_path / "a.uf2", load_board("pico")
    built = lessico("build", bench.list_path("words-1011"), "--board", "pico", "-o", path)
    assert "the firmware and 1,011 entries" in built.out
    assert "model en-small," in built.out
    image = read_image(path)
    assert (too_slow(target, image), weights_in_slow_flash(target, image)) == (None, 0)
    clips = sorted((bench.corpora / "eval" / "words").glob("*.opus"), key=lambda p: len(p.stem))
    heard = [(*until_its_result(image, read_clip(clip)), clip.stem) for clip in clips[:12]]
    right = [(stream, text) for stream, result, text in heard if result and result.word == text]
    stream, text = min(right, key=lambda found: len(found[0]))
    with booted("pico", path) as board:
        board.wait(1100)  # past the flashes at start
        device = device_of(board)
        device.monitor()
        board.read()
        board.hear(stream)
        assert board.read() == f"{text}\r\n".encode()
        assert levels(board, LED)[-1] == "High"
        reading = device.monitor()
    assert reading.overruns == 0
    assert reading.microseconds == pytest.approx(reading.samples / 0.016, rel=0.03)
    assert 20e6 < reading.load * 200e6 <= 80e6  # the emulator counts no waits for flash


def test_the_pico2_gives_the_hosts_scores_and_keeps_its_pins_while_it_is_flashed(
    lessico, bench, tmp_path
):
    listed, path = tmp_path / "a.txt", tmp_path / "a.uf2"
    listed.write_text("on\tdo=GP15 high\noff\none\nno\n")
    assert lessico("build", listed, "--board", "pico2", "--baud", 115200, "-o", path).status == 0
    image = read_image(path)
    with booted("pico2", path) as board:
        assert board.baud == pytest.approx(115200, rel=0.001)
        device, stream = device_of(board), real_voice(bench, image, "on", "word")
        expected = recognizer_for(image, threshold=0, nbest=4).recognize(stream[:8000], 16000)
        assert device.recognize(stream[:8000], 0, 4) == expected
        assert len(expected.nbest) > 1
        assert levels(board, RELAY) == ["Low"]

        board.hear(stream)
        options = {0: EntryOptions(do="GP15 low; GP14 high")}
        new = random_image(0).with_sections(**actions.action_sections(options))
        device.flash(new)
        assert new.data in board.flash
        assert (levels(board, RELAY), levels(board, BELL)) == (["Low", "High"], ["Low"])
        assert (board.uart.endswith(b"\r\n\r\nready\r\n"), board.baud) == (True, 9600)


def test_emulate_serves_the_pico2(lessico, tmp_path):
    old, new = random_image(0), random_image(1)
    (tmp_path / "old.lxi").write_bytes(old.data)
    (tmp_path / "new.lxi").write_bytes(new.data)
    command = [*COMMAND, "emulate", "--board", "pico2", "old.lxi", "--flash-file", "kept"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as board:
        try:
            port = board.stdout.readline().strip()
            assert "verified" in lessico("flash", tmp_path / "new.lxi", "--port", port).out
            with Device(open_link(port)) as device:
                assert device.info.board == "pico2"
        finally:
            board.terminate()
        assert board.wait(30) == 0
    assert new.data in (tmp_path / "kept").read_bytes()


@pytest.mark.parametrize("name", ["pico", "pico2"])
def test_the_led_and_the_greeting_say_what_is_wrong(tmp_path, name):
    def flashes(board, milliseconds):
        board.edges.clear()
        board.wait(milliseconds)
        return levels(board, LED).count("High")

    def greeting(board):
        board.set_open(False)
        board.set_open(True)
        board.wait(50)
        board.read()  # as pyserial does, on opening
        board.wait(100)
        return board.read().decode()

    with booted(name, None) as board:
        board.wait(1100)
        assert flashes(board, 2097) == 2
        assert (
            greeting(board)
            == greeting(board)
            == "# lessico: no image; waiting for `lessico flash`\r\n"
        )

    (tmp_path / "a.lxi").write_bytes(random_image(0).data)
    with booted(name, tmp_path / "a.lxi") as board:
        assert levels(board, LED)[-1] == "High"
        assert flashes(board, 500) == 1
        assert greeting(board) == "# lessico: listening\r\n"
        board.wait(600)
        assert flashes(board, 1049) == 4
        assert "microphone gives nothing" in greeting(board)
        board.hear(np.random.default_rng(0).integers(-3, 3, 100))
        assert flashes(board, 400) == 0
        board.write_uart(b"mute\n")
        assert greeting(board) == "# lessico: muted\r\n"


@pytest.fixture(scope="module")
def dimmed(lessico, tmp_path_factory):
    """A Pico's UART after three synthetic sentences, its duty cycle after the first, and its
    pin's level before the third with the edges that followed."""
    path = tmp_path_factory.mktemp("dimmer") / "a.uf2"
    assert (
        lessico("build", ROOT / "examples/dimmer.yaml", "--board", "pico", "-o", path).status == 0
    )
    with booted("pico", path) as board:
        board.hear(
            until_its_result(read_image(path), read_clip(SENTENCES / "forty_percent.wav"))[0]
        )
        duty = duty_cycle(board, RELAY)
        board.hear(until_its_result(read_image(path), read_clip(CLIPS / "lights_on.wav"))[0])
        last, since = levels(board, RELAY)[-1], board.milliseconds
        board.hear(until_its_result(read_image(path), speak("don't turn the lights off"))[0])
        return bytes(board.uart), duty, (last, times(board, RELAY, since))


def test_a_sentences_slot_sets_a_duty_cycle(dimmed):
    assert dimmed[1] == pytest.approx(0.4, abs=0.001)


def test_a_negated_command_changes_nothing(dimmed):
    uart, _, (level, edges) = dimmed
    assert re.findall(rb"\n([a-z]+)", uart) == [b"ready", b"heard", b"heard", b"unknown"]
    assert (level, edges) == ("High", [])


def with_damage(received):
    """Each result again, once with a wrong id and once with a byte lost, and then some noise."""
    lines = [line for line in received.splitlines(keepends=True) if line.startswith(b"heard")]
    assert len(lines) == 2
    damaged = [line[:6] + b"2" + line[7:] for line in lines] + [
        line[:-8] + line[-7:] for line in lines
    ]
    return received + b"".join(damaged) + b"\xff\t=\t\t\n" + b"x" * 300 + b"\n"


def compiled_for_an_uno(sketch, build):
    build.mkdir()
    folders = ["-hardware", "/usr/share/arduino/hardware"]
    folders += ["-hardware", "/usr/share/arduino-builder", "-tools", "/usr/bin"]
    folders += ["-libraries", LIBRARY.parent, "-build-path", build]
    # Debian's core needs this constant, which its own compiler's float.h lacks.
    settings = ["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=9", "-fqbn", "arduino:avr:uno"]
    run_checked("arduino-builder", *folders, *settings, sketch)
    return build / f"{sketch.name}.elf"


def test_the_manuals_sketch_compiles_for_an_uno(tmp_path):
    (sample,) = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/voice-module.md").read_text(), re.S)
    (tmp_path / "Sample").mkdir()
    (sketch := tmp_path / "Sample" / "Sample.ino").write_text(sample)
    assert compiled_for_an_uno(sketch, tmp_path / "build").is_file()


def test_an_uno_obeys_those_bytes(dimmed, tmp_path):
    sketch = compiled_for_an_uno(LIBRARY / "examples/Lamp/Lamp.ino", tmp_path / "build")
    symbols = [line.split() for line in run_checked("avr-nm", "-S", sketch).splitlines()]
    assert [int(symbol[1], 16) <= 48 for symbol in symbols if symbol[-1] == "voice"] == [True]

    uno = tmp_path / "uno"
    run_checked("cc", OTHER_BOARDS / "uno.c", "-lsimavr", "-o", uno)
    ran = subprocess.run(
        [uno, sketch], input=with_damage(dimmed[0]), capture_output=True, check=True
    )
    printed = ran.stdout.decode().splitlines()
    assert printed[-2:] == ["set the kitchen to forty percent, in kitchen: 40", "lights on: 100"]
    assert ran.stderr == b"\nunmute\nmenu\nstatus\nmenu 1 3\nmenu\nmenu\nwake 5000\n"

    (tmp_path / "a.lxi").write_bytes(random_image(0).data)
    with booted("pico", tmp_path / "a.lxi") as board:
        board.write_uart(ran.stderr)
        assert board.uart.split() == b"ready ok ok ready ok ok ok ok".split()


def test_micropython_obeys_those_bytes(dimmed):
    script = ROOT / "examples" / "micropython" / "lamp.py"
    printed = run_checked(
        "node", OTHER_BOARDS / "micropython.mjs", NODE_MODULES, script, input=with_damage(dimmed[0])
    )
    assert printed.splitlines() == [
        r"sent b'\nunmute\nstatus\n'",
        r"sent b'menu 1 3\n'",
        *("duty 26214", "set the kitchen to forty percent: 40", r"sent b'menu\n'"),
        *("duty 65535", "lights on: 100", r"sent b'menu\n'"),
    ]

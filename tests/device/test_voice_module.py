"""The voice module's logic, on the host with sanitizers. The speech is synthetic."""

import json
import random
import struct
import subprocess

import numpy as np
import pytest

from lessico.audio.files import read_clip
from lessico.formats import actions
from lessico.image import Image
from lessico.sentences.build import Sentences
from lessico_tools.device.client import Command
from lessico_tools.device.link import Frame
from support import (
    CLIPS,
    NATIVE,
    SANITIZERS,
    build_image,
    compile_firmware,
    grammar_of,
    speak,
    with_pauses,
)

pytestmark = pytest.mark.slow

LIST = [
    "kitchen\tid=7\tdo=GP15 toggle",
    "lights on\tid=12\tdo=GP2 pulse 2s; GP3 pwm 40%",
    "channel 12",
]
IMAGE_THRESHOLD = 0xFFFFFFFF


def heard(*fields):
    start = "".join(f"{field}\t" for field in ("heard", *fields))
    return f"{start}{sum(start.encode()) % 256:02X}"


KITCHEN = ["GP15 10000 0", heard(7, "kitchen")]
LIGHTS_ON = ["GP2 10000 2000", "GP3 4000 0", heard(12, "lights on")]


def said(name):
    return with_pauses(read_clip(CLIPS / f"{name}.wav"))


def request(command, *words):
    return Frame(1, command, 0, struct.pack(f"<{len(words)}I", *words))


@pytest.fixture(scope="module")
def listed():
    return build_image(LIST)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The lines that follow the first status, for steps that are text, frames or samples."""
    program = compile_firmware(
        [NATIVE / "sim_module.c"],
        *SANITIZERS,
        "-DBOARD_VOICE_MODULE",
        max_payload=512,
        recognizer_bytes=100_000,
    )
    flash = tmp_path_factory.mktemp("module") / "flash"

    def encoded(step):
        if isinstance(step, np.ndarray):
            return b"A", step.tobytes()
        return (b"S", step.encode()) if isinstance(step, Frame) else (b"U", step)

    def lines(image, *steps):
        flash.write_bytes((image.data if image else b"").ljust(1 << 20, b"\xff"))
        script = b"".join(
            k + struct.pack("<I", len(data)) + data for k, data in map(encoded, steps)
        )
        ran = subprocess.run([program, flash], input=script, capture_output=True)
        assert ran.returncode == 0, ran.stderr[-2000:]
        status, *rest = filter(None, ran.stdout.decode().split("\r\n"))
        assert status == ("ready" if image else "no image")
        return rest

    return lines


def test_each_entry_has_its_own_actions_and_id(run, listed):
    steps = map(said, ("kitchen", "lights_on", "not_listed", "kitchen", "channel_12"))
    toggled_back = ["GP15 0 0", heard(7, "kitchen")]
    without_id = heard(-1, "channel 12")
    assert run(listed, *steps) == [*KITCHEN, *LIGHTS_ON, "unknown", *toggled_back, without_id]


def test_a_list_without_ids_is_numbered_from_one(run):
    assert run(build_image(["lights on", "kitchen"]), said("kitchen")) == [heard(2, "kitchen")]


def test_an_entry_outside_the_menu_does_nothing(run, listed):
    steps = [b"menu 3 12\n", said("kitchen"), said("lights_on"), b"MENU\r\n", said("kitchen")]
    assert run(listed, *steps) == ["ok", "unknown", *LIGHTS_ON, "ok", *KITCHEN]


def test_mute_and_the_menu_outlast_a_host_that_restarts_the_recogniser(run, listed):
    restart = request(Command.LISTEN, 0, IMAGE_THRESHOLD)
    steps = [b"menu 12\nmute\n", restart, said("lights_on"), b"unmute\n", said("kitchen")]
    assert run(listed, *steps) == ["ok", "ok", "ok", "unknown"]


def test_wake_gives_one_entry_without_the_phrase(run, listed):
    woken, silence = listed.with_wake(["hey computer"]), np.zeros(16000, np.int16)
    steps = [said("kitchen"), b"wake\n", said("kitchen"), said("kitchen"), b"wake 300\n", silence]
    assert run(woken, *steps) == ["ok", *KITCHEN, "ok", "asleep"]
    steps = [b"menu 12\n", with_pauses(speak("hey computer")), said("kitchen")]
    assert run(woken, *steps) == ["ok", "awake", "unknown", "asleep"]


def test_the_host_can_wake_and_mute_too(run, listed):
    steps = [request(Command.WAKE, 5000), request(Command.MUTE, 1), said("lights_on")]
    steps += [request(Command.MUTE, 0), said("kitchen")]
    assert run(listed.with_wake(["hey computer"]), *steps) == KITCHEN


def test_a_hosts_clip_or_threshold_switches_nothing(run, listed):
    data = read_clip(CLIPS / "kitchen.wav").tobytes()
    audio = [Frame(1, Command.AUDIO, n, data[n : n + 512]) for n in range(0, len(data), 512)]
    steps = [request(Command.START, IMAGE_THRESHOLD), *audio, request(Command.FINISH, 1)]
    steps += [request(Command.LISTEN, 1, 0), said("not_listed"), said("kitchen")]
    steps += [request(Command.LISTEN, 1, IMAGE_THRESHOLD), said("lights_on")]
    assert run(listed, *steps) == LIGHTS_ON


@pytest.mark.parametrize(
    "line",
    [b"menu all", b"menu 1x", b"menu -1", b"menu" + b" 1" * 65, b"wake 1 2", b"wake 4294967296"]
    + [b"wake 1.5", b"mute 0", b"mutes", b"unmuteeee", b"7", b"m\xffenu", b"menu\0"],
)
def test_a_bad_line_is_refused_and_changes_nothing(run, listed, line):
    assert run(listed, line + b"\n\n status \n", said("kitchen")) == ["error", "ready", *KITCHEN]


def test_noise_on_the_uart_is_survived_with_or_without_an_image(run, listed):
    noise = random.Random(0).randbytes(50_000)
    assert set(run(listed, noise)) == {"error"}
    assert run(None, noise, b"\nwake\nmute\nstatus\n")[-3:] == ["error", "ok", "no image"]


def test_a_damaged_table_is_never_read_past_its_end(run, listed):
    table, rng = listed.sections["acts"], random.Random(0)
    clip = said("lights_on")
    for at in range(0, len(table), 4):
        damaged = table[:at] + rng.choice([b"\xff" * 4, b"\5\0\5\0"]) + table[at + 4 :]
        # The section comes last, and the loader has checked that the flash holds it.
        sections = {tag: data for tag, data in listed.sections.items() if tag != "acts"}
        assert "lights on" in run(Image.of(sections | {"acts": damaged}, "a"), clip)[-1]


def sentence_image(folder, slots, do):
    content = grammar_of("go [{0..9:n}]")
    content["intents"]["I0"]["data"][0] |= {"slots": slots, "metadata": {"id": 3, "do": do}}
    (folder / "a.yaml").write_text(json.dumps(content))
    return Sentences.read([folder / "a.yaml"], None, None).image()[0]


def test_slots_stay_in_their_fields_and_only_a_percentage_sets_a_pin(run, tmp_path):
    slots = {"a=b": "x\ty\r\nheard", "low": -0.5, "fine": 12.75, "high": 100.5}
    do = "GP2 pwm {n}; GP3 pwm {a=b}; GP4 pwm {low}; GP5 pwm {fine}; GP6 pwm {high}; GP7 pwm {no}"
    image = sentence_image(tmp_path, slots, do)
    *pins, line = run(image, with_pauses(speak("go seven"), seconds=2))
    assert pins == ["GP2 700 0", "GP5 1275 0"]
    fields = line.split("\t")[1:-1]
    assert line == heard(*fields)
    assert fields[:2] == ["3", "go seven"]
    assert set(fields[2:]) == {"n=7", "a b=x y  heard", "low=-0.5", "fine=12.75", "high=100.5"}
    assert actions.pins_of(image.sections) == [2, 3, 4, 5, 6, 7]


def test_a_line_that_is_too_long_is_not_sent_in_part(run, tmp_path):
    image = sentence_image(tmp_path, {"long": "x" * 1100}, "GP2 high")
    assert run(image, with_pauses(speak("go seven"), seconds=2)) == ["GP2 10000 0", "lost"]

"""`do=` and `id=` on the host: what is accepted, what is refused, and what a board would do."""

import json

import pytest

from lessico import LessicoError, Result
from lessico.entry_options import EntryOptions
from lessico.formats import actions
from lessico.image import Image
from lessico.recognizer import recognizer_for
from support import CLIPS, ROOT, SENTENCES, build_image, grammar_of, random_image


def table(*written):
    rows = {n: EntryOptions(do=do, where=f"a.txt:{n + 1}") for n, do in enumerate(written)}
    return actions.action_sections(rows)


def done(sections, row=0, slots=None, status="word"):
    return actions.describe(sections, Result(status, "x", 1, 0, 1, (), slots=slots, row=row))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("GP15 high", ["GP15 high"]),
        ("gpio2 LOW;  gp 28\u00a0Toggle ;", ["GP2 low", "GP28 toggle"]),
        ("GP3 pulse 1,5 s", ["GP3 pulse 1500ms"]),
        ("GP3 pulse 10min; GP4 pulse 24h", ["GP3 pulse 600000ms", "GP4 pulse 86400000ms"]),
        ("GP3 pwm 12.5 %", ["GP3 pwm 12.5%"]),
    ],
)
def test_actions_as_people_type_them(written, meant):
    assert done(table("", written), row=1) == {"do": meant}


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("GP0 high", "UART"),
        ("GP19 high", "microphone"),
        ("GP25 high", "LED"),
        ("GP23 high", "inside the board"),
        ("GP40 high", "not a pin"),
        ("15 high", "starts with its pin"),
        ("GP15 on", "can do high, low"),
        ("GP15 pulse 200", "can do high, low"),
        ("GP15 high, GP14 low", "; between"),
        ("GP15 pulse 0ms", "1ms to 24h"),
        ("GP15 pulse 25h", "1ms to 24h"),
        ("GP15 pulse 1,500ms", "comma"),
        ("GP15 pwm 140%", "at most 100%"),
        ("GP15 high; GP15 low", "two actions"),
        ("GP21 pwm 10%", "shares its PWM output with GP5"),
    ],
)
def test_a_bad_action_is_refused_with_its_line(written, cause):
    with pytest.raises(LessicoError, match=f"^a.txt:2: .*{cause}"):
        table("GP5 pwm 50%", written)


@pytest.mark.parametrize(
    ("value", "duty"),
    [(40, "40%"), (0, "0%"), (12.5, "12.5%"), (101, None), (-1, None), ("40", None), (True, None)],
)
def test_only_a_percentage_in_a_slot_sets_a_duty_cycle(value, duty):
    described = done(table("GP3 pwm {level}"), slots={"level": value})
    assert described == ({"do": [f"GP3 pwm {duty}"]} if duty else {})


def test_nothing_is_done_for_unknown_speech_or_a_row_without_actions():
    sections = table("GP3 high", "")
    assert done(sections) != {}
    assert done(sections, status="unknown") == done(sections, row=1) == done({}) == {}


def test_the_image_carries_them_from_a_list(lessico, kitchen, tmp_path):
    (tmp_path / "a.txt").write_text("lights on\nkitchen\tid=7\tdo=GP15 pulse 2s; GP2 low\n")
    assert (
        lessico("build", tmp_path / "a.txt", "-o", tmp_path / "a.lxi", "--baud", 2400).status == 0
    )
    image = Image.read(tmp_path / "a.lxi")
    described = actions.describe(image.sections, recognizer_for(image).recognize(kitchen, 16000))
    assert actions.in_words(described) == "  -> id 7; GP15 pulse 2000ms; GP2 low"
    (facts,) = lessico("info", tmp_path / "a.lxi", "--json").json
    assert (facts["pins"], facts["baud"]) == (["GP2", "GP15"], 2400)
    assert facts["boards"] == ["pico", "pico2"]


def test_recognize_and_listen_show_what_a_board_would_do(lessico):
    listed = ["--words", ROOT / "examples/lamp.txt"]
    clips = [CLIPS / "lights_on.wav", CLIPS / "not_listed.wav"]
    on, unlisted = lessico("recognize", *clips, *listed).out.splitlines()
    assert on.endswith("  -> GP15 high")
    assert "GP15" not in unlisted
    assert lessico("listen", "--input", clips[0], *listed).out.endswith("  -> GP15 high\n")
    dimmer = ["--sentences", ROOT / "examples/dimmer.yaml", "--json"]
    (dimmed,) = lessico("recognize", SENTENCES / "forty_percent.wav", *dimmer).json
    assert (dimmed["id"], dimmed["do"]) == (3, ["GP15 pwm 40%"])


def test_they_show_it_for_a_devices_own_image_too(lessico, board):
    board.erase(512 * 1024, build_image(["lights on", "kitchen\tid=7\tdo=GP2 toggle"]).data)
    printed = lessico("recognize", CLIPS / "kitchen.wav", "--port", board.url()).out
    assert printed.endswith("  -> id 7; GP2 toggle\n")


@pytest.mark.parametrize(
    ("action", "board", "cause"),
    [
        ("GP18 high", "pico", "microphone"),
        ("GP15 high", "stm32f405", "stm32f405 has no GP15"),
        ("GP15 pwm {level}", "pico2", "only sentences have slots"),
    ],
)
def test_build_names_the_line(lessico, tmp_path, action, board, cause):
    (tmp_path / "a.txt").write_text(f"on\n\noff\tdo={action}\n")
    built = lessico("build", tmp_path / "a.txt", "--board", board, "-o", tmp_path / "a.lxi")
    assert built.fails("a.txt", "3", cause)
    assert not (tmp_path / "a.lxi").exists()


@pytest.mark.parametrize(("level", "is_refused"), [("low", True), ("HIGH", False)])
def test_entries_that_sound_the_same_cannot_do_different_things(
    lessico, tmp_path, level, is_refused
):
    (tmp_path / "a.txt").write_text(f"fan to\tdo=GP15 high\nfan two\tdo=GP15 {level}\n")
    built = lessico("build", tmp_path / "a.txt", "-o", tmp_path / "a.lxi")
    assert built.fails("line 2", "sounds the same") if is_refused else built.status == 0


@pytest.mark.parametrize(
    ("sentences", "cause"),
    [
        (["dim to {0..100:level}", "go {0..9:lever}"], None),
        (["dim [to {0..100:level}]"], None),
        (["dim to {0..100:lever}", "go {0..9:level}"], "no slot {level}; did you mean {lever}?"),
        (["dim to {0..255:level}"], "{level} can be 255, which is no percentage"),
        (["dim to {signed:level}"], "{level} can be -5, which is no percentage"),
        (["dim to {named:level}"], "{level} can be 'low', which is no percentage"),
        (["dim to {numbered:level}"], None),
    ],
)
def test_a_duty_cycles_slot_must_be_a_percentage_of_its_own_block(
    lessico, tmp_path, sentences, cause
):
    lists = {"named": {"values": ["low"]}, "numbered": {"values": [{"in": "low", "out": 10}]}}
    lists["signed"] = {"range": {"from": -5, "to": 5}}
    content = grammar_of(*sentences, lists=lists)
    content["intents"]["I0"]["data"][0]["metadata"] = {"do": "GP15 pwm {level}"}
    (tmp_path / "a.yaml").write_text(json.dumps(content))
    built = lessico("build", tmp_path / "a.yaml", "-o", tmp_path / "a.lxi")
    assert built.fails("a.yaml", cause) if cause else built.status == 0


def test_a_board_without_pins_refuses_actions_before_it_erases(lessico, board, tmp_path):
    assert lessico("build", ROOT / "examples/lamp.txt", "-o", tmp_path / "a.lxi").status == 0
    board.erase(512 * 1024, old := random_image(0).data)
    assert (
        "GP15, which sim lacks" in lessico("flash", tmp_path / "a.lxi", "--port", board.url()).err
    )
    assert board.path.read_bytes().rstrip(b"\xff") == old.rstrip(b"\xff")
    assert lessico("emulate", "--board", "stm32f405", tmp_path / "a.lxi").fails("GP15")

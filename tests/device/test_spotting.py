"""The spotter on devices."""

from dataclasses import replace

import pytest

from lessico.audio.files import read_clip
from lessico.image import Image
from lessico_core.spotter import CoreSpotter, SpotConfig
from lessico_tools.device import harness, toolchain
from lessico_tools.device.boards import board_names, load_board
from lessico_tools.device.client import Command, Device, DeviceError
from lessico_tools.device.emulator import Emulator
from lessico_tools.device.ports import open_link
from support import DIGIT_LIST, DIGITS, RUNNING, build_image, run_checked

CLIP = RUNNING / "digits.wav"


@pytest.mark.parametrize(
    ("name", "model", "methods"),
    [
        ("stm32f405", "en", ["frames", "segments"]),
        ("microbit", "en-vq", ["frames"]),
    ],
)
def test_the_firmware_gives_the_hosts_words(lessico, name, model, methods, tmp_path):
    path = tmp_path / "a.lxi"
    options = ["--segments"] if "segments" in methods else ["--max-active", 32]
    lessico("build", DIGIT_LIST, "-o", path, "--model", model, *options)
    with Emulator(load_board(name), Image.read(path), spotting=True) as emulator:
        commands = [[c, "--method", m] for c in ("spot", "transcribe") for m in methods]
        for command in [*commands, ["recognize"]]:
            on_host = lessico(*command, CLIP, "--json", "--image", path)
            assert lessico(*command, CLIP, "--json", "--port", emulator.port) == on_host
            assert command == ["recognize"] or len(on_host.json[0]["words"]) >= 2
        with Device(open_link(emulator.port)) as device:
            assert device.info.stack_bytes < load_board(name).stack_size


def test_what_a_device_lacks_is_named(lessico):
    board, spot = load_board("stm32f405"), ["spot", CLIP, "--port"]
    with Emulator(board, build_image(DIGITS)) as emulator:
        assert lessico(*spot, emulator.port).fails("no spotter", "--spotting")
    with Emulator(board, build_image(DIGITS, max_active=3000), spotting=True) as emulator:
        assert lessico(*spot, emulator.port).fails("more RAM", "--max-active")
    with Emulator(board, build_image(DIGITS), spotting=True) as emulator:
        assert lessico(*spot, emulator.port, "--method", "segments").fails("--segments")
        with Device(open_link(emulator.port)) as device:
            device._call(Command.SPOT, bytes(12))
            with pytest.raises(DeviceError, match="restarted"):
                device._call(Command.AUDIO, bytes(2))  # the recogniser's memory is the spotter's
            assert device.recognize(read_clip(CLIP)).nbest


@pytest.mark.parametrize("name", board_names())
def test_firmware_that_does_not_spot_has_only_what_wakes_it(name):
    recipe = toolchain.firmware_recipe(load_board(name))
    for_waking = () if name == "microbit" else ("keywords.c", "judge.c", "running.c")
    others = [s for s in recipe.sources if s.parent.name != "spotting" or s.name in for_waking]
    assert len(others) < len(recipe.sources)
    programs = map(toolchain.compile_cached, (recipe, replace(recipe, sources=others)))
    with_it, without = (run_checked("arm-none-eabi-size", p).split()[6:9] for p in programs)
    assert with_it == without


@pytest.mark.parametrize("name", ["cortex-m0", "cortex-m55", "rv32"])
def test_results_are_identical_on_other_processors(name):
    image, clip = build_image(DIGITS).with_segments(), read_clip(CLIP)
    for mode, config in (("keywords", SpotConfig(False, 500)), ("connected", SpotConfig(True, 0))):
        for method in (0, 1):
            spotter = CoreSpotter(image.core, config._replace(method=method))
            (outcome,) = harness.run(harness.targets()[name], image, [clip], method, mode)
            found = [(r.nbest[0][0], r.confidence, r.start_ms, r.end_ms) for r in outcome.results]
            assert found == spotter.feed(clip) + spotter.finish() != []

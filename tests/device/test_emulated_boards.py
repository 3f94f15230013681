"""The firmware itself, in QEMU, through the commands that users type."""

import subprocess
from contextlib import contextmanager

import pytest

from lessico.formats import container
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Device, DeviceError
from lessico_tools.device.emulator import Emulator
from lessico_tools.device.ports import open_link
from lessico_tools.device.toolchain import compile_cached, firmware_recipe, flash_content
from support import CLIPS, COMMAND, build_image, random_image


@contextmanager
def emulate(*arguments):
    with subprocess.Popen(
        [*COMMAND, "emulate", *map(str, arguments)], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()
        assert process.wait(30) == 0


def agree(lessico, clips, image, port):
    options = ["--json", "--nbest", "5", *clips]
    on_host, on_device = (
        lessico("recognize", "--image", image, *options),
        lessico("recognize", "--port", port, *options),
    )
    assert (on_device.status, on_device.err) == (0, "")
    assert len(on_host.json) == len(clips)
    assert on_device.json == on_host.json
    return True


def test_the_m4_gives_the_hosts_words_and_scores_on_100_real_clips(lessico, bench, tmp_path):
    clips = sorted((bench.corpora / "eval" / "words").glob("*.opus"))[::10][:100]
    assert lessico("build", bench.list_path("words-1011"), "-o", tmp_path / "a.lxi").status == 0
    with emulate("--board", "stm32f405", tmp_path / "a.lxi") as port:
        assert len(clips) == 100
        assert agree(lessico, clips, tmp_path / "a.lxi", port)


@pytest.mark.parametrize(
    ("name", "model", "search"), [("ast1030", "en", "two-pass"), ("microbit", "en-vq", "direct")]
)
def test_flash_then_recognise_and_again_after_a_restart(
    lessico, bench, tmp_path, name, model, search
):
    clips = sorted((bench.corpora / "eval" / "commands").glob("*/*.opus"))[::300]
    image, board = tmp_path / "a.lxi", ["--board", name, "--flash-file", tmp_path / "flash, kept"]
    options = ["--board", name, "--model", model, "--search", search]
    assert lessico("build", bench.list_path("commands-35"), "-o", image, *options).status == 0
    with emulate(*board) as port:
        assert lessico("recognize", clips[0], "--port", port).fails("no image")
        assert lessico("flash", image, "--port", port).status == 0
        assert agree(lessico, clips, image, port)
    with emulate(*board) as port:
        assert agree(lessico, clips[:2], image, port)


@pytest.mark.parametrize("frames", [0, 2, 3])
def test_stopping_qemu_during_an_update_leaves_the_old_image(tmp_path, frames):
    board, old, new = load_board("ast1030"), random_image(0), random_image(1)

    def until_the_cut(offsets):
        assert len(offsets) >= frames
        yield from offsets[:frames]
        emulator.cut_power()
        yield from offsets[frames:]

    with (
        Emulator(board, old, tmp_path / "nor") as emulator,
        Device(open_link(emulator.port)) as device,
        pytest.raises(DeviceError, match="lost"),
    ):
        device.flash(new, until_the_cut)
    with (
        Emulator(board, None, tmp_path / "nor") as emulator,
        Device(open_link(emulator.port)) as device,
    ):
        assert device.info.image_checksum == container.checksum(old.data)
        device.flash(new)
        assert (device.info.flash_bytes, device.info.ram_bytes) == (
            board.image_bytes,
            board.recognizer_bytes,
        )


def test_an_update_spares_the_firmware_that_a_real_ast1030_boots_from(tmp_path):
    board, image = load_board("ast1030"), random_image(0)
    firmware = flash_content(board, compile_cached(firmware_recipe(board)))
    (tmp_path / "nor").write_bytes(firmware.ljust(1 << 20, b"\xff"))
    with (
        Emulator(board, None, tmp_path / "nor") as emulator,
        Device(open_link(emulator.port)) as device,
    ):
        device.flash(image)
    assert (tmp_path / "nor").read_bytes().startswith(firmware.ljust(1 << 16, b"\xff") + image.data)


def test_a_flash_that_ignores_writes_is_noticed(lessico, image, tmp_path):
    (tmp_path / "a.lxi").write_bytes(random_image(0).data)
    with Emulator(load_board("stm32f405"), image) as emulator:
        flashed = lessico("flash", tmp_path / "a.lxi", "--port", emulator.port)
        assert flashed.status == 1
        assert "did not take" in flashed.err
        assert (
            lessico("recognize", CLIPS / "kitchen.wav", "--port", emulator.port, "--json").json[0][
                "word"
            ]
            == "kitchen"
        )
        assert lessico("listen", "--port", emulator.port).fails("no microphone")


def test_emulate_refuses_what_cannot_work(lessico, tmp_path):
    (tmp_path / "a.lxi").write_bytes(build_image(["on"]).data)
    assert lessico("emulate", "--board", "microbit", tmp_path / "a.lxi").fails(
        "does not fit", "en-vq"
    )
    (tmp_path / "notes").write_text("mine")
    assert lessico("emulate", "--board", "ast1030", "--flash-file", tmp_path / "notes").fails(
        "not a flash file"
    )
    assert (tmp_path / "notes").read_text() == "mine"

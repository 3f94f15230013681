"""The firmware that the package ships."""

import shutil

import pytest

from lessico.image import Image
from lessico_tools.device import stock
from lessico_tools.device.boards import load_board
from lessico_tools.device.containers import read_image
from lessico_tools.device.pico.emulator import flash_of
from support import CLIPS, ROOT, WORDS


@pytest.fixture
def copy(tmp_path):
    for folder in ("c_core/src", "firmware"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns(".pio"))
    return tmp_path


@pytest.mark.parametrize(
    ("board", "spotting"), stock.shipped_builds(), ids=lambda x: getattr(x, "name", x)
)
def test_it_is_not_stale(board, spotting):
    assert stock.shipped(board, spotting), "run `make firmware`, and commit firmware/stock"


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("c_core/src/lessico.h", True),
        ("c_core/src/scorers/kernels/plain.c", True),
        ("firmware/app/my_hooks.c", True),
        ("firmware/rp2/link.ld", True),
        ("firmware/boards/pico/chip.h", True),
        ("firmware/boards/stm32f405/board.c", False),
    ],
)
def test_the_hash_follows_the_sources_and_not_their_place_or_line_ends(copy, name, counts):
    board, app = load_board("pico"), copy / "firmware/app/app.c"
    app.write_bytes(app.read_bytes().replace(b"\n", b"\r\n"))
    assert stock.sources_hash(board, False, copy) == stock.sources_hash(board, False)
    with (copy / name).open("a") as file:
        file.write("\n")
    assert (stock.sources_hash(board, False, copy) != stock.sources_hash(board, False)) == counts


@pytest.mark.parametrize("name", ["c_core/src/errors.c", "firmware/stock/pico.bin"])
def test_a_changed_source_or_binary_makes_it_stale(copy, name):
    assert stock.shipped(load_board("pico"), False, copy)
    with (copy / name).open("a") as file:
        file.write("\n")
    assert stock.shipped(load_board("pico"), False, copy) is None


@pytest.mark.parametrize("name", ["pico", "pico2"])
def test_info_and_recognize_read_the_uf2_that_build_wrote(lessico, tmp_path, name):
    for output in ("a.uf2", "a.lxi"):
        assert lessico("build", WORDS, "--board", name, "-o", tmp_path / output).status == 0
    facts = [lessico("info", tmp_path / output, "--json").json for output in ("a.uf2", "a.lxi")]
    assert facts[0] == facts[1] != []
    heard = lessico("recognize", CLIPS / "kitchen.wav", "--image", tmp_path / "a.uf2")
    assert ": kitchen (" in heard.out
    whole = (tmp_path / "a.uf2").read_bytes()
    (tmp_path / "a.uf2").write_bytes(whole[:-512])
    assert lessico("info", tmp_path / "a.uf2").fails("not a whole UF2")


def test_build_replaces_its_own_files_and_nobody_elses(lessico, tmp_path):
    for name in ("a.c", "a.uf2", "a.hex", "a.lxi"):
        build = ["build", WORDS, "--board", "pico", "-o", tmp_path / name]
        (tmp_path / name).write_text("int main(void) {}")
        assert lessico(*build).fails("will not overwrite")
        assert (tmp_path / name).read_text() == "int main(void) {}"
        (tmp_path / name).unlink()
        assert lessico(*build).status == lessico(*build).status == 0


def test_the_wake_threshold_goes_into_the_image(lessico, board, tmp_path):
    def threshold(image):
        return int.from_bytes(image.sections["WAKE"][:2], "little")

    path, pico = tmp_path / "a.uf2", load_board("pico")
    build = ["build", WORDS, "--board", "pico", "-o", path, "--wake-threshold", 0.91]
    assert lessico(*build).fails("needs a wake phrase")
    assert lessico(*build, "--wake", "hey computer").status == 0
    assert threshold(read_image(path)) == 910
    emulated = flash_of(pico, path, None, False, 0.92)
    assert threshold(Image(emulated[-pico.image_bytes :])) == 920
    board.erase(512 * 1024)
    assert lessico("flash", path, "--port", board.url(), "--wake-threshold", 0.93).status == 0
    assert threshold(Image(board.path.read_bytes())) == 930

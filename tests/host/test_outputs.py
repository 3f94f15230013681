"""A command replaces only a file of the kind that it writes."""

import shutil

import pytest

from lessico.model import model_path
from lessico_tools.device import containers
from support import CLIPS, WORDS

KITCHEN = CLIPS / "kitchen.wav"
BUILD = ["build", WORDS, "--model", "en-vq", "--address", "0x1000", "--family", "7"]
EXPLAIN = ["explain", KITCHEN, "--words", WORDS, "--model", "en-vq"]


@pytest.mark.parametrize(
    ("command", "name", "content"),
    [
        (BUILD, "main.c", b"int main(void) { return 0; }\n"),
        (BUILD, "notes.lxi", b"remember the milk"),
        (BUILD, "blink.hex", containers.intel_hex(bytes(range(200)), 0)),
        (BUILD, "blink.uf2", containers.uf2(bytes(range(200)), 0, 7)),
        (["adapt", CLIPS], "manifest.tsv", b"path\ttext\na.wav\ton\n"),
        (["train", CLIPS, "--scorer", "vq"], "words.lxi", b"LXIM" + bytes(12)),
        (["train-text", WORDS], "voice.lxm", b"LXMD" + bytes(12)),
        (EXPLAIN, "holiday.png", b"\x89PNG\r\n\x1a\n" + bytes(40)),
        (["evaluate", CLIPS, "--words", WORDS], "thesis.pdf", b"%PDF-1.7\n"),
        (["monitor"], "take-1.wav", KITCHEN.read_bytes()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_file_is_left_as_it_is(lessico, tmp_path, command, name, content):
    (tmp_path / name).write_bytes(content)
    option = "--plot" if command[0] == "evaluate" else "-o"
    assert lessico(*command, option, tmp_path / name).fails(name, "will not overwrite")
    assert (tmp_path / name).read_bytes() == content


@pytest.mark.parametrize(
    "name", ["a.lxi", "a.c", "a.hex", "a.uf2", "a.png", "a.svg", "a.pdf", "a.lxl"]
)
def test_an_empty_file_and_an_earlier_output_are_replaced(lessico, tmp_path, name):
    others = dict.fromkeys(("a.png", "a.svg", "a.pdf"), EXPLAIN) | {"a.lxl": ["train-text", WORDS]}
    (tmp_path / name).touch()
    for _ in range(2):
        assert lessico(*others.get(name, BUILD), "-o", tmp_path / name).status == 0


@pytest.mark.parametrize("ending", [".hex", ".uf2"])
def test_firmware_is_ours_only_if_an_image_ends_it(lessico, tmp_path, image, ending):
    path, code = tmp_path / f"firmware{ending}", b"code LXIM code.." * 16
    path.write_bytes(containers.addressed(ending, code + image.data + code[:16], 0, 7))
    assert lessico(*BUILD, "-o", path).fails("will not overwrite")
    path.write_bytes(containers.addressed(ending, code + image.data, 0, 7))
    assert lessico(*BUILD, "-o", path).status == 0


def test_a_link_is_judged_by_its_target(lessico, tmp_path):
    shutil.copy(model_path("en-vq"), tmp_path / "voice.lxm")
    (tmp_path / "a.lxi").symlink_to(tmp_path / "voice.lxm")
    assert lessico(*BUILD, "-o", tmp_path / "a.lxi").fails("not an image")

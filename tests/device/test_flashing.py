"""Updates, on the real application over a simulated flash."""

import itertools
import struct
import zlib

import numpy as np
import pytest

from lessico import LessicoError
from lessico.formats import container
from lessico.recognizer import recognizer_for
from lessico_tools.device.client import Command, DeviceError
from support import build_image, random_image

POWER_CUT = 42
NO_IMAGE, DAMAGED = 5, 6
OLD, NEW, THIRD = (random_image(seed, "neural") for seed in range(3))
SOUND = np.random.default_rng(0).integers(-9000, 9000, 3000, np.int16)


def running(device):
    """Which image the device has, checked by what it recognises with it."""
    if device.info.image_status:
        assert device.info.image_status == NO_IMAGE
        return None
    (image,) = [
        i for i in (OLD, NEW, THIRD) if container.checksum(i.data) == device.info.image_checksum
    ]
    assert device.recognize(SOUND, 0) == recognizer_for(image, threshold=0).recognize(SOUND, 16000)
    return image


@pytest.mark.parametrize(
    ("flash_size", "earlier", "allowed"),
    [
        (8192, [OLD], {OLD, NEW}),
        (8192, [THIRD, OLD], {OLD, NEW}),  # the old image is then the second in flash
        (4096, [OLD], {OLD, NEW, None}),
        (8192, [], {NEW, None}),
    ],
    ids=["two fit", "two fit, other way", "one fits", "empty"],
)
def test_power_may_fail_at_every_erase_and_write(board, flash_size, earlier, allowed):
    assert 2048 < len(OLD.data) <= 3072
    board.erase(flash_size)
    with board.device() as device:
        for image in earlier:
            device.flash(image)
    before, seen = board.path.read_bytes(), set()
    for cut_at in itertools.count(1):
        board.path.write_bytes(before)
        try:
            with board.device(cut_at=cut_at) as device:
                device.flash(NEW)
            break
        except DeviceError:
            assert board.process.wait() == POWER_CUT
        with board.device() as device:
            seen.add(running(device))
            device.flash(THIRD)
        with board.device() as device:
            assert running(device) is THIRD
    assert cut_at > len(NEW.data) // 252
    assert seen <= allowed
    assert (None in seen) == (None in allowed)
    with board.device() as device:
        assert running(device) is NEW


def test_the_old_image_serves_until_the_new_one_is_verified(board):
    board.erase(8192, OLD.data)
    with board.device() as device:

        def meanwhile(offsets):
            for offset in offsets:
                yield offset
                assert running(device) is OLD

        device.flash(NEW, meanwhile)
        assert running(device) is NEW


def send(device, data, checksum, ram=0, version=1):
    device._call(Command.BEGIN, struct.pack("<4I", len(data), checksum, ram, version))
    for offset in range(0, len(data), 200):
        device._call(Command.WRITE, struct.pack("<I", offset) + data[offset : offset + 200])
    device._call(Command.COMMIT)


def test_the_device_itself_refuses_what_it_cannot_run(board):
    board.erase(8192, OLD.data)
    malformed = container.pack(container.IMAGE_MAGIC, NEW.sections | {"TREE": bytes(8)})
    right = zlib.crc32(NEW.data)
    with board.device() as device:
        for arguments, cause in [
            ((NEW.data, right ^ 1), "did not take"),
            ((NEW.data, right, 10**6), "RAM"),
            ((NEW.data, right, 0, container.FORMAT_VERSION + 1), "too old"),
            ((bytes(9000), 0), "does not fit"),
            ((malformed, zlib.crc32(malformed)), "damaged"),
        ]:
            with pytest.raises(DeviceError, match=cause):
                send(device, *arguments)
    with board.device() as device:
        assert running(device) is OLD


def test_what_does_not_fit_is_refused_before_anything_is_erased(board, lessico, tmp_path):
    board.erase(512 * 1024, OLD.data)
    before = board.path.read_bytes()
    (tmp_path / "ram.lxi").write_bytes(build_image(["on"], max_active=5000).data)
    assert (
        lessico("flash", tmp_path / "ram.lxi", "--port", board.url()).err.count("--max-active") == 1
    )
    assert board.path.read_bytes() == before

    board.erase(8192, OLD.data)
    with board.device() as device:
        with pytest.raises(LessicoError, match="bytes of flash.*en-vq"):
            device.flash(build_image(["on"]))
        device.info = device.info._replace(image_format=0)
        with pytest.raises(LessicoError, match="update the firmware"):
            device.flash(NEW)
    assert board.path.read_bytes() == OLD.data.ljust(8192, b"\xff")


@pytest.mark.parametrize(
    ("content", "status", "greeting"),
    [
        (b"", NO_IMAGE, b"no image"),
        (OLD.data[:-9], DAMAGED, b"damaged"),
        (OLD.data[:4] + b"\x09" + OLD.data[5:], 7, b"newer firmware"),
    ],
)
def test_without_a_good_image_it_says_so_and_can_be_flashed(
    board, lessico, tmp_path, content, status, greeting
):
    board.erase(8192, content)
    port = board.port()
    lines = port.connection.makefile("rb")
    assert greeting in lines.readline() + lines.readline()
    with board.device() as device:
        assert device.info.image_status == status
    (tmp_path / "new.lxi").write_bytes(NEW.data)
    assert lessico("recognize", "any.wav", "--port", board.url()).fails("image")
    assert (
        "written and verified" in lessico("flash", tmp_path / "new.lxi", "--port", board.url()).out
    )
    with board.device() as device:
        assert running(device) is NEW

"""An emulated Pico with its USB serial port on a local socket."""

import select
import socket
from contextlib import suppress
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import MEGABYTE, read_bytes, write_bytes
from lessico.image import Image
from lessico_tools.device.boards import Board
from lessico_tools.device.containers import write_uf2_into
from lessico_tools.device.pico.chip import Chip
from lessico_tools.device.pico.usb_host import UsbHost
from lessico_tools.device.toolchain import firmware_before_image

_IDLE_SECONDS = 0.1


def flash_of(board: Board, file: Path | None, flash_file: Path | None, spotting: bool) -> bytes:
    """All of the flash, with `file` over what was kept. It is an image, or a .uf2."""
    start, images = board.image_address - board.firmware_address, b""
    if flash_file and flash_file.exists():
        images = read_bytes(flash_file, 64 * MEGABYTE)
        if len(images) != board.image_bytes:
            raise LessicoError(
                f"{flash_file}: not a flash file of {board.name}: those have "
                f"{board.image_bytes:,} bytes"
            )
    if file and file.suffix.lower() == ".uf2":
        flash = bytearray(b"\xff" * start + images.ljust(board.image_bytes, b"\xff"))
        blocks = read_bytes(file, 64 * MEGABYTE)
        write_uf2_into(flash, board.firmware_address, board.uf2_family, blocks, str(file))
        if flash.count(0xFF, 0, start) == start:
            raise LessicoError(f"{file}: it holds no firmware; build it with --board {board.name}")
        return bytes(flash)
    if file:
        image = Image.read(file)
        if reason := board.misfit(image):
            raise LessicoError(f"{image.name} does not fit: {reason}")
        images = image.data
    firmware = firmware_before_image(board, spotting=spotting)
    return firmware + images.ljust(board.image_bytes, b"\xff")


class PicoEmulator:
    """As `Emulator`, but the board runs in this thread, inside `wait`."""

    def __init__(
        self, board: Board, file: Path | None, flash_file: Path | None, *, spotting: bool = False
    ) -> None:
        self._board, self._flash_file = board, flash_file
        self._chip = Chip(flash_of(board, file, flash_file, spotting))
        self._save_flash()  # so that a bad path shows now
        self._server = socket.create_server(("127.0.0.1", 0))
        self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def __enter__(self) -> "PicoEmulator":
        return self

    def __exit__(self, *_: object) -> None:
        self._server.close()
        self._save_flash()

    def wait(self) -> None:
        """Serves one client after another, until it is interrupted."""
        host = UsbHost(self._chip)
        while True:
            if self._has_news(self._server):
                with self._server.accept()[0] as client, suppress(ConnectionError):
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self._serve(host, client)
                host.set_open(False)

    def _serve(self, host: UsbHost, client: socket.socket) -> None:
        host.set_open(True)
        while True:
            client.sendall(host.read())
            if self._has_news(client):
                if not (data := client.recv(4096)):
                    return
                host.write(data)

    def _has_news(self, waiting: socket.socket) -> bool:
        """Lets the board run for a moment first, or waits that long if it has nothing to do."""
        patience = _IDLE_SECONDS if self._chip.is_idle else 0
        if not patience:
            self._chip.run_a_moment()
        return bool(select.select([waiting], [], [], patience)[0])

    def _save_flash(self) -> None:
        if self._flash_file:
            write_bytes(self._flash_file, self._chip.flash[-self._board.image_bytes :])

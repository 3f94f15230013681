"""An emulated Pico or Pico 2, with its USB serial port on a local socket."""

import select
import socket
from contextlib import ExitStack, suppress
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import MEGABYTE, read_bytes, write_bytes
from lessico_tools.device.boards import Board
from lessico_tools.device.containers import image_in, is_uf2, write_uf2_into
from lessico_tools.device.pico.chip import Chip
from lessico_tools.device.pico.node_board import NodeBoard
from lessico_tools.device.pico.usb_host import UsbHost
from lessico_tools.device.stock import firmware_before_image

_IDLE_SECONDS = 0.02
_IDLE_MOMENTS = 8


def flash_of(
    board: Board,
    file: Path | None,
    flash_file: Path | None,
    spotting: bool,
    wake_threshold: float | None = None,
) -> bytes:
    """All of the flash, with `file` over what was kept. It is an image, or a .uf2."""
    start, images = board.image_address - board.code_address, b""
    if flash_file and flash_file.exists():
        images = read_bytes(flash_file, 64 * MEGABYTE)
        if len(images) != board.image_bytes:
            raise LessicoError(
                f"{flash_file}: not a flash file of {board.name}: those have "
                f"{board.image_bytes:,} bytes"
            )
    data = read_bytes(file, 64 * MEGABYTE) if file else b""
    if is_uf2(data):
        flash = bytearray(b"\xff" * start + images.ljust(board.image_bytes, b"\xff"))
        write_uf2_into(flash, board.code_address, board.uf2_family, data, str(file))
        if flash.count(0xFF, 0, start) == start:
            raise LessicoError(f"{file}: it holds no firmware; build it with --board {board.name}")
        if wake_threshold is None:
            return bytes(flash)
        firmware = bytes(flash[:start])
    else:
        firmware = firmware_before_image(board, spotting=spotting)
    if file:
        image = image_in(data, str(file)).with_wake(None, threshold=wake_threshold)
        if reason := board.misfit(image):
            raise LessicoError(f"{image.name} does not fit: {reason}")
        images = image.data
    return firmware + images.ljust(board.image_bytes, b"\xff")


class _PythonBoard:
    """The Pico in rp2040py, with what `PicoEmulator` uses of a NodeBoard."""

    def __init__(self, flash: bytes) -> None:
        self._chip = Chip(flash)
        host = UsbHost(self._chip)
        self.set_open, self.read, self.write = host.set_open, host.read, host.write

    @property
    def flash(self) -> bytes:
        return self._chip.flash

    def run_a_moment(self) -> bool:
        """Whether the board is idle."""
        was_idle = self._chip.is_idle
        for _ in range(_IDLE_MOMENTS):
            self._chip.run_a_moment()
            was_idle |= self._chip.is_idle
        return was_idle


class PicoEmulator:
    """As `Emulator`, but the board runs only inside `wait`."""

    def __init__(self, board: Board, flash: bytes, flash_file: Path | None) -> None:
        self._image_bytes, self._flash_file = board.image_bytes, flash_file
        self._board: NodeBoard | _PythonBoard
        with ExitStack() as stack:
            if board.name == "pico":  # rp2040py needs only pip
                self._board = _PythonBoard(flash)
            else:
                self._board = NodeBoard(board, flash)
                stack.callback(self._board.close)
            self._save_flash()  # so that a bad path shows now
            self._server = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
            self._resources = stack.pop_all()

    def __enter__(self) -> "PicoEmulator":
        return self

    def __exit__(self, *_: object) -> None:
        with self._resources:
            self._save_flash()

    def wait(self) -> None:
        """Serves one client after another, until it is interrupted."""
        while True:
            self._board.set_open(False)
            while not _is_readable(self._server, self._board.run_a_moment()):
                self._board.read()  # nobody is there for it
            with self._server.accept()[0] as client, suppress(ConnectionError):
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._serve(client)

    def _serve(self, client: socket.socket) -> None:
        self._board.set_open(True)
        while True:
            is_idle = self._board.run_a_moment()
            client.sendall(self._board.read())
            if _is_readable(client, is_idle):
                if not (data := client.recv(4096)):
                    return
                self._board.write(data)

    def _save_flash(self) -> None:
        if self._flash_file:
            write_bytes(self._flash_file, self._board.flash[-self._image_bytes :])


def _is_readable(waiting: socket.socket, may_wait: bool) -> bool:
    return bool(select.select([waiting], [], [], _IDLE_SECONDS if may_wait else 0)[0])

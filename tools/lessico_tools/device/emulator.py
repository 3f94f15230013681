"""The firmware in QEMU, with its serial line on a local socket."""

import ctypes
import json
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from lessico.errors import LessicoError
from lessico.files import MEGABYTE, read_bytes, write_bytes
from lessico.image import Image
from lessico_tools.device.boards import Board, misfit
from lessico_tools.device.toolchain import compile_cached, find_program, firmware_recipe

_NOR_CHIPS = {1: "w25q80bl", 4: "w25q32", 8: "w25q64"}  # by megabytes
_NOR_MACHINE = "ast1030-evb"
_LISTENING = b"waiting for connection"
_LONGEST_START_SECONDS = 10


def _end_with_parent() -> None:
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGTERM)


def apart_from_terminal() -> dict[str, Any]:
    """Popen's options that keep Ctrl-C from an emulator, whose flash must first be saved."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    on_start = _end_with_parent if sys.platform == "linux" else None
    return {"start_new_session": True, "preexec_fn": on_start}


def _free_port() -> int:
    """QEMU opens it by number, since Windows cannot hand an open socket to a child."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def flash_options(board: Board, path: Path, size: int) -> list[str]:
    """QEMU's options for a file of that size as the board's flash for images."""
    name = str(path).replace(",", ",,")
    if board.qemu_machine == _NOR_MACHINE:
        chip = f"fmc-model={_NOR_CHIPS[size // MEGABYTE]}"
        return ["-M", chip, "-drive", f"file.filename={name},format=raw,if=mtd"]
    return ["-device", f"loader,file={name},addr={board.image_address},force-raw=on"]


class Emulator:
    """A running board. `flash_file` holds the part of its flash that is for images."""

    def __init__(
        self,
        board: Board,
        image: Image | None = None,
        flash_file: Path | None = None,
        *,
        spotting: bool = False,
    ) -> None:
        self._board, self._flash_file = board, flash_file
        self._has_nor = board.qemu_machine == _NOR_MACHINE
        qemu = find_program("qemu-system-arm")
        firmware = compile_cached(firmware_recipe(board, spotting=spotting))
        with ExitStack() as stack:
            folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            self._folder = Path(stack.enter_context(folder))
            flash = self._prepare_flash(image)
            port = _free_port()
            self.port = f"socket://127.0.0.1:{port}"
            # A multiplexer buffers input, which makes the line several times faster.
            line = f"socket,id=line,host=127.0.0.1,port={port},server=on,wait=on,nodelay=on,mux=on"
            self._process = subprocess.Popen(
                [qemu, "-M", board.qemu_machine, "-kernel", str(firmware), *flash]
                + ["-display", "none", "-nodefaults", "-qmp", "stdio"]
                + ["-chardev", line, "-echr", "256", "-serial", "chardev:line"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=stack.enter_context(open(self._folder / "log", "wb")),
                **apart_from_terminal(),
            )
            stack.enter_context(self._process)
            stack.callback(self._process.terminate)
            self._wait_until_listening()
            self._resources = stack.pop_all()

    def __enter__(self) -> "Emulator":
        return self

    def __exit__(self, *_: object) -> None:
        with self._resources:
            if self._flash_file and not self._has_nor:
                self._save_flash(self._flash_file)

    def cut_power(self) -> None:
        self._process.kill()
        self._process.wait()

    def wait(self) -> None:
        """Returns only if QEMU is told to stop."""
        while self._process.poll() is None:
            time.sleep(0.1)  # on Windows, Ctrl-C does not interrupt a wait for a process
        if self._process.returncode:
            raise self._stopped()

    def _stopped(self) -> LessicoError:
        lines = (self._folder / "log").read_text(errors="replace").splitlines() or [""]
        return LessicoError(f"QEMU stopped with status {self._process.returncode}: {lines[-1]}")

    def _wait_until_listening(self) -> None:
        """By QEMU's log, because a trial connection would start the board."""
        deadline = time.monotonic() + _LONGEST_START_SECONDS
        while _LISTENING not in (self._folder / "log").read_bytes() and time.monotonic() < deadline:
            if self._process.poll() is not None:
                raise self._stopped()
            time.sleep(0.01)

    def _prepare_flash(self, image: Image | None) -> list[str]:
        board, path = self._board, self._flash_file or self._folder / "flash"
        sizes = [size * MEGABYTE for size in _NOR_CHIPS] if self._has_nor else [board.image_bytes]
        size = len(read_bytes(path, 64 * MEGABYTE)) if path.exists() else board.image_bytes
        if size not in sizes:
            raise LessicoError(
                f"{path}: not a flash file of {board.name}: those have "
                f"{' or '.join(f'{size:,}' for size in sizes)} bytes"
            )
        if image and (
            reason := board.lacks(image) or misfit(image, board.name, size, board.recognizer_bytes)
        ):
            raise LessicoError(f"{image.name} does not fit: {reason}")
        if image or not path.exists():
            write_bytes(path, (image.data if image else b"").ljust(size, b"\xff"))
        return flash_options(board, path.resolve(), size)

    def _save_flash(self, path: Path) -> None:
        """QEMU keeps on-chip flash in memory only. It does not answer before a first client."""
        dump, board = self._folder / "dump", self._board
        region = {"val": board.image_address, "size": board.image_bytes, "filename": str(dump)}
        commands = [("qmp_capabilities", {}), ("memsave", region), ("quit", {})]
        script = "".join(json.dumps({"execute": c, "arguments": a}) + "\n" for c, a in commands)
        assert self._process.stdin
        with suppress(subprocess.TimeoutExpired, OSError):
            self._process.stdin.write(script.encode())
            self._process.stdin.flush()
            self._process.wait(timeout=3)
        if dump.exists() and dump.stat().st_size == board.image_bytes:
            write_bytes(path, dump.read_bytes())

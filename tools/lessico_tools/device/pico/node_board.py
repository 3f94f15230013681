"""A Pico or Pico 2 in rp2350js, which runs in Node.js. firmware/emulator/ is the other side."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from lessico.errors import LessicoError
from lessico_core.arrays import Array
from lessico_tools.device.boards import SOURCES, Board
from lessico_tools.device.emulator import apart_from_terminal
from lessico_tools.device.toolchain import find_program

NODE_MODULES = Path(sys.prefix) / "node_modules"

_PACKAGE = "rp2350js@2.0.1"
_MOMENT_MS = 10


class Edge(NamedTuple):
    pin: int
    milliseconds: float
    state: str  # "High", "Low", or for an undriven pin "InputPullDown" and the like


class NodeBoard:
    """Each call runs the board until the firmware has dealt with what it was given."""

    def __init__(self, board: Board, flash: bytes) -> None:
        self._name = board.name
        self.uart = bytearray()  # all that it has sent there
        self.edges: list[Edge] = []
        self.milliseconds, self.baud = 0.0, 0
        self._unread, self._owed_replies = bytearray(), 0
        node = find_program("node")
        if not (NODE_MODULES / "rp2350js").is_dir():
            raise LessicoError(
                f"emulating {board.name} needs rp2350js:  "
                f'npm install --prefix "{sys.prefix}" {_PACKAGE}'
            )
        with ExitStack() as stack:
            self._flash_file = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "flash"
            self._flash_file.write_bytes(flash)
            self._process = subprocess.Popen(
                [node, SOURCES / "firmware/emulator/board.cjs", board.name, self._flash_file],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"NODE_PATH": str(NODE_MODULES)},
                **apart_from_terminal(),
            )
            stack.enter_context(self._process)
            stack.callback(self._process.kill)
            self._request()
            self._resources = stack.pop_all()

    def close(self) -> None:
        self._resources.close()

    @property
    def flash(self) -> bytes:
        self._request(save=True)
        return self._flash_file.read_bytes()

    def run_a_moment(self) -> bool:
        """Whether the board is idle."""
        self.edges.clear()
        self.wait(_MOMENT_MS)
        return not self._unread

    def wait(self, milliseconds: float) -> None:
        self._request(milliseconds=milliseconds)

    def set_open(self, is_open: bool) -> None:
        self._request(open=is_open)

    def write(self, data: bytes) -> None:
        self._request(usb=data.hex())

    def read(self) -> bytes:
        data, self._unread = bytes(self._unread), bytearray()
        return data

    def write_uart(self, data: bytes) -> None:
        self._request(uart=data.hex())

    def hear(self, samples: Array) -> None:
        """From a microphone on its pins, which is otherwise without a clock."""
        self._request(samples=samples.astype("<i2").tobytes().hex())

    def _request(self, **request: object) -> None:
        assert self._process.stdin
        assert self._process.stdout
        with suppress(BrokenPipeError):
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
        self._owed_replies += 1  # more than one, if Ctrl-C cut the last request short
        while self._owed_replies:
            reply = json.loads(self._process.stdout.readline() or '{"error": "Node.js ended"}')
            self._owed_replies -= 1
        if "error" in reply:
            raise LessicoError(f"the emulated {self._name} stopped: {reply['error']}")
        self._unread += bytes.fromhex(reply["usb"])
        self.uart += bytes.fromhex(reply["uart"])
        self.edges += map(Edge._make, reply["edges"])
        self.milliseconds, self.baud = reply["milliseconds"], reply["baud"]

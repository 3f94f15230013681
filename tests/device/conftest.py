import select
import socket
import subprocess
import threading
from contextlib import ExitStack

import pytest

from lessico_tools.device.client import Device
from lessico_tools.device.link import Link
from support import NATIVE, compile_firmware


class SocketPort:
    in_waiting = 4096

    def __init__(self, connection):
        self.connection = connection

    def read(self, size):
        if not select.select([self.connection], [], [], 0.005)[0]:
            return b""
        if data := self.connection.recv(size):
            return data
        raise ConnectionResetError("closed")

    def write(self, data):
        self.connection.sendall(data)

    def close(self):
        self.connection.close()


class SimulatedBoard:
    """The firmware on the host, over a flash file that outlasts it."""

    def __init__(self, program, path, stack):
        self._program, self.path, self._stack = program, path, stack
        self.started = threading.Event()
        self.erase(16 * 1024)

    def erase(self, size, image=b""):
        self.path.write_bytes(image.ljust(size, b"\xff"))

    def start(self, line, cut_at=0, microphone=()):
        arguments = [self._program, self.path, "1024", str(cut_at), *map(str, microphone)]
        with line:
            self.process = subprocess.Popen(
                arguments, stdin=line, stdout=line, stderr=subprocess.PIPE
            )
        self._stack.callback(self.process.wait)
        self._stack.callback(self.process.stderr.close)
        self._stack.callback(self.process.kill)
        self.started.set()

    def port(self, **options):
        ours, theirs = socket.socketpair()
        self.start(theirs, **options)
        self._stack.callback(ours.close)
        return SocketPort(ours)

    def device(self, **options):
        return Device(Link(self.port(**options), "board"))

    def url(self, **options):
        """A port for the command, good for one connection."""
        server = self._stack.enter_context(socket.create_server(("127.0.0.1", 0)))

        def serve():
            line, _ = server.accept()
            line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.start(line, **options)

        threading.Thread(target=serve, daemon=True).start()
        return f"socket://127.0.0.1:{server.getsockname()[1]}"


@pytest.fixture(scope="session")
def simulator():
    return compile_firmware(
        [NATIVE / "sim_board.c"], "-O2", max_payload=256, recognizer_bytes=30000
    )


@pytest.fixture
def board(simulator, tmp_path):
    with ExitStack() as stack:
        yield SimulatedBoard(simulator, tmp_path / "flash", stack)

import queue
import subprocess
import threading

import pytest

from support import COMMAND


class Program:
    """A running process, whose lines of output can be waited for."""

    def __init__(self, command, **options):
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            **options,
        )
        self.lines, self._unread = [], queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        for line in self.process.stdout:
            self.lines.append(line.rstrip())
            self._unread.put(line.rstrip())
        self._unread.put(None)

    def wait_for(self, text):
        while (line := self._unread.get(timeout=120)) is not None:
            if text in line:
                return line
        raise AssertionError(f"it ended without {text!r}:\n" + "\n".join(self.lines))

    def stop(self):
        self.process.terminate()
        self.process.wait()
        self._reader.join()
        assert not any("Traceback" in line for line in self.lines), "\n".join(self.lines)


@pytest.fixture(scope="module")
def start():
    """Starts programs that last as long as the file's tests."""
    programs = []

    def start_one(*command, **options):
        programs.append(Program(command, **options))
        return programs[-1]

    yield start_one
    for program in programs:
        program.process.terminate()
    for program in programs:
        program.stop()


@pytest.fixture(scope="module")
def serve(start):
    def serve_on_a_free_port(*arguments, **options):
        server = start(*COMMAND, "serve", *arguments, "--uri", "tcp://127.0.0.1:0", **options)
        server.port = int(server.wait_for("listening on").rpartition(":")[2])
        return server

    return serve_on_a_free_port

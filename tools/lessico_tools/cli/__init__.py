"""The entry point of the `lessico` command. It imports little before it handles Ctrl-C."""

import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_INTERRUPTED = 130


@contextmanager
def _exiting_on_ctrl_c() -> Iterator[None]:
    """For imports: numpy turns a KeyboardInterrupt into an ImportError, so none may be raised."""
    usual = signal.getsignal(signal.SIGINT)
    if usual is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def run(arguments: list[str] | None) -> int:
    """Runs a command in this process, and returns its exit status."""
    from lessico_tools.cli import commands

    return commands.run(arguments)


def main() -> None:
    try:
        with _exiting_on_ctrl_c():
            from lessico_tools.cli import commands
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Windows would write a file or a pipe in a code page that has no IPA.
            encoding = "utf-8" if sys.platform == "win32" else None
            sys.stdout.reconfigure(
                encoding=encoding, errors="backslashreplace", line_buffering=True
            )
        status = commands.run(None)  # click reads sys.argv, and expands *.wav on Windows
    except KeyboardInterrupt:
        status = _INTERRUPTED
    try:
        sys.stdout.flush()
    except OSError:  # a full disk or a closed pipe, which Python would report again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = status or 1
    sys.exit(status)

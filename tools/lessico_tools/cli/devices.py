"""flash and emulate."""

import signal
from contextlib import suppress
from pathlib import Path

import click

from lessico.image import Image
from lessico_tools.cli import options
from lessico_tools.common.console import report, track
from lessico_tools.device.boards import load_board


@click.command()
@click.argument("image", type=options.PATH)
@options.port
def flash(image: Path, port: str | None) -> None:
    """Write an image to a device, over its serial line.

    It is safe to interrupt: the device keeps its old image if there is room for two, and otherwise
    has none. Without --port, the only USB serial port is used.
    """
    from lessico_tools.device.client import Device
    from lessico_tools.device.ports import only_port, open_link

    opened, port = Image.read(image), port or only_port()
    link = open_link(port)
    with Device(link) as device:
        report(f"{port}: {device.info.board}, with {device.info.words:,} entries")
        device.flash(opened, lambda pieces: track(pieces, "writing frames", len(pieces)))
    retries = f", after sending {link.retries:,} frames again" if link.retries else ""
    print(f"{port}: {opened.core.word_count:,} entries written and verified{retries}")


def _stop_tidily_on_signals() -> None:
    """As on Ctrl-C, when a terminal closes too: only Linux ends QEMU along with its parent."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)


@click.command()
@click.argument("image", type=options.PATH, required=False)
@click.option("--board", type=options.BOARD, required=True)
@click.option("--flash-file", type=options.PATH, help="Keep the flash here from run to run.")
@click.option("--spotting", is_flag=True, help="The firmware that can `spot` and `transcribe`.")
def emulate(image: Path | None, board: str, flash_file: Path | None, spotting: bool) -> None:
    """Run the firmware in QEMU, and print its port.

    The board starts when something first connects. IMAGE takes the place of what its flash held.
    """
    from lessico_tools.device.emulator import Emulator

    opened = Image.read(image) if image else None
    _stop_tidily_on_signals()
    with (
        suppress(KeyboardInterrupt),
        Emulator(load_board(board), opened, flash_file, spotting=spotting) as emulator,
    ):
        print(emulator.port, flush=True)
        report(f"emulating {board}; Ctrl-C stops")
        emulator.wait()

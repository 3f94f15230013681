"""flash, monitor and emulate."""

import io
import signal
import time
from contextlib import suppress
from pathlib import Path

import click

from lessico.errors import LessicoError
from lessico.files import write_bytes
from lessico.image import Image
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.cli import options
from lessico_tools.common.console import report, report_warning, track
from lessico_tools.device.boards import Board, load_board

_READING_SECONDS = 0.5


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


@click.command()
@options.port
@click.option(
    "--seconds",
    type=click.IntRange(1, 3600),
    default=5,
    metavar="N",
    help="How long; 5 if not given.",
)
@click.option("-o", "--output", type=options.PATH, help="Then record as long into this WAV file.")
def monitor(port: str | None, seconds: int, output: Path | None) -> None:
    """Show a device's microphone level and load, and name a wrong wire.

    Speak meanwhile. A recording is cut to what the device's RAM holds, which is a few seconds.
    """
    import soundfile

    from lessico_tools.device.client import Device
    from lessico_tools.device.ports import only_port, open_link
    from lessico_tools.device.readings import Reading

    if output:
        options.check_output(output)
    port = port or only_port()
    with Device(open_link(port)) as device:
        readings = [device.monitor()]  # of all the time before
        for _ in range(round(seconds / _READING_SECONDS)):
            time.sleep(_READING_SECONDS)
            readings.append(device.monitor())
            print(readings[-1].line())
        if output:
            report("recording: speak now")
            samples, wav = device.record(seconds * SAMPLE_RATE), io.BytesIO()
            soundfile.write(wav, samples, SAMPLE_RATE, format="WAV")
            write_bytes(output, wav.getvalue())
            print(f"{output}: {len(samples) / SAMPLE_RATE:.1f} s")
    if readings[-1].overruns > readings[0].overruns:
        report_warning(
            "the device fell behind; build its image with --model en-vq, or fewer entries"
        )
    if fault := Reading.of_all(readings[1:]).fault():
        raise LessicoError(f"{port}: {fault}")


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
    """Run the firmware in an emulator, and print its port.

    IMAGE takes the place of what the board's flash held. For the pico it may be a .uf2.
    """
    from lessico_tools.device.emulator import Emulator
    from lessico_tools.device.pico.emulator import PicoEmulator

    def start(target: Board) -> Emulator | PicoEmulator:
        if not target.qemu_machine:
            return PicoEmulator(target, image, flash_file, spotting=spotting)
        return Emulator(target, Image.read(image) if image else None, flash_file, spotting=spotting)

    _stop_tidily_on_signals()
    with suppress(KeyboardInterrupt), start(load_board(board)) as emulator:
        print(emulator.port, flush=True)
        report(f"emulating {board}; Ctrl-C stops")
        emulator.wait()

"""flash, monitor and emulate."""

import io
import signal
import time
from contextlib import suppress
from pathlib import Path

import click

from lessico.errors import LessicoError
from lessico.files import write_bytes
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.cli import options
from lessico_tools.common.console import report, report_warning, track
from lessico_tools.common.outputs import MAKER
from lessico_tools.device.boards import Board, load_board
from lessico_tools.device.containers import read_image

_READING_SECONDS = 0.5


@click.command()
@click.argument("image", type=options.PATH)
@options.port
@options.wake_threshold
def flash(image: Path, port: str | None, wake_threshold: float | None) -> None:
    """Write an image to a device, over its serial line.

    It is safe to interrupt: the device keeps its old image if there is room for two, and otherwise
    has none. IMAGE is a .lxi, or a .uf2, of which only the image is written.
    Without --port, the only USB serial port is used.
    """
    from lessico_tools.device.client import Device
    from lessico_tools.device.ports import only_port, open_link

    opened = read_image(image).with_wake(None, threshold=wake_threshold)
    port = port or only_port()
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
        if speed := device.info.flash_kilobytes_per_second:
            report(f"{port}: {device.info.board}, which reads its flash at {speed / 1000:.3g} MB/s")
        readings = [device.monitor()]  # of all the time before
        for _ in range(round(seconds / _READING_SECONDS)):
            time.sleep(_READING_SECONDS)
            readings.append(device.monitor())
            print(readings[-1].line())
        if output:
            report("recording: speak now")
            samples, wav = device.record(seconds * SAMPLE_RATE), io.BytesIO()
            with soundfile.SoundFile(wav, "w", SAMPLE_RATE, 1, format="WAV") as file:
                file.software = MAKER
                file.write(samples)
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
@options.wake_threshold
def emulate(
    image: Path | None,
    board: str,
    flash_file: Path | None,
    spotting: bool,
    wake_threshold: float | None,
) -> None:
    """Run the firmware in an emulator, and print its port.

    IMAGE takes the place of what the board's flash held. For a pico or pico2 it may be a .uf2.
    """
    from lessico_tools.device.emulator import Emulator
    from lessico_tools.device.pico.emulator import PicoEmulator, flash_of

    if wake_threshold is not None and not image:
        raise click.UsageError("--wake-threshold needs an IMAGE")

    def start(target: Board) -> Emulator | PicoEmulator:
        if not target.qemu_machine:
            content = flash_of(target, image, flash_file, spotting, wake_threshold)
            return PicoEmulator(target, content, flash_file)
        opened = read_image(image).with_wake(None, threshold=wake_threshold) if image else None
        return Emulator(target, opened, flash_file, spotting=spotting)

    _stop_tidily_on_signals()
    with suppress(KeyboardInterrupt), start(load_board(board)) as emulator:
        print(emulator.port, flush=True)
        report(f"emulating {board}; Ctrl-C stops")
        emulator.wait()

"""What differs on Windows and macOS, as far as it can be imitated on Linux."""

import io
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import PureWindowsPath
from types import SimpleNamespace

import pytest
import serial

from lessico import LessicoError
from lessico.files import replacing
from lessico.languages import gruut
from lessico_tools import cli
from lessico_tools.capture import microphone
from lessico_tools.device import emulator, toolchain
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Device
from lessico_tools.device.ports import open_link
from support import CLIPS, COMMAND, ROOT, WORDS, run_checked

# Standard C and no more, so that a call to POSIX or to GNU's library is an error.
STANDARD_HEADERS = {
    "string.h": """void *memcpy(void *, const void *, size_t); void *memset(void *, int, size_t);
        void *memmove(void *, const void *, size_t); void *memchr(const void *, int, size_t);
        int memcmp(const void *, const void *, size_t); size_t strlen(const char *);
        int strcmp(const char *, const char *); int strncmp(const char *, const char *, size_t);""",
    "stdlib.h": """void *malloc(size_t); void *calloc(size_t, size_t); void free(void *);
        void *realloc(void *, size_t); int abs(int);
        void qsort(void *, size_t, size_t, int (*)(const void *, const void *));""",
    "math.h": '#define INFINITY __builtin_inff()\n#define NAN __builtin_nanf("")\n'
    "#define isfinite __builtin_isfinite\n"
    + "".join(
        f"double {name}({', '.join(['double'] * n)}); float {name}f({', '.join(['float'] * n)});"
        for n, names in ((1, "exp log log1p sqrt fabs floor"), (2, "pow fmax fmin"))
        for name in names.split()
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    "target",
    [
        "x86_64-pc-windows-msvc",
        "aarch64-pc-windows-msvc",
        "x86_64-apple-macos",
        "arm64-apple-macos",
    ],
)
def test_the_extension_compiles(target, tmp_path):
    for name, declarations in STANDARD_HEADERS.items():
        (tmp_path / name).write_text(f"#include <stddef.h>\n{declarations}\n")
    folders = [ROOT / "c_core" / "src", ROOT / "bindings" / "lessico_core" / "native"]
    # clang takes these even as MSVC, which has no variable arrays, and by default no `restrict`.
    unknown = ("restrict", "__attribute__", "__asm__") if target == "x86_64-pc-windows-msvc" else ()
    run_checked(
        *("clang", f"--target={target}", "-fsyntax-only", "-ffreestanding", "-nostdlibinc"),
        *("-std=c99", "-Wall", "-pedantic", "-Wvla", "-Werror", "-Wno-keyword-macro"),
        *(f"-D{word}=@" for word in unknown),
        *("-isystem", tmp_path, *(f"-I{folder}" for folder in folders)),
        *(source for folder in folders for source in folder.rglob("*.c")),
    )


def test_a_dictionary_on_a_network_share(monkeypatch, tmp_path):
    """Linux reads //tmp/a as /tmp/a, so its first folder can stand for the server."""
    folder = tmp_path / "my #1 tools"
    folder.mkdir()
    with closing(sqlite3.connect(folder / "lexicon.db")) as database:
        database.executescript("CREATE TABLE t (word); INSERT INTO t VALUES ('share')")
    monkeypatch.setattr(gruut, "Path", PureWindowsPath)
    package = SimpleNamespace(__file__=f"/{folder}/__init__.py".replace("/", "\\"))
    assert gruut.query(package, "SELECT word FROM t") == [("share",)]


@pytest.mark.parametrize(
    ("cause", "advice"),
    [
        ("PermissionError(13, 'Zugriff verweigert', None, 5)", "close any serial monitor"),
        ("FileNotFoundError(2, 'Datei nicht gefunden', None, 2)", "no such port"),
        ("OSError(22, 'The semaphore timeout period has expired.', None, 121)", "semaphore"),
    ],
)
def test_advice_on_a_port_that_windows_will_not_open(monkeypatch, lessico, cause, advice):
    def refuse(name, *_, **__):
        raise serial.SerialException(f"could not open port {name!r}: {cause}")

    monkeypatch.setattr(serial, "serial_for_url", refuse)
    assert lessico("listen", "--port", "COM7").fails("cannot open COM7", advice)


@pytest.mark.parametrize(
    ("system", "advice"), [("darwin", "brew"), ("win32", "PATH"), ("linux", "apt")]
)
def test_advice_on_a_missing_program(monkeypatch, system, advice):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(toolchain, "sys", SimpleNamespace(platform=system))
    for program in (toolchain.ARM_GCC, "qemu-system-arm"):
        with pytest.raises(LessicoError, match=f"{program} is not installed.*{advice}"):
            toolchain.find_program(program)


@pytest.mark.slow
def test_the_emulator_starts_with_what_windows_allows(monkeypatch, image):
    def popen(command, *, stdin, stdout, stderr, creationflags):
        assert creationflags == windows.CREATE_NEW_PROCESS_GROUP
        return subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr)

    windows = SimpleNamespace(
        **vars(subprocess) | {"Popen": popen, "CREATE_NEW_PROCESS_GROUP": 512}
    )
    monkeypatch.setattr(emulator, "subprocess", windows)
    monkeypatch.setattr(emulator, "sys", SimpleNamespace(platform="win32"))
    with (
        emulator.Emulator(load_board("stm32f405"), image) as board,
        Device(open_link(board.port)) as device,
    ):
        assert device.info.words == image.core.word_count


@pytest.mark.slow
def test_an_emulator_that_cannot_start_says_why(monkeypatch):
    with emulator.Emulator(load_board("stm32f405")) as first:
        monkeypatch.setattr(emulator, "_free_port", lambda: int(first.port.rpartition(":")[2]))
        with pytest.raises(LessicoError, match="QEMU stopped.*in use"):
            emulator.Emulator(load_board("stm32f405"))


@pytest.mark.slow
def test_closing_the_terminal_stops_the_emulator_tidily():
    with subprocess.Popen(
        [*COMMAND, "emulate", "--board", "stm32f405"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith(b"emulating")
        process.send_signal(signal.SIGHUP)
        assert process.wait(timeout=30) == 0


def test_wildcards_and_redirected_output_on_windows(monkeypatch, tmp_path):
    (tmp_path / "kuchyně.wav").write_bytes((CLIPS / "kitchen.wav").read_bytes())
    arguments = ["lessico", "recognize", str(tmp_path / "*.wav"), "--words", str(WORDS)]
    output = io.TextIOWrapper(io.BytesIO(), "cp1252")
    monkeypatch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", arguments)
    monkeypatch.setattr(sys, "stdout", output)
    monkeypatch.setattr(cli, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    assert "kuchyně.wav: kitchen" in output.buffer.getvalue().decode()


def test_a_microphone_that_each_sound_system_lists():
    names = ["Headset (USB)", "Webcam (USB)"] * 3
    devices = [
        {"index": n, "name": name, "hostApi": n // 2, "maxInputChannels": 1}
        for n, name in enumerate(names)
    ]
    audio = SimpleNamespace(
        get_device_count=devices.__len__,
        get_device_info_by_index=devices.__getitem__,
        get_default_host_api_info=lambda: {"index": 1},
    )
    assert [microphone._choose(audio, wanted)["index"] for wanted in ("webcam", "5")] == [3, 5]
    with pytest.raises(LessicoError, match="several"):
        microphone._choose(audio, "usb")


def test_a_uf2_drive_that_vanishes_once_it_has_the_file(tmp_path):
    drive = tmp_path / "drive"
    drive.mkdir()
    (drive / "INFO_UF2.TXT").touch()
    with replacing(drive / "a.uf2") as stream:
        stream.write(b"blocks")
        drive.rename(tmp_path / "board")
    assert (tmp_path / "board" / "a.uf2").read_bytes() == b"blocks"

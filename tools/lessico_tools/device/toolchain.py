"""Compiling the firmware with the system's GCC."""

import hashlib
import os
import shutil
import struct
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import naming
from lessico_tools.common.cache import cache_folder
from lessico_tools.device.boards import SOURCES, Board
from lessico_tools.device.containers import RP2040_FAMILY

ARM_GCC = "arm-none-eabi-gcc"
WARNINGS = ["-std=c99", "-Wall", "-Wextra", "-Wconversion"]

_SECOND_STAGE_BYTES = 252
# An object file keeps its source's path from one of these on, since the Picos' linker script places
# code by its path.
_TOPS = ("c_core", "firmware")

_HOW_TO_INSTALL = {
    ARM_GCC: {
        "linux": "on Debian:  apt install gcc-arm-none-eabi libnewlib-arm-none-eabi",
        "darwin": "with Homebrew:  brew install --cask gcc-arm-embedded",
        "win32": "install the Arm GNU Toolchain, and add its bin folder to PATH",
    },
    "node": {
        "linux": "on Debian:  apt install nodejs npm",
        "darwin": "with Homebrew:  brew install node",
        "win32": "install Node.js, and add its folder to PATH",
    },
    "qemu-system-arm": {
        "linux": "on Debian:  apt install qemu-system-arm",
        "darwin": "with Homebrew:  brew install qemu",
        "win32": "install QEMU, and add its folder to PATH",
    },
}


@dataclass(frozen=True)
class Recipe:
    sources: list[Path]
    compile_flags: list[str]
    link_flags: list[str]
    compiler: str = ARM_GCC


def find_program(name: str) -> str:
    if path := shutil.which(name):
        return path
    advice = _HOW_TO_INSTALL.get(name, {}).get(sys.platform)
    raise LessicoError(f"{name} is not installed" + (f"; {advice}" if advice else ""))


def core_sources(root: Path = SOURCES) -> list[Path]:
    return sorted((root / "c_core" / "src").rglob("*.c"))


def board_definitions(board: Board) -> list[str]:
    sizes = ("image_address", "image_bytes", "recognizer_bytes", "audio_samples", "max_payload")
    return [
        f"-DBOARD_ID={board.name}",
        *(f"-DBOARD_{size.upper()}={getattr(board, size):#x}u" for size in sizes),
        *(["-DBOARD_SLOW_FLASH"] if board.flash_cycles_per_byte else []),
        *(["-DBOARD_VOICE_MODULE"] if board.is_voice_module else []),
    ]


def cortex_m_recipe(board: Board, sources: list[Path], root: Path = SOURCES) -> Recipe:
    """The core, the start-up code and `sources`, laid out in the board's memory."""
    firmware = root / "firmware"
    folders = (root / "c_core" / "src", firmware / "app", firmware / "cortex_m")
    layout = ("code_address", "code_size", "ram_address", "ram_size", "stack_size")
    return Recipe(
        [*core_sources(root), firmware / "cortex_m" / "startup.c", *sources],
        [
            *board.cpu_flags,
            *WARNINGS,
            *("-O2", "-ffunction-sections", "-fdata-sections"),
            *board_definitions(board),
            *(f"-I{folder}" for folder in folders),
        ],
        [
            *board.cpu_flags,
            *("-nostartfiles", "-Wl,--gc-sections"),
            *(f"-Wl,--defsym={name}={getattr(board, name):#x}" for name in layout),
            f"-T{firmware / (board.family or 'cortex_m') / 'link.ld'}",
        ],
    )


def firmware_recipe(board: Board, root: Path = SOURCES, *, spotting: bool = False) -> Recipe:
    firmware = root / "firmware"
    drivers = [firmware / name for name in (board.family, f"boards/{board.name}") if name]
    sources = [c for folder in (firmware / "app", *drivers) for c in sorted(folder.glob("*.c"))]
    recipe = cortex_m_recipe(board, sources, root)
    more = [*board.core_flags, *(["-DAPP_SPOTTING", *board.spotting_flags] if spotting else [])]
    return replace(
        recipe,
        compile_flags=[*recipe.compile_flags, *(f"-I{folder}" for folder in drivers), *more],
        link_flags=recipe.link_flags + more,
    )


def _run_compiler(recipe: Recipe, *arguments: str | Path) -> None:
    command = [find_program(recipe.compiler), *recipe.compile_flags, *arguments]
    run = subprocess.run(command, capture_output=True, errors="replace")
    if run.returncode:
        lines = run.stderr.splitlines() or ["no message"]
        causes = (line for line in lines if "error" in line and not line.startswith("collect2"))
        cause = next(causes, " ".join(lines[:2]))  # the linker's own lines do not say "error"
        raise LessicoError(f"{recipe.compiler} failed: {cause}")


def _object_of(recipe: Recipe, source: Path, drafts: Path) -> Path:
    """Cached by its preprocessed text, so that a change compiles only the files that it reaches."""
    draft = drafts / "draft"
    _run_compiler(recipe, "-E", "-P", source, "-o", draft)
    flags = [flag for flag in recipe.compile_flags if not flag.startswith(("-D", "-I"))]
    digest = hashlib.sha256(repr((flags, _version_of(recipe))).encode() + draft.read_bytes())
    kept = source.with_suffix(".o").parts[1:]
    kept = kept[max((n for n, part in enumerate(kept) if part in _TOPS), default=-1) :]
    target = cache_folder().joinpath("objects", digest.hexdigest()[:24], *kept)
    if not target.exists():
        _run_compiler(recipe, "-c", source, "-o", draft)
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(target)
    return target


def _version_of(recipe: Recipe) -> int:
    return os.stat(find_program(recipe.compiler)).st_mtime_ns


def compile_cached(recipe: Recipe) -> Path:
    """The program, built once for each state of the sources, the flags and the compiler."""
    digest = hashlib.sha256(repr((recipe, _version_of(recipe))).encode())
    included = [p for top in ("c_core/src", "firmware") for p in (SOURCES / top).rglob("*.[hl]*")]
    for path in sorted({*recipe.sources, *(p for p in included if p.suffix in (".h", ".ld"))}):
        digest.update(path.read_bytes())
    program = cache_folder() / f"{digest.hexdigest()[:24]}.elf"
    if not program.exists():
        with naming(program.parent), tempfile.TemporaryDirectory(dir=program.parent) as folder:
            draft = Path(folder) / program.name
            objects = [_object_of(recipe, source, Path(folder)) for source in recipe.sources]
            _run_compiler(recipe, *objects, *recipe.link_flags, "-o", draft)
            draft.replace(program)
    return program


def _boot_rom_checksum(data: bytes) -> bytes:
    """CRC-32/MPEG-2."""
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte << 24
        for _ in range(8):
            crc = crc << 1 ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc.to_bytes(4, "little")


def flash_content(board: Board, program: Path) -> bytes:
    """What the board's flash must hold from its start, for a compiled firmware."""
    elf, content = program.read_bytes(), bytearray()
    table, size, count = struct.unpack_from("<28xI10x2H", elf)
    for entry in range(table, table + size * count, size):
        kind, offset, _, address, length = struct.unpack_from("<5I", elf, entry)
        if kind == 1 and length:  # a segment to load
            start = address - board.code_address
            content = content.ljust(start, b"\0")
            content[start : start + length] = elf[offset : offset + length]
    if board.uf2_family == RP2040_FAMILY:
        checksum = _boot_rom_checksum(bytes(content[:_SECOND_STAGE_BYTES]))
        content[_SECOND_STAGE_BYTES : _SECOND_STAGE_BYTES + len(checksum)] = checksum
    return bytes(content)

"""Runs firmware/harness on other processors, in QEMU: for identical results, and for costs."""

import struct
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lessico.errors import LessicoError
from lessico.image import Image
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreResult
from lessico_core.sentences import Sentence
from lessico_tools.device import toolchain
from lessico_tools.device.boards import SOURCES, Board, load_board
from lessico_tools.device.emulator import flash_options
from lessico_tools.device.toolchain import Recipe

NBEST = 5
STAGES = ("front end", "phone loop", "search", "all", "worst call", "finish")

_HARNESS = SOURCES / "firmware" / "harness"
_MEMORY = "-DHARNESS_MEMORY=140000"
_MEASURED = ("frontend_analyse", "loop_step", "viterbi_step", "feed", "listen", "finish", "spot")
_MODES = ("feed", "listen", "keywords", "connected")
_CALIBRATION_INSTRUCTIONS = 2_000_000
_RESULT, _BYTE, _NO_ROW = 1, 3, -1
_SOURCES = [_HARNESS / "harness.c", SOURCES / "firmware" / "app" / "sentence.c"]


@dataclass(frozen=True)
class Outcome:
    results: list[CoreResult]
    instructions: dict[str, float]  # by stage; empty where the target cannot count
    stack_bytes: int


@dataclass(frozen=True)
class Target:
    recipe: Recipe
    runner: tuple[str, ...]
    board: Board | None = None  # without one, it is a Linux program


def _cortex_m(board: Board, *options: str) -> Target:
    recipe = toolchain.cortex_m_recipe(board, [*_SOURCES, _HARNESS / "cortex_m.c"])
    recipe = replace(
        recipe,
        compile_flags=[*recipe.compile_flags, _MEMORY],
        link_flags=[*recipe.link_flags, *(f"-Wl,--wrap=lx_{name}" for name in _MEASURED)],
    )
    machine = ("qemu-system-arm", "-M", board.qemu_machine, *options, "-icount", "shift=0")
    quiet = ("-display", "none", "-serial", "null", "-monitor", "none", "-semihosting")
    return Target(recipe, machine + quiet, board)


def linux_target(compiler: str, flags: list[str], *runner: str) -> Target:
    sources = [*toolchain.core_sources(), *_SOURCES, _HARNESS / "linux.c"]
    common = [*toolchain.WARNINGS, "-O2", _MEMORY, f"-I{SOURCES / 'c_core' / 'src'}"]
    return Target(Recipe(sources, common + flags, [], compiler), runner)


def targets() -> dict[str, Target]:
    """The emulated chips get more memory than the real ones, so that each runs any image."""
    m4 = replace(load_board("stm32f405"), ram_size=192 << 10)
    m0 = replace(
        load_board("microbit"),
        ram_size=192 << 10,
        stack_size=4096,
        code_size=1 << 16,
        image_address=1 << 16,
        image_bytes=1 << 20,
    )
    m55 = replace(
        m4,
        cpu_flags=["-mcpu=cortex-m55", "-mthumb", "-mfloat-abi=hard"],
        code_address=0,
        image_address=0x60000000,
        qemu_machine="mps3-an547",
    )
    larger = ("-global", "nrf51-soc.flash-size=0x200000", "-global", "nrf51-soc.sram-size=0x30000")
    rv32 = ["-march=rv32imac", "-mabi=ilp32", "--specs=picolibc.specs", "-nostartfiles"]
    rv32 += ["-mno-relax", "-Wl,--defsym=__ram_size=0x1000000,--defsym=__flash_size=0x100000"]
    return {
        "cortex-m0": _cortex_m(m0, *larger),
        "cortex-m4": _cortex_m(m4),
        "ast1030": _cortex_m(load_board("ast1030")),
        "cortex-m55": _cortex_m(m55),
        "rv32": linux_target("riscv64-unknown-elf-gcc", rv32, "qemu-riscv32"),
        "aarch64": linux_target("aarch64-linux-gnu-gcc", ["-static"], "qemu-aarch64"),
    }


def run(
    target: Target, image: Image, clips: list[Array], search: int = 0, mode: str = "feed"
) -> list[Outcome]:
    """For the modes of a spotter, `search` is its method."""
    command = [*target.runner]
    if command:
        command[0] = toolchain.find_program(command[0])
    if target.board:
        command += [
            *flash_options(target.board, Path("image"), target.board.image_bytes),
            "-kernel",
        ]
    command.append(str(toolchain.compile_cached(target.recipe)))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "image").write_bytes(
            image.data.ljust(target.board.image_bytes if target.board else 0, b"\xff")
        )
        write_input(folder / "input", image, clips, search, mode)
        with open(folder / "input", "rb") as source, open(folder / "output", "wb") as sink:
            ran = subprocess.run(
                command, stdin=source, stdout=sink, stderr=subprocess.PIPE, cwd=folder, timeout=1800
            )
        if ran.returncode:
            raise LessicoError(f"the harness failed: {ran.stderr.decode(errors='replace')[-2000:]}")
        return read_output(folder / "output")


def write_input(
    path: Path, image: Image, clips: list[Array], search: int = 0, mode: str = "feed"
) -> None:
    with open(path, "wb") as stream:
        stream.write(struct.pack("<I", len(image.data)) + image.data)
        for clip in clips:
            stream.write(struct.pack("<3I", search, _MODES.index(mode), len(clip)) + clip.tobytes())


def _with_sentence(result: CoreResult, sentence: Sentence) -> CoreResult:
    if result.sentence is None:
        return result._replace(sentence=sentence)
    return result._replace(other_sentences=(*result.other_sentences, sentence))


def read_output(path: Path) -> list[Outcome]:
    words: list[int] = np.fromfile(path, "<i4").tolist()
    outcomes, results, stream, text = [], list[CoreResult](), iter(words), bytearray()
    for kind in stream:
        if kind == _BYTE:
            text.append(next(stream))
            if text.endswith(b"\n"):
                results[-1] = _with_sentence(results[-1], Sentence.from_json(bytes(text)))
                text.clear()
            continue
        if kind == _RESULT:
            status, confidence, start_ms, end_ms, row, count = (next(stream) for _ in range(6))
            nbest = [(next(stream), next(stream)) for _ in range(count)]
            own = CoreResult(status, confidence, start_ms, end_ms, nbest)
            results.append(own if row == _NO_ROW else own._replace(row=row))
            continue
        *ticks, calibration, stack = [next(stream) for _ in range(next(stream))] or [1, 0]
        counts = (count * _CALIBRATION_INSTRUCTIONS / calibration for count in ticks)
        outcomes.append(Outcome(results, dict(zip(STAGES, counts, strict=False)), stack))
        results = []
    return outcomes

"""Instructions for each second of speech on the ESP32s' instruction sets, Xtensa and RV32."""

import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.report.tables import Tables, table
from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.image import Image
from lessico.sentences.build import Sentences
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.device import harness, toolchain

_ROOT = Path(__file__).parents[2]
_RUNTIME = _ROOT / "firmware" / "harness" / "xtensa"
_CLANG, _LINKER = "clang-22", "xtensa-lx106-elf-ld"

# clang has no -mcpu=esp32. These are that chip's features, less the wide multiply, which no core
# in QEMU has.
_FEATURES = "windowed density mul16 mul32 div32 nsa sext minmax clamps exception"


def _output_of(program: str, *arguments: object, given: str = "") -> str:
    command = [toolchain.find_program(program), *map(str, arguments)]
    ran = subprocess.run(command, input=given, capture_output=True, text=True)
    if ran.returncode:
        raise LessicoError(f"{program}: {ran.stderr[-2000:]}")
    return ran.stdout


def _xtensa_assembly(source: Path, flags: list[str]) -> str:
    features = [f"-Xclang=-target-feature -Xclang=+{name}" for name in _FEATURES.split()]
    flags = [*flags, *" ".join(features).split(), f"-I{_RUNTIME}", "-nostdlibinc", "-fno-addrsig"]
    flags += ["-fno-builtin"] * (source.parent == _RUNTIME)
    text = _output_of(_CLANG, "--target=xtensa", *flags, "-S", source, "-o", "-")
    # The assembler misaligns literals, so each becomes an aligned word before its function.
    text = text.replace(".literal_position", ".text")
    return re.sub(r"\.literal (\S+),", r".p2align 2\n\1: .long", text)


def _xtensa_program(folder: Path) -> Path:
    recipe = harness.linux_target(_CLANG, ["-fomit-frame-pointer"]).recipe
    sources = [*recipe.sources, _RUNTIME / "runtime.c"]
    texts = [_xtensa_assembly(source, recipe.compile_flags) for source in sources]
    assembler = ("-cc1as", "-triple", "xtensa", "-target-cpu", "esp32", "-filetype", "obj")
    for number, text in enumerate([*texts, (_RUNTIME / "system_call.s").read_text()]):
        _output_of(_CLANG, *assembler, "-o", folder / f"{number}.o", given=text)
    _output_of(_LINKER, "--no-relax", *sorted(folder.glob("*.o")), "-o", folder / "xtensa")
    return folder / "xtensa"


def commands(folder: Path) -> dict[str, list[str]]:
    rv32 = toolchain.compile_cached(harness.targets()["rv32"].recipe)
    return {
        "Xtensa": ["qemu-xtensa", "-cpu", "de233_fpu", str(_xtensa_program(folder))],
        "RV32IMAC": ["qemu-riscv32", str(rv32)],
    }


def _traced(command: list[str], image: Image, samples: Array, folder: Path) -> Counter[str]:
    """Instructions by function. QEMU logs each block's code once, and a line whenever it runs."""
    harness.write_input(folder / "input", image, [samples], mode="listen")
    logging = [toolchain.find_program(command[0]), "-d", "in_asm,exec,nochain", *command[1:]]
    lines: Counter[bytes] = Counter()
    lengths: dict[int, int] = {}
    with (
        open(folder / "input", "rb") as source,
        open(folder / "output", "wb") as sink,
        subprocess.Popen(logging, stdin=source, stdout=sink, stderr=subprocess.PIPE) as qemu,
    ):
        assert qemu.stderr
        while text := qemu.stderr.read(1 << 22):
            text += qemu.stderr.readline()
            while text.rfind(b"IN:") > text.rfind(b"Trace") and (rest := qemu.stderr.readline()):
                text += rest
            for block in re.findall(rb"IN:.*?\n\n", text, re.DOTALL):
                addresses = re.findall(rb"\n0x(\w+):", block)
                lengths[int(addresses[0], 16)] = len(addresses)
            lines.update(text.split(b"\n"))
    core = CoreRecognizer(image.core)
    expected = [*core.listen(samples, harness.NBEST), core.finish(harness.NBEST)]
    if [own.results for own in harness.read_output(folder / "output")] != [expected]:
        raise LessicoError(f"{command[0]} does not give the host's results")
    counts: Counter[str] = Counter()
    for line, runs in lines.items():
        if found := re.match(rb"Trace .*?\[\w+/(\w+)/.*\] ?(.*)", line):
            counts[found[2].decode()] += runs * lengths[int(found[1], 16)]
    return counts


def profile(command: list[str], image: Image, samples: Array, folder: Path) -> dict[str, float]:
    """Millions of instructions a second, by function, without those of starting and ending."""
    counts = _traced(command, image, samples, folder)
    # One sample, since the core pads any audio but none.
    counts.subtract(_traced(command, image, np.zeros(1, np.int16), folder))
    return {name: count * SAMPLE_RATE / len(samples) / 1e6 for name, count in counts.most_common()}


def measure(bench: Bench) -> Tables:
    speech = read_clip(_ROOT / "examples" / "sentences" / "forty_percent.wav")
    rows = []
    with tempfile.TemporaryDirectory() as name:
        programs = commands(Path(name))
        for model in ("en", "en-small"):
            image = Sentences.read([_ROOT / "examples" / "home.yaml"], model, None).image()[0]
            profiles = [profile(own, image, speech, Path(name)) for own in programs.values()]
            rows.append([f"`{model}`", *(f"{sum(own.values()):.1f}" for own in profiles)])
    return {"esp32-cost": table(["model", *programs], rows)}

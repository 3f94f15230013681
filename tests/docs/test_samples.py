"""The manual's samples run, and its links lead somewhere."""

import importlib
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile

from lessico.image import Image
from lessico.model import load_model
from lessico_tools.device.client import Device
from lessico_tools.device.ports import open_link
from lessico_tools.device.toolchain import WARNINGS
from lessico_tools.running.dictation.language_model import LanguageModel
from lessico_tools.training.vq import pipeline as vq
from mock_home import TOKEN, mock_home
from support import (
    COMMAND,
    DIGITS,
    ROOT,
    file_as_microphone,
    offline_pio,
    run_checked,
    speak,
    train_in_small_batches,
    with_pauses,
)

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def samples(language):
    found = [re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL) for page in PAGES]
    assert any(found)
    return [sample for page in found for sample in page]


def shell(line, folder, **env):
    path = f"{folder}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    return run_checked("sh", "-ec", line, cwd=folder, env={"PATH": path} | env)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


@pytest.fixture
def train_here(lessico, folder, monkeypatch):
    """Runs a line in this process, where PyTorch is imported only once and recipes can be cut."""
    monkeypatch.chdir(folder)
    train_in_small_batches(monkeypatch)
    monkeypatch.setattr(vq, "ONE_SPEAKER", replace(vq.ONE_SPEAKER, sharpening_steps=10))

    def run(line):
        _, *arguments = shell(f"printf '%s\\n' {line}", folder).splitlines()
        ran = lessico(*arguments)
        assert ran.status == 0, ran.err

    return run


@pytest.mark.slow
@pytest.mark.parametrize("sample", samples("sh"))
def test_shell(sample, folder):
    assert shell(sample, folder)


@pytest.mark.slow
@pytest.mark.parametrize("sample", samples("shell-session"))
def test_a_transcript_is_what_its_commands_print(sample, folder):
    commands = re.findall(r"^\$ (.*)", sample, re.MULTILINE)
    assert "".join(f"$ {line}\n{shell(line, folder)}" for line in commands) == sample


@pytest.mark.parametrize("sample", samples("yaml"))
def test_yaml(sample, folder):
    (folder / "sample.yaml").write_text(sample)
    assert shell("lessico build sample.yaml -o sample.lxi", folder)


@pytest.mark.parametrize("sample", samples("python"))
def test_python(sample, folder):
    run_checked(sys.executable, "-c", sample, cwd=folder)


@pytest.mark.parametrize("sample", samples("c"))
def test_c(sample):
    includes = [f"-I{ROOT / 'c_core' / 'src'}", f"-I{ROOT / 'firmware' / 'app'}"]
    run_checked(
        "cc", *WARNINGS, "-Werror", "-fsyntax-only", *includes, "-xc", "-", input=sample.encode()
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_tables(page):
    text = page.read_text()
    assert not re.search(r"<!-- (?!end)[\w -]+ -->\n<!-- end -->", text)
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", text):
        assert (page.parent / path).exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / path).read_text(), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


# A console sample needs something that a test has to stand in for: a board, a voice, or hours.
# Each line of them is run as it is written, but for the changes that its test names.
CONSOLE = [
    line[2:].split("  #")[0].strip()
    for sample in samples("console")
    for line in sample.splitlines()
    if line.startswith("$ ")
]
TESTED = []


def console(*beginnings):
    lines = [line for start in beginnings for line in CONSOLE if line.startswith(start)]
    TESTED.extend(lines)
    case = pytest.param(lines, id=beginnings[0], marks=pytest.mark.slow)
    return pytest.mark.parametrize("lines", [case])


@contextmanager
def emulating(line, folder):
    command = [*COMMAND, *line.split()[1:]]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as board:
        try:
            yield board.stdout.readline().strip()
        finally:
            board.terminate()


@console("make")
def test_make(lines):
    """In this environment, as if it were installed; and `make test` only says what it would do."""
    demo, test = lines
    venv = Path(sys.executable).parents[1]
    assert "kitchen (" in shell(f"{demo} VENV={venv} -o {venv}/installed", ROOT)
    assert "pytest" in shell(f"{test} -n", ROOT)


@console("pio")
def test_uploading(lines, folder):
    """To a stand-in for OpenOCD."""
    (folder / "openocd").write_text(f'#!/bin/sh\necho "$@" >> {folder}/uploaded\n')
    (folder / "openocd").chmod(0o755)
    for line in lines:
        shell(line.replace("-d firmware", f"-d {ROOT}/firmware"), folder, **offline_pio(folder))
    assert (folder / "uploaded").read_text().count("firmware.elf} verify") == len(lines)


@console("lessico build examples/words.txt", "lessico flash")
def test_flashing(lines, folder):
    """To the emulated ast1030, since QEMU's STM32 cannot be written to."""
    build, flash = lines
    shell(build, folder)
    with emulating("lessico emulate --board ast1030", folder) as port:
        assert "verified" in shell(f"{flash} --port {port}", folder)


@console("lessico emulate --board stm32f405", "lessico recognize", "lessico spot")
def test_emulating(lines, folder):
    """With the port that the emulator prints."""
    shell("lessico build examples/words.txt -o words.lxi", folder)
    for emulate, use in zip(lines[:2], lines[2:], strict=True):
        with emulating(emulate, folder) as port:
            assert "kitchen (" in shell(re.sub(r"socket://\S+", port, use), folder)


@console("lessico emulate --board pico")
def test_emulating_the_pico(lines, folder):
    """With the small model, which boots sooner."""
    shell("lessico build examples/words.txt --board pico --model en-vq -o lamp.uf2", folder)
    with emulating(*lines, folder) as port, Device(open_link(port)) as device:
        assert (device.info.board, device.info.words) == ("pico", 10)


@console("lessico monitor")
def test_monitoring(lines, folder):
    """Only its options: tests/device/test_monitor.py has the board."""
    (line,) = lines
    assert "no such port" in shell(f"! {line} --port /dev/none 2>&1", folder)


@console("export HASS_TOKEN", "lessico listen --home-assistant")
def test_listening_for_a_home(lines, folder):
    """The home is a mock, and a file stands in for the microphone."""
    soundfile.write(folder / "a.wav", with_pauses(speak("turn on the bedroom lamp")), 16000)
    export, listen = lines
    with mock_home() as url:
        script = f"{export.replace('...', TOKEN)}; {re.sub('http[^ ]+', url, listen)}"
        assert "HassTurnOn" in shell(f"{script} --input a.wav", folder)


@console("lessico record", "lessico adapt", "lessico build words.txt", "lessico train mine")
def test_ones_own_voice(lines, folder, train_here):
    """The voice is flite's, through a microphone that is a file. Its Italian is poor."""
    prompts = [
        f"{a} {b}"
        for a in ("casa", "mare", "luna", "pane", "vino")
        for b in ("sole", "notte", "porta", "lago")
    ]
    for name in ("prompts.txt", "words.txt"):
        (folder / name).write_text("\n".join(prompts))
    microphone = file_as_microphone(with_pauses(*map(speak, prompts)), folder)
    assert "20 takes recorded" in shell(lines[0], folder, **microphone)
    for line in lines[1:]:
        train_here(line)
    assert (
        Image.read(folder / "words.lxi").model.name,
        load_model(folder / "mine.lxm").language,
    ) == ("mine", "it")


@console("lessico train-text CORPORA")
def test_rebuilding_the_language_model(lines, folder):
    for name in ("CORPORA/text", "host/lessico/models"):
        (folder / name).mkdir(parents=True)
    texts = [f"{a} {b}" for a in DIGITS[:6] for b in DIGITS[6:]]
    (folder / "CORPORA/text/librispeech.txt").write_text("\n".join(texts))
    (line,) = lines
    shell(line, folder)
    assert LanguageModel.load(folder / "host/lessico/models/en.lxl").counts.keys() >= set(DIGITS)


@console("python -m lessico_tools.training.letter_to_sound")
def test_rebuilding_letter_to_sound(lines, folder, monkeypatch):
    """From a hundredth of the words, in one epoch, and into another file."""
    module = importlib.import_module(*(line.split()[-1] for line in lines))
    few = dict(list(module.labelled_words().items())[::100])
    monkeypatch.setattr(module, "labelled_words", lambda: few)
    monkeypatch.setattr("lessico_tools.training.text.letter_network.EPOCHS", 1)
    module.train(folder / "letters.npz")
    with np.load(folder / "letters.npz") as made, np.load(module.WEIGHTS) as shipped:
        assert made.keys() == shipped.keys()


@console("python -m benchmarks")
def test_the_benchmark_writes_the_figures_that_the_page_has(lines, folder, shared):
    """One part of it."""
    for name in ("benchmarks", "docs"):
        shutil.copytree(ROOT / name, folder / name)
    page = (ROOT / "docs" / "figures.md").read_text()
    (folder / "docs" / "figures.md").write_text(page.replace("| 6,132 |", "| 0 |"))
    (line,) = lines
    shell(line.replace("CORPORA", f"{shared}/corpora pronunciation"), folder)
    assert (folder / "docs" / "figures.md").read_text() == page


def test_every_console_line_has_a_test():
    assert sorted(TESTED) == sorted(CONSOLE)

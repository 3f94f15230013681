"""PlatformIO, CMake, the library manifests, the STM32 drivers, and the other forms of an image."""

import json
import shutil
import sys
from pathlib import Path

import bincopy
import pytest
from uf2utils.file import UF2File

import lessico as package
from lessico_tools.device import containers, toolchain
from lessico_tools.device.boards import board_names, load_board
from support import (
    NATIVE,
    ROOT,
    SANITIZERS,
    WORDS,
    compile_c,
    offline_pio,
    random_image,
    run_checked,
    with_pauses,
)

CORE = ROOT / "c_core"


@pytest.fixture
def pio(tmp_path):
    return lambda *arguments: run_checked(
        sys.executable, "-m", "platformio", *arguments, env=offline_pio(tmp_path)
    )


def test_pio_builds_what_the_emulator_runs_without_warnings(pio, tmp_path):
    pio("run", "-d", ROOT / "firmware", "--silent")
    for name in board_names():
        spotting = toolchain.firmware_recipe(load_board(name), spotting=True)
        flags = [*spotting.compile_flags, "-Werror", "-fsyntax-only"]
        run_checked(spotting.compiler, *flags, *spotting.sources)
        emulated = toolchain.compile_cached(toolchain.firmware_recipe(load_board(name)))
        run_checked("arm-none-eabi-objcopy", "-O", "binary", emulated, tmp_path / "emulated.bin")
        expected = bytearray((tmp_path / "emulated.bin").read_bytes())
        built = tmp_path / "workspace" / "build" / name / "firmware.bin"
        if name == "pico":  # its boot ROM checks this word, in test_pico.py
            expected[252:256] = toolchain.flash_content(load_board(name), emulated)[252:256]
            blocks = UF2File.readBlocks(str(built.with_suffix(".uf2")))
            assert blocks[0].header.address == 0x10000000
            assert b"".join(block.payload for block in blocks).startswith(expected)
        assert built.read_bytes() == expected
        recipe = toolchain.firmware_recipe(load_board(name))
        run_checked(
            recipe.compiler, *recipe.compile_flags, "-Werror", "-fsyntax-only", *recipe.sources
        )


def test_the_core_is_a_platformio_library(pio, tmp_path):
    shutil.copytree(CORE, tmp_path / "library")
    manifest = json.loads((CORE / "library.json").read_text())
    del manifest["license"]  # checking it would need the network
    (tmp_path / "library" / "library.json").write_text(json.dumps(manifest))
    pio("pkg", "pack", tmp_path / "library", "-o", tmp_path / "library.tar.gz")
    assert "src/lessico.h" in run_checked("tar", "-tf", tmp_path / "library.tar.gz")


def test_arduino_builder_compiles_the_library_and_its_sketch(tmp_path):
    library = shutil.copytree(CORE, tmp_path / "libraries" / "Lessico")
    sketch = library / "examples" / "Esp32S3Microphone"
    (sketch / "words.c").write_bytes(containers.c_source(random_image(0).data, 0))
    (tmp_path / "build").mkdir()
    folders = {
        "-hardware": ROOT / "tests" / "arduino" / "hardware",
        "-tools": tmp_path / "build",
        "-libraries": library.parent,
        "-build-path": tmp_path / "build",
    }
    options = [part for pair in folders.items() for part in pair]
    run_checked("arduino-builder", *options, "-fqbn", "stand_in:arm:board", *sketch.glob("*.ino"))
    assert " T lx_listen" in run_checked("arm-none-eabi-nm", tmp_path / "build" / "sketch.elf")


def test_the_manifests_agree_on_the_version():
    arduino = dict(
        line.split("=") for line in (CORE / "library.properties").read_text().splitlines()
    )
    assert arduino.keys() >= {
        "name",
        "author",
        "maintainer",
        "sentence",
        "paragraph",
        "category",
        "url",
    }
    assert (
        arduino["version"]
        == json.loads((CORE / "library.json").read_text())["version"]
        == package.__version__
    )
    assert f'version: "{package.__version__}"' in (CORE / "idf_component.yml").read_text()
    major, minor, _ = package.__version__.split(".")
    assert (
        f"MAJOR {major}\n#define LX_VERSION_MINOR {minor}\n"
        in (CORE / "src" / "lessico.h").read_text()
    )


@pytest.mark.parametrize("name", board_names())
def test_the_firmware_needs_only_the_public_header(name, tmp_path):
    shutil.copy(CORE / "src" / "lessico.h", tmp_path)
    recipe = toolchain.firmware_recipe(load_board(name), spotting=True)
    flags = [f"-I{tmp_path}" if f == f"-I{CORE / 'src'}" else f for f in recipe.compile_flags]
    assert flags != recipe.compile_flags
    own = [source for source in recipe.sources if CORE not in source.parents]
    run_checked(recipe.compiler, *flags, "-Werror", "-fsyntax-only", *own)


def test_the_header_is_also_c_plus_plus():
    run_checked(
        "clang", "-x", "c++", "-Wall", "-Werror", "-fsyntax-only", CORE / "src" / "lessico.h"
    )


@pytest.mark.parametrize(
    "stand_in",
    [
        """set(ESP_PLATFORM 1)
        function(idf_component_register)
          cmake_parse_arguments(GIVEN "" "" "SRCS;INCLUDE_DIRS" ${ARGN})
          add_library(lessico ${GIVEN_SRCS})
          target_include_directories(lessico PUBLIC ${GIVEN_INCLUDE_DIRS})
          set(COMPONENT_LIB lessico PARENT_SCOPE)
        endfunction()""",
        """set(CONFIG_LESSICO y)
        function(zephyr_library)
        endfunction()
        function(zephyr_library_named name)
          add_library(${name})
        endfunction()
        function(zephyr_library_sources)
          target_sources(lessico PRIVATE ${ARGN})
        endfunction()
        function(zephyr_library_compile_options)
          target_compile_options(lessico PRIVATE ${ARGN})
        endfunction()
        function(zephyr_include_directories)
          target_include_directories(lessico PUBLIC ${ARGN})
        endfunction()""",
    ],
    ids=["ESP-IDF", "Zephyr"],
)
def test_the_cmake_file_against_stand_ins_for_an_sdk(stand_in, tmp_path):
    (tmp_path / "main.c").write_text(
        '#include "lessico.h"\nint main(void) { return (int)lx_memory_size(0, 0); }'
    )
    (tmp_path / "CMakeLists.txt").write_text(
        f"""cmake_minimum_required(VERSION 3.16)
        project(app C)
        {stand_in}
        add_subdirectory("{CORE}" core)
        add_executable(app main.c)
        target_link_libraries(app lessico)"""
    )
    run_checked("cmake", "-S", tmp_path, "-B", tmp_path / "build")
    assert " -O2 " in run_checked("cmake", "--build", tmp_path / "build", "--verbose")
    run_checked(tmp_path / "build" / "app")


def test_the_minimal_example_builds_with_cmake_and_hears(kitchen, tmp_path):
    path = {"PATH": f"{Path(sys.executable).parent}:/usr/local/bin:/usr/bin:/bin"}
    run_checked("cmake", "-S", ROOT / "examples" / "minimal_c", "-B", tmp_path)
    run_checked("cmake", "--build", tmp_path, env=path)
    assert (
        run_checked(tmp_path / "minimal", input=with_pauses(kitchen).tobytes() + kitchen.tobytes())
        == "kitchen\n" * 2
    )


@pytest.mark.parametrize("setting", ["-DBOARD_CRYSTAL_MHZ=8u", "-DBOARD_FEATHER"])
def test_the_stm32_drivers_against_fake_registers(setting):
    folder = ROOT / "firmware" / "boards" / "stm32f405"
    drivers = [folder / f"{name}.c" for name in ("clock", "serial", "flash", "microphone")]
    sources = [
        *drivers,
        ROOT / "firmware" / "app" / "audio.c",
        NATIVE / "stm32_fake.c",
        NATIVE / "stm32_drivers.c",
    ]
    flags = ["-DFAKE_REGISTERS", setting, f"-I{folder}", *SANITIZERS]
    run_checked(
        compile_c(
            sources, *flags, *toolchain.board_definitions(load_board("stm32f405")), core=False
        )
    )


@pytest.mark.parametrize(
    ("options", "address", "family"),
    [
        (["--board", "stm32f405"], 0x08010000, 0x57755A57),
        (["--address", "0x1008f000", "--family", "0xe48bff56"], 0x1008F000, 0xE48BFF56),
    ],
)
def test_hex_and_uf2_with_independent_readers(lessico, image, tmp_path, options, address, family):
    for ending in ("hex", "uf2"):
        assert lessico("build", WORDS, "-o", tmp_path / f"a.{ending}", *options).status == 0
    (segment,) = bincopy.BinFile(str(tmp_path / "a.hex")).segments
    assert (segment.address, bytes(segment.data)) == (address, image.data)
    blocks = UF2File.readBlocks(str(tmp_path / "a.uf2"))
    assert {block.header.board_family for block in blocks} == {family}
    assert [block.header.address for block in blocks] == [
        *range(address, address + len(image.data), 256)
    ]
    assert b"".join(block.payload for block in blocks)[: len(image.data)] == image.data


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--address", "0x10100000"], "names no family"),
        (["--board", "microbit"], "names no family"),
        (["--address", "0x1008ff00", "--family", "0xe48bff56"], "multiple of 4096"),
    ],
)
def test_a_uf2_that_a_loader_would_drop_or_corrupt_is_refused(lessico, tmp_path, options, cause):
    assert lessico("build", WORDS, "-o", tmp_path / "a.uf2", *options).fails(cause)
    assert not (tmp_path / "a.uf2").exists()


def test_the_microbits_hex_holds_the_firmware_too_and_the_truth_is_told(lessico, tmp_path):
    for name in ("a.lxi", "a.hex"):
        built = lessico("build", WORDS, "-o", tmp_path / name, "--board", "microbit")
        assert "model en-vq" in built.out
        assert "will not keep up" in built.err
    groups = ["--board", "microbit", "--search", "groups", "--max-active", 16]
    assert lessico("build", WORDS, "-o", tmp_path / "b.lxi", *groups).fails("--search direct")
    board = load_board("microbit")
    program = toolchain.compile_cached(toolchain.firmware_recipe(board))
    run_checked("arm-none-eabi-objcopy", "-O", "binary", program, tmp_path / "firmware")
    (segment,) = bincopy.BinFile(str(tmp_path / "a.hex")).segments
    assert segment.address == 0
    assert segment.data.startswith((tmp_path / "firmware").read_bytes())
    assert segment.data[board.image_address :] == (tmp_path / "a.lxi").read_bytes()
    (facts,) = lessico("info", tmp_path / "a.lxi", "--json").json
    assert list(facts["too_slow"]) == ["microbit"]
    assert facts["load"]["stm32f405"] < facts["load"]["pico"] < 0.5 < facts["load"]["microbit"]

"""The size of the core, and builds that leave out a scorer or the second passes."""

import re
from dataclasses import replace

import pytest

from lessico.audio.files import read_clip
from lessico.errors import LessicoError
from lessico.sentences.build import Sentences
from lessico_tools.device import harness, toolchain
from lessico_tools.device.boards import load_board
from support import HOME, NATIVE, ROOT, SANITIZERS, build_image, compile_c, run_checked

LEFT_OUT = "this build leaves out the scorer or the search that is needed"
SYMBOLS = {
    "LX_NO_VQ": "lx_vq_",
    "LX_NO_NEURAL": "lx_neural_|lx_network_|lx_matvec_|lx_nibble_",
    "LX_NO_SECOND_PASS": "lx_preselect_|lx_two_pass_|lx_groups_|lx_rescore_|lx_class_|lx_classes_",
    "LX_LISTS_ONLY": "lx_sentences_|lx_grammar_|lx_wake_|lx_added_",
}


@pytest.fixture(scope="module")
def images(example_words):
    return {
        (model, search): build_image(example_words, model, search)
        .able_to("two-pass")
        .able_to("groups")
        for model in ("en", "en-vq")
        for search in ("direct", "two-pass", "groups")
    }


@pytest.mark.parametrize("macro", SYMBOLS)
def test_what_is_left_out_is_refused_and_the_rest_is_the_same(macro, images, kitchen, tmp_path):
    whole = compile_c([NATIVE / "parts.c"], "-O2")
    smaller = compile_c([NATIVE / "parts.c"], *SANITIZERS, f"-D{macro}")
    (tmp_path / "clip").write_bytes(kitchen.tobytes())
    for (model, search), image in images.items():
        (tmp_path / "image").write_bytes(image.data)
        expected, found = (
            run_checked(program, tmp_path / "clip", tmp_path / "image").splitlines()
            for program in (whole, smaller)
        )
        assert [line.split()[0] for line in expected] == ["kitchen"] * 3
        if macro == "LX_NO_SECOND_PASS":
            expected = [expected[0], LEFT_OUT, LEFT_OUT] if search == "direct" else [LEFT_OUT]
        elif macro == {"en": "LX_NO_NEURAL", "en-vq": "LX_NO_VQ"}[model]:
            expected = [LEFT_OUT]
        assert found == expected


def test_one_scorer_must_stay():
    with pytest.raises(LessicoError, match="needs a scorer"):
        compile_c([NATIVE / "parts.c"], "-DLX_NO_VQ", "-DLX_NO_NEURAL", "-fsyntax-only")


def firmware_without(*macros):
    """Its bytes of flash, and its symbols."""
    recipe = toolchain.firmware_recipe(load_board("stm32f405"))
    flags = [*recipe.compile_flags, "-Werror", *(f"-D{macro}" for macro in macros)]
    program = toolchain.compile_cached(replace(recipe, compile_flags=flags))
    code, data = map(int, run_checked("arm-none-eabi-size", program).split()[6:8])
    return code + data, run_checked("arm-none-eabi-nm", program)


def test_the_published_savings():
    page = (ROOT / "docs" / "c-api.md").read_text()
    rows = re.findall(r"^\| (`LX_(?:NO|LISTS)_.*?) \|.*\| ([\d.]+) \|$", page, re.MULTILINE)
    assert len(rows) == 6
    whole, all_symbols = firmware_without()
    for names, published in rows:
        macros = re.findall(r"LX_\w+", names)
        size, symbols = firmware_without(*macros)
        for macro in macros:
            assert re.search(SYMBOLS[macro], all_symbols)
            assert not re.search(SYMBOLS[macro], symbols)
        # Another version of the compiler gives slightly other sizes.
        assert (whole - size) / 1024 == pytest.approx(float(published), rel=0.15)


@pytest.mark.parametrize("cpu", ["cortex-m4", "cortex-m0"])
def test_the_published_stack_and_code_size(cpu, tmp_path):
    page = (ROOT / "docs" / "c-api.md").read_text()
    stack, code = map(float, re.search(rf"`{cpu}` \| ([\d.]+) \| (\d+) ", page).groups())
    image = Sentences.read([HOME], None, None).image()[0].with_wake(["hey computer"])
    clip = read_clip(ROOT / "examples" / "sentences" / "woken.wav")
    (outcome,) = harness.run(harness.targets()[cpu], image, [clip], mode="listen")
    assert outcome.stack_bytes / 1024 == pytest.approx(stack, rel=0.1)
    flags = ("-O2", f"-mcpu={cpu}", "-mthumb", "-nostdlib", "-r", "-o", tmp_path / "core.o")
    run_checked(toolchain.ARM_GCC, *flags, *toolchain.core_sources())
    size = int(run_checked("arm-none-eabi-size", tmp_path / "core.o").split()[6])
    assert size / 1024 == pytest.approx(code, rel=0.1)

"""The manual's samples run, and its links lead somewhere."""

import os
import re
import sys
from pathlib import Path

import pytest

from lessico_tools.device.toolchain import WARNINGS
from support import ROOT, run_checked

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def samples(language):
    found = [re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL) for page in PAGES]
    assert any(found)
    return [sample for page in found for sample in page]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


@pytest.mark.parametrize("sample", samples("sh"))
def test_shell(sample, folder):
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    assert run_checked("sh", "-ec", sample, cwd=folder, env={"PATH": path})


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

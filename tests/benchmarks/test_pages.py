"""The benchmark writes each table where its page has a place for it."""

import os

import pytest

from benchmarks import processes
from benchmarks.report import pages
from lessico.errors import LessicoError


def block(name, content):
    return f"<!-- {name} -->\n{content}\n<!-- end -->\n"


def test_each_table_goes_to_its_own_page(tmp_path):
    (tmp_path / "figures.md").write_text(block("cost", "old") + block("speed", "kept"))
    (tmp_path / "papers.md").write_text("Prose.\n" + block("table VIII", "old"))
    pages.update(tmp_path, {"table VIII": "two", "cost": "one"})
    assert (tmp_path / "figures.md").read_text() == block("cost", "one") + block("speed", "kept")
    assert (tmp_path / "papers.md").read_text() == "Prose.\n" + block("table VIII", "two")
    with pytest.raises(LessicoError, match="no place for the table 'other'"):
        pages.update(tmp_path, {"other": ""})


@pytest.mark.parametrize("cores", [1, 2])
def test_rows_made_side_by_side_keep_their_order(monkeypatch, cores):
    monkeypatch.setattr(processes, "core_count", lambda: cores)
    rows = processes.side_by_side([lambda n=n: (n, os.getpid()) for n in range(5)])
    assert [number for number, _ in rows] == list(range(5))
    assert (os.getpid() in {process for _, process in rows}) == (cores == 1)

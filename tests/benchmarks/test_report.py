"""From measurements to JSON, and from JSON to the manual's tables."""

import json
import os
import shutil

import pytest

from benchmarks import processes
from benchmarks.report import pages, results
from benchmarks.report.tables import UNMEASURED, Table, table
from lessico.errors import LessicoError


def block(name, content):
    return f"<!-- {name} -->\n{content}\n<!-- end -->\n"


def test_each_table_goes_to_its_own_page(tmp_path):
    (tmp_path / "figures.md").write_text(block("cost", "old"))
    (tmp_path / "papers.md").write_text("Prose.\n" + block("two-pass", "old"))
    results.save(tmp_path, "cost", table(["entries", "RAM"], [[18388, "0.10"], [10, UNMEASURED]]))
    with pytest.raises(LessicoError, match="no results for the table 'two-pass'"):
        pages.update(tmp_path, tmp_path)

    results.save(tmp_path, "two-pass", Table(["ms"], [["2.0"]], processor="Intel Xeon"))
    pages.update(tmp_path, tmp_path)
    cost = "| entries | RAM |\n| --- | --- |\n| 18,388 | 0.10 |\n| 10 | not run |"
    timed = "| ms |\n| --- |\n| 2.0 |\n\nTimes are from one core of an Intel Xeon."
    assert (tmp_path / "figures.md").read_text() == block("cost", cost)
    assert (tmp_path / "papers.md").read_text() == "Prose.\n" + block("two-pass", timed)

    results.save(tmp_path, "other", table(["a"], [[1]]))
    with pytest.raises(LessicoError, match="no place for the table 'other'"):
        pages.update(tmp_path, tmp_path)


def test_figures_are_numbers_in_the_json(tmp_path):
    results.save(tmp_path, "own", table("abcde", [['"007"', "007", "-0.10", 12, UNMEASURED]]))
    row = {"a": '"007"', "b": "007", "c": -0.1, "d": 12, "e": None}
    assert json.loads((tmp_path / "own.json").read_text()) == {"rows": [row]}


def test_a_run_keeps_the_cells_that_it_does_not_measure(tmp_path):
    old = [["home", "right", "1.0", "2.0"], ["home", "wrong", "3.0", "4.0"], ["gone", "", 5, 6]]
    results.save(tmp_path, "own", table(["scene", "figure", "ours", "peer"], old))
    rows = [[*labels, UNMEASURED, "9.0"] for labels in (("home", "wrong"), ("new", "right"))]
    new = table(["scene", "figure", "peer", "ours"], rows, labels=2)
    assert results.completed(tmp_path, "own", new).rows == [
        ["home", "wrong", "4.0", "9.0"],
        ["new", "right", UNMEASURED, "9.0"],
    ]


def test_the_manual_has_the_stored_results(tmp_path):
    names = ("figures.md", "papers.md")
    for name in names:
        shutil.copy(pages.DOCS / name, tmp_path)
    pages.update(tmp_path, results.FOLDER)
    for name in names:
        assert (tmp_path / name).read_bytes() == (pages.DOCS / name).read_bytes()


@pytest.mark.parametrize("cores", [1, 2])
def test_rows_made_side_by_side_keep_their_order(monkeypatch, cores):
    monkeypatch.setattr(processes, "core_count", lambda: cores)
    rows = processes.side_by_side([lambda n=n: (n, os.getpid()) for n in range(5)])
    assert [number for number, _ in rows] == list(range(5))
    assert (os.getpid() in {process for _, process in rows}) == (cores == 1)

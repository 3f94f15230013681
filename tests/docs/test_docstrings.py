"""`help()` is enough: every public name has an example that runs, and explains its parameters."""

import doctest
import inspect
import re

import pytest

import lessico as package
from support import ROOT

CLASSES = [getattr(package, name) for name in package.__all__]
METHODS = [
    method
    for owner in CLASSES
    for name in vars(owner)
    if not name.startswith("_") and inspect.isroutine(method := getattr(owner, name))
]


def name_of(thing):
    return thing.__name__


@pytest.mark.parametrize("thing", [package, *CLASSES, *METHODS], ids=name_of)
def test_the_example_runs(thing, lessico, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(thing)
    for command in re.findall(r"After `lessico (.*?)`", text):
        assert lessico(*command.split()).status == 0
    example = doctest.DocTestParser().get_doctest(text, {}, thing.__name__, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert (outcome.failed, outcome.attempted > 1) == (0, True)


@pytest.mark.parametrize("thing", [package.Recognizer, package.Result, *METHODS], ids=name_of)
def test_each_parameter_is_explained(thing):
    headings = re.findall(
        r"^\*?(\w+(?:, \w+)*)(?: : .*)?\n    \S", inspect.getdoc(thing), re.MULTILINE
    )
    explained = {name for heading in headings for name in heading.split(", ")}
    assert inspect.signature(thing).parameters.keys() - {"self"} <= explained

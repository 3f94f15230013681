import contextlib
import io
import json
import os
import signal
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from benchmarks.corpora import Bench
from lessico.audio.files import read_clip
from lessico.text.wordlist import read_word_list
from lessico_tools import cli
from support import CLIPS, SHARED, WORDS, build_image

NO_RECORDINGS = "needs recordings that are not part of the project"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Background jobs start with Ctrl-C ignored, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Reading a corpus or compiling firmware takes seconds, whichever test is the first to ask."""
    for item in items:
        if "shared" in item.fixturenames or item.path.parent.name == "device":
            item.add_marker(pytest.mark.slow)


def _lacks_recordings(report):
    """A clone has no recordings. Any other skip means that CI failed to install something."""
    return not (SHARED / "corpora").is_dir() and NO_RECORDINGS in str(report.longrepr)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    is_skip = report.skipped and not hasattr(report, "wasxfail")
    if is_skip and os.environ.get("CI") and not _lacks_recordings(report):
        report.outcome, report.longrepr = "failed", f"no test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "corpora").is_dir():
        pytest.skip(f"{NO_RECORDINGS}: {SHARED}")
    return SHARED


@pytest.fixture(scope="session")
def bench(shared):
    return Bench(shared / "corpora")


@pytest.fixture(scope="session")
def example_words():
    return [f"{entry.text}\t{entry.pronunciation}" for entry in read_word_list(WORDS)]


@pytest.fixture(scope="session")
def image(example_words):
    return build_image(example_words)


@pytest.fixture(scope="session")
def kitchen():
    return read_clip(CLIPS / "kitchen.wav")


@pytest.fixture
def brief_forecasts(monkeypatch):
    """For tests of the rest of `check`. tests/product/test_forecast.py has whole forecasts."""
    monkeypatch.setattr("lessico_tools.analysis.forecast.UTTERANCES", 8)


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def fails(self, *causes, status=1):
        """One line on standard error, which holds each of `causes`."""
        assert self.status == status, self
        assert self.err.count("\n") == 1, self.err
        assert self.err.startswith("lessico: error: ")
        assert all(cause in self.err for cause in causes), self.err
        return True


@pytest.fixture(scope="session")
def lessico():
    """Runs the command in this process."""

    def run(*arguments):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = cli.run([str(argument) for argument in arguments])
        return Run(status, out.getvalue(), err.getvalue())

    return run

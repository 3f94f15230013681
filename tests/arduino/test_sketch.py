"""The ESP32-S3 sketch, run on the host against stand-ins for the Arduino core."""

from pathlib import Path

import numpy as np
import pytest

from lessico_tools.device import toolchain
from support import ROOT, WORDS, run_checked, with_pauses

SKETCH = ROOT / "c_core" / "examples" / "Esp32S3Microphone" / "Esp32S3Microphone.ino"
CORE = Path(__file__).parent / "hardware" / "stand_in" / "arm" / "cores" / "stand_in"

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def printed(lessico, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sketch")
    run_checked("cc", "-c", *toolchain.core_sources(), cwd=folder)

    def run(model, samples, stall_at=None):
        assert lessico("build", WORDS, "--model", model, "-o", folder / "words.c").status == 0
        flags = ["-Wall", "-Wextra", "-Werror", f"-I{CORE}", f"-I{ROOT / 'c_core' / 'src'}"]
        sources = [CORE / "main.cpp", "-xc", "words.c", "-xc++", SKETCH]
        run_checked("c++", *flags, *folder.glob("*.o"), *sources, cwd=folder)
        wide = samples.astype("<i4") << 13
        if stall_at is not None:
            wide[stall_at] = -1
        return run_checked(folder / "a.out", input=wide.tobytes()).splitlines()

    return run


def test_it_says_if_the_weights_do_not_fit_in_ram(printed, kitchen):
    assert printed("en-small", with_pauses(kitchen)) == ["kitchen"]
    warning, word = printed("en", with_pauses(kitchen))
    assert ("stay in flash" in warning, word) == (True, "kitchen")


def test_it_reports_lost_audio_and_trusts_no_word_beside_the_gap(printed, kitchen):
    samples = np.pad(with_pauses(kitchen, kitchen), (16160, 0))
    lines = printed("en-small", samples, stall_at=0)
    assert lines == ["# lost 610 ms of audio", "?", "kitchen"]

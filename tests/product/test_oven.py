"""The worked appliance, on real speech."""

import numpy as np
import pytest

from lessico.audio.files import read_clip
from lessico_tools.formats.corpus import read_corpus
from support import ROOT, compile_c, run_checked

OVEN = ROOT / "examples" / "oven"
QUESTION, CANCELLED = "says: Heat the oven to 180 degrees? Say yes or no.", "says: Cancelled."
SPEAKERS = 10

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def dialogues(lessico, shared, tmp_path_factory):
    """What the oven does for each of SPEAKERS sets of voices. A script is {second: word}."""
    words = tmp_path_factory.mktemp("oven") / "words.c"
    assert lessico("build", OVEN / "oven.txt", "--wake", "computer", "-o", words).status == 0
    program = compile_c([OVEN / "oven.c", OVEN / "desktop.c", words], "-O2")
    clips = [
        c for name in ("commands", "wake") for c in read_corpus(shared / "corpora/eval" / name)
    ]

    def run(script, speaker, presses):
        audio = np.random.default_rng(speaker).normal(0, 2, int(max(script) + 7) * 16000)
        for second, word in script.items():
            speech = read_clip([clip for clip in clips if clip.text == word][speaker].path)
            speech = speech / np.abs(speech).max() * 8000
            loud = np.flatnonzero(np.abs(speech) > 800)
            speech = speech[max(loud[0] - 2400, 0) : loud[-1] + 3200]
            audio[int(second * 16000) :][: len(speech)] += speech
        printed = run_checked(program, *presses, input=audio.astype("<i2").tobytes())
        return [line.split(" ", 1)[1] for line in printed.splitlines()]

    return lambda script, *presses: [run(script, n, presses) for n in range(SPEAKERS)]


def mostly(outcomes, expected):
    """A dialogue is several real words in a row, and any of them may be missed."""
    assert outcomes.count(expected) >= 0.6 * SPEAKERS, outcomes


def test_an_answer_is_heard_after_a_long_prompt_and_follow_ups_need_no_wake_phrase(dialogues):
    outcomes = dialogues({1: "computer", 3: "on", 10: "yes", 12: "down", 22: "down"})
    mostly(outcomes, [QUESTION, "heater: 180", "heater: 170"])
    assert not any("heater: 160" in outcome for outcome in outcomes)


@pytest.mark.parametrize(
    "answers",
    [{5.5: "yes", 7: "yes"}, {10: "no"}, {10: "stop"}, {16: "computer", 18: "yes"}],
    ids=["its own prompt", "no", "another word", "too late"],
)
def test_nothing_but_yes_in_time_heats_it(dialogues, answers):
    outcomes = dialogues({1: "computer", 3: "on"} | answers)
    mostly(outcomes, [QUESTION, CANCELLED])
    assert not any("heater: 180" in outcome for outcome in outcomes)


def test_the_button_stands_in_for_the_wake_phrase(dialogues):
    assert dialogues({2: "off"}) == [[]] * SPEAKERS
    mostly(dialogues({2: "off"}, 1), ["heater: 0"])

"""Recognizer.enable, and the copies of a recogniser that other processes get."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from lessico import LessicoError, Recognizer
from support import CLIPS, with_pauses

ENTRIES = ["lights on", "lights off", "kitchen", "Café\tK AE0 F EY1\tweight=2"]


@pytest.fixture
def recognizer():
    return Recognizer(ENTRIES, threshold=0, nbest=4)


def ranked(result):
    return {match.word for match in result.nbest}


def test_a_menu_limits_results_until_all_are_enabled(recognizer, kitchen):
    whole = recognizer.recognize(kitchen, 16000)
    recognizer.enable(entry for entry in ("lights on", "lights off"))
    limited = recognizer.recognize(kitchen, 16000)
    assert limited.word in ranked(limited) <= {"lights on", "lights off"}
    recognizer.enable({"kitchen"})
    assert ranked(recognizer.recognize(kitchen, 16000)) == {"kitchen"}
    recognizer.enable([])
    assert recognizer.recognize(kitchen, 16000).word is None
    recognizer.enable(None)
    assert (recognizer.recognize(kitchen, 16000), whole.word) == (whole, "kitchen")


def test_a_menu_holds_for_every_thread(recognizer, kitchen):
    with ThreadPoolExecutor(4) as pool:
        for menu in (["lights off"], ["kitchen"], ["Café"]):
            recognizer.enable(menu)
            results = pool.map(recognizer.recognize, [(kitchen, 16000)] * 12)
            assert [result.word for result in results] == menu * 12


def test_a_menu_changes_in_the_middle_of_a_stream(recognizer, kitchen):
    for menu, word in ((["Café"], "Café"), (None, "kitchen"), (["lights on"], "lights on")):
        recognizer.enable(menu)
        (result,) = recognizer.feed(with_pauses(kitchen, seconds=1.5))
        assert result.word == word
    assert result.start > 3


@pytest.mark.parametrize("typed", ["Café", " Cafe\u0301 ", ENTRIES[-1]])
def test_an_entry_is_named_as_the_list_would_take_it(recognizer, kitchen, typed):
    recognizer.enable([typed])
    assert recognizer.recognize(kitchen, 16000).word == "Café"


@pytest.mark.parametrize(
    ("menu", "cause"),
    [
        (["kitchen", "garage"], "'garage': it is not on the list$"),
        (["Kitchen"], "not on the list, but 'kitchen' is"),
        ("kitchen", "expected a list"),
        (2, "expected a list"),
        ([2], "expected an entry's text"),
        ([["kitchen"]], "expected an entry's text"),
    ],
)
def test_a_bad_menu_is_refused_and_the_old_one_stays(recognizer, kitchen, menu, cause):
    recognizer.enable(["lights off"])
    with pytest.raises(LessicoError, match=cause):
        recognizer.enable(menu)
    assert recognizer.recognize(kitchen, 16000).word == "lights off"


@pytest.mark.parametrize("duplicate", [copy.copy, lambda r: pickle.loads(pickle.dumps(r))])
def test_a_copy_keeps_the_settings_and_the_menu_but_not_the_stream(kitchen, duplicate):
    original = Recognizer(ENTRIES, search="two-pass", threshold=0, nbest=2)
    original.enable(["lights on", "Café"])
    original.feed(kitchen)
    twin = duplicate(original)
    assert twin.flush() == []
    assert twin.recognize(kitchen, 16000) == original.recognize(kitchen, 16000)
    twin.enable(None)
    assert twin.recognize(kitchen, 16000).word == "kitchen"
    assert [result.word in ("lights on", "Café") for result in original.flush()] == [True]


def test_a_pool_of_new_processes(recognizer):
    clips = sorted(CLIPS.glob("*.wav"))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(recognizer.recognize, clips) == list(map(recognizer.recognize, clips))
        with pytest.raises(LessicoError, match="missing.wav"):
            pool.map(recognizer.recognize, ["missing.wav"])

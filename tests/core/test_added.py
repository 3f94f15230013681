"""Entries that the firmware adds beside an image's list."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico.languages import load_language
from lessico_core.recognizer import CoreError, CoreRecognizer
from support import build_image, random_model, speak, with_pauses

PHONES = st.lists(st.sampled_from(["AA1", "B", "K", "S _ B"]), min_size=1, max_size=4).map(" ".join)
LISTED = ["lights on", "kitchen", "call home"]


def pronounced(*texts):
    return [(text, " ".join(load_language("en").pronounce(text)[0].phones)) for text in texts]


@settings(max_examples=60)
@given(
    st.lists(PHONES, min_size=1, max_size=5),
    st.lists(PHONES, min_size=1, max_size=8),
    st.integers(0, 99),
)
def test_they_score_exactly_as_in_an_image(listed, added, seed):
    rng = np.random.default_rng(seed)
    model, costs = random_model(rng), rng.integers(0, 200, (30, 11)).astype(np.uint16)
    lines = [f"w{n}\t{phones}" for n, phones in enumerate(listed + added)]
    whole, beside = (
        CoreRecognizer(build_image(own, model).core, max_active=4000, beam=30_000)
        for own in (lines, lines[: len(listed)])
    )
    beside.set_added([tuple(line.split("\t")) for line in lines[len(listed) :]])
    assert beside.search(costs, 20) == whole.search(costs, 20) != []


def test_they_are_heard_replaced_and_removed():
    core, stream = CoreRecognizer(build_image(LISTED).core), with_pauses(speak("call margaret"))
    entries = pronounced("call peter", "call margaret")
    core.set_added(entries)
    (result,) = core.listen(stream)
    whole = CoreRecognizer(build_image([*LISTED, *map("\t".join, entries)]).core)
    assert (result.status, result.nbest) == (2, whole.listen(stream)[0].nbest)
    core.set_enabled(np.array([True, False, False]))
    assert [(r.status, r.nbest[0][0]) for r in core.listen(stream)] == [(2, 4)]
    core.set_added([("margaret", "B AA1"), ("margaret", entries[1][1])])
    assert [(r.status, r.nbest[0][0]) for r in core.listen(stream)] == [(2, 3)]
    core.set_added([])
    assert [r.status for r in core.listen(stream)] == [1]


def test_hundreds_beside_a_long_list(bench):
    words = bench.list_path("words-1011").read_text().splitlines()
    added = set(words[::4])
    others = [
        word
        for word in bench.list_path("words-18388").read_text().splitlines()
        if word not in added
    ]
    core = CoreRecognizer(build_image(others).core)
    core.set_added(pronounced(*words[::4]))
    said = [(text, clip) for text, clip in bench.corpus("words") if text in added]
    index = {text: len(others) + n for n, text in enumerate(words[::4])}
    assert (
        np.mean([index[text] in dict(core.recognize(clip, 3).nbest) for text, clip in said]) > 0.93
    )


@pytest.mark.parametrize("phones", ["", " _ ", "K XX T", "sil", 'K","L', "K AE"])
def test_phones_that_the_model_lacks_are_refused(phones):
    core = CoreRecognizer(build_image(LISTED).core)
    with pytest.raises(CoreError, match="no phones, or one that the model lacks"):
        core.set_added([("cat", "K AE1 T"), ("other", phones)])
    assert core.recognize(speak("cat")).nbest[0][0] < len(LISTED)


def test_they_need_the_direct_search():
    with pytest.raises(CoreError, match="search"):
        CoreRecognizer(build_image(LISTED, search="two-pass").core).set_added(pronounced("cat"))

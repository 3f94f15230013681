"""Predictions for a list, and the groups that come from them."""

import pytest
import yaml

from benchmarks.corpora import TASKS
from benchmarks.papers import artificial_utterances
from lessico.model import load_model
from support import WORDS, grammar_of

pytestmark = pytest.mark.usefixtures("brief_forecasts")


@pytest.fixture
def check(lessico, tmp_path):
    def run(words, *options):
        (tmp_path / "w.txt").write_text(words.replace(" ", "\n"))
        return lessico("check", tmp_path / "w.txt", *options)

    return run


@pytest.mark.parametrize("model", ["en", "en-vq"])
def test_an_easy_list_ranks_above_rhymes(check, model):
    (easy,) = check(
        "kitchen television window morning purple elephant", "--json", "--model", model
    ).json
    (rhymes,) = check(
        "bat pat mat that vat fat bad pad fad gnat tat", "--json", "--model", model
    ).json
    assert easy["accuracy"] > rhymes["accuracy"] + 0.03
    assert rhymes["confusable"][0]["rate"] > 0.03
    assert all(pair["rate"] < 0.03 for pair in easy["confusable"])


def test_it_is_repeatable_and_seeded(check):
    first, again, other = (
        check("bat pat mat", "--json", "--seed", seed).json for seed in (0, 0, 1)
    )
    assert first == again != other


def test_what_it_flags(check):
    words = "right write go zorblax bat pat kitchen"
    (found,) = check(words, "--json").json
    assert (found["homophones"], found["short"], found["guessed"]) == (
        [["right", "write"]],
        ["go"],
        ["zorblax"],
    )
    assert [pair["words"] for pair in found["confusable"][:2]] == [
        ["right", "write"],
        ["bat", "pat"],
    ]
    printed = check(words).out
    assert all(line in printed for line in ("right = write", "bat / pat", "Lengthen them:\n  go"))


def test_it_can_fail_a_build(check, lessico):
    assert check("bat pat mat that vat fat bad pad fad gnat tat", "--min-accuracy", 0.99).fails(
        "is below 0.99"
    )
    assert lessico("check", WORDS, "--min-accuracy", 0.95).status == 0
    assert check("alone", "--json").json[0]["accuracy"] == 1


def test_templates_never_go_into_an_image(image):
    assert "tmpl" not in image.sections
    assert len(load_model().sections["tmpl"]) < 4e6


@pytest.mark.parametrize(("task", "points"), [("words-1011", 4), ("words-18388", 7)])
def test_it_agrees_with_real_speech(bench, task, points):
    predicted, measured, _, confusions, named = artificial_utterances.prediction_against_speech(
        bench, task, load_model()
    )
    assert abs(predicted - measured) <= points / 100
    assert named > confusions / 2


def test_groups_raise_the_inclusion_rate(bench):
    image = bench.image(TASKS["words-18388"], load_model(), "groups")
    widened, _, alone, _ = artificial_utterances.inclusion(image, bench.corpus("words"))
    assert widened > alone


def test_it_warns_of_entries_that_begin_others(lessico, tmp_path):
    entries = ["left", "left right", "Left-hand lamp", "light", "lights on", "room 20", "room 21"]
    (tmp_path / "w.txt").write_text("\n".join([*entries, "write", "right away"]))
    (found,) = lessico("check", tmp_path / "w.txt", "--json").json
    assert found["prefixes"] == [
        {"word": "left", "begins": ["left right", "Left-hand lamp"]},
        {"word": "room 20", "begins": ["room 21"]},
        {"word": "write", "begins": ["right away"]},
    ]
    assert "left  (begins 'left right' and 1 more)" in lessico("check", tmp_path / "w.txt").out


def test_it_names_opposites_that_sound_alike(lessico, tmp_path):
    entries = [
        "grill on",
        "Grill off",
        "fan on",
        "lock it",
        "unlock it",
        "open",
        "close",
        "lamp on",
    ]
    (tmp_path / "w.txt").write_text("\n".join([*entries, "lamp off\tdecoy"]))
    (found,) = lessico("check", tmp_path / "w.txt", "--json").json
    assert found["opposites"] == [["grill on", "Grill off"], ["lock it", "unlock it"]]
    assert "confirmed:\n  grill on / Grill off" in lessico("check", tmp_path / "w.txt").out


def test_it_names_opposites_and_shared_words_in_sentences(lessico, tmp_path):
    grammar = grammar_of("turn (on|up) the fan", "turn (off|up) the fan", "go (in|out)")
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(grammar))
    (found,) = lessico("check", tmp_path / "s.yaml", "--json").json
    assert found["opposites"] == [["on", "off"]]
    assert found["same_words"] == [{"words": "turn up the fan", "heard": "I0", "lost": "I1"}]
    printed = lessico("check", tmp_path / "s.yaml").out
    assert printed.index("'turn up the fan': I0, and not I1") < printed.index("%")


def test_a_short_wake_phrase_is_not_told_to_add_hey(lessico):
    (verdict,) = lessico("check", "--wake", "jarvis", "--json").json[0]["wake"]
    assert verdict["advice"] == ["it is short, and will be missed in noise: choose a longer name"]

"""Files of sentences as people write and save them, and words that have two meanings."""

import json
import sys
import warnings

import pytest

from lessico import LessicoError, LessicoWarning
from lessico.sentences.build import Sentences
from support import grammar_of

pytestmark = pytest.mark.filterwarnings("error:.*(the same words|the key):lessico.LessicoWarning")

BLOCK = "intents:\n  Go:\n    data:\n      - sentences: ['go {n}']\n"


def meanings(sentences, text):
    """Of every parse of a text, by brute force. The core would give only one of them."""
    graph, every = sentences.graph, list(sentences.graph.meanings)

    def parses(number, rest):
        state = graph.states[number]
        if state.meaning and not rest:
            yield every[state.meaning], ()
        steps = [((word,), (), target) for word, _, target in state.arcs]
        for call, target in state.calls:
            steps += [(words, (call.slot,), target) for words, _ in graph.paths(call.start)]
        for words, slot, target in steps:
            if rest.startswith(said := "".join(word.spelling for word in words).lower()):
                yield from ((m, slot + slots) for m, slots in parses(target, rest[len(said) :]))

    found = parses(graph.start, text + " ")
    return [("decoy" if m.options.decoy else m.intent, *slots) for m, slots in found]


@pytest.mark.parametrize(
    ("more", "warning"),
    [
        ("        slot: {a: 1}\n", "line 5: the key 'slot' .* did you mean slots"),
        ("        metadata: {treshold: 0.9}\n", "line 5: .* did you mean threshold"),
        ("        lists: {n: {range: {from: 1, to: 9, Step: 2}}}\n", "line 5: .* mean step"),
        ("        lists: {n: {values: [{in: a, output: 2}]}}\n", "line 5: .* did you mean out"),
        ("skipwords: [please]\n", "line 5: .* did you mean skip_words"),
        ("zzz: 1\n", "line 5: the key 'zzz' .* the keys are language, intents"),
    ],
)
def test_a_misspelt_key_gets_its_line_and_the_nearest(compiled, more, warning):
    with pytest.warns(LessicoWarning, match=warning):
        compiled(BLOCK + more + "lists: {n: {values: [up]}}")


@pytest.mark.parametrize(
    ("typed", "value"),
    [("6:45", "6:45"), ("1:02:03", "1:02:03"), ("007", "007"), ("0", 0), ("0.5", 0.5), ("-3", -3)],
)
def test_a_time_or_a_code_is_not_turned_into_another_number(compiled, understand, typed, value):
    more = f"        slots:\n          on: {typed}\n"
    lists = f"lists:\n  n:\n    values:\n      - in: up\n        out: {typed}\n"
    assert understand(compiled(BLOCK + more + lists), "go up") == ("Go", {"n": value, "on": value})


def test_a_merged_key_may_be_replaced(compiled, understand):
    more = "        slots: {<<: {a: 1, b: 2}, a: 3}\nlists: {n: {values: [up]}}"
    assert understand(compiled(BLOCK + more), "go up")[1] == {"n": "up", "a": 3, "b": 2}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows(tmp_path, understand, encoding):
    text = BLOCK + "lists:\n  n:\n    values: [to the café, to Joe’s]\n".replace("  ", "\xa0 ")
    (tmp_path / "A.YAML").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    sentences = Sentences.read([tmp_path], None, None)
    assert understand(sentences, "go to the cafe") == ("Go", {"n": "to the café"})
    assert understand(sentences, "go to joe's") == ("Go", {"n": "to Joe’s"})


def test_a_folder_with_json_and_the_layout_of_the_intents_repository(written, understand, tmp_path):
    lamp = {"in": "lamp", "out": "lamp", "context": {"domain": "light"}}
    gate = {"in": "gate", "out": "gate", "context": {"domain": "cover"}}
    written(json.dumps({"lists": {"name": {"values": [lamp, gate]}}}, indent="\t"), "en/names.json")
    fans = {"sentences": ["all fans"], "inferred_domain": "fan", "example": "all fans"}
    covers = {"sentences": ["lift {name}"], "name_domains": ["cover"]}
    written({"language": "en", "data": [fans, covers]}, "en/Lift/any.yaml")
    group = {"sentences": ["start {name}"], "name_domains": "default"}
    written({"data": [group]}, "en/HassTurnOn/name_only.yaml")
    written("# nothing yet\n", "en/empty.yaml")
    written("{{{", "en/.git/broken.yaml")
    sentences = Sentences.read([tmp_path / "en"], None, None)
    texts = ("all fans", "lift gate", "lift lamp", "start lamp", "start gate")
    assert [understand(sentences, text) for text in texts] == [
        ("Lift", {"domain": "fan"}),
        ("Lift", {"name": "gate"}),
        None,
        ("HassTurnOn", {"name": "lamp"}),
        None,
    ]
    (tmp_path / "none").mkdir()
    with pytest.raises(LessicoError, match="none: no file in this folder ends in .yaml"):
        Sentences.read([tmp_path / "none"], None, None)


def test_a_missing_rule_or_list_is_home_assistants(compiled, understand, monkeypatch):
    content = grammar_of("paint <the> wall {color}")
    assert understand(compiled(content), "paint my wall red") == ("I0", {"color": "red"})
    monkeypatch.setitem(sys.modules, "home_assistant_intents", None)
    with pytest.raises(LessicoError, match=r"line 6: there is no list \{color\}, .*pip install"):
        compiled(content)


def test_required_keywords(compiled):
    block = {"sentences": ["[stop] [the] timer[s] [{how}]"], "required_keywords": ["Timers", "now"]}
    other = {"sentences": ["stop timer"]}
    sentences = compiled(
        {
            "intents": {"A": {"data": [block]}, "B": {"data": [other]}},
            "lists": {"how": {"values": ["right now", "later"]}},
        }
    )
    texts = ("stop timers", "timers later", "timer right now", "timer later", "stop timer")
    found = [meanings(sentences, text) for text in texts]
    assert found == [[("A",)], [("A", "how")], [("A", "how")], [], [("B",)]]


def test_a_slot_that_is_optional_in_two_places_is_filled_in_one(compiled):
    with pytest.warns(LessicoWarning, match="wordings fill the slot area twice"):
        sentences = compiled(grammar_of("[{area}] lights [in {area}]", lists=PLACES))
    found = [meanings(sentences, t) for t in ("den lights", "lights in den", "den lights in hall")]
    assert found == [[("I0", "area")], [("I0", "area")], []]


PLACES = {"area": {"values": ["hall", "den"]}, "name": {"values": ["Hall Light", "fan", "Fan 2"]}}


def test_a_name_beats_an_area_and_takes_nothing_else_from_it(compiled):
    blocks = [{"sentences": [text]} for text in ("dim {area} (light|lights)", "dim {name}")]
    blocks[0]["slots"] = {"domain": "light"}
    sentences = compiled({"intents": {"Dim": {"data": blocks}}, "lists": PLACES})
    texts = ("dim hall light", "dim hall lights", "dim den light")
    found = [meanings(sentences, text) for text in texts]
    assert found == [[("Dim", "name")], [("Dim", "area")], [("Dim", "area")]]


@pytest.mark.parametrize(
    ("first", "second", "text", "winner"),
    [
        ("open (up|wide)", "open [right] up", "open up", ("I0",)),
        ("Open up", "open up", "open up", ("I0",)),
        ("open {area}", "open den", "open den", ("I1",)),
        ("open fan", "open {name}", "open fan", ("I1", "name")),
        ("open {name} {1..5:n}", "open {name}", "open fan 2", ("I1", "name")),
        ("open {1..5:a}", "open {3..9:b}", "open three", ("I0", "a")),
    ],
)
def test_two_intents_with_the_same_words_are_named(compiled, first, second, text, winner):
    pattern = rf"line \d+: '.*' is never heard as this I.: the same words are {winner[0]}, at"
    with pytest.warns(LessicoWarning, match=pattern):
        sentences = compiled(grammar_of(first, second, lists=PLACES))
    assert meanings(sentences, text) == [winner]
    assert not meanings(sentences, "open fan two")


@pytest.mark.parametrize("decoy", ["unlock den", "unlock {area}", "[do not] unlock den"])
def test_a_decoy_wins_the_words_of_a_real_block_but_not_in_silence(compiled, decoy):
    blocks = [{"sentences": ["unlock {area}"]}, {"sentences": [decoy], "metadata": {"decoy": True}}]
    with pytest.warns(LessicoWarning, match="never heard as this Unlock: .* are a decoy, at"):
        sentences = compiled({"intents": {"Unlock": {"data": blocks}}, "lists": PLACES})
    assert [meaning[0] for meaning in meanings(sentences, "unlock den")] == ["decoy"]


def test_build_names_the_same_words(lessico, written, tmp_path):
    with warnings.catch_warnings(action="default"):
        ran = lessico("build", written(grammar_of("stop", "stop")), "-o", tmp_path / "a.lxi")
    assert (ran.status, "'stop' is never heard as this I1" in ran.err) == (0, True)

"""What a file of sentences means, how large its graph is, and what is said of its mistakes."""

import json
import re
import resource
import subprocess

import hassil
import pytest

from lessico import LessicoError, LessicoWarning
from lessico.entry_options import EntryOptions
from lessico.formats.grammar import counts_of
from lessico.sentences.build import Sentences
from lessico.sentences.graph import Graph
from lessico.sentences.numbers import Numbers, number_words
from lessico.sentences.source import Range
from support import COMMAND, grammar_of


def size_of(sentences):
    sections = sentences.image()[0].sections
    return len(sections["GRAM"]) + len(sections["TREE"])


HOUSE = """
language: en
skip_words: [please]
intents:
  TurnOn:
    data:
      - sentences: ["<on> [the] {name}"]
        requires_context: {domain: [light, fan]}
        slots: {state: true, name: unused}
      - sentences: ["<on> the lights"]
        requires_context: {area: {slot: true}}
  Open:
    data:
      - sentences: ["open [the] {name:thing} [{how}] [and {@how}]"]
        excludes_context: {domain: light}
        requires_context: {room: {slot: where}}
      - sentences: ["<on> {mode}"]
        expansion_rules: {"on": choose}
        lists:
          mode: {values: [on, 7, "auto[matic]"]}
expansion_rules:
  "on": (turn|switch) on
lists:
  how:
    values: [{in: half way, out: 0.5}, {in: fully, out: [1, 'a "b"']}]
  name:
    values:
      - {in: lamp, out: light.lamp, context: {domain: light}}
      - {in: window, out: cover.window, context: {domain: cover, room: hall}}
      - radio
"""


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("switch on the lamp", ("TurnOn", {"name": "light.lamp", "state": True})),
        ("please turn on lamp please", ("TurnOn", {"name": "light.lamp", "state": True})),
        ("turn on the window", None),
        ("turn on the radio", None),
        ("turn on the lights", ("TurnOn", {})),
        ("open the lamp", None),
        ("open window half way", ("Open", {"thing": "cover.window", "where": "hall", "how": 0.5})),
        ("open radio fully and half way", ("Open", {"thing": "radio", "how": [1, 'a "b"']})),
        ("choose on", ("Open", {"mode": "on"})),
        ("choose seven", ("Open", {"mode": "7"})),
        ("choose automatic", ("Open", {"mode": "automatic"})),
    ],
)
def test_contexts_slots_and_values(compiled, understand, text, meaning):
    assert understand(compiled(HOUSE), text) == meaning


@pytest.mark.parametrize("language", ["en", "it", "es", "de", "fr"])
@pytest.mark.parametrize(
    "numbers",
    [
        range(130),
        range(-25, 40, 3),
        range(990, 2150, 7),
        range(1000, 10001, 100),
        range(0, 3_000_001, 250_001),
    ],
)
def test_a_range_holds_its_numbers_as_hassil_spells_them(language, numbers):
    graph = Graph("")
    call = Numbers(graph, language).call(Range(numbers), "n")
    found = {
        "".join(word.spelling for word in words).strip(): amount
        for words, (_, amount) in graph.paths(call.start)
    }
    assert set(found.values()) == set(numbers)
    limits = {"from": numbers.start, "to": numbers.stop - 1, "step": numbers.step}
    intents = hassil.Intents.from_dict(
        grammar_of("{n}", language=language, lists={"n": {"range": limits}})
    )
    for text in list(found)[:: 1 + len(found) // 40]:
        assert hassil.recognize(text, intents).entities["n"].value == found[text], text


@pytest.mark.parametrize(
    ("limits", "text", "value"),
    [
        ({"from": -9, "to": 30, "fractions": "halves"}, "twenty one point five", 21.5),
        ({"from": -9, "to": 30, "fractions": "tenths"}, "minus zero point three", -0.3),
        ({"from": -9, "to": 30}, "minus nine", -9),
        ({"from": -9, "to": 30}, "minus ten", None),
        ({"from": 0, "to": 100, "multiplier": -0.01}, "forty five", -0.45),
        ({"from": 0, "to": 100_000}, "ninety nine thousand and six", 99_006),
        ({"from": 0, "to": 100_000}, "a hundred and twelve", 112),
    ],
)
def test_numbers_are_numbers(compiled, understand, limits, text, value):
    found = understand(compiled(grammar_of("go {n}", lists={"n": {"range": limits}})), f"go {text}")
    assert found == (value and ("I0", {"n": value}))


def test_size_follows_the_file_and_not_the_count_of_sentences(compiled):
    def with_range(top, uses=1):
        texts = [f"{'go ' * (n + 1)}{{n}}" for n in range(uses)]
        return size_of(compiled(grammar_of(*texts, lists={"n": {"range": {"from": 0, "to": top}}})))

    # It has four more lengths of number, each also in groups and digit by digit.
    assert with_range(100_000) < with_range(100) + 12_500
    assert with_range(100_000, uses=20) < with_range(100_000) + 2000
    long, twice = (compiled(grammar_of("(up|down|left|right) " * n)) for n in (20, 40))
    assert size_of(twice) < 2 * size_of(long) < 4000


def test_the_coffee_grammar_is_small(shared):
    image = Sentences.read([shared / "corpora/vocab/coffee.yaml"], None, None).image()[0]
    assert counts_of(image.sections["GRAM"]).states < 200


def test_files_are_merged(written, understand):
    first = written(grammar_of("call {who}", lists={"who": {"values": ["ann"]}}))
    second = written({"lists": {"who": {"values": ["bob"]}}}, "b.yaml")
    sentences = Sentences.read([first, second], None, None)
    assert [understand(sentences, f"call {n}")[1]["who"] for n in ("ann", "bob")] == ["ann", "bob"]
    with pytest.raises(LessicoError, match="b.yaml, line 1: it is in it, and another file in en"):
        Sentences.read([first, written({"language": "it"}, "b.yaml")], None, None)


def test_a_wildcard_is_left_out_with_a_warning(compiled, understand):
    content = grammar_of("play {song}", "stop [{song}]", lists={"song": {"wildcard": True}})
    with pytest.warns(LessicoWarning, match=r"line 6: left out, as a wildcard.*play.* and 1 more"):
        assert understand(compiled(content), "stop") == ("I1", {})


def sentence(text, more=""):
    return f"intents:\n  A:\n    data:\n      - sentences:\n          - {text}\n{more}"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no sentences"),
        ("a: b: c", "line 1: not YAML"),
        ("intents:\n\tA: 1", "line 2: not YAML: indent with spaces"),
        ("- a", "line 1: a file of sentences must be names"),
        ("intents:\n  A:\n    sentences: [go]", "line 3: the intent A has no data"),
        (sentence("[the] light"), "line 5: not YAML"),
        (sentence("[light]"), "line 5: a sentence must be text; put quotes"),
        (sentence("turn (on"), r"line 5: \( and \) do not pair up, in 'turn \(on'"),
        (sentence("go <way>"), "line 5: there is no rule <way>"),
        (sentence("go {way}"), "line 5: there is no list {way}"),
        (sentence("go ☃"), "line 5: cannot pronounce '☃'"),
        (sentence("go {0..9:d} to {0..5:d}"), "line 5: the slot d is filled twice"),
        (
            sentence("go <d> [and <d>]", "expansion_rules: {d: '{0..9:n}'}"),
            "slot n is filled twice",
        ),
        (
            sentence("go", "        sentences: [stop]"),
            "line 6: the key 'sentences' is also on line 4",
        ),
        (sentence("go", "  A: {data: []}"), "line 6: the key 'A' is also on line 2"),
        (sentence("go", "        slots: {a: 1, 'a': 2}"), "line 6: the key 'a' is also"),
        (sentence("go", "        decoy: true"), "line 6: decoy goes under metadata"),
        (sentence("go", "        name_domains: some"), "line 6: .*no set of domains 'some'"),
        (sentence("go {name}"), "none of the sentences can be heard"),
        (sentence("go {n}", "lists:\n  n: {range: {from: 5, to: 1}}"), "line 7: a range goes up"),
        (sentence("go {n}", "lists:\n  n: {range: {from: a, to: 1}}"), "line 7: from must be a"),
        (sentence("go {n}", "lists:\n  n: {range: {from: 0, to: 1e12}}"), "at most 9 digits"),
        (sentence("go {n}", "lists:\n  n: {value: [a]}"), "line 7: the list n needs values"),
        (sentence("go {n}", "lists:\n  n: {values: ['{n}']}"), "cannot use another list"),
        (sentence("go", "        slots: {a: .nan}"), "line 6: this value is not one that JSON"),
        (sentence("go", "        slots: !!python/object:os.system {}"), "line 6: this value"),
        (sentence("<a>", "expansion_rules:\n  a: x <b>\n  b: <a>"), r"line 7: .*\(a > b > a\)"),
        (sentence("go", "language: [en]"), "the language must be text"),
        (sentence("go", "language: English!"), "not the code of a language"),
        ("a: &a [*a]", "an alias holds itself"),
        ("a: " + "[" * 5000, "nested too deeply"),
    ],
)
@pytest.mark.filterwarnings("ignore::lessico.LessicoWarning")
def test_a_mistake_gets_its_line_and_its_cause(compiled, content, cause):
    with pytest.raises(LessicoError, match=cause) as caught:
        compiled(content).image()
    assert re.fullmatch(r".*a\.yaml[,:] [^\n]+", str(caught.value))


def doubling(joint):
    rules = {f"r{n}": f"<r{n + 1}>{joint}<r{n + 1}>" for n in range(40)}
    return json.dumps(grammar_of("<r0>", expansion_rules=rules | {"r40": "(a|b)"}))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "a0: &a0 [x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30)),
            "aliases",
        ),
        (doubling(" "), "past the limit"),
        (sentence('"' + "(a|b)" * 60 + '"'), "past the limit"),
        (sentence("(" + ";".join("abcdefghijklmnopqrstuvwxyz") + ")"), "past the limit"),
        (sentence('"' + "[a|b] " * 30 + "a " + "(a|b) " * 30 + '"'), "past the limit"),
    ],
    ids=["aliases", "rules", "one word", "permutation", "subsets"],
)
@pytest.mark.slow
def test_what_explodes_is_refused_under_a_cap_on_memory(written, tmp_path, content, cause):
    ran = subprocess.run(
        [*COMMAND, "build", written(content), "-o", tmp_path / "a.lxi"],
        capture_output=True,
        text=True,
        env={"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (800 << 20, 800 << 20)),
    )
    assert (ran.returncode, ran.stderr.count("\n"), cause in ran.stderr) == (1, 1, True), ran.stderr


def test_a_blocks_metadata_gives_its_options(compiled):
    more = "        metadata: {threshold: 0.9, id: 7, do: GP15 high, slot_combination: [a]}\n"
    graph = compiled(sentence("open up", more)).graph
    (meaning,) = (meaning for meaning in graph.meanings if meaning and meaning.intent)
    assert meaning.options == EntryOptions(0.9, False, 7, "GP15 high")
    with pytest.raises(LessicoError, match="line 6: the threshold must be"):
        compiled(sentence("open up", "        metadata: {threshold: 90}"))


@pytest.mark.parametrize(
    ("language", "some"),
    [("en", "fifty hundred and minus point million"), ("de", "einundzwanzig dreihundert komma")],
)
def test_the_words_of_numbers(language, some):
    assert set(some.split()) <= set(number_words(language))

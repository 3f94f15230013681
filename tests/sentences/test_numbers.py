"""Numbers, signs and units in sentences are read as they are in word lists."""

import itertools

import pytest

from lessico import Recognizer
from lessico.languages import numerals_of
from lessico.languages.english.wording import numbers as english
from lessico.languages.numerals import texts_of
from lessico.sentences.graph import Graph
from lessico.sentences.numbers import Numbers
from lessico.sentences.source import Range
from support import grammar_of, speak


def spoken(language, numbers):
    """Every way to say a range, with the numbers that it may mean."""
    graph, found = Graph(""), {}
    for words, (_, amount) in graph.paths(Numbers(graph, language).call(Range(numbers), "n").start):
        for way in itertools.product(*(word.said or [word.spelling] for word in words)):
            found.setdefault("".join(way).replace(" ", ""), set()).add(amount)
    return found


@pytest.mark.parametrize("language", ["en", "it", "es", "de", "fr"])
def test_a_range_has_each_usual_reading_that_a_list_has(language):
    numbers = range(0, 3000, 13)
    found = spoken(language, numbers)
    assert all(len(amounts) == 1 for amounts in found.values())
    read = english.integer if language == "en" else numerals_of(language).integer
    for number in numbers[1:]:
        for text in texts_of(read(str(number))):
            assert found.get(text.replace(" ", "")) == {number}, text


def test_a_percentage_gains_no_rival_for_its_common_readings():
    assert not {"twofive", "ohfive", "onezerozero"} & set(spoken("en", range(101)))


HALVES = {"range": {"from": -30, "to": 30, "fractions": "halves"}}


@pytest.mark.parametrize(
    ("language", "template", "values", "text", "slots"),
    [
        ("en", "grill at {0..400:n}", None, "grill at three seventy five", 375),
        ("en", "grill at {0..400:n}", None, "grill at one oh five", 105),
        ("en", "grill at {0..400:n}", None, "grill at four fifty", None),
        ("en", "grill [to] {0..400:n}", None, "grill to sixty", 60),
        ("en", "white {1000..9000,100:n}", None, "white twenty seven hundred", 2700),
        ("en", "year {1900..2100:n}", None, "year nineteen eighty four", 1984),
        ("en", "code {0..9999:n}", None, "code eight zero six one", 8061),
        ("en", "code {0..9999:n}", None, "code zero zero four two", 42),
        ("en", "ring at six:{0..59:n}", None, "ring at six oh nine", 9),
        ("en", "ring at six:{0..55,5:n}", None, "ring at six o'clock", 0),
        ("en", "pay ${1..20:n} now", None, "pay twelve dollars now", 12),
        ("en", "bay {@name}-{1..9:n}", None, "bay east four", 4),
        ("en", "cool to {n}", HALVES, "cool to minus three and a half", -3.5),
        ("en", "cool to {n}", HALVES, "cool to point five", 0.5),
        ("en", "cool to {n}", HALVES, "cool to plus four", 4),
        ("en", "cool to -{1..9:n}", None, "cool to minus four", 4),
        ("en", "cool to -{1..9:n}", None, "cool to four", None),
        ("en", "cool to {n}", {"values": ["-7", "7"]}, "cool to seven", "7"),
        ("en", "cool to {n}", {"values": ["-7", "7"]}, "cool to minus seven", "-7"),
        ("en", "add {n}", {"values": [".2", "3"]}, "add point two", ".2"),
        ("en", "add {n}", {"values": [".2", "3"]}, "add two", None),
        ("en", "add {n}", {"values": ["2 kg", "1 1/2 l"]}, "add two kilos", "2 kg"),
        ("en", "add {n}", {"values": ["2 kg", "1 1/2 l"]}, "add one and a half liters", "1 1/2 l"),
        ("en", "move {1..50:n}cm", None, "move twelve centimeters", 12),
        ("en", "move {1..50:n} in", None, "move twelve inches", None),
        ("en", "{1..30:n}(st|nd|rd|th) floor", None, "twenty third floor", 23),
        ("fr", "chaîne {0..200:n}", None, "chaîne cent septante deux", 172),
        ("fr", "chaîne {0..200:n}", None, "chaîne huitante", 80),
        ("de", "heize auf {n}", HALVES, "heize auf zwölf einhalb", 12.5),
        ("de", "drehe {0..2000:n}", None, "drehe tausend", 1000),
        ("de", "in den {n}", {"values": ["2. Stock"]}, "in den zweiten Stock", "2. Stock"),
        ("de", "in den {1..9:n}. Stock", None, "in den vierten Stock", 4),
        ("it", "vai al {n}", {"values": ["3° piano"]}, "vai al terzo piano", "3° piano"),
        ("it", "avanti {1..9:n} km", None, "avanti sei chilometri", 6),
        ("es", "sube a {n}", HALVES, "sube a veinte y medio", 20.5),
    ],
)
def test_what_people_say(compiled, understand, language, template, values, text, slots):
    lists = {"n": values} if values else {"name": {"values": ["east"]}}
    found = understand(compiled(grammar_of(template, language=language, lists=lists)), text)
    assert found == (None if slots is None else ("I0", {"n": slots}))


@pytest.mark.parametrize(
    ("text", "word", "number"),
    [
        ("three seventy five", "375", 375),
        ("seventy five", "seventy five", 75),
        ("three hundred and five", "three hundred five", 305),
    ],
)
def test_synthetic_speech_gives_the_number_and_text_that_hassil_reads(written, text, word, number):
    path = written(grammar_of("set the grill at {0..400:n} degrees"))
    result = Recognizer.from_sentences(path).recognize(
        speak(f"set the grill at {text} degrees"), 16000
    )
    assert (result.word, result.slots) == (f"set the grill at {word} degrees", {"n": number})

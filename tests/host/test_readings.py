"""Entries are read as people say them. The tables in readings/ are model-labelled."""

import math
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico import LessicoError, Recognizer
from lessico.languages import load_language
from lessico.languages.base import PAUSE
from lessico.languages.english.arpabet import PHONES, without_stress
from lessico.languages.english.letter_to_sound import LetterToSound
from lessico.languages.english.wording import abbreviations as short
from lessico.languages.english.wording import units
from lessico.languages.english.wording.characters import plain
from lessico.languages.english.wording.money import CURRENCIES
from lessico.languages.graph import best_first
from lessico.model import load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary, encode
from support import speak

ENGLISH = load_language("en")
TABLES = sorted((Path(__file__).parent / "readings").glob("*.tsv"))


def sounds(text):
    return {
        tuple(phone.rstrip("01") for phone in variant.phones if phone != PAUSE)
        for variant in ENGLISH.pronounce(text)
    }


def wordings(text):
    return list(dict.fromkeys(variant.words for variant in ENGLISH.pronounce(text)))


def misread(table):
    lines = [line for line in table.read_text("utf-8").splitlines()[1:] if "\t" in line]
    assert len(lines) > 50
    rows = (line.split("\t") for line in lines)
    return [(entry, said) for entry, said in rows if not sounds(entry) & sounds(said)]


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.stem)
def test_the_reading_that_people_use_is_among_an_entrys_own(table):
    assert misread(table) == []


def test_the_readings_that_users_reported(shared):
    assert misread(shared / "cases" / "readings.tsv") == []


@pytest.mark.parametrize(
    ("entry", "never"),
    [
        (".5", "five"),
        ("step .5", "step five"),
        ("–5", "five"),
        ("offset (-5)", "offset five"),
        ("1½", "eleven halves"),
        ("10²", "one hundred two"),
        ("90.5", "ninety five"),
        ("a ≠ b", "a equals b"),
        ("pour 8 oz", "pour eight"),
        ("2 cups", "two cup"),
        ("gate 5 C", "gate five degrees"),
        ("can I", "can one"),
        ("TURN IT ON", "turn it O.N."),
        ("sun room", "sunday room"),
        ("no thanks", "number thanks"),
        ("°F", "degrees"),
        ("Oak Cl", "oak centiliters"),
        ("1e-3", "one E to three"),
        ("90 W/m²", "ninety west per square meter"),
    ],
)
def test_a_reading_that_would_mislead_is_left_out(entry, never):
    assert not sounds(entry) & sounds(never)


def test_the_likeliest_reading_comes_first():
    firsts = [wordings(entry)[0] for entry in ("St. Ives", "High St", "Rocky III", "8 oz", "-.2")]
    assert firsts == ["saint ives", "high street", "rocky three", "eight ounces", "minus point two"]


def test_a_long_entry_keeps_every_reading_of_each_of_its_parts():
    entry = "go to the door of the room 305 and set the oven to 350°F for 1 hr 30 min"
    found = wordings(entry)
    for part in ("three oh five", "three hundred and five", "fifty degrees for", "hour and a half"):
        assert any(part in words for words in found), part
    assert len(ENGLISH.pronounce(entry)) <= 48


@given(st.lists(st.lists(st.integers(0, 5), min_size=1, max_size=3).map(sorted), max_size=4))
def test_paths_are_drawn_once_each_and_cheapest_first(costs):
    drawn = list(best_first(costs))
    totals = [sum(row[pick] for row, pick in zip(costs, picks, strict=True)) for _, picks in drawn]
    assert [total for total, _ in drawn] == totals == sorted(totals)
    assert len({picks for _, picks in drawn}) == len(drawn) == math.prod(map(len, costs))


PIECES = (
    "0 00 1 2 12 30 100 007 2024 12345 . , : / - – + % ° $ ' \" # & * x m h s in ft a A am PM May "
    "st th II v no St kg °C ² ½ µ Ω ( e S 's re- w/ LED ^ ="
)


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*PIECES.split(), *" " * 15]), min_size=1, max_size=7).map("".join))
def test_any_jumble_is_read(text):
    if any(character.isalnum() for character in text):
        assert ENGLISH.pronounce(text)
    for word in ENGLISH.say(text):
        assert word
        assert all(v.phones and set(v.phones) <= {*PHONES, PAUSE} for v in word)


def test_every_character_is_heard_or_refused_or_reported_or_known_to_be_silent():
    unheard = ""
    for code in [*range(33, 0x250), *range(0x2010, 0x2C00)]:
        with suppress(LessicoError):
            variants = ENGLISH.pronounce(f"lamp {chr(code)} fan")
            if all(v.words == "lamp fan" and not v.guessed for v in variants):
                unheard += chr(code)
    assert set(plain(unheard)) <= set(" .,;:!?'\"()[]{}_|-¿¡•·‹›®™℠")


@pytest.mark.parametrize("entry", ["xkcd", "zorblax", "gap 1,5", "step.5", "stop‽", "Ke$ha"])
def test_a_guess_is_marked(entry):
    assert any(variant.guessed for variant in ENGLISH.pronounce(entry))


def test_what_the_tables_hold_is_no_guess():
    known = [
        *(f"{key} 2" for table in (short.EXPANDED, short.CLIPPED, short.ACRONYMS) for key in table),
        *(f"Reno, {key}" for key in short.STATES),
        *(f"{key} on" for key in short.INITIALS),
        *(f"{number} {symbol}" for symbol in units._NAMES for number in (1, 2)),
        *(f"{sign}2.01" for sign in CURRENCIES),
    ]
    assert [text for text in known if any(v.guessed for v in ENGLISH.pronounce(text))] == []


def test_marks_that_cannot_be_seen_are_silent():
    assert wordings("\u200ethermo\u00adstat\u200bup") == ["thermostat up"]


@pytest.mark.parametrize(
    ("word", "parts"),
    [("unmute", "un mute"), ("downlight", "down light"), ("deglaze", "dee glaze")],
)
def test_an_unknown_word_is_guessed_from_the_words_inside_it(word, parts):
    first = ENGLISH.pronounce(word)[0]
    assert first.guessed
    assert without_stress(first.phones) in sounds(parts)


def test_a_word_is_guessed_alike_alone_and_among_others():
    words = ["zorblax", "quindle", "frobnicate", "vexilor", "ob", "snarfing", "blorft"]
    network = LetterToSound()
    together = network.chances(words)
    for word in words:
        assert together[word] == pytest.approx(network.chances([word])[word], abs=1e-4)
        assert sum(together[word].values()) == pytest.approx(1, abs=0.01)


@pytest.mark.usefixtures("brief_forecasts")
def test_build_and_check_name_an_entry_with_a_guessed_mark(lessico, tmp_path):
    (tmp_path / "w.txt").write_text("gap 1,5\ngap 2.5\n")
    built = lessico("build", tmp_path / "w.txt", "-o", tmp_path / "a.lxi")
    assert built.err.endswith("guessed (see `lessico pronounce`): gap 1,5\n")
    assert lessico("check", tmp_path / "w.txt", "--json").json[0]["guessed"] == ["gap 1,5"]


def test_say_gives_a_list_for_each_word():
    spoken = ENGLISH.say("living-room lamp, please!")
    assert [word[0].words for word in spoken] == ["living", "room", "lamp", "please"]


def test_an_unusual_reading_gives_way_to_an_entry_that_is_usually_said_so():
    model = load_model()

    def paths(*entries):
        return [p for p in Vocabulary.of(entries_from(entries), model).paths if p.word == 0]

    alone = paths("dim 40%")
    southern = encode(
        model.speech.in_another_accent(model.speech.pronounce("dim 40%")[0].phones), model
    )
    assert any(path.penalty for path in alone)
    assert paths("dim 40%", "dim 50%") == alone
    for rival in ("dim 40", "dim 40°"):
        assert paths("dim 40%", rival) == [
            p for p in alone if not p.penalty or p.phones == southern
        ]


def test_entries_that_differ_in_a_sign_or_a_unit_are_told_apart():
    entries = ["inflate to 30 psi", "inflate to 32 PSI", "step 5", "step .5", "step –5"]
    recognizer = Recognizer(entries, threshold=0)
    said = ["inflate to thirty P S I", "step five", "step point five", "step minus five"]
    heard = [recognizer.recognize(speak(text), 16000).word for text in said]
    assert heard == [entries[0], *entries[2:]]


def test_pronounce_shows_each_reading_in_words(lessico):
    lines = lessico("pronounce", "8 oz", "kitchen").out.splitlines()
    assert lines[:2] == ["# say it as: eight ounces", "8 oz\tEY1 T _ AW1 N S IH0 Z"]
    assert [line for line in lines if "kitchen" in line] == ["kitchen\tK IH1 CH AH0 N"]


@pytest.mark.parametrize("lead", ["say it as: ", "Say as ", "say:", "say="])
def test_a_reading_in_ordinary_spelling(lessico, tmp_path, lead):
    line = f"Siobhan\t{lead}shiv-awn"
    assert "Siobhan\tSH IH1 V _ AO1 N" in lessico("pronounce", line).out
    (tmp_path / "w.txt").write_text(f"{line}\nA/B\t{lead}compare\n")
    assert lessico("build", tmp_path / "w.txt", "-o", tmp_path / "a.lxi").err == ""


def test_a_bad_reading_is_explained(lessico):
    assert lessico("pronounce", "aux\tawks").fails("'AWKS' is not an English phone", "say it as:")
    assert lessico("pronounce", "aux\tsay it as:").fails("'aux'", "no letters or digits")


@pytest.mark.parametrize(
    ("language", "typed", "spoken"),
    [
        ("it", "–5", "meno cinque"),
        ("it", "2,5", "due virgola cinque"),
        ("it", "1.000", "mille"),
        ("it", "50%", "cinquanta per cento"),
        ("fr", "-3°", "moins trois degrés"),
        ("espeak:de", "a –5", "a -5"),
        ("espeak:de", "a ,5", "a 0,5"),
    ],
)
def test_other_languages_keep_a_numbers_signs(language, typed, spoken):
    speaker = load_language(language)
    assert speaker.pronounce(typed)[0] == speaker.pronounce(spoken)[0]


def test_a_lexicon_refuses_a_sign_that_it_cannot_say(tmp_path):
    (tmp_path / "lexicon.txt").write_text("5\tl u k a\n")
    with pytest.raises(LessicoError, match="no sound for '-'"):
        load_language(str(tmp_path / "lexicon.txt")).pronounce("-5")

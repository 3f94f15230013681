"""Word lists and manifests as people save them."""

import unicodedata

import pytest

from lessico import LessicoError, LessicoWarning, Recognizer
from lessico.text.wordlist import read_word_list
from lessico_tools.formats.corpus import Clip, read_corpus
from support import build_image, speak

CLEAN = "lights on\ncafé\nLessico\tL EH1 S IY0 K OW0\n"
ENTRIES = [("lights on", ""), ("café", ""), ("Lessico", "L EH1 S IY0 K OW0")]


@pytest.fixture
def read(tmp_path):
    def entries(content):
        (tmp_path / "words.txt").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return [entry[:2] for entry in read_word_list(tmp_path / "words.txt")]

    return entries


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(
            CLEAN.replace("\n", end)
            for end in ("\r\n", "\r", "\r\r\n", "\n\n \n", " \t\n", "\u2028")
        ),
        CLEAN.rstrip() + "\x1a",
        "# a comment, with; things\n  # another\n" + CLEAN,
        CLEAN.replace("lights on", " \tlights \xa0on\u200b"),
        unicodedata.normalize("NFD", CLEAN),
        "lights on,\ncafé,\nLessico,L EH1 S IY0 K OW0\n,\n",
        'word;pronunciation;\n"lights on";;\ncafé;"";\nLessico;L EH1 S IY0 K OW0;\n',
        "sep=;\nlights on\ncafé\nLessico;L EH1 S IY0 K OW0",
        '"lights on"\n"café"\n"Lessico"\t"L EH1 S IY0 K OW0"',
    ],
)
def test_variants_give_the_clean_list(read, content):
    assert read(content) == ENTRIES


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("entries", [["21°C", "½ cup", "€5"], ["sì", "no"], ["ÉTÉ", "À"], ["é"]])
@pytest.mark.filterwarnings("ignore:.*Windows-1252")
def test_short_lists_that_defeat_a_statistical_detector(read, encoding, entries):
    assert read("\r\n".join(entries).encode(encoding)) == [(entry, "") for entry in entries]


def test_a_windows_code_page_is_read_and_said_to_be(read):
    with pytest.warns(LessicoWarning, match="Windows-1252.*café"):
        assert read(CLEAN.encode("cp1252")) == ENTRIES


@pytest.mark.parametrize(
    "entries",
    [["yes, please", "no, thanks"], ["1,000", "2,500"], ["a,b", "c"], ['say "hi"', '"hi" there']],
)
def test_punctuation_that_belongs_to_the_entry_stays(read, entries):
    assert read("\n".join(entries)) == [(entry, "") for entry in entries]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no entries"),
        ("\ufeff", "no entries"),
        ("# nothing\n\n", "no entries"),
        ("on,off,up", "line 1: 3 columns"),
        ("on\n" + "x" * 201, "line 2: longer than"),
        (b"on\ncaf\xc3\xa9\nna\xefve", "only part of it is UTF-8"),
        (b"on\n\x81\x8d", "line 2.*UTF-8"),
        ("on\no\0ff and more", "line 2: not plain text"),
        (b"PK\x03\x04", "spreadsheet"),
        ("a\n" * 500_001, "limit of 500,000"),
        (b"\n" * (30 << 20), "limit of 1,000,000 lines"),
        ("on\t" + "N " * 5000, "line 1: longer than"),
        (b"a" * (33 << 20), "limit of 32 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_lists_that_cannot_be_used(read, content, cause):
    with pytest.raises(LessicoError, match=cause):
        read(content)


def test_an_endless_file_is_refused():
    with pytest.raises(LessicoError, match="limit"):
        read_word_list("/dev/zero")


@pytest.mark.parametrize("entry", ["привет", "🙂", "...", "on\tXX", "on\t_"])
def test_an_entry_that_cannot_be_pronounced_is_named(lessico, tmp_path, entry):
    (tmp_path / "w.txt").write_text(f"off\n\n{entry}\n")
    built = lessico("build", tmp_path / "w.txt", "-o", tmp_path / "a.lxi")
    assert built.fails("w.txt, line 3", repr(entry.split("\t")[0]))
    assert not (tmp_path / "a.lxi").exists()


def test_duplicates_merge_and_homophones_are_reported(lessico, tmp_path):
    (tmp_path / "w.txt").write_text("two\nTOO\ntwo\ntwo\tT W OW1\nI’m\nzorblax\n")
    built = lessico("build", tmp_path / "w.txt", "-o", tmp_path / "a.lxi")
    assert "sound the same: two = TOO" in built.err
    assert "guessed (see `lessico pronounce`): zorblax" in built.err
    (facts,) = lessico("info", tmp_path / "a.lxi", "--json").json
    assert (facts["words"], facts["homophones"]) == (
        ["two", "TOO", "I’m", "zorblax"],
        [["two", "TOO"]],
    )


@pytest.mark.parametrize(
    "words", ["lights on", [], [""], [None], [b"on"], 7, ["a\0b\tEY1"], ["\ud800\tEY1"]]
)
def test_a_program_that_passes_no_list_of_texts_is_told_so(words):
    with pytest.raises(LessicoError):
        Recognizer(words)


@pytest.mark.parametrize(
    "content",
    [
        "path\ttext\tspeaker\nsub/é.wav\tyes, please\tann\n",
        '\ufeffPath,Text,Speaker\r\nsub\\é.wav,"yes, please",ann\r\n,,\r\n',
        "My clips\n\nspeaker;notes;text;path\n ann ;x;yes,  please;sub/e\u0301.wav",
    ],
)
def test_manifests(tmp_path, content):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "é.wav").touch()
    (tmp_path / "manifest.tsv").write_bytes(content.encode())
    assert read_corpus(tmp_path) == [Clip(tmp_path / "sub" / "é.wav", "yes, please", "ann")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a.wav\ton\n", "line 1: expected a heading"),
        ("path\ttext\na.wav\ton\nb.wav\n", "line 3: no text"),
        ("path,text\na.wav,yes, please\n", "line 2: more columns"),
        ('path\ttext\na.wav\t"lights\non"\n', "line 2: the quotes"),
        ("path\ttext\n", "no clips"),
    ],
)
def test_manifests_that_cannot_be_used(tmp_path, content, cause):
    (tmp_path / "manifest.tsv").write_text(content)
    with pytest.raises(LessicoError, match=cause):
        read_corpus(tmp_path)


def test_a_folder_for_each_word(tmp_path):
    for name in ("lights_on/1.WAV", "lights_on/._1.wav", "lights_on/notes.txt", "_noise_/1.wav"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert read_corpus(tmp_path) == [Clip(tmp_path / "lights_on" / "1.WAV", "lights on")]


def test_weights_favour_the_commoner_entry():
    def ranked(*entries):
        recognizer = Recognizer(entries, nbest=2, threshold=0)
        return recognizer.recognize(speak("night"), 16000).nbest

    first, second = ranked("knight", "night")
    assert (first.word, first.score) == ("knight", second.score)
    # Three nats of score for each of weight, in steps of two.
    for weight, behind in (("20", 4), ("1e30", 12)):
        expected = (("night", first.score), ("knight", first.score - 32 * behind))
        assert ranked("knight", f"night\tN AY1 T\tweight={weight}") == expected
    assert ranked("knight\tWeight = 0.05", "night")[0].word == "night"
    weighted = build_image(["knight", "night\tweight=20"])
    assert weighted.vocabulary.homophones(weighted.model) == [(0, 1)]


@pytest.mark.parametrize("weight", ["", "0", "-1", "nan", "inf", "often"])
def test_a_weight_must_be_a_positive_number(weight):
    with pytest.raises(LessicoError, match="entry 2: the weight must be a number above 0"):
        Recognizer(["on", f"off\tweight={weight}"])


def test_the_readings_of_phrases_get_room_in_the_search():
    def states(entries, model="en", search="auto"):
        return build_image(entries, model, search).settings.max_active

    words = ["tomato", "either", "route", "data"] + [f"w{'a' * n}k" for n in range(1, 27)]
    phrases = [f"go to the room for {number} minutes" for number in range(101, 131)]
    assert states(words) == states(words, "en-vq") == states(phrases, "en-vq")
    assert states(phrases, search="two-pass") == states(words)
    assert states(phrases) > 2 * states(words)

"""Word lists from spreadsheets: read rightly, and with a word on how where that is in doubt."""

import itertools
import warnings

import pytest

from lessico import LessicoError
from lessico.text.wordlist import read_word_list

OVEN = [("grill on", "", None), ("soufflé", "S UW0 F L EY1", 2.5), ("stop, now", "", 10)]
PLAIN = [("grill on", "", None), ("stop", "", None)]


@pytest.fixture
def read(tmp_path):
    """The entries, and all that was said of them."""

    def entries(content, name="list.txt"):
        (tmp_path / name).write_text(content, "utf-8")
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            found = [(e.text, e.pronunciation, e.weight) for e in read_word_list(tmp_path / name)]
        return found, "\n".join(str(warning.message) for warning in said)

    return entries


@pytest.mark.parametrize("separator", [",", ", ", " , ", ";", "; ", "\t", " | "])
@pytest.mark.parametrize("title", ["", "Oven, rev. 3\n\n", "Oven commands{0}{0}{0}\n{0}{0}{0}\n"])
def test_columns_in_any_order_under_any_title(read, separator, title):
    columns = [
        ["Entry", "grill on", "soufflé", '"stop, now"'],
        ["Pronunciation", "", "S UW0 F L EY1", ""],
        ["Weight", "", "2.5", "10"],
        ["Notes", '"top; not ""fan"", ever"', "", "word"],
    ]
    for order in itertools.permutations(columns):
        rows = "\n".join(separator.join(row) for row in zip(*order, strict=True))
        assert read(title.format(separator) + rows) == (OVEN, "")


@pytest.mark.parametrize(
    "content",
    [
        "id,Voice command,room\n1,grill on,kitchen\n2,stop,\n",
        "phrase\tnotes\ngrill on\tthe top one\nstop\n",
        "#,Word,Owner\n1,grill on,Ann\n2,stop,Bo\n",
        ",word\n0,grill on\n1,stop\n",
        'entry,notes\ngrill on,"first line\n\n# second, line"\nstop,5" knob\n',
        "section,entry\nHeating,\n,grill on\n,\n# a comment\nsection,entry\n,stop\n",
        "Name,Oven\nDate,1 May\nentry (as said),Pronunciation (optional)\ngrill on,\nstop,\n",
        "sep=;\nnote;parola\nx,y;grill on\n;stop\n",
        "| entry | notes |\n| --- | --- |\n| grill on | top |\n| stop | |\n",
        "# word\tnotes\ngrill on\nstop\n",
        "thing,phones\ngrill on,\nstop,\n",
    ],
)
def test_other_columns_are_left_out(read, content):
    assert read(content) == (PLAIN, "")


@pytest.mark.parametrize(
    "content",
    [
        "word;weight;phones\ngrill on;;\nsoufflé;2,5;S UW0 F L EY1\nstop, now;weight=10\n",
        'word,phones\ngrill on,\nsoufflé,S UW0 F L EY1,weight=2.5\n"stop, now",weight=10\n',
        "word\tphones\ngrill on\nsoufflé\t\tS UW0 F L EY1\tweight=2.5\nstop, now\tweight=10\n",
        'grill on, \nsoufflé, S UW0 F L EY1, weight=2.5\n"stop, now", weight=10\n',
        "grill on\nsoufflé; S UW0 F L EY1; weight=2.5\nstop, now; weight=10\n",
    ],
)
def test_weights_and_pronunciations_with_a_heading_or_without(read, content):
    assert read(content) == (OVEN, "")


def test_a_column_in_ordinary_spelling(read):
    entries, said = read("Say it as,Entry,IPA\nawks,AUX,/ɑks/\n,go,\n")
    assert [entry[:2] for entry in entries] == [
        ("AUX", "/ɑks/"),
        ("AUX", "say it as: awks"),
        ("go", ""),
    ]
    assert said == ""


@pytest.mark.parametrize(
    "lines",
    [
        ["go", "word\tW ER1 D", "stop"],
        ["text\tt e k s t", "word\tw e r d"],
        ["command\tweight=3", "stop"],
        ["name\tsay it as: nah may", "stop"],
        ["go", "\tword", "stop\tS T AA1 P"],
        ["name, please", "next", "stop, now"],
        ["go", "command", "word", "stop"],
        ["1,000", "2,500"],
        ["go,", "stop"],
    ],
)
def test_entries_that_only_look_like_a_table(read, lines):
    entries, said = read("\n".join(lines))
    assert ([e[0] for e in entries], said) == ([x.strip().split("\t")[0] for x in lines], "")


@pytest.mark.parametrize(
    ("name", "content", "texts", "how"),
    [
        ("a.txt", "fan, low\nfan, high", ["fan, low", "fan, high"], "as plain entries"),
        ("a.csv", "fan,low\nstop", ["fan,low", "stop"], "as plain entries"),
        ("a.txt", "plan,b\nplan,d", ["plan", "plan"], "as a table"),
        ("a.txt", "name, please\nstop, now", ["stop"], "could also be whole entries"),
        ("a.csv", "command,phrase\nFAN_ON,fan on", ["fan on"], "also be in 'command'"),
        ("a.csv", "Command\ngo\nstop", ["go", "stop"], "as the heading"),
        ("a.csv", "Oven,\n,\nWords,\ngo,\nstop,", ["go", "stop"], "above it as a title"),
        ("a.txt", "command\ngo", ["command", "go"], "as an entry"),
        ("a.txt", "a\nb\nc\nd\nword\tphones\ngo", ["go"], "the 4 lines above"),
        ("a.csv", "entry;weight\ngo;1.000", ["go"], "not as thousands"),
        ("a.csv", "id,entry\n#1,go\n2,stop", ["stop"], "line 2: left out as a comment"),
    ],
)
def test_a_file_that_could_be_either_is_told_how_it_was_read(read, name, content, texts, how):
    entries, said = read(content, name)
    assert [entry[0] for entry in entries] == texts
    assert how in said
    assert "\n" not in said


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("entry,phones\nstop, now,S T AA1 P", "line 2: more columns than the heading"),
        ("entry,phones\ngo,\n,S T AA1 P", "line 3: a pronunciation, but no entry"),
        ("entry;weight\ngo;1,000", "line 2: the weight must be a number"),
        ('entry,weight,notes\ngo,1,"open\nstop,1,\n', "line 2: the quotes do not pair up"),
        ("id,spoken,room\n1,go,hall", "line 1: 3 columns.*can name the columns"),
        ("Oven\nentry,weight\n", "no entries"),
    ],
)
def test_tables_that_cannot_be_used(read, content, cause):
    with pytest.raises(LessicoError, match=cause):
        read(content)

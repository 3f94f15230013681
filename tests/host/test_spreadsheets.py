"""Word lists from spreadsheets: read rightly, and with a word on how where that is in doubt."""

import itertools
import warnings

import pytest

from lessico import LessicoError
from lessico.entry_options import EntryOptions
from lessico.text.wordlist import entries_from, read_word_list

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
        entries, said = read(title.format(separator) + rows)
        assert entries == OVEN
        assert "as a title, above the heading: 'Oven" in said if title else said == ""


@pytest.mark.parametrize(
    "content",
    [
        "id,Voice command,room\n1,grill on,kitchen\n2,stop,\n",
        "phrase\tnotes\ngrill on\tthe top one\nstop\n",
        "#,Word,Owner\n1,grill on,Ann\n2,stop,Bo\n",
        ",word\n0,grill on\n1,stop\n",
        'entry,notes\ngrill on,"first line\n\n# second, line"\nstop,5" knob\n',
        "section,entry\n,grill on\n,\n# a comment\nsection,entry\n,stop\n",
        "# Name,Oven\nentry (as said),Pronunciation (optional)\ngrill on,\nstop,\n",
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
        ["fan, low", "fan, high"],
        ["name, please", "stop, now"],
        ["up", "down", "label, left", "label, right"],
        ["up", "command, one", "command, two"],
        ["up", "down", "word,one", "word,two"],
        ["up", "name\tdecoy", "word\tdecoy", "down"],
        ['"hi" there, you', "stop"],
    ],
)
def test_entries_that_only_look_like_a_table(read, lines):
    entries, said = read("\n".join(lines))
    assert ([e[0] for e in entries], said) == ([x.strip().split("\t")[0] for x in lines], "")


@pytest.mark.parametrize(
    ("name", "content", "texts", "how"),
    [
        ("a.csv", "name,room\nstop,hall", ["stop"], "could also be an entry"),
        ("a.csv", "Name,Oven\nDate,1 May\nentry,weight\ngo,", ["go"], "'Name,Oven', 'Date,1 May'"),
        ("a.csv", "section,entry\nHeating,\n,go", ["go"], "line 2: left out, because it has no"),
        ("a.csv", "entry,notes\n#unlock,old\ngo,", ["go"], "line 2: left out as a comment"),
        ("a.txt", "go\n#5 oven", ["go"], "line 2: left out as a comment"),
        ("a.csv", "id,entry\nCMD_GO,go", ["go"], "the id column is left out"),
        ("a.csv", "entry,treshold\ngo,0.9", ["go"], "it is not the 'threshold' column"),
        ("a.csv", "command,phrase\nFAN_ON,fan on", ["fan on"], "also be in 'command'"),
        ("a.csv", "Command\ngo\nstop", ["go", "stop"], "as the heading"),
        ("a.txt", "command\ngo", ["command", "go"], "as an entry"),
        ("a.txt", "a\nb\nc\nd\nword\tphones\ngo", ["go"], "'a', 'b', 'c', 'd'"),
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
        ("entry,weight\n", "no entries"),
        ("text,ann\ntext,bo", "line 1: 2 columns, but no heading"),
        ("up,lift\ndown,lift\nredial,phones\ngo,", "line 1: 2 columns, but no heading"),
        ("entry;weight\ngo;1.200", "line 2: .*could mark thousands; write 1200 or 1.2000"),
        ("plan,b\nplan,d", "line 1: 2 columns, but no heading"),
        ("entry, notes\ngo, fast", "line 1: 2 columns, but no heading"),
        ("id,entry\n#1,go\n2,stop", "line 2: the id must be"),
        ("go\ttreshold=0.9", "'treshold=0.9' is not an option"),
        ("go\tdecoy yes", "is not an option"),
        ("go threshold=0.9", "put a tab before each option"),
        ("go\ndo=GP15 high", "line 2: put do= on its entry's line"),
        ("go    decoy", "put a tab before each option"),
        ("go\tid=1\tid=2", "id is given twice"),
        ("stop\ngo\tthreshold=90", "line 2: the threshold must be"),
        ("entry,weight,decoy\ngo,,maybe", "line 2: decoy must be"),
    ],
)
def test_tables_that_cannot_be_used(read, content, cause):
    with pytest.raises(LessicoError, match=cause):
        read(content)


def test_a_sheet_of_one_column_under_a_title(read):
    entries, said = read("Oven,\n,\nWords,\ngo,\n#2 burner,", "a.csv")
    assert [entry[0] for entry in entries] == ["go", "#2 burner"]
    assert "as a title, above the heading: 'Oven'" in said


@pytest.mark.parametrize("name", ["name", "Text", "word", "command", "label"])
@pytest.mark.parametrize("separator", [",", ";", ", "])
@pytest.mark.parametrize("position", [1, 2, 3])
def test_a_row_among_others_is_never_the_heading(read, name, separator, position):
    rows = [["fan on", "hall"], ["fan off", "hall"], ["redial", "phone"]]
    rows.insert(position, [name, "menu"])
    with pytest.raises(LessicoError, match="line 1: 2 columns, but no heading"):
        read("\n".join(map(separator.join, rows)), "a.csv")


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_number_sign_under_a_heading_begins_an_entry(read, separator):
    content = 'phrase|room\n#3 burner|hob\n# 4 burner|\n#5\n"#tag"|x\n# the rest is old\n'
    entries, said = read(content.replace("|", separator))
    assert ([e[0] for e in entries], said) == (["#3 burner", "# 4 burner", "#5", "#tag"], "")


OPTIONS = [
    EntryOptions(threshold=0.9, id=7, do="GP15 high; GP14 pulse 200ms"),
    EntryOptions(decoy=True),
    EntryOptions(),
]
TYPED = [
    "unlock\tid=7\tdo=GP15 high; GP14 pulse 200ms\tAH0 N L AA1 K\tThreshold = 0.9",
    "don't unlock\t\tdecoy",
    "lock\tweight=2",
]


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(TYPED),
        "\n".join(TYPED).replace("\t", ","),
        "ID,Entry,Threshold,Decoy,Do\n7.0,unlock,0.9,FALSE,GP15 high; GP14 pulse 200ms\n"
        ",don't unlock,,TRUE,\n,lock,,,",
        'do;entry;decoy;id;threshold\n"GP15 high; GP14 pulse 200ms";unlock;;7;0,9\n'
        ";don't unlock;decoy\n;lock",
    ],
)
def test_options_after_a_tab_or_as_columns(tmp_path, content):
    (tmp_path / "a.csv").write_text(content)
    entries = read_word_list(tmp_path / "a.csv")
    assert [entry.text for entry in entries] == ["unlock", "don't unlock", "lock"]
    assert [entry.options for entry in entries] == OPTIONS
    assert entries[1].options.where == entries[1].where


def test_options_in_a_program_s_list():
    entries = entries_from([*TYPED, "decoy"])
    assert [entry.options for entry in entries] == [*OPTIONS, EntryOptions()]
    assert (entries[0].pronunciation, entries[2].weight) == ("AH0 N L AA1 K", 2)

import pytest

from lessico import LessicoError
from lessico.languages import ipa, load_language
from lessico.languages.base import MAX_PRONUNCIATIONS
from lessico.languages.english.letter_to_sound import LetterToSound
from lessico_tools.training.letter_to_sound import error_rates


def said(text, language="en"):
    return [" ".join(variant.phones) for variant in load_language(language).pronounce(text)]


def sounds(text):
    return {variant.replace(" _", "") for variant in said(text)}


@pytest.mark.parametrize(
    ("typed", "spoken"),
    [
        ("channel 12", "channel twelve"),
        ("room 101", "room one oh one"),
        ("101", "a hundred and one"),
        ("1984", "nineteen eighty four"),
        ("007", "zero zero seven"),
        ("1,500", "one thousand five hundred"),
        ("3.25", "three point two five"),
        ("21st", "twenty first"),
        ("7:05", "seven oh five"),
        ("-5°", "minus five degrees"),
        ("$1", "one dollar"),
        ("50%", "fifty percent"),
        ("mp3", "em pee three"),
        ("TV", "tee vee"),
        ("tv", "tee vee"),
        ("USB", "you ess bee"),
        ("U.S.A.", "you ess ay"),
        ("LEDs", "ell ee dees"),
        ("rock & roll", "rock and roll"),
        ("Wi-Fi", "wifi"),
        ("living-room", "living room"),
        ("LivingRoom", "living room"),
        ("LIGHTS OFF", "lights off"),
        ("don’t", "don't"),
        ("thermostat's", "thermostats"),
        ("“Café”!", "cafe"),
    ],
)
def test_english_is_read_as_people_say_it(typed, spoken):
    plain = [
        {"".join(c for c in v if not c.isdigit()) for v in sounds(text)} for text in (typed, spoken)
    ]
    assert plain[0] & plain[1]


def test_the_dictionary_comes_first_with_all_its_readings():
    assert said("read") == ["R IY1 D", "R EH1 D"]
    assert said("colonel") == ["K ER1 N AH0 L"]


def test_no_word_is_refused_for_being_rare():
    assert said("blorft")[0] == "B L AO1 R F T"
    assert all(variant.guessed for variant in load_language("en").pronounce("blorft"))
    assert all(said(word) for word in ("hhh", "eh'", "o'o", "q" * 200, "9" * 200, "aA" * 99, "A's"))


@pytest.mark.slow
def test_letter_to_sound_on_words_that_it_did_not_learn_from():
    rates = error_rates(LetterToSound())
    assert rates["words"] > 6000
    assert rates["phone_error_rate"] < 0.075
    assert rates["word_error_rate"] < 0.30


def test_a_long_phrase_keeps_a_bounded_number_of_variants():
    assert len(said("read the record to a live " * 5)) == MAX_PRONUNCIATIONS


@pytest.mark.parametrize(
    "written", ["T AH0 M AA1 T OW0", "t ah m aa2 t ow", "/təˈmɑːtoʊ/", "t ə m ˈɑ t oʊ"]
)
def test_own_pronunciations_in_arpabet_or_ipa(written):
    assert " ".join(load_language("en").parse(written)) == "T AH0 M AA1 T OW0"


def test_what_pronounce_prints_is_a_word_list(lessico, tmp_path):
    printed = lessico("pronounce", "channel 12", "blorft", "read").out
    assert "channel 12\tCH AE1 N AH0 L _ T W EH1 L V\n# blorft: guessed" in printed
    (tmp_path / "w.txt").write_text(printed)
    assert lessico("build", tmp_path / "w.txt", "-o", tmp_path / "a.lxi").err == ""


@pytest.mark.parametrize(
    ("word", "readings"),
    [
        ("sette", ["s e t t e"]),
        ("casa", ["k a z a", "k a s a"]),
        ("zero", ["t͡s e r o", "d͡z e r o"]),
        ("fiume", ["f j u m e", "f i u m e"]),
        ("ciao", ["t͡ʃ a o"]),
        ("ghiaccio", ["ɡ j a t t͡ʃ o", "ɡ i a t t͡ʃ o"]),
        ("sciogliere", ["ʃ o ʎ e r e"]),
        ("sbagno", ["z b a ɲ o"]),
        ("quell’acqua", ["k w e l l a k k w a"]),
        ("Perché", ["p e r k e"]),
        ("3", ["t r e"]),
    ],
)
def test_italian(word, readings):
    assert said(word, "it") == readings


def test_french_has_elision_and_liaison():
    assert said("l’eau", "fr") == ["l o"]
    assert {"l e _ ɑ̃ f ɑ̃", "l e z _ ɑ̃ f ɑ̃"} <= set(said("les enfants", "fr"))
    assert load_language("fr").pronounce("le zorglube")[0].guessed


@pytest.mark.parametrize("code", ["it", "es", "de", "fr"])
def test_training_and_building_read_the_same_words(code):
    own, shared = (
        load_language(name).pronounce("250 km, 3,5%") for name in (code, f"multi:{code}")
    )
    assert own[0].words == shared[0].words
    phones = {phone for variant in own for phone in variant.phones} - {"_"}
    assert phones <= set(load_language(code).phones or phones)


@pytest.mark.parametrize(
    ("code", "typed", "first", "also"),
    [
        ("it", "2° piano", "secondo piano", "seconda piano"),
        ("it", "forno 180°", "forno centottanta gradi", "forno uno otto zero gradi"),
        ("it", "21° C", "ventuno gradi", "ventuno gradi celsius"),
        ("es", "3.ª planta", "tercero planta", "tercera planta"),
        ("de", "2. Stock", "zweite stock", "zweiter stock"),
        ("de", "1200", "eintausendzweihundert", "zwölf hundert"),
        ("de", "20,5", "zwanzig komma fünf", "zwanzig einhalb"),
        ("fr", "1er étage", "premier étage", "première étage"),
        ("fr", "75", "soixante quinze", "septante cinq"),
    ],
)
def test_numbers_in_other_languages(code, typed, first, also):
    wordings = [variant.words for variant in load_language(f"multi:{code}").pronounce(typed)]
    assert (wordings[0], also in wordings) == (first, True)


def test_espeak_takes_text_as_text():
    assert said("Licht", "espeak:de") == ["l ˈɪ ç t"]
    assert (
        said("--Licht", "espeak:de") == said("[[Licht]]", "espeak:de") == said("Licht", "espeak:de")
    )
    with pytest.raises(LessicoError, match="no voice 'xx-none'"):
        said("a", "espeak:xx-none")


def test_a_users_own_lexicon(tmp_path):
    path = tmp_path / "lexicon.txt"
    path.write_text("Toki\tt o k i\npona\tp o n a\npona\tp o n\n")
    assert said("toki Pona!", str(path)) == ["t o k i _ p o n a", "t o k i _ p o n"]
    path.write_text("toki\tt o k i\npona\tP OW1\n")
    with pytest.raises(LessicoError, match="line 2: 'P' is not a phone in IPA"):
        load_language(str(path))


def test_classes_follow_from_ipa():
    expected = {
        "sil": "pl pl",
        "b": "pl pl",
        "t͡ʃ": "pl fr",
        "ɲ": "ln ln",
        "ˈaɪ": "cv fv",
        "ɔ̃": "bv bv",
        "ç": "fr fr",
    }
    italian = load_language("it")
    assert {
        p: " ".join(ipa.BROAD_CLASSES[k] for k in italian.broad_classes(p)) for p in expected
    } == expected

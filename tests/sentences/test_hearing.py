"""Sentences as they are spoken: in Python, through the commands, and Home Assistant's own."""

import pickle
from functools import cache

import numpy as np
import pytest
import soundfile

from benchmarks.tasks import home
from lessico import LessicoError, Recognizer
from lessico.audio.files import read_clip
from lessico.formats import container, grammar
from lessico.recognizer import recognizer_for
from lessico_tools.device.boards import load_board
from support import CLIPS, HOME, SENTENCES, WORDS, grammar_of, speak, speak_in, with_pauses

FORTY = SENTENCES / "forty_percent.wav"
MEANING = ("SetLight", {"area": "kitchen", "brightness": 40})


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer.from_sentences(HOME)


def stream(recognizer, samples, chunk=10**9):
    results = [
        r for at in range(0, len(samples), chunk) for r in recognizer.feed(samples[at:][:chunk])
    ]
    return results + recognizer.flush()


def test_a_stream_gives_what_the_file_gives_however_it_is_cut(recognizer):
    whole = recognizer.recognize(FORTY)
    assert (whole.word, whole.intent, whole.slots) == ("set the kitchen to forty percent", *MEANING)
    samples = with_pauses(read_clip(FORTY), speak("timer for twelve minutes"), seconds=2)
    heard = stream(recognizer, samples)
    assert [(r.intent, r.slots) for r in heard] == [MEANING, ("StartTimer", {"minutes": 12})]
    assert stream(recognizer, samples, 333) == heard
    assert pickle.loads(pickle.dumps(recognizer)).recognize(FORTY) == whole


@pytest.mark.parametrize(("filler", "seconds"), [(None, 0.6), (None, 1.5), ("um", 0.3)])
def test_the_speaker_may_pause_or_hesitate(recognizer, filler, seconds):
    parts = ["set the kitchen to", *[filler] * bool(filler), "forty percent"]
    samples = with_pauses(*map(speak, parts), seconds=seconds - 0.3)
    for result in (recognizer.recognize(samples, 16000), *stream(recognizer, samples)):
        assert (result.intent, result.slots) == MEANING


@pytest.mark.parametrize(
    "text",
    ["set the garage to forty percent", "set the kitchen to maximum percent", "set the kitchen to"],
)
def test_one_word_that_is_not_in_the_grammar_makes_it_unknown(recognizer, text):
    result = recognizer.recognize(speak(text), 16000)
    assert (result.status, result.word, result.intent, result.slots) == (
        "unknown",
        None,
        None,
        None,
    )
    assert result.start < result.end


@pytest.fixture
def coffee_in_a_murmur(written):
    extras = {"extra": {"values": ["milk", "sugar", "ice", "cream"]}}
    recognizer = Recognizer.from_sentences(
        written(grammar_of("[{extra}] coffee [with {extra}]", lists=extras))
    )
    talk = [
        speak(text, voice)
        for text, voice in (
            ("nobody knew the way back to the old mill", "awb"),
            ("she sang until the evening came", "slt"),
            ("the boats were all drawn up", "rms"),
        )
    ]
    murmur = sum(np.roll(np.resize(own, 128_000), n * 5003) / 40 for own in talk for n in range(3))
    order = speak("coffee")
    murmur[48_000:][: len(order)] += order
    return recognizer.recognize(murmur.astype(np.int16), 16000)


def test_a_murmur_round_a_sentence_adds_no_slots(coffee_in_a_murmur):
    assert not coffee_in_a_murmur.slots


@pytest.mark.xfail(strict=True, reason='the murmur is heard as "milk", and so all is unknown')
def test_a_sentence_in_a_murmur_is_accepted(coffee_in_a_murmur):
    assert coffee_in_a_murmur.word == "coffee"


def test_a_voice_in_a_quiet_room_is_no_murmur(monkeypatch):
    def score(murmur):
        monkeypatch.setattr(grammar, "MURMUR", murmur)
        return Recognizer.from_sentences(HOME).recognize(FORTY).nbest[0].score

    spared = score(0) - score(1)
    monkeypatch.setattr(grammar, "_ABOVE_MURMUR", 0)
    assert 0 <= spared < (score(0) - score(1)) / 2


def test_a_menu_is_of_intents():
    recognizer = Recognizer.from_sentences([HOME])
    recognizer.enable(["StartTimer"])
    assert recognizer.recognize(FORTY).status == "unknown"
    recognizer.enable(["SetLight"])
    assert recognizer.recognize(FORTY).intent == "SetLight"
    with pytest.raises(LessicoError, match="expected the paths"):
        Recognizer.from_sentences()


def test_the_commands(lessico, tmp_path):
    image = tmp_path / "a.lxi"
    assert "2 intents" in lessico("build", HOME, "-o", image, "--board", "stm32f405").out
    assert container.format_version(image.read_bytes()) == 3
    (facts,) = lessico("info", image, "--json").json
    assert (facts["intents"], facts["wake"]) == (["SetLight", "StartTimer"], [])
    assert "sentences" in facts["does_not_fit"]["microbit"]
    for options in (["--image", image], ["--sentences", HOME], ["--sentences", HOME, HOME]):
        (line,) = lessico("recognize", *options, FORTY, "--json").json
        assert (line["intent"], line["slots"]) == MEANING
    assert (
        'SetLight {"area": "kitchen", "brightness": 40}'
        in lessico("listen", "--image", image, "--input", FORTY).out
    )
    (other,) = lessico("recognize", CLIPS / "not_listed.wav", "--image", image, "--json").json
    assert (other["intent"], other["slots"]) == (None, None)
    assert "intent" not in lessico("recognize", FORTY, "--words", WORDS, "--json").json[0]
    assert lessico("spot", FORTY, "--image", image).fails("needs a word list")
    assert lessico("recognize", FORTY, "--image", image, "--search", "groups").fails(
        "direct search"
    )
    assert lessico("recognize", FORTY, "--sentences", HOME, "--words", WORDS).fails(
        "not both", status=2
    )
    assert lessico("build", HOME, "--language", "it", "-o", image).fails("are in en, not it")


@pytest.mark.usefixtures("brief_forecasts")
@pytest.mark.slow
def test_check_names_values_that_will_be_confused(lessico):
    pairs = [set(pair["words"]) for pair in lessico("check", HOME, "--json").json[0]["confusable"]]
    assert {"fifteen", "fifty"} in pairs
    assert {"living room", "lounge"} not in pairs


def test_evaluate_goes_by_intent_and_slots(lessico, tmp_path):
    clips = {
        "Set kitchen light to 40%": "set the kitchen to forty percent",
        "set the kitchen to fourteen percent": "set the kitchen to forty percent",
        "set the kitchen on fire": "set the kitchen on fire",
    }
    for number, said in enumerate(clips.values()):
        soundfile.write(tmp_path / f"{number}.wav", speak(said), 16000)
    rows = [f"{number}.wav\t{text}" for number, text in enumerate(clips)]
    (tmp_path / "manifest.tsv").write_text("\n".join(["path\ttext", *rows]))
    (summary,) = lessico("evaluate", tmp_path, "--sentences", HOME, "--json").json
    assert [summary[key] for key in ("listed", "accuracy", "unlisted", "false_accepts")] == [
        2,
        0.5,
        1,
        0,
    ]


@pytest.mark.slow
def test_home_assistants_english_fits_the_stm32_and_is_understood(tmp_path):
    image = home.home_assistant(tmp_path, "en", *home.english_home()).image()[0]
    assert load_board("stm32f405").misfit(image) is None
    for text, meaning in {
        "please turn on the desk lamp": ("HassTurnOn", {"name": "desk lamp"}),
        "what is the temperature in the kitchen": (
            "HassClimateGetTemperature",
            {"area": "kitchen"},
        ),
        "set a timer for two minutes and ten seconds": (
            "HassStartTimer",
            {"minutes": 2, "seconds": 10},
        ),
    }.items():
        result = recognizer_for(image).recognize(speak(text), 16000)
        assert (result.intent, result.slots) == meaning


HOMES = {"it": ("piantana", "cucina"), "de": ("Stehlampe", "Küche")}
TOO_UNCLEAR = pytest.mark.xfail(strict=True, reason="this formant voice is unknown")


@pytest.fixture(scope="module")
def heard_at_home(tmp_path_factory):
    @cache
    def recognizer(language):
        (name, area), folder = HOMES[language], tmp_path_factory.mktemp(language)
        sentences = home.home_assistant(folder, language, {name: "light"}, [area])
        return recognizer_for(sentences.image()[0])

    return lambda voice, text: recognizer(voice[:2]).recognize(speak_in(voice, text), 16000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("voice", "text", "intent"),
    [
        ("it+f2", "disattiva la piantana", "HassTurnOff"),
        pytest.param("it+m3", "disattiva la piantana", "HassTurnOff", marks=TOO_UNCLEAR),
        ("de+f2", "schalte die Stehlampe ein", "HassTurnOn"),
        pytest.param("de+f2", "schalte die Stehlampe aus", "HassTurnOff", marks=TOO_UNCLEAR),
        ("de+m3", "schalte die Stehlampe ein", "HassTurnOn"),
        ("de+m3", "schalte die Stehlampe aus", "HassTurnOff"),
    ],
)
def test_home_assistant_in_other_languages(heard_at_home, voice, text, intent):
    result = heard_at_home(voice, text)
    assert (result.intent, result.slots) == (intent, {"name": HOMES[voice[:2]][0]})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "text", "intent"),
    [
        ("it", "spegni la piantana", "HassTurnOff"),
        ("it", "accendi la piantana", "HassTurnOn"),
        ("it", "disattiva la piantana", "HassTurnOff"),
        ("de", "schalte die Stehlampe aus", "HassTurnOff"),
        ("de", "Stehlampe einschalten", "HassTurnOn"),
        ("de", "Stehlampe ausschalten", "HassTurnOff"),
        ("de", "schalte die Stehlampe ein", "HassTurnOn"),
    ],
)
def test_a_hard_sentence_is_right_or_unknown(heard_at_home, language, text, intent):
    for voice in ("", "+f2", "+m3"):
        assert heard_at_home(language + voice, text).intent in (None, intent), voice

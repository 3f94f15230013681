"""What was not a command does nothing. The speech is synthetic."""

import json
import tempfile

import numpy as np
import pytest

from lessico import Recognizer
from lessico.audio.files import read_clip
from lessico_core.recognizer import CoreRecognizer
from support import HOME, build_image, grammar_of, known_miss, speak, speak_in

VOICES = ("rms", "slt", "awb")
LIGHTS = ["lights on", "lights off", "kitchen", "channel 12"]


def hearing(grammar, **settings):
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(grammar, file)
        file.flush()
        return Recognizer.from_sentences(file.name, **settings)


def results(recognizer, samples):
    return recognizer.feed(np.pad(samples, 16000)) + recognizer.flush()


def acted_on(recognizer, samples):
    return [result.word for result in results(recognizer, samples) if result.status == "word"]


def wakes(recognizer, samples):
    return any(result.status == "wake" for result in results(recognizer, samples))


@pytest.fixture(scope="module", params=["list", "sentences"])
def door(request):
    entries = ["open the shed", "close the shed", "unlock the cellar", "start the pump"]
    if request.param == "list":
        return Recognizer(entries)
    return hearing(grammar_of(*entries))


@pytest.mark.parametrize("voice", VOICES)
def test_a_command_is_acted_on(door, voice):
    for text in ("open the shed", "unlock the cellar", "start the pump"):
        assert acted_on(door, speak(text, voice)) == [text]


@pytest.mark.parametrize(
    "text",
    [
        "do not open the shed",
        "don't unlock the cellar",
        "never start the pump",
        "did you open the shed",
        "who will unlock the cellar",
        "start the pump tomorrow",
        "open the shed if it rains",
        "open the window",
        "lock the cellar",
        pytest.param(
            "stop the pump",
            marks=pytest.mark.xfail(
                strict=True, reason='in the Scottish voice, "stop the" is heard as "started"'
            ),
        ),
    ],
)
def test_what_only_resembles_a_command_is_not(door, text):
    assert [acted_on(door, speak(text, voice)) for voice in VOICES] == [[]] * len(VOICES)


@pytest.mark.parametrize(("state", "brightness"), [("on", 100), ("off", 0)])
def test_the_example_turns_a_light_on_and_off(state, brightness):
    recognizer = Recognizer.from_sentences(HOME)
    for voice in VOICES:
        (result,) = results(recognizer, speak(f"turn {state} the bedroom light", voice))
        assert result.slots == {"area": "bedroom", "brightness": brightness}


@pytest.mark.parametrize("voice", VOICES)
@pytest.mark.parametrize("kind", ["list", "sentences"])
@pytest.mark.parametrize(
    ("listed", "said"),
    [
        ("heater on", "heater off"),
        ("Turn OFF the porch light!", "turn on the porch light"),
        ("unlock the side door", "lock the side door"),
        ("wait fifteen minutes", "wait fifty minutes"),
    ],
)
def test_an_unlisted_opposite_is_not_taken_for_the_listed_one(request, kind, listed, said, voice):
    entries = [listed, "fan on", "fan off"]
    recognizer = Recognizer(entries) if kind == "list" else hearing(grammar_of(*entries))
    assert len(acted_on(recognizer, speak(listed.lower(), voice))) == 1
    if (said, voice) == ("wait fifty minutes", "rms"):
        known_miss(request, 'this voice\'s "fifty minutes" fits "fifteen minutes" better')
    assert acted_on(recognizer, speak(said, voice)) == []


def test_an_opposite_takes_all_confidence_and_only_whole_words_have_one():
    def confidence(entry, said):
        return Recognizer([entry, "fan on"]).recognize(speak(said), 16000).confidence

    assert confidence("heater on", "heater off") == 0
    assert confidence("onion soup", "onion soup off") > 0


def test_skip_words_do_not_stand_in_for_a_question_or_a_time():
    grammar = grammar_of("open the shed") | {"skip_words": ["please", "could you", "can you"]}
    recognizer = hearing(grammar)
    for voice in VOICES:
        for text in ("could you open the shed", "open the shed please"):
            assert acted_on(recognizer, speak(text, voice)) == [text]
        for text in ("did you open the shed", "open the shed at noon", "open the shed later"):
            assert acted_on(recognizer, speak(text, voice)) == []


def test_a_skip_word_costs_six_nats_more_than_a_word_of_the_sentence():
    grammars = (
        grammar_of("open the shed please"),
        grammar_of("open the shed") | {"skip_words": ["please"]},
    )
    said = speak("open the shed please")
    written, skipped = (hearing(own).recognize(said, 16000).nbest[0] for own in grammars)
    assert written.word == skipped.word
    assert written.score - skipped.score == 6 * 16


def test_a_number_out_of_range_is_no_other_number():
    recognizer = hearing(grammar_of("heat to {10..30:degrees} degrees"))
    for text in ("heat to forty five degrees", "heat to one hundred degrees"):
        assert [acted_on(recognizer, speak(text, voice)) for voice in VOICES] == [[], [], []]


def test_a_close_call_in_the_middle_of_a_sentence_counts_and_is_named(lessico):
    """The two paths merge long before the sentence ends."""
    said = speak("wait for fifty minutes and then start the machine", "slt")

    def heard(numbers):
        grammar = grammar_of("wait for {n} minutes and then start the machine")
        return hearing(grammar | {"lists": {"n": numbers}}, nbest=2).recognize(said, 16000)

    close, clear = heard({"values": ["50", "15"]}), heard({"values": ["50", "1"]})
    assert [meaning.slots for meaning in close.meanings] == [{"n": "50"}, {"n": "15"}]
    assert close.nbest[0].score > close.nbest[1].score
    assert close.confidence < clear.confidence


def buzz(hz, seconds):
    time = np.arange(int(seconds * 16000)) / 16000
    return sum(np.sin(2 * np.pi * hz * n * time + n * n) / n**1.3 for n in range(1, 25))


@pytest.mark.parametrize("model", ["en", "en-small", "en-vq"])
@pytest.mark.parametrize("hz", [60, 110, 147, 220])
def test_a_hum_is_no_entry_and_hides_none(model, hz):
    recognizer, hum = Recognizer([*LIGHTS, "on", "no", "moon"], model=model), buzz(hz, 8) * 300
    assert acted_on(recognizer, hum.astype(np.int16)) == []
    command = speak("kitchen")
    hum[64000 : 64000 + len(command)] += command
    assert acted_on(recognizer, hum.astype(np.int16)) == ["kitchen"]


def test_an_utterance_that_is_cut_for_length_is_no_entry():
    text = "open the shed and close the cellar"
    image = build_image([text], threshold=10)
    short = image.settings._replace(longest_utterance=80)  # steps: all but the last syllable
    samples = np.pad(speak(text), (0, 16000))
    statuses = [
        [result.status for result in CoreRecognizer(own.core).listen(samples)]
        for own in (image, image.with_sections(TUNE=short.pack()))
    ]
    assert statuses[0] == [2]
    assert statuses[1]
    assert 2 not in statuses[1]


WAKE_PHRASES = ["hey machine", "okay robot", "hi genie"]


@pytest.mark.parametrize("voice", VOICES)
@pytest.mark.parametrize("phrase", WAKE_PHRASES)
def test_a_wake_phrase_wakes(request, phrase, voice):
    if (phrase, voice) == ("okay robot", "awb"):
        known_miss(request, "in the Scottish voice, it stays below the threshold")
    assert wakes(Recognizer(LIGHTS, wake=[phrase]), speak(phrase, voice))


@pytest.mark.parametrize("phrase", WAKE_PHRASES)
def test_every_word_of_a_wake_phrase_must_be_heard(phrase):
    recognizer, name = Recognizer(LIGHTS, wake=[phrase]), phrase.split()[1]
    for voice in VOICES:
        assert not wakes(recognizer, speak(name, voice))
        assert not wakes(recognizer, speak(f"we sold the {name} last week", voice))


def test_an_english_wake_name_beside_another_language():
    recognizer = Recognizer(["Licht an", "Licht aus"], language="de", wake=["hey charlie"])
    assert all(wakes(recognizer, speak("hey charlie", voice)) for voice in VOICES)


@pytest.mark.parametrize("voice", ["", "+f2", "+m3"])
@pytest.mark.parametrize(
    ("code", "pair"),
    [
        ("de", ["Licht einschalten", "Licht ausschalten"]),
        ("it", ["accendi la luce", "spegni la luce"]),
        ("it", ["accendi la piantana", "spegni la piantana"]),
    ],
)
def test_never_the_opposite_in_other_languages(code, pair, voice):
    recognizer = Recognizer(pair, language=code)
    for text in pair:
        assert acted_on(recognizer, speak_in(code + voice, text)) in ([], [text])


def test_an_entrys_own_threshold_counts_where_it_is_the_higher():
    said = speak("kitchen")
    confidence = Recognizer(LIGHTS).recognize(said, 16000).confidence
    assert 0.5 < confidence < 0.999

    def word(own, **settings):
        entries = [f"{text}\tthreshold={own}" if text == "kitchen" else text for text in LIGHTS]
        return Recognizer(entries, **settings).recognize(said, 16000).word

    assert word(confidence) == "kitchen"
    assert word(confidence + 0.001) is None
    assert word(0.1, threshold=confidence + 0.001) is None


def test_a_decoy_is_unknown_even_in_a_menu_and_with_no_threshold():
    said = speak("lights are on")
    assert Recognizer(LIGHTS, threshold=0).recognize(said, 16000).word == "lights on"
    recognizer = Recognizer([*LIGHTS, "lights are on\tdecoy"], threshold=0)
    for menu in (None, ["lights on"]):
        recognizer.enable(menu)
        result = recognizer.recognize(said, 16000)
        assert (result.status, result.nbest[0].word) == ("unknown", "lights are on")


def test_a_block_of_sentences_has_guards_too():
    grammar = grammar_of("open the shed", "opened the shed", "close the shed")
    grammar["intents"]["I1"]["data"][0]["metadata"] = {"decoy": True}
    recognizer = hearing(grammar, threshold=0)
    assert acted_on(recognizer, speak("opened the shed")) == []
    assert acted_on(recognizer, speak("close the shed")) == ["close the shed"]
    faint = speak("close the bed")
    assert acted_on(recognizer, faint) == ["close the shed"]
    grammar["intents"]["I2"]["data"][0]["metadata"] = {"threshold": 0.99}
    assert acted_on(hearing(grammar, threshold=0), faint) == []


@pytest.mark.xfail(strict=True, reason='"open the" fits "opened the" better')
def test_a_decoy_that_sounds_almost_the_same_lets_its_command_through():
    grammar = grammar_of("open the shed", "opened the shed")
    grammar["intents"]["I1"]["data"][0]["metadata"] = {"decoy": True}
    assert acted_on(hearing(grammar), speak("open the shed")) == ["open the shed"]


class TestReportedCases:
    @pytest.fixture
    def folder(self, shared):
        return shared / "cases" / "actions"

    def test_turning_on_never_turns_off(self, folder):
        result = Recognizer.from_sentences(HOME).recognize(folder / "turn-on.flac")
        assert result.slots == {"area": "kitchen", "brightness": 100}

    def test_a_negation(self, folder):
        recognizer = Recognizer.from_sentences(folder / "light.yaml")
        assert recognizer.recognize(folder / "dont.flac").status == "unknown"

    def test_a_devices_own_reply_as_a_decoy(self, folder):
        grammar = grammar_of("turn off the kitchen light", "turned off the kitchen light")
        grammar["intents"]["I1"]["data"][0]["metadata"] = {"decoy": True}
        result = hearing(grammar).recognize(folder / "turned-off.flac")
        assert result.status == "unknown"

    def test_an_unlisted_opposite(self, folder):
        recognizer = Recognizer((folder / "oven.txt").read_text().splitlines())
        assert recognizer.recognize(folder / "grill-off.flac").status == "unknown"

    def test_a_buzz(self, folder):
        assert results(Recognizer(LIGHTS), read_clip(folder / "buzz.flac")) == []

    def test_a_name_in_talk(self, folder):
        recognizer = Recognizer(LIGHTS, wake=["hey computer"])
        assert not wakes(recognizer, read_clip(folder / "bought-a-computer.flac"))

    def test_a_phrase_that_differs_in_one_sound(self, folder):
        recognizer = Recognizer(LIGHTS, wake=["hey computer"], wake_threshold=0.9)
        assert not wakes(recognizer, read_clip(folder / "hey-commuter.flac"))
        assert all(wakes(recognizer, speak("hey computer", voice)) for voice in VOICES)

    def test_an_english_name_in_german(self, shared):
        recognizer = Recognizer(["Licht an", "Licht aus"], language="de", wake=["jarvis"])
        assert wakes(recognizer, read_clip(shared / "corpora/eval/wake/jarvis/01.opus"))

"""The languages of the model `multi`."""

import sys

import numpy as np
import pytest
import soundfile

from lessico import LessicoError, LessicoWarning, Recognizer
from lessico.languages import espeak, load_language
from lessico.languages.german.reader import German
from lessico.languages.multi import reader_of
from lessico.languages.multi.phones import PHONES, shared
from lessico.model import load_model, model_for
from lessico_core.recognizer import CoreRecognizer
from support import build_image, speak_in, with_pauses

LISTS = {
    "it": ["accendi la luce", "spegni la luce", "cucina", "canale 12"],
    "es": ["enciende la luz", "apaga la luz", "cocina", "canal 12"],
    "de": ["Licht einschalten", "Licht ausschalten", "Küche", "Kanal 12"],
    "fr": ["allume la lumière", "éteins la lumière", "cuisine", "chaîne 12"],
    "pl": ["włącz światło", "zamknij okno", "kuchnia", "kanał 12"],
}


def readings(code, text):
    return [" ".join(variant.phones) for variant in reader_of(code).pronounce(text)]


@pytest.mark.parametrize("code", LISTS)
def test_a_list_is_heard(code):
    recognizer = Recognizer(LISTS[code], language=code, threshold=0)
    assert [
        recognizer.recognize(speak_in(code, text), 16000).word for text in LISTS[code]
    ] == LISTS[code]


@pytest.mark.parametrize(
    ("code", "typed", "meant"),
    [
        ("it", "PERCHE'", "perché"),
        ("it", "l’acqua", "lacqua"),
        ("it", "21 porte", "ventuna porte"),
        ("it", "-3,5 °C", "meno tre virgola cinque gradi"),
        ("it", "1.000 €", "mille euro"),
        ("es", "200 luces", "doscientas luces"),
        ("es", "¡LÁMPARA al 50%!", "lampara al cincuenta por ciento"),
        ("es", "TV", "te uve"),
        ("de", "KUECHE", "küche"),
        ("de", "schliessen", "schließen"),
        ("de", "1 Minute", "eine Minute"),
        ("de", "100 g", "hundert Gramm"),
        ("fr", "ECRAN", "écran"),
        ("fr", "21 heures", "vingt et une heures"),
        ("fr", "soeur", "sœur"),
    ],
)
def test_text_is_read_as_people_type_it(code, typed, meant):
    assert readings(code, meant)[0] in readings(code, typed)


@pytest.mark.parametrize(
    ("code", "text", "phones"),
    [
        ("es", "cerveza", "θ e r β e θ a"),
        ("es", "cerveza", "s e r β e s a"),
        ("es", "guitarra", "ɡ i t a r r a"),
        ("de", "Tür", "tʰ y ɐ"),
        ("de", "Stadt", "ʃ t a tʰ"),
        ("fr", "les ours", "l e z _ u ʁ s"),
        ("fr", "l'eau", "l o"),
        ("fr", "un lit", "œ n _ l i ç"),
        ("fr", "une porte", "y n ə _ p ɔ ʁ t ə"),
        ("pt", "leite", "l eɪ t͡ʃ ɪ"),
    ],
)
def test_sounds(code, text, phones):
    assert phones in readings(code, text)


def test_a_word_that_a_lexicon_lacks_is_a_compound_or_a_guess():
    (compound, *_), (parts, *_) = (
        reader_of("de").pronounce(t) for t in ("Sofalampenschalter", "Sofa lampen schalter")
    )
    assert (compound.phones, compound.guessed) == (
        tuple(p for p in parts.phones if p != "_"),
        False,
    )
    assert readings("de", "Glonk")[0] == "ɡ l ɔ ŋ kʰ"
    assert readings("fr", "zorglube")[0] == "z ɔ ʁ ɡ l y b"
    assert reader_of("fr").pronounce("zorglube")[0].guessed


@pytest.mark.parametrize("code", ["it", "es", "de", "fr"])
@pytest.mark.parametrize("text", ["☃", "дом", "a ²"])
def test_no_character_is_dropped_in_silence(code, text):
    with pytest.raises(LessicoError, match="no sound for"):
        reader_of(code).pronounce(text)


def test_any_symbol_of_the_ipa_has_a_phone():
    assert shared(["ˈɑː", "tː", "ɐ̃", "t͡ɕʲ"]) == ("aː", "t", "t", "ɑ̃", "t͡ʃ")
    assert len([phone for phone in shared("ʈɖɱɳɬɮɰɶɘʟ") if phone in PHONES]) == 10
    assert load_model("multi").phones[1:] == PHONES


def test_espeak_runs_once_for_a_list(monkeypatch):
    runs, run = [], espeak._run
    monkeypatch.setattr(espeak, "_run", lambda *given: runs.append(given) or run(*given))
    entries = [f"kamer {n}, licht. aan!" for n in range(300)]
    image = build_image(entries, model_for(None, "nl"))
    # The first asks whether it has the voice, and the last reads the opposite of "aan".
    assert (image.core.word_count, len(runs)) == (300, 3)


@pytest.mark.usefixtures("brief_forecasts")
def test_the_commands(lessico, tmp_path):
    words, image, clip = tmp_path / "w.txt", tmp_path / "a.lxi", tmp_path / "a.wav"
    words.write_text("\n".join(LISTS["it"]))
    soundfile.write(
        clip, with_pauses(speak_in("it", "ciao casa"), speak_in("it", "spegni la luce")), 16000
    )
    built = lessico(
        "build", words, "--language", "it-IT", "--wake", "ciao casa", "--board", "pico", "-o", image
    )
    assert "model multi" in built.out
    heard = lessico("listen", "--image", image, "--input", clip, "--json").json
    woken, order = heard
    assert (woken["word"], order["nbest"][0]["word"]) == ("ciao casa", "spegni la luce")
    assert order["word"] in ("spegni la luce", None)
    assert lessico("check", words, "--language", "it", "--json").json[0]["accuracy"] > 0.9
    assert lessico("pronounce", "--language", "es", "niño").out == "niño\tn i ɲ o\n"
    assert lessico("build", words, "--model", "multi", "-o", image).fails("--language")
    assert lessico("build", words, "--language", "it", "--model", "en", "-o", image).fails(
        "is for en"
    )
    assert lessico("build", words, "--language", "zz", "-o", image).fails("no voice 'zz'")
    assert lessico("build", words, "--language", "Italian", "-o", image).fails("not the code")


def test_adapting_keeps_the_language(lessico, tmp_path):
    for text in LISTS["es"][:3]:
        (folder := tmp_path / "corpus" / text).mkdir(parents=True)
        for take in range(8):
            soundfile.write(folder / f"{take}.wav", np.pad(speak_in("es", text), 80 * take), 16000)
    assert (
        lessico(
            "adapt", tmp_path / "corpus", "--language", "es", "-o", tmp_path / "mine.lxm"
        ).status
        == 0
    )
    recognizer = Recognizer(LISTS["es"], model=tmp_path / "mine.lxm")
    assert recognizer.recognize(speak_in("es", "cocina"), 16000).nbest[0].word == "cocina"


def test_a_lone_word_in_a_formant_voice_is_accepted():
    recognizer = Recognizer(LISTS["es"], language="es")
    assert recognizer.recognize(speak_in("es", "cocina"), 16000).word == "cocina"


def test_what_pronounce_prints_can_be_added_on_a_device():
    core = CoreRecognizer(build_image(LISTS["it"][:2], model_for(None, "it")).core)
    core.set_added([("cucina", readings("it", "cucina")[0])])
    assert core.recognize(speak_in("it", "cucina")).nbest[0][0] == 2


def test_a_language_that_was_not_measured_says_so():
    with pytest.warns(LessicoWarning, match="sv is heard has not been measured"):
        Recognizer(["tänd lampan"], language="sv")


def test_a_missing_extra_gets_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "gruut_lang_de", None)
    with pytest.raises(LessicoError, match=r'pip install ".\[de\]"'):
        German().check()


def test_the_languages_of_one_speaker_models_read_as_they_did():
    found = [" ".join(v.phones) for v in load_language("it").pronounce("zio 1")]
    assert found[0] == "t͡s j o _ u n o"
    assert "t͡s i o _ u n o" in found

"""`evaluate` as a stream and in a scene, and the corpus that `listen --save` keeps."""

import csv

import numpy as np
import pytest
import soundfile
import yaml

from lessico import Result
from lessico.audio.files import read_clip
from lessico.result import Match
from lessico_tools.analysis.evaluation import Evaluation, Trial
from lessico_tools.analysis.scene import Scene, speech_power
from support import CLIPS, HOME, SENTENCES, WORDS, grammar_of, speak, with_pauses

SAID = {
    "lights_on": "lights on",
    "kitchen": "kitchen",
    "not_listed": "",
    "channel_12": "channel 12",
}


def corpus_of(folder, clips):
    for number, (text, samples) in enumerate(clips):
        (folder / text).mkdir(parents=True, exist_ok=True)
        soundfile.write(folder / text / f"{number}.wav", samples, 16000)
    return folder


def rows_of(folder):
    with open(folder / "manifest.tsv", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


@pytest.fixture
def stream(tmp_path):
    clips = (read_clip(CLIPS / f"{name}.wav") for name in SAID)
    soundfile.write(tmp_path / "in.wav", with_pauses(*clips, seconds=2), 16000)
    return tmp_path / "in.wav"


def test_a_stream_shows_what_clips_hide(lessico, tmp_path):
    """A clip may pause for as long as it likes, and a listener gives up."""
    slow = with_pauses(speak("lights"), speak("on"), seconds=2)
    corpus = corpus_of(tmp_path, [("lights on", slow), ("kitchen", speak("kitchen"))])
    scores = [
        lessico("evaluate", corpus, "--words", WORDS, "--json", *options).json[0]["accuracy"]
        for options in (["--no-reject"], ["--no-reject", "--stream"])
    ]
    assert scores == [1, 0.5]


def test_a_second_action_makes_a_stream_wrong():
    on, off = (Result("word", word, 0.9, 0, 1, (Match(word, 1),)) for word in ("on", "off"))
    unsure = Result("unknown", None, 0.1, 0, 1, (Match("off", 1),))
    streams = [[unsure, on], [on, off], [on, on], [], [unsure]]
    summary = Evaluation([Trial.of("on", frozenset({"on"}), own) for own in streams]).summary(0.5)
    assert (summary["accuracy"], summary["wrong"], summary["rejected"]) == (0.2, 0.4, 0.4)


@pytest.mark.parametrize("mode", [[], ["--stream"]])
def test_noise_is_mixed_in(lessico, kitchen, tmp_path, mode):
    corpus = corpus_of(tmp_path / "c", [("kitchen", kitchen)] * 2)
    soundfile.write(tmp_path / "fan.wav", np.random.default_rng(0).normal(0, 0.01, 9000), 8000)
    command = [
        "evaluate",
        corpus,
        "--words",
        WORDS,
        "--json",
        "--noise",
        tmp_path / "fan.wav",
        *mode,
    ]
    (soft,), (loud,) = (lessico(*command, "--snr", snr, "--room", 0.2).json for snr in (30, -20))
    assert (soft["accuracy"], loud["accuracy"]) == (1, 0)
    assert soft["scene"] == "2 m away in a room with an RT60 of 0.2 s, fan.wav at 30 dB SNR"


def test_a_scene_has_the_snr_and_the_decay_that_were_asked_for(kitchen):
    noisy = Scene.of(None, 12, None).stage(kitchen, 4, 0).astype(float)
    snr = speech_power(kitchen.astype(float)) / noisy[:60_000].var()
    assert 10 * np.log10(snr) == pytest.approx(12, abs=0.5)
    echo = Scene.of(None, None, 0.6).stage(np.array([30_000]), 1, 0)[16_100:].astype(float)
    assert 10 * np.log10(echo[:800].var() / echo[3200:4000].var()) == pytest.approx(20, abs=1.5)


def test_bad_scenes(lessico, tmp_path):
    soundfile.write(tmp_path / "none.wav", np.zeros(16000), 16000)
    assert lessico("check", WORDS, "--noise", tmp_path / "none.wav").fails("half a second of sound")
    assert lessico("check", WORDS, "--noise", tmp_path / "gone.wav").fails("gone.wav")
    assert lessico("check", WORDS, "--room", 30).fails("--room", status=2)
    assert lessico("check", WORDS, "--snr", "nan").fails("--snr", status=2)


def test_nothing_is_kept_unless_asked(lessico, stream, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert lessico("listen", "--input", stream, "--words", WORDS).status == 0
    assert list(tmp_path.iterdir()) == [stream]


def test_what_is_saved_is_a_corpus(lessico, stream, tmp_path):
    kept = tmp_path / "kept"
    heard = lessico("listen", "--input", stream, "--words", WORDS, "--save", kept, "--json").json
    rows = rows_of(kept)
    assert [row["text"] for row in rows] == list(SAID.values())
    assert [(r["status"], float(r["confidence"])) for r in rows] == [
        (result["status"], result["confidence"]) for result in heard
    ]
    (summary,) = lessico("evaluate", kept, "--words", WORDS, "--stream", "--json").json
    assert (summary["listed"], summary["accuracy"], summary["false_accepts"]) == (3, 1, 0)
    adapted = lessico("adapt", kept, "-o", tmp_path / "m.lxm")
    assert "00003.wav: `listen` did not know it" in adapted.err
    assert "adapted to 3 clips" in adapted.out


def test_a_second_run_adds_and_loses_nothing(lessico, stream, tmp_path):
    command = ["listen", "--input", stream, "--words", WORDS, "--save", kept := tmp_path / "kept"]
    lessico(*command)
    (kept / "00002.wav").unlink()
    manifest = kept / "manifest.tsv"
    manifest.write_text(manifest.read_text().replace("00003.wav\t", "00003.wav\tmended").rstrip())
    lessico(*command)
    rows = rows_of(kept)
    assert [row["path"] for row in rows] == [f"{number:05}.wav" for number in range(1, 9)]
    assert rows[2]["text"] == "mended"
    assert lessico(*command[:-1], tmp_path).fails("use a new folder")


def test_a_wake_phrase_and_its_sentence_are_saved_apart(lessico, tmp_path):
    wake, image, kept = ["--wake", "hey computer"], tmp_path / "home.lxi", tmp_path / "kept"
    lessico("build", HOME, *wake, "-o", image)
    lessico("listen", "--input", SENTENCES / "woken.wav", "--image", image, "--save", kept)
    assert [row["status"] for row in rows_of(kept)] == ["wake", "word"]
    (summary,) = lessico("evaluate", kept, "--image", image, "--stream", "--json").json
    assert (summary["listed"], summary["accuracy"]) == (2, 1)
    command = ["evaluate", kept, "--sentences", HOME, *wake, "--json"]
    assert lessico(*command, "--stream").json == [summary]
    assert lessico(*command).fails("only with --stream", status=2)


def test_the_wake_threshold_reaches_the_listener(lessico):
    command = ["listen", "--input", SENTENCES / "woken.wav", "--sentences", HOME]
    assert "(wake: " in lessico(*command, "--wake", "hi computer", "--wake-threshold", 0.001).out
    assert lessico(*command, "--wake", "hi computer", "--wake-threshold", 1).out == ""
    assert lessico(*command, "--wake-threshold", 0.9).fails("needs a wake phrase")


def test_a_decoys_clips_count_as_unlisted(lessico, tmp_path):
    said = ["open the window", "close the kitchen"]
    corpus = corpus_of(tmp_path / "c", [(text, speak(text)) for text in said])
    (tmp_path / "w.txt").write_text(f"{said[0]}\n{said[1]}\tdecoy\n")
    grammar = grammar_of(*said)
    grammar["intents"]["I1"]["data"][0]["metadata"] = {"decoy": True}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(grammar))
    for wanted in (["--words", tmp_path / "w.txt"], ["--sentences", tmp_path / "s.yaml"]):
        (summary,) = lessico("evaluate", corpus, *wanted, "--stream", "--json").json
        assert (summary["listed"], summary["accuracy"], summary["false_accepts"]) == (1, 1, 0)


def test_nbest_shows_a_sentences_other_meanings(lessico, tmp_path):
    soundfile.write(tmp_path / "a.wav", speak("set the kitchen to sixty percent"), 16000)
    wanted = ["--sentences", HOME, "--nbest", 4]
    for command in (["recognize"], ["listen", "--input"]):
        (result,) = lessico(*command, tmp_path / "a.wav", *wanted, "--json").json
        levels = [match["slots"].get("brightness") for match in result["nbest"]]
        assert (levels[0], 16 in levels, "meanings" in result) == (60, True, False)
        printed = lessico(*command, tmp_path / "a.wav", *wanted).out
        assert 'sixteen percent  SetLight {"area": "kitchen", "brightness": 16}' in printed

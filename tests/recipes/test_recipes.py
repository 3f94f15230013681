"""The recipes from end to end, in a few steps, on corpora that flite speaks."""

import itertools
import random
import shutil
import zlib
from dataclasses import replace

import numpy as np
import pytest
import soundfile
import yaml
from click.testing import CliRunner

from lessico import Recognizer
from lessico.languages import load_language
from lessico.model import load_model
from lessico_tools.formats.corpus import Clip, read_corpus
from lessico_tools.formats.network import layers_of
from lessico_tools.training.data.development import is_held_out
from recipes import __main__ as command
from recipes import settings
from recipes.development import corpora as development
from recipes.development import home
from recipes.settings import Settings
from recipes.stages import Stages
from recipes.synthetic import commands, voices
from recipes.synthetic.corpus import speak as write_corpus
from support import speak, train_in_small_batches

WORDS = ["on", "off", "thirty", "thirteen", "lamp", "green", "window", "stone", "voice", "fish"]
NAMES = [f"s{number}" for number in range(200)]
SPEAKERS = [*itertools.islice(filter(is_held_out, NAMES), 3), *NAMES[:20]]


def flite(pieces, _):
    return speak(" ".join(pieces)) / 32768


def write(folder, texts, speakers):
    folder.mkdir(parents=True)
    rows = ["path\ttext\tspeaker\n"]
    for number, (text, speaker) in enumerate(zip(texts, itertools.cycle(speakers))):
        soundfile.write(folder / f"{number}.wav", speak(text), 16000)
        rows.append(f"{number}.wav\t{text}\t{speaker}\n")
    (folder / "manifest.tsv").write_text("".join(rows))


@pytest.fixture(scope="module")
def corpora(tmp_path_factory):
    root, rng = tmp_path_factory.mktemp("corpora"), random.Random(0)
    sentences = [" ".join(rng.sample(WORDS, 4)) for _ in range(46)]
    sentences[0] += " green window thirteen"  # as long as an order
    write(root / "train/common-voice-2", sentences[:23], SPEAKERS)
    write(root / "train/an4", sentences[23:], [""])
    write(root / "train/single-words", WORDS, SPEAKERS[:5])
    write(root / "train-languages/it", ["luna", "mare", "vino", "pane"], SPEAKERS[2:4])
    for name in ("noise/train", "text"):
        (root / name).mkdir(parents=True)
    for name in ("dishes", "boat"):
        hiss = np.random.default_rng(0).normal(0, 0.01, 48000)
        soundfile.write(root / f"noise/train/{name}.wav", hiss, 16000)
    (root / "text/librispeech.txt").write_text("\n".join(sentences))
    return root


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """In place of the project's folders."""
    root = tmp_path_factory.mktemp("recipes")
    (root / "models").mkdir()
    for name in settings.names():
        (root / name).mkdir()
        shutil.copy(settings.FOLDER / name / settings.FILE, root / name)
    script = yaml.safe_load(commands._SCRIPT.read_bytes())
    script["voices"] = {name: own | {"clips": 2} for name, own in script["voices"].items()}
    (root / "commands.yaml").write_text(yaml.safe_dump(script))
    return root


@pytest.fixture
def run(corpora, root, monkeypatch):
    """Runs the command, with the recipes' own settings but for their steps."""
    as_written = Settings.of

    def brief(name):
        own = as_written(name)
        return replace(own, training=own.training | {"steps": 5})

    def run(name, *options):
        arguments = [name, str(corpora), "--work", str(root / "work"), *options]
        return CliRunner().invoke(command.main, arguments, catch_exceptions=False)

    train_in_small_batches(monkeypatch)
    monkeypatch.setattr(Settings, "of", brief)
    monkeypatch.setattr(settings, "FOLDER", root)
    monkeypatch.setattr(command, "SHIPPED", root / "models")
    monkeypatch.setattr(commands, "_SCRIPT", root / "commands.yaml")
    monkeypatch.setattr(home, "_CLIPS", 8)
    monkeypatch.setattr(development, "_ROOMS", 8)
    for name in ("kokoro", "piper"):
        monkeypatch.setattr(voices, name, lambda *_: flite)
    return run


def weights(model):
    return sum(layer.mix.weights.size for layer in layers_of(model))


@pytest.mark.slow
def test_a_recipe_makes_its_teachers_first_and_ships_only_its_own_model(run, root):
    outcome = run("multi")
    assert outcome.exit_code == 0
    made = [line for line in outcome.stderr.splitlines() if line.startswith("recipe ")]
    assert made == ["recipe en-large", "recipe en", "recipe multi"]
    assert "validation loss" in outcome.stderr
    assert [path.name for path in (root / "models").iterdir()] == ["multi.lxm"]
    large, en, multi = (load_model(root / f"work/{n}.lxm") for n in ("en-large", "en", "multi"))
    assert weights(large) > 3 * weights(en)
    assert np.array_equal(large.hmm.chains, en.hmm.chains)
    assert (multi.language, layers_of(multi)[0].mix.weights.shape[0]) == ("multi", 128)


@pytest.mark.slow
def test_the_results_are_of_the_model_that_ships_and_a_second_run_trains_nothing(run, root):
    assert run("en-small").exit_code == 0
    shipped = (root / "models/en-small.lxm").read_bytes()
    results = (root / "en-small/RESULTS.md").read_text()
    assert f"{zlib.crc32(shipped):08x}" in results
    assert "| home-room (synthetic) |" in results
    assert "| orders | 1 |" in results
    assert layers_of(load_model(root / "models/en-small.lxm"))[0].mix.is_nibbles

    (root / "models/en-small.lxm").unlink()
    again = run("en-small", "--dry-run")
    assert "network: resumed at step 5 of 5" in again.stderr
    assert "network: step" not in again.stderr
    assert again.stdout.strip() == results.strip()
    assert not (root / "models/en-small.lxm").exists()


@pytest.mark.slow
def test_the_stages_after_the_network_give_the_same_model_without_its_checkpoints(run, root):
    assert run("en-large").exit_code == 0
    shipped = root / "models/en-large.lxm"
    whole = load_model(shipped)
    replace(whole, sections=whole.sections | {"clas": b"old", "ckey": b"old"}).save(shipped)
    shutil.rmtree(root / "work/en-large")
    again = run("en-large", "--keep-network")
    assert "network:" not in again.stderr
    assert load_model(shipped) == whole


def test_keeping_a_students_network_does_not_train_its_teacher(run, corpora, tmp_path, monkeypatch):
    monkeypatch.setattr("recipes.stages.refit", lambda kept, *_: kept)
    Stages(corpora, tmp_path).make("en", load_model("en"))
    assert [path.name for path in tmp_path.glob("*.lxm")] == ["en.lxm"]


def test_the_development_sets_clips_are_withheld_in_any_language(corpora, tmp_path):
    everything = {clip.path: clip for clip in read_corpus(corpora / "train/an4")}
    withheld = {path for path, clip in everything.items() if development.is_withheld(clip)}
    assert 0 < len(withheld) < len(everything) / 3
    for language in map(load_language, ("en", "multi")):
        used = Stages(corpora, tmp_path).clips(Settings(["train/an4"]), language)
        assert {clip.path for clip in used} == everything.keys() - withheld
    assert not development.is_withheld(replace(everything[min(withheld)], speaker="ann"))


def test_a_missing_corpus_and_a_misspelt_setting_are_named(tmp_path, monkeypatch):
    arguments = ["en-vq", str(tmp_path), "--work", str(tmp_path / "work")]
    assert "no corpus train/*" in CliRunner().invoke(command.main, arguments).stderr
    (tmp_path / "en-vq").mkdir()
    (tmp_path / "en-vq" / settings.FILE).write_text('corpus = ["train/*"]')
    monkeypatch.setattr(settings, "FOLDER", tmp_path)
    assert "'corpus'" in CliRunner().invoke(command.main, arguments).stderr


def test_no_voice_of_the_development_set_or_of_eval_is_trained_on(bench):
    script = yaml.safe_load(commands._SCRIPT.read_bytes())
    trained = {*script["voices"], *" ".join(script["kokoro"].values()).split()}
    developed = {*home._KOKORO_VOICES, home._PIPER_VOICE}
    evaluated = {clip.speaker for clip in read_corpus(bench.corpora / "eval/home")}
    assert len(trained | developed | evaluated) == len(trained) + len(developed) + len(evaluated)


def test_the_development_commands_mean_what_their_labels_say_and_the_traps_nothing():
    from hassil import Intents, recognize

    intents, kinds = Intents.from_dict(yaml.safe_load(home.GRAMMAR.read_bytes())), set()
    for text, label in home.sentences():
        found = recognize(text.replace("-", " "), intents, language="en")
        slots = found and {name: own.value for name, own in found.entities.items()}
        assert (found and {"intent": found.intent.name, "slots": slots}) == label["meaning"], text
        kinds.add(label["kind"])
    assert len(kinds) == 5


def test_synthesis_goes_on_from_the_clips_that_are_there(tmp_path):
    lines, said = [("a", ["turn on", "the fan."]), ("a", ["don't!"])], []

    def voice(pieces, rng):
        said.append(pieces)
        return flite(pieces, rng)

    write_corpus(lines[:1], {"a": voice}, tmp_path)
    paths = write_corpus(lines, {"a": voice}, tmp_path)
    assert said == [pieces for _, pieces in lines]
    assert read_corpus(tmp_path) == [Clip(paths[0], "turn on the fan"), Clip(paths[1], "don't")]
    assert Recognizer(["turn on the fan", "don't"]).recognize(paths[0]).word == "turn on the fan"


def test_a_word_that_ends_a_piece_is_stressed():
    assert "ˈɔn" not in voices._phonemes(["turn on the fan?"], "en-us")
    assert voices._phonemes(["turn on", "the fan?"], "en-us") == "tˈɜːn ˈɔn ðə fˈæn?"

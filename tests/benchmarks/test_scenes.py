"""The benchmark's scenes have the lists, the audio and the figures of their definition."""

import importlib.util
import json
import zlib
from collections import Counter
from pathlib import Path

import pytest
import soundfile
import yaml

import lessico
from benchmarks.corpora import Bench
from benchmarks.engines import lessico as engine
from benchmarks.streams import streams_of
from benchmarks.tasks import languages, orders
from benchmarks.tasks.scenes import hearing, wrong_actions
from benchmarks.tasks.scenes.scripts import SCENES
from lessico.audio.convert import Converter

SECOND = 16000


@pytest.fixture(scope="module")
def few(shared, tmp_path_factory):
    """The corpora, with a few clips of each, and a few seconds of music."""
    whole, root = shared / "corpora", tmp_path_factory.mktemp("corpora")

    def own(path):
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        return root / path

    for path in ("vocab", "rooms", *(f"noise/eval/{n}.opus" for n in ("cafe", "kitchen", "tap"))):
        own(path).symlink_to(whole / path)
    music = soundfile.read(whole / "noise/eval/music.opus", 6 * SECOND, 20 * SECOND)
    soundfile.write(own("noise/eval/music.opus"), *music, format="WAV")

    thinned = {"commands": 60, "talk": 60, "wake": 45, "words": 120, "languages/nl": 1}
    for name, every in thinned.items():
        heading, *rows = (whole / "eval" / name / "manifest.tsv").read_text("utf-8").splitlines()
        kept = [f"{whole}/eval/{name}/{row}" for row in rows[::every]]
        own(f"eval/{name}/manifest.tsv").write_text("\n".join([heading, *kept]), "utf-8")
    for path, every in {"eval/home/meanings.json": 23, "eval/orders/slots.json": 64}.items():
        labels = list(json.loads((whole / path).read_text()).items())[::every]
        kept = {str((whole / path).parent / name): label for name, label in labels}
        own(path).write_text(json.dumps(kept))
    return root


@pytest.mark.parametrize("name", ["far-talker-20", "prefixes"])
def test_a_subset_has_the_streams_of_the_whole(few, name):
    def streams(every):
        scripts = SCENES[name].scripts(Bench(few), every)
        return [(stream.said, stream.samples.tobytes()) for stream in streams_of(scripts)]

    assert streams(2) == streams(1)[::2] != streams(1)


@pytest.fixture(scope="module")
def definition(shared):
    found = importlib.util.spec_from_file_location("definition", shared / "scenes.py")
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    return module


def noting(notes):
    """A recogniser that notes, for each stream, its settings and a checksum of the audio.

    Its answers follow from the checksum, so that every figure has hits and misses to count.
    """

    class Recognizer:
        def __init__(self, entries, wake=None):
            self._entries, self._wake, self._menu, self._note = list(entries), wake, None, None

        @classmethod
        def from_sentences(cls, path):
            return cls([json.dumps(yaml.safe_load(Path(path).read_text()), sort_keys=True)])

        def enable(self, menu):
            self._menu = menu

        def feed(self, audio):
            if self._note is None:
                self._note = [repr((self._entries, self._wake, self._menu)), 0]
                notes.append(self._note)
            samples = Converter(SECOND).convert(audio, last=True)
            self._note[1] = zlib.crc32(samples.tobytes(), self._note[1])
            return []

        def flush(self):
            (_, checksum), self._note = self._note, None
            choices = self._wake or self._menu or self._entries
            status, word = "wake" if self._wake else "word", choices[checksum // 3 % len(choices)]
            return [lessico.Result(status, word, 1, 0, 1, ())] * (checksum % 3)

    return Recognizer


@pytest.fixture
def both(few, definition, monkeypatch):
    """Runs a scene as the benchmark has it and as it is defined, and gives the figures of each."""

    def run(name, own):
        ours, theirs = [], []
        monkeypatch.setattr(engine, "Recognizer", noting(ours))
        monkeypatch.setattr(lessico, "Recognizer", noting(theirs))
        figures = own(Bench(few), name), definition.SCENES[name](few)
        assert ours
        assert Counter(map(tuple, ours)) == Counter(map(tuple, theirs))
        return figures

    return run


@pytest.mark.parametrize("name", SCENES)
def test_a_scene_of_hearing(both, name):
    ours, theirs = both(name, hearing.run)
    assert {key: 100 * getattr(ours, key) for key in theirs} == pytest.approx(theirs)


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(wrong_actions.SCENES.keys() - {"false-words", "orders-6"}))
def test_a_scene_of_wrong_actions(both, name):
    ours, theirs = both(name, wrong_actions.run)
    assert ours == pytest.approx({key: theirs[key] for key in ours})


def test_the_stream_of_talk(both):
    """The definition never ends it, so only what it holds can be compared."""
    both("false-words", wrong_actions.run)


def test_the_meanings_of_commands(few, definition):
    ours, theirs = wrong_actions.run(Bench(few), "home"), definition.SCENES["home"](few)
    assert ours == pytest.approx({key: theirs[key] for key in ours})
    assert ours["right"] > 50


def test_orders_in_noise(few, definition, monkeypatch):
    """The definition hands its clips to the command, as files."""
    (script,), clips = orders.at_snr(6, Bench(few), 1), []
    monkeypatch.setattr(
        definition, "command", lambda _, own, *__: [clips.append(c) or {} for c in own]
    )
    definition.SCENES["orders-6"](few)
    assert [Converter(SECOND).convert(clip, last=True).tobytes() for clip in clips] == [
        stream.samples.tobytes() for stream in script.streams
    ]


@pytest.mark.slow
def test_a_language(few, definition):
    ours = languages.among_100(Bench(few), "nl").right, *languages.half_listed(Bench(few), "nl")
    assert [100 * share for share in ours] == pytest.approx(
        [*definition.SCENES["nl"](few).values()]
    )

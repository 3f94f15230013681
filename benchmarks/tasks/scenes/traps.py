"""Scripts in which what is said must not be acted on, or could be taken for another command."""

import json
from collections.abc import Callable

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.streams import Meaning, Script, Stream
from benchmarks.tasks.scenes.scripts import listed, sentence_clips, staged_sentences
from benchmarks.tasks.scenes.staging import (
    HUM,
    QUIET,
    Surroundings,
    background,
    clips_of,
    over_hiss,
    signal_of,
    stage,
    unstaged,
)
from lessico.audio.files import read_clip
from lessico_core.frontend import SAMPLE_RATE

_EXTRA_WORDS = ("on", "off", "up", "down")
_TINY_WORD_LETTERS = 2
# The one word that is listed, and the word that is said.
_RIVALS = (("on", "off"), ("off", "on"), ("up", "off"), ("go", "no"), ("no", "go"), ("stop", "up"))
_CLIPS_OF_A_RIVAL = 60
_SOUNDS = (HUM, "kitchen", HUM, "music", HUM, "tap")
_SOUND_LEVELS, _STREAMS_AT_A_LEVEL = (0.003, 0.03), 24  # RMS, of full scale
_SILENT_SECONDS, _SOUND_SECONDS = 3, 25


def home(are_commands: bool, around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """The commands of a smart home, or else the sentences that only resemble them."""
    folder = bench.corpora / "eval" / "home"
    labels = json.loads((folder / "meanings.json").read_bytes())
    chosen = [
        (number, name, Meaning.of(**label["meaning"]) if are_commands else "")
        for number, (name, label) in enumerate(labels.items())
        if bool(label["meaning"]) == are_commands
    ]
    streams = [
        stage(bench, said, signal_of(folder / name), number, around)
        for number, name, said in chosen[::every]
    ]
    return [Script([], streams, grammar=bench.grammar("home"))]


def sentences_listed(
    changed: Callable[[list[str]], list[str]], around: Surroundings, bench: Bench, every: int
) -> list[Script]:
    """Short sentences are said, and the list has them only as `changed` leaves them."""
    entries = changed([clip.text for clip in sentence_clips(bench)])
    return [Script(entries, staged_sentences(bench, every, around))]


def without_the_first_word(texts: list[str]) -> list[str]:
    return [" ".join(_behead(text.split())) for text in texts]


def without_the_last_word(texts: list[str]) -> list[str]:
    return [" ".join(_behead(text.split()[::-1])[::-1]) for text in texts]


def _behead(words: list[str]) -> list[str]:
    """A tiny word is hard to hear at all, so its neighbour goes with it."""
    return words[2:] if len(words[0]) <= _TINY_WORD_LETTERS else words[1:]


def with_a_word_replaced(texts: list[str]) -> list[str]:
    """Each gives up its longest word for that of the sentence before."""
    longest = [max(text.split(), key=len) for text in texts]
    borrowed = longest[-1:] + longest[:-1]
    return [t.replace(old, new, 1) for t, old, new in zip(texts, longest, borrowed, strict=True)]


def with_a_word_added(texts: list[str]) -> list[str]:
    return [f"{text} {_EXTRA_WORDS[n % len(_EXTRA_WORDS)]}" for n, text in enumerate(texts)]


def lone_word(bench: Bench, every: int) -> list[Script]:
    scripts = []
    for entry, said in _RIVALS:
        clips = [clip for clip in clips_of(bench, "commands") if clip.text == said]
        numbered = list(enumerate(clips))[:_CLIPS_OF_A_RIVAL:every]
        streams = [stage(bench, said, signal_of(clip.path), n, QUIET) for n, clip in numbered]
        scripts.append(Script([entry], streams))
    return scripts


def nobody(bench: Bench, every: int) -> list[Script]:
    """Silence, and then a hum or a noise starts."""
    streams = []
    for number in range(0, len(_SOUND_LEVELS) * _STREAMS_AT_A_LEVEL, every):
        name, level = _SOUNDS[number % len(_SOUNDS)], _SOUND_LEVELS[number // _STREAMS_AT_A_LEVEL]
        sound = background(bench, name, number // 2, _SOUND_SECONDS * SAMPLE_RATE)
        signal = np.pad(sound / sound.std() * level, (_SILENT_SECONDS * SAMPLE_RATE, 0))
        streams.append(unstaged("", over_hiss(signal, number)))
    return [Script(listed(bench, "commands-10"), streams)]


def talk_as_one_stream(bench: Bench, every: int) -> Stream:
    samples = np.concatenate([read_clip(clip.path) for clip in clips_of(bench, "talk")[::every]])
    return Stream("", samples, len(samples))


def endless_talk(bench: Bench, every: int) -> list[Script]:
    return [Script(listed(bench, "commands-10"), [talk_as_one_stream(bench, every)])]

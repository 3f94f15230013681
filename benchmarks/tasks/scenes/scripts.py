"""What is on the list in each scene, and what is said."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.tasks.scenes.staging import (
    TALKER,
    Stream,
    Surroundings,
    clips_of,
    joined,
    signal_of,
    stage,
)
from lessico.audio.files import read_clip
from lessico_tools.formats.corpus import Clip

_QUIET = Surroundings()
_SENTENCE_WORDS = range(4, 10)
_EXTRA_WORDS = ("on", "off", "up", "down")
_PAUSE_SECONDS = 0.3
_PARTNER_DISTANCE = 101  # clips


class Script(NamedTuple):
    """Streams, each heard afresh by a listener with this list."""

    entries: list[str]
    streams: list[Stream]
    menu: list[str] | None = None  # the entries that are enabled, if not all


class Answer(NamedTuple):
    """An entry that a listener accepted."""

    entry: str
    heard_samples: float  # when it said so; infinite if it waited for the stream to be closed


class Scene(NamedTuple):
    scripts: Callable[[Bench, int], list[Script]]  # with every nth clip
    single_words: bool = False
    unlisted: bool = False  # nothing that is said is on the list
    has_talker: bool = False


def _listed(bench: Bench, name: str) -> list[str]:
    return bench.list_path(name).read_text("utf-8").splitlines()


def _staged(
    bench: Bench, clips: list[Clip], every: int, around: Surroundings = _QUIET
) -> list[Stream]:
    """A clip keeps its number in a subset, so that its stream is the same as in the whole."""
    return [
        stage(bench, clips[n].text, signal_of(clips[n].path), n, around)
        for n in range(0, len(clips), every)
    ]


def _command_clips(bench: Bench) -> list[Clip]:
    ten = _listed(bench, "commands-10")
    return [clip for clip in clips_of(bench, "commands") if clip.text in ten][::3]


def _sentence_clips(bench: Bench) -> list[Clip]:
    return [clip for clip in clips_of(bench, "talk") if len(clip.text.split()) in _SENTENCE_WORDS]


def _commands(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    streams = _staged(bench, _command_clips(bench), every, around)
    return [Script(_listed(bench, "commands-10"), streams)]


def _menu(bench: Bench, every: int) -> list[Script]:
    (alone,) = _commands(_QUIET, bench, every)
    everything = sorted(set(alone.entries + _listed(bench, "words-18388")))
    return [Script(everything, alone.streams, menu=alone.entries)]


def _phrases(bench: Bench, every: int) -> list[Script]:
    clips = clips_of(bench, "wake")
    streams = _staged(bench, clips[::2], every, Surroundings(TALKER, 20))
    return [Script(sorted({clip.text for clip in clips}), streams)]


def _far_words(bench: Bench, every: int) -> list[Script]:
    streams = _staged(bench, clips_of(bench, "words")[::2], every, Surroundings(far=True))
    return [Script(_listed(bench, "words-1011"), streams)]


def _sentences(
    listed_as: Callable[[list[str]], list[str]], bench: Bench, every: int
) -> list[Script]:
    clips = _sentence_clips(bench)
    return [Script(listed_as([clip.text for clip in clips]), _staged(bench, clips, every))]


def _with_a_word_replaced(texts: list[str]) -> list[str]:
    """Each gives up its longest word for that of the sentence before."""
    longest = [max(text.split(), key=len) for text in texts]
    borrowed = longest[-1:] + longest[:-1]
    return [t.replace(old, new, 1) for t, old, new in zip(texts, longest, borrowed, strict=True)]


def _with_a_word_added(texts: list[str]) -> list[str]:
    return [f"{text} {_EXTRA_WORDS[n % len(_EXTRA_WORDS)]}" for n, text in enumerate(texts)]


def _prefixes(bench: Bench, every: int) -> list[Script]:
    clips, scripts = _command_clips(bench), []
    for n in range(0, len(clips), 3 * every):
        first, second = clips[n], clips[(n + _PARTNER_DISTANCE) % len(clips)]
        both = f"{first.text} {second.text}"
        speech = joined(signal_of(first.path), signal_of(second.path), _PAUSE_SECONDS)
        stream = stage(bench, both, speech, n, _QUIET)
        scripts.append(Script([both, first.text, "cancel"], [stream]))
    return scripts


def _talk(bench: Bench, every: int) -> list[Script]:
    samples = np.concatenate([read_clip(clip.path) for clip in clips_of(bench, "talk")[::every]])
    return [Script(_listed(bench, "commands-10"), [Stream("", samples, len(samples))])]


def _commands_in(background: str | None = None, decibels: int = 0, *, far: bool = False) -> Scene:
    scripts = partial(_commands, Surroundings(background, decibels, far))
    return Scene(scripts, single_words=True, has_talker=background == TALKER)


SCENES = {
    "quiet": _commands_in(),
    "talker-30": _commands_in(TALKER, 30),
    "talker-20": _commands_in(TALKER, 20),
    "talker-10": _commands_in(TALKER, 10),
    "kitchen-10": _commands_in("kitchen", 10),
    "cafe-10": _commands_in("cafe", 10),
    "music-10": _commands_in("music", 10),
    "far": _commands_in(far=True),
    "far-talker-20": _commands_in(TALKER, 20, far=True),
    "phrases-talker-20": Scene(_phrases, has_talker=True),
    "far-1011": Scene(_far_words, single_words=True),
    "long-entries": Scene(partial(_sentences, list)),
    "prefixes": Scene(_prefixes),
    "menu": Scene(_menu, single_words=True),
    "false-words": Scene(_talk, unlisted=True),
    "near-misses-replaced": Scene(partial(_sentences, _with_a_word_replaced), unlisted=True),
    "near-misses-extended": Scene(partial(_sentences, _with_a_word_added), unlisted=True),
}

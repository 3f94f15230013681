"""What is on the list in each scene of `hearing`, and what is said."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from benchmarks.corpora import Bench
from benchmarks.streams import Script, Stream
from benchmarks.tasks.scenes.staging import (
    HUM,
    QUIET,
    TALKER,
    Surroundings,
    clips_of,
    joined,
    signal_of,
    stage,
)
from lessico_tools.formats.corpus import Clip

Scripts = Callable[[Bench, int], list[Script]]  # with every nth clip

_SENTENCE_WORDS = range(4, 10)
_PAUSE_SECONDS = 0.3
_PARTNER_DISTANCE = 101  # clips


class Scene(NamedTuple):
    scripts: Scripts
    single_words: bool = False
    has_talker: bool = False


def listed(bench: Bench, name: str) -> list[str]:
    return bench.list_path(name).read_text("utf-8").splitlines()


def _staged(
    bench: Bench, clips: list[Clip], every: int, around: Surroundings = QUIET
) -> list[Stream]:
    """A clip keeps its number in a subset, so that its stream is the same as in the whole."""
    return [
        stage(bench, clips[n].text, signal_of(clips[n].path), n, around)
        for n in range(0, len(clips), every)
    ]


def _command_clips(bench: Bench) -> list[Clip]:
    ten = listed(bench, "commands-10")
    return [clip for clip in clips_of(bench, "commands") if clip.text in ten][::3]


def sentence_clips(bench: Bench) -> list[Clip]:
    return [clip for clip in clips_of(bench, "talk") if len(clip.text.split()) in _SENTENCE_WORDS]


@lru_cache(maxsize=2)  # several scenes hear these with other lists
def staged_sentences(bench: Bench, every: int, around: Surroundings) -> list[Stream]:
    return _staged(bench, sentence_clips(bench), every, around)


def _commands(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    streams = _staged(bench, _command_clips(bench), every, around)
    return [Script(listed(bench, "commands-10"), streams)]


def _menu(bench: Bench, every: int) -> list[Script]:
    (alone,) = _commands(QUIET, bench, every)
    everything = sorted(set(alone.entries + listed(bench, "words-18388")))
    return [Script(everything, alone.streams, menu=alone.entries)]


def _phrases(bench: Bench, every: int) -> list[Script]:
    clips = clips_of(bench, "wake")
    streams = _staged(bench, clips[::2], every, Surroundings(TALKER, 20))
    return [Script(sorted({clip.text for clip in clips}), streams)]


def _far_words(bench: Bench, every: int) -> list[Script]:
    streams = _staged(bench, clips_of(bench, "words")[::2], every, Surroundings(far=True))
    return [Script(listed(bench, "words-1011"), streams)]


def _long_entries(bench: Bench, every: int) -> list[Script]:
    entries = [clip.text for clip in sentence_clips(bench)]
    return [Script(entries, staged_sentences(bench, every, QUIET))]


def _prefixes(bench: Bench, every: int) -> list[Script]:
    clips, scripts = _command_clips(bench), []
    for n in range(0, len(clips), 3 * every):
        first, second = clips[n], clips[(n + _PARTNER_DISTANCE) % len(clips)]
        both = f"{first.text} {second.text}"
        speech = joined(signal_of(first.path), signal_of(second.path), _PAUSE_SECONDS)
        stream = stage(bench, both, speech, n, QUIET)
        scripts.append(Script([both, first.text, "cancel"], [stream]))
    return scripts


def _commands_in(background: str | None = None, snr_db: int = 0, *, far: bool = False) -> Scene:
    scripts = partial(_commands, Surroundings(background, snr_db, far))
    return Scene(scripts, single_words=True, has_talker=background == TALKER)


SCENES = {
    "quiet": _commands_in(),
    "talker-30": _commands_in(TALKER, 30),
    "talker-20": _commands_in(TALKER, 20),
    "talker-10": _commands_in(TALKER, 10),
    "kitchen-10": _commands_in("kitchen", 10),
    "cafe-10": _commands_in("cafe", 10),
    "music-10": _commands_in("music", 10),
    "hum-20": _commands_in(HUM, 20),
    "far": _commands_in(far=True),
    "far-talker-20": _commands_in(TALKER, 20, far=True),
    "phrases-talker-20": Scene(_phrases, has_talker=True),
    "far-1011": Scene(_far_words, single_words=True),
    "long-entries": Scene(_long_entries),
    "prefixes": Scene(_prefixes),
    "menu": Scene(_menu, single_words=True),
}

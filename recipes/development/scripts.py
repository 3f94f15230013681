"""The development set's scenes, where the benchmark's own do not suit its corpora."""

from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import TypeVar

import numpy as np
import yaml

from benchmarks.corpora import Bench
from benchmarks.streams import Meaning, Script, Stream
from benchmarks.tasks.scenes.scripts import sentence_clips
from benchmarks.tasks.scenes.staging import Surroundings, clips_of, joined, signal_of, stage
from benchmarks.tasks.scenes.traps import talk_as_one_stream
from lessico_tools.formats.corpus import Clip

Item = TypeVar("Item")

_SHORT_LETTERS, _SHORT_CLIPS, _CLIPS_FOR_A_LIST = range(3, 6), 400, 20
_LONG_LETTERS, _LONG_LIST = range(5, 20), 1000
_ORDER_WORDS, _ORDER_CLIPS, _SLOT_LETTERS, _OTHER_VALUES = range(7, 16), 320, 6, 7
_CALL_LETTERS, _CALL_CLIPS, _CALLS_AT_ONCE, _PAUSE_SECONDS = range(8, 13), 160, 4, 1.2
_CONTROLS = ["on", "off", "up", "down", "open", "close", "start", "stop", "next", "back"]
_HAILS = ["hey", "okay", "hi", "hello"]
_WAKE_PHRASES = [
    *("hey lantern", "okay robot", "hello kitchen", "hey marvin", "hi butler", "listen up"),
    *("abracadabra", "jeremiah", "veronica", "penelope", "sebastian", "calendar"),
]


def _drawn(clips: list[Clip], count: int, every: int) -> list[tuple[int, Clip]]:
    numbers = np.random.default_rng(0).permutation(len(clips))[:count:every].tolist()
    return [(number, clips[number]) for number in numbers]


def _groups(items: Sequence[Item], size: int) -> list[list[Item]]:
    return [list(items[first : first + size]) for first in range(0, len(items), size)]


def _texts(streams: list[Stream]) -> list[str]:
    return sorted({str(stream.said) for stream in streams})


def _words(bench: Bench, letters: range) -> list[Clip]:
    return [clip for clip in clips_of(bench, "words") if len(clip.text) in letters]


def short_words(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """Words as short as commands, in lists of about twenty."""
    drawn = _drawn(_words(bench, _SHORT_LETTERS), _SHORT_CLIPS, every)
    streams = [stage(bench, clip.text, signal_of(clip.path), n, around) for n, clip in drawn]
    return [Script(_texts(own), own) for own in _groups(streams, _CLIPS_FOR_A_LIST)]


def other_short_words(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """Each list of `short_words` hears those words of the next that it lacks."""
    scripts = short_words(around, bench, every)
    return [
        own._replace(streams=[stream for stream in other.streams if stream.said not in own.entries])
        for own, other in pairwise(scripts)
    ]


def long_list(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """Words that are long enough to be told apart, among a thousand."""
    clips = list({clip.text: clip for clip in _words(bench, _LONG_LETTERS)}.values())
    drawn = _drawn(clips, _LONG_LIST, 1)
    said = drawn[:_SHORT_CLIPS:every]
    streams = [stage(bench, clip.text, signal_of(clip.path), n, around) for n, clip in said]
    return [Script([clip.text for _, clip in drawn], streams)]


def _slots(clip: Clip) -> dict[str, str]:
    words = enumerate(clip.text.split())
    return {f"{clip.path.stem}_{at}": word for at, word in words if len(word) >= _SLOT_LETTERS}


def _grammar(clips: list[Clip], values: list[str], lacks_a_value: bool) -> str:
    """An intent for each clip, in which each long word is one of a slot's values."""
    rng, intents, lists = np.random.default_rng(0), {}, {}
    for clip in clips:
        slots, words = _slots(clip), clip.text.split()
        for number, (name, word) in enumerate(slots.items()):
            others = set(rng.choice(values, _OTHER_VALUES).tolist()) - {word}
            own = [] if lacks_a_value and number == 0 else [word]
            lists[name] = {"values": [*own, *sorted(others)]}
            words[words.index(word)] = f"{{{name}}}"
        intents[clip.path.name] = {"data": [{"sentences": [" ".join(words)]}]}
    return yaml.safe_dump({"language": "en", "intents": intents, "lists": lists})


def orders(lack_a_value: bool, around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """Real sentences as long as an order, in grammars of twenty."""
    talk = [clip for clip in clips_of(bench, "talk") if _slots(clip)]
    values = sorted({word for clip in talk for word in _slots(clip).values()})
    clips = [clip for clip in talk if len(clip.text.split()) in _ORDER_WORDS]
    scripts = []
    for group in _groups(_drawn(clips, _ORDER_CLIPS, every), _CLIPS_FOR_A_LIST):
        streams = [
            stage(bench, Meaning.of(clip.path.name, _slots(clip)), signal_of(clip.path), n, around)
            for n, clip in group
        ]
        grammar = _grammar([clip for _, clip in group], values, lack_a_value)
        scripts.append(Script([], streams, grammar=grammar))
    return scripts


def calls(follow_speech: bool, around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """Long words are the wake phrases."""
    sentences, streams = sentence_clips(bench), []
    for number, clip in _drawn(_words(bench, _CALL_LETTERS), _CALL_CLIPS, every):
        speech = signal_of(clip.path)
        if follow_speech:
            earlier = signal_of(sentences[number % len(sentences)].path)
            speech = joined(earlier, speech, _PAUSE_SECONDS)
        streams.append(stage(bench, clip.text, speech, number, around))
    return [Script(_CONTROLS, own, wake=_texts(own)) for own in _groups(streams, _CALLS_AT_ONCE)]


def names_alone(around: Surroundings, bench: Bench, every: int) -> list[Script]:
    """The word that is said only ends a wake phrase."""
    return [
        own._replace(wake=[f"{first} {name}" for first, name in zip(cycle(_HAILS), own.wake or [])])
        for own in calls(False, around, bench, every)
    ]


def endless_talk(awaits_a_call: bool, bench: Bench, every: int) -> list[Script]:
    wake = _WAKE_PHRASES if awaits_a_call else None
    return [Script(_CONTROLS, [talk_as_one_stream(bench, every)], wake=wake)]

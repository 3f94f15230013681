"""Entries that are taught by example, beside the same entries typed."""

from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.corpora import Bench
from benchmarks.engines import lessico
from benchmarks.report.tables import Tables, percent, table
from benchmarks.streams import Outcome, Script, outcome_of
from benchmarks.tasks.scenes.staging import QUIET, Surroundings, clips_of, signal_of, stage
from lessico.model import load_model
from lessico_tools.adaptation.enrolment import enrol
from lessico_tools.formats.corpus import Clip

_TAKES = 3


class Speaker(NamedTuple):
    lines: list[str]  # of a word list
    clips: list[Clip]  # other takes of its entries


def digit_speakers(bench: Bench, taught: bool = True) -> Iterator[Speaker]:
    """Each says every digit five times. The first three takes teach."""
    takes: dict[str, dict[str, list[Clip]]] = {}
    for clip in clips_of(bench, "digits-telephone"):
        takes.setdefault(clip.speaker, {}).setdefault(clip.text, []).append(clip)
    for digits in takes.values():
        lines = list(digits)
        if taught:
            first = [clip for own in digits.values() for clip in own[:_TAKES]]
            lines = [f"{e.text}\t{e.pronunciation}" for e in enrol(load_model(), first).entries]
        yield Speaker(lines, [clip for own in digits.values() for clip in own[_TAKES:]])


def hear(bench: Bench, speakers: list[Speaker], around: Surroundings) -> tuple[Outcome, Outcome]:
    """With every entry listed; and with half of them listed while the other half are said."""
    listed, unlisted = [], []
    for lines, clips in speakers:
        streams = [stage(bench, c.text, signal_of(c.path), n, around) for n, c in enumerate(clips)]
        listed.append(Script(lines, streams))
        texts = list(dict.fromkeys(clip.text for clip in clips))
        for half in (texts[::2], texts[1::2]):
            own = [line for line in lines if line.split("\t")[0] in half]
            unlisted.append(Script(own, [stream for stream in streams if stream.said not in half]))
    return outcome_of(listed, lessico.hears(listed)), outcome_of(unlisted, lessico.hears(unlisted))


def measure(bench: Bench) -> Tables:
    rows = []
    for name, taught in (("typed", False), ("taught", True)):
        speakers = list(digit_speakers(bench, taught))
        for scene, around in (("quiet", QUIET), ("kitchen-15", Surroundings("kitchen", 15))):
            listed, unlisted = hear(bench, speakers, around)
            shares = (listed.right, listed.wrong, unlisted.accepted)
            rows.append([name, scene, listed.streams, *map(percent, shares)])
    heading = ["entries", "scene", "streams", "right", "wrong", "unlisted accepted"]
    return {"enrol": table(heading, rows, labels=2)}

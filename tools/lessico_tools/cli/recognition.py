"""recognize and listen."""

import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from itertools import chain, repeat
from pathlib import Path
from typing import Any, NamedTuple

import click

from lessico import LessicoError, Recognizer, Result
from lessico.audio.convert import HIGHEST_RATE, LOWEST_RATE
from lessico.audio.files import read_clip
from lessico.formats import actions
from lessico.formats.container import Sections
from lessico.recognizer import recognizer_for
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.sentences import Sentence
from lessico_tools.cli import listening_for, options
from lessico_tools.cli.listening_for import Wanted
from lessico_tools.common.console import report, report_error

_nbest = click.option(
    "--nbest", type=click.IntRange(1), default=1, metavar="N", help="Entries, or meanings, to rank."
)


class _Contents(NamedTuple):
    """Of the image, which may be on a device."""

    has_sentences: bool
    sections: Sections


def _fields(result: Result, image: _Contents) -> dict[str, Any]:
    left_out = ("row", "meanings", *(() if image.has_sentences else ("intent", "slots")))
    fields = {name: value for name, value in vars(result).items() if name not in left_out}
    nbest = [match._asdict() for match in result.nbest]
    for match, meaning in zip(nbest, result.meanings, strict=False):
        match.update(intent=meaning.intent, slots=meaning.slots)
    return fields | {"nbest": nbest} | actions.describe(image.sections, result)


def _in_words(result: Result, image: _Contents) -> str:
    if result.status == "silence":
        return "(silence)"
    if result.word is None:
        nearest = f"; nearest: {result.nbest[0].word}" if result.nbest else ""
        return f"(unknown{nearest}, {result.confidence:.2f})"
    if result.status == "wake":
        return f"(wake: {result.word}, {result.confidence:.2f})"
    done = actions.in_words(actions.describe(image.sections, result))
    return f"{result.word} ({result.confidence:.2f}){_meaning(result)}{done}"


def _meaning(own: Result | Sentence) -> str:
    return f"  {own.intent} {json.dumps(own.slots, ensure_ascii=False)}" if own.intent else ""


def _ranking(result: Result) -> list[str]:
    pairs = zip(result.nbest, chain(map(_meaning, result.meanings), repeat("")), strict=False)
    lines = [f"  {match.score:6}  {match.word}{meaning}" for match, meaning in pairs]
    return lines * (len(lines) > 1)


def _recognize_each(
    files: tuple[str, ...], work: Callable[[Array], Result], as_json: bool, image: _Contents
) -> int:
    failed = False
    for file in files:
        try:
            samples = read_clip(file)
        except LessicoError as error:
            report_error(error)
            failed = True
            continue
        result = work(samples)
        if as_json:
            print(json.dumps({"file": file} | _fields(result, image)))
            continue
        print(f"{file}: {_in_words(result, image)}", *_ranking(result), sep="\n")
    return int(failed)


@click.command(cls=listening_for.TakesSentences)
@click.argument("audio", nargs=-1, required=True)
@listening_for.a_list_or_sentences
@options.port
@options.search
@_nbest
@options.threshold
@options.no_reject
@options.as_json
def recognize(
    audio: tuple[str, ...],
    wanted: Wanted,
    port: str | None,
    search: str,
    nbest: int,
    threshold: float | None,
    no_reject: bool,
    as_json: bool,
) -> int:
    """Name the entry that is said in each audio file.

    Each file is one utterance; - is standard input. With --port a device does the work, with the
    image that it holds.
    """
    threshold = options.chosen_threshold(threshold, no_reject)
    if port is None:
        opened = wanted.open(search)
        recognizer = recognizer_for(opened, search, threshold, nbest)
        return _recognize_each(
            audio,
            lambda clip: recognizer.recognize(clip, SAMPLE_RATE),
            as_json,
            _Contents(opened.has_sentences, opened.sections),
        )

    from lessico_tools.device.client import MAX_NBEST, Device
    from lessico_tools.device.ports import open_link

    options.refuse_with_port(**wanted.given(), search=search)
    if nbest > MAX_NBEST:
        raise click.UsageError(f"a device ranks at most {MAX_NBEST} entries")
    with Device(open_link(port)) as device:
        device.require_image()
        return _recognize_each(
            audio,
            lambda clip: device.recognize(clip, threshold, nbest),
            as_json,
            _Contents(device.has_sentences, device.sections),
        )


def _heard(
    recognizer: Recognizer,
    source: str | None,
    rate: int | None,
    microphone: str | None,
    folder: Path | None,
) -> Iterator[Result]:
    from lessico_tools.capture.field_log import FieldLog
    from lessico_tools.capture.levels import LevelWatch
    from lessico_tools.capture.microphone import microphone_blocks
    from lessico_tools.capture.pipe import stream_blocks

    watch = LevelWatch(show_meter=source is None)
    log = FieldLog(folder) if folder else None

    def kept(results: list[Result]) -> Iterator[Result]:
        for result in results:
            watch.clear()
            if log:
                log.keep(result)
            yield result

    with ExitStack() as stack:
        stack.callback(watch.clear)
        if log:
            stack.callback(log.close)
        blocks = (
            microphone_blocks(microphone, watch.warn)
            if source is None
            else stream_blocks(source, rate)
        )
        for number, block in enumerate(blocks):
            if number == 0 and source is None:
                report("listening; Ctrl-C stops")
            watch.observe(block)
            if log:
                log.observe(block)
            yield from kept(recognizer.feed(block))
        yield from kept(recognizer.flush())


def _print_each(results: Iterator[Result], as_json: bool, image: _Contents) -> None:
    with suppress(KeyboardInterrupt):
        for result in results:
            if as_json:
                print(json.dumps(_fields(result, image)))
            else:
                print(
                    f"{result.start:8.2f}  {_in_words(result, image)}", *_ranking(result), sep="\n"
                )


def _listen_on_device(port: str, threshold: float | None, as_json: bool) -> None:
    from lessico_tools.device.client import Device
    from lessico_tools.device.ports import open_link

    with (
        suppress(KeyboardInterrupt),
        Device(open_link(port)) as device,
        closing(device.listen(threshold)) as results,
    ):
        report("listening; Ctrl-C stops")
        _print_each(results, as_json, _Contents(device.has_sentences, device.sections))


@click.command(cls=listening_for.TakesSentences)
@listening_for.a_list_or_sentences
@click.option(
    "--input", "source", metavar="FILE|-", help="A recording or a pipe, not the microphone."
)
@click.option(
    "--rate",
    type=click.IntRange(LOWEST_RATE, HIGHEST_RATE),
    metavar="HZ",
    help="The rate of an --input that has no header.",
)
@click.option("--device", metavar="NAME", help="The microphone: its number, or part of its name.")
@click.option("--list-devices", is_flag=True, help="List the microphones, and stop.")
@options.port
@options.search
@_nbest
@options.threshold
@options.no_reject
@options.pause
@options.wake
@options.wake_threshold
@click.option(
    "--save", type=options.PATH, metavar="FOLDER", help="Keep each utterance, as a corpus."
)
@options.as_json
def listen(
    wanted: Wanted,
    source: str | None,
    rate: int | None,
    device: str | None,
    list_devices: bool,
    port: str | None,
    search: str,
    nbest: int,
    threshold: float | None,
    no_reject: bool,
    pause: float | None,
    wake: tuple[str, ...],
    wake_threshold: float | None,
    save: Path | None,
    as_json: bool,
) -> None:
    """Print a line for each utterance that the microphone hears.

    A pipe may carry WAV, or headerless 16-bit mono samples at --rate, which is 16000 unless it is
    given. A headerless file needs --rate. With --port it is the device's own microphone and image.
    """
    if list_devices:
        from lessico_tools.capture.microphone import list_microphones

        print("\n".join(f"{index:3}  {name}" for index, name in list_microphones()) or "none")
        return
    threshold = options.chosen_threshold(threshold, no_reject)
    if port is not None:
        options.refuse_with_port(
            **wanted.given(),
            wake=wake,
            **{"wake-threshold": wake_threshold},
            search=search,
            nbest=nbest if nbest > 1 else None,
            input=source,
            rate=rate,
            device=device,
        )
        if pause is not None:
            raise click.UsageError(
                "--pause does not go with --port: give it to `lessico build`, and flash that image"
            )
        if save is not None:
            raise click.UsageError(
                "--save does not go with --port: use `lessico monitor` to record"
            )
        _listen_on_device(port, threshold, as_json)
    elif source is not None and device is not None:
        raise click.UsageError("give --input or --device, not both")
    elif source is None and rate is not None:
        raise click.UsageError("--rate is for a headerless --input: a microphone tells its own")
    else:
        opened = options.with_pause(wanted.open(search), pause)
        opened = opened.with_wake(wake, wanted.loaded_model(), wake_threshold)
        recognizer = recognizer_for(opened, search, threshold, nbest)
        results = _heard(recognizer, source, rate, device, save)
        _print_each(results, as_json, _Contents(opened.has_sentences, opened.sections))

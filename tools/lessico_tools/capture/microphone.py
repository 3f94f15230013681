"""The computer's microphone, through PyAudio."""

import os
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from lessico.audio.convert import BLOCKS_PER_SECOND, Converter
from lessico.errors import LessicoError, require
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_tools.common.console import report_warning

_INPUT_OVERFLOWED = -9981  # PortAudio's paInputOverflowed


@contextmanager
def _without_driver_chatter() -> Iterator[None]:
    """ALSA and JACK print a screenful to standard error whenever PortAudio looks for devices."""
    sys.stderr.flush()
    saved = os.dup(2)
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


@contextmanager
def _port_audio() -> Iterator[Any]:
    pyaudio = require("pyaudio", "mic", "the microphone")
    with _without_driver_chatter():
        audio = pyaudio.PyAudio()
    try:
        yield audio
    finally:
        audio.terminate()


def _inputs(audio: Any) -> list[dict[str, Any]]:
    devices = (audio.get_device_info_by_index(i) for i in range(audio.get_device_count()))
    return [device for device in devices if device["maxInputChannels"] > 0]


def list_microphones() -> list[tuple[int, str]]:
    with _port_audio() as audio:
        return [(device["index"], device["name"]) for device in _inputs(audio)]


def _choose(audio: Any, wanted: str | None) -> dict[str, Any]:
    if wanted is None:
        try:
            return dict(audio.get_default_input_device_info())
        except OSError:
            raise LessicoError("no microphone found; plug one in, or use --input FILE") from None
    inputs = _inputs(audio)
    found = [d for d in inputs if wanted in (str(d["index"]), d["name"])]
    found = found or [d for d in inputs if wanted.casefold() in d["name"].casefold()]
    if len(found) > 1:  # Windows lists a microphone once for each of its sound systems
        usual = audio.get_default_host_api_info()["index"]
        found = [d for d in found if d["hostApi"] == usual] or found
    if len(found) != 1:
        fault = "several microphones match" if found else "no microphone matches"
        raise LessicoError(f"{fault} {wanted!r}; `lessico listen --list-devices` names them")
    return found[0]


def _open(audio: Any, device: dict[str, Any]) -> tuple[Any, int, int]:
    """Asks for the core's own format, and falls back on the device's."""
    native_rate, stereo = int(device["defaultSampleRate"]), min(device["maxInputChannels"], 2)
    int16 = audio.get_format_from_width(2)
    for rate, channels in ((SAMPLE_RATE, 1), (native_rate, 1), (native_rate, stereo)):
        try:
            with _without_driver_chatter():
                stream = audio.open(
                    rate,
                    channels,
                    int16,
                    input=True,
                    input_device_index=device["index"],
                    frames_per_buffer=rate // BLOCKS_PER_SECOND,
                )
            return stream, rate, channels
        except (OSError, ValueError) as error:
            cause = error.args[-1]
    raise LessicoError(f"cannot open the microphone {device['name']!r}: {cause}")


def _blocks(audio: Any, device: dict[str, Any], *, until_overflow: bool) -> Iterator[Array]:
    stream, rate, channels = _open(audio, device)
    converter = Converter(rate, device["name"])
    try:
        while True:
            data = stream.read(rate // BLOCKS_PER_SECOND, exception_on_overflow=until_overflow)
            yield converter.convert(np.frombuffer(data, np.int16).reshape(-1, channels))
    except OSError as error:
        if not (until_overflow and _INPUT_OVERFLOWED in error.args):
            raise LessicoError(f"the microphone {device['name']!r} failed: {error}") from None
    finally:
        stream.close()


def microphone_blocks(
    wanted: str | None = None, warn: Callable[[str], None] = report_warning
) -> Generator[Array, None, None]:
    """Blocks of the core's samples, until the generator is closed."""
    with _port_audio() as audio:
        device = _choose(audio, wanted)
        # PyAudio tells of an overflow only by closing the stream, so it is asked only once.
        yield from _blocks(audio, device, until_overflow=True)
        warn(
            "the microphone overflowed, so some audio was lost; "
            "if words are missed, close other programs or use a shorter list"
        )
        yield from _blocks(audio, device, until_overflow=False)

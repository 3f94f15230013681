"""A device that runs the firmware, as Python calls. docs/protocol.md gives the bytes."""

import math
import struct
import time
import warnings
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from lessico.errors import LessicoError, LessicoWarning
from lessico.formats import actions, container
from lessico.formats.settings import thousandths
from lessico.image import Image
from lessico.result import STATUSES, Match, Result, make_result
from lessico_core.arrays import Array
from lessico_core.sentences import Sentence
from lessico_core.spotter import Hit, SpotConfig
from lessico_tools.device.boards import OPTIONAL_PARTS, left_out, misfit
from lessico_tools.device.link import PROTOCOL_VERSION, Link
from lessico_tools.device.readings import Reading
from lessico_tools.running.words import TimedWord

MAX_NBEST = 10

_IMAGE_THRESHOLD = 0xFFFFFFFF
_HELLO_SECONDS, _WORK_SECONDS, _CHECKING_SECONDS, _REPEAT_SECONDS = 6, 15, 120, 5
_LONGEST_SPELLING, _LONGEST_SENTENCE = 4096, 1 << 20
_RECORDING_POLL_SECONDS, _LONGEST_WAKE_SECONDS = 0.02, 24 * 3600
_LONGEST_SECTION, _NO_ROW = 1 << 24, 0xFFFFFFFF
_FAULTS = {
    1: "the firmware speaks another version of the protocol; update it",
    2: "the firmware does not know this command; update it",
    3: "the device could not make sense of a request",
    4: "the device restarted, or another program is using it; try again",
    5: "the device has no image; give it one with `lessico flash`",
    6: "the device's image is damaged; write it again with `lessico flash`",
    7: "the firmware is too old for the image; update it",
    8: "the image does not fit in the device's flash",
    9: "the image needs more RAM than the device has; build it with a lower --max-active",
    10: "the flash did not take the data; check its write protection and the supply (an emulated "
    "stm32f405 cannot be flashed: give the image to `lessico emulate`)",
    11: "the clip is too long for the device",
    12: "the device has no microphone; send it clips with `lessico recognize --port`",
    13: "the device's image has no tables for that method; build it with --segments",
}
_SPOTTING_FAULTS = {
    2: "the firmware has no spotter; use the -spotting one of `pio run`, or `emulate --spotting`",
    9: "spotting needs more RAM than the device has; build the image with a lower --max-active",
}


class Command(IntEnum):
    HELLO = 1
    START = 2
    AUDIO = 3
    FINISH = 4
    SPELL = 5
    LISTEN = 6
    BEGIN = 7
    WRITE = 8
    COMMIT = 9
    SPOT = 10
    SPOT_AUDIO = 11
    MONITOR = 16
    RECORD = 17
    RECORDED = 18
    SENTENCE = 19
    WAKE = 20
    MUTE = 21
    ACTIONS = 22


class DeviceInfo(NamedTuple):
    image_format: int
    max_payload: int
    flash_bytes: int
    ram_bytes: int
    has_microphone: int
    image_status: int
    image_checksum: int
    words: int
    overruns: int
    stack_bytes: int
    board: str
    has_sentences: int
    pins: int  # a bit for each that is free for actions
    flash_kilobytes_per_second: int  # 0 where the speed is fixed
    left_out: int  # a bit for each of OPTIONAL_PARTS


class DeviceError(LessicoError):
    """A fault of the device or the line, after which there is no point in sending more."""


def _words(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}I", *values)


def _threshold(threshold: float | None) -> int:
    return _IMAGE_THRESHOLD if threshold is None else thousandths(threshold)


class Device:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._spellings: dict[int, str] = {}
        self._sections: container.Sections | None = None
        try:
            self.info = self.hello()
        except LessicoError:
            link.close()
            raise

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *_: object) -> None:
        self._link.close()

    def hello(self) -> DeviceInfo:
        reply = self._call(Command.HELLO, patience=_HELLO_SECONDS)
        *numbers, length = self._unpack("<11I", reply)
        name, later = reply[44 : 44 + length], reply[44 + length + -length % 4 :]
        if len(later) < struct.calcsize("<4I"):
            raise self._fault(
                "its firmware is older than this version of Lessico; update it. For a Pico, drag "
                "on a .uf2 from `lessico build --board`"
            )
        board = name.decode(errors="replace")
        info = DeviceInfo._make((*numbers, board, *self._unpack("<4I", later)))
        if info.max_payload < 16:
            raise self._fault("its reply makes no sense")
        return info

    @property
    def has_sentences(self) -> bool:
        return bool(self.info.has_sentences)

    @property
    def sections(self) -> container.Sections:
        """Of its image: only what `actions.describe` needs."""
        if self._sections is None:
            table = self._pieces(Command.ACTIONS, b"", _LONGEST_SECTION)
            self._sections = {"acts": table} if table else {}
        return self._sections

    def wake(self, seconds: float) -> None:
        """As `Recognizer.wake`, for the device's own microphone."""
        if not 0 <= seconds <= _LONGEST_WAKE_SECONDS:
            raise LessicoError(f"seconds must be 0 to {_LONGEST_WAKE_SECONDS:,}, not {seconds!r}")
        self._call(Command.WAKE, _words(math.ceil(seconds * 1000)))

    def mute(self, is_muted: bool = True) -> None:
        """As `Recognizer.mute`. It lasts until it is undone, or the device restarts."""
        self._call(Command.MUTE, _words(bool(is_muted)))

    def require_image(self) -> None:
        self._check(self.info.image_status)

    def recognize(self, samples: Array, threshold: float | None = None, nbest: int = 1) -> Result:
        self._call(Command.START, _words(_threshold(threshold)))
        data, size = samples.astype("<i2").tobytes(), self.info.max_payload // 2 * 2
        for start in range(0, len(data), size):
            self._call(Command.AUDIO, data[start : start + size])
        return self._result(self._call(Command.FINISH, _words(nbest)))

    def spot(self, config: SpotConfig, blocks: Iterable[Array]) -> Iterator[TimedWord]:
        self._call(Command.SPOT, _words(config.threshold, config.connected, config.method))
        size = self.info.max_payload // 2
        for block in blocks:
            while len(block):
                sent = block[:size]
                left, word = self._spot_in(sent)
                if left > len(sent) or (left and not word):
                    raise self._fault("its reply makes no sense")
                block = block[len(sent) - left :]
                yield from word
        while word := self._spot_in(np.zeros(0))[1]:
            yield from word

    def _spot_in(self, samples: Array) -> tuple[int, list[TimedWord]]:
        """How many samples the device did not take, and the word that it stopped for, if any."""
        reply = self._call(Command.SPOT_AUDIO, samples.astype("<i2").tobytes())
        left, found = self._unpack("<2I", reply)
        hits = [Hit._make(self._unpack("<4I", reply[8:]))] if found else []
        return left, [TimedWord.of(hit, self._spelling(hit.word)) for hit in hits]

    def listen(self, threshold: float | None = None) -> Generator[Result, None, None]:
        """What the device's own microphone hears from now on, for as long as it answers."""
        as_events = 1
        request = _words(as_events, _threshold(threshold))
        self._call(Command.LISTEN, request)
        return self._events(request)

    def _events(self, request: bytes) -> Generator[Result, None, None]:
        expected, overruns = 0, self.info.overruns
        repeat_at = time.monotonic() + _REPEAT_SECONDS
        try:
            while True:
                if time.monotonic() >= repeat_at:
                    # Each side learns that the other is there. The device may have been reset.
                    self._call(Command.LISTEN, request)
                    repeat_at = time.monotonic() + _REPEAT_SECONDS
                if (event := self._link.event(repeat_at - time.monotonic())) is None:
                    continue
                (count,) = self._unpack("<I", event.payload)
                if count > overruns:
                    self._warn("the device fell behind, and lost some audio")
                if event.sequence not in (expected, 0):
                    self._warn("a result was lost on the serial line")
                expected, overruns = (event.sequence + 1) % 2**16, count
                if (result := self._result(event.payload[4:])).status != "silence":
                    yield result
        finally:
            with suppress(LessicoError):
                self._link.request(Command.LISTEN, _words(0, _IMAGE_THRESHOLD), patience=1)

    def monitor(self) -> Reading:
        """The microphone and the processor since the last call. The device listens on."""
        return Reading._make(self._unpack("<I2i5I", self._call(Command.MONITOR)))

    def record(self, samples: int) -> Array:
        """The microphone's next samples, or as many of them as the device's RAM holds."""
        (count,) = self._unpack("<I", self._call(Command.RECORD, _words(samples)))
        data, deadline = bytearray(), time.monotonic() + _WORK_SECONDS
        try:
            while len(data) < 2 * count:
                if more := self._call(Command.RECORDED, _words(len(data) // 2)):
                    data += more
                    deadline = time.monotonic() + _WORK_SECONDS
                elif time.monotonic() < deadline:
                    time.sleep(_RECORDING_POLL_SECONDS)
                else:
                    raise self._fault("no samples come from its microphone")
        finally:
            with suppress(LessicoError):
                self._link.request(Command.RECORD, _words(0), patience=_HELLO_SECONDS)
        return np.frombuffer(data[: 2 * count], "<i2")

    def flash(self, image: Image, progress: Callable[[range], Iterable[int]] = iter) -> None:
        """Writes and verifies an image. One that cannot work is refused before any erasing."""
        data, info = image.data, self.info
        if (version := container.format_version(data)) > info.image_format:
            raise LessicoError(
                f"{image.name} has format {version}, and the firmware reads up to "
                f"{info.image_format}; update the firmware"
            )
        macros = [macro for bit, macro in enumerate(OPTIONAL_PARTS) if info.left_out >> bit & 1]
        reason = left_out(image, info.board, macros)
        if reason := reason or misfit(image, info.board, info.flash_bytes, info.ram_bytes):
            raise LessicoError(f"{image.name} does not fit: {reason}")
        if lacking := [pin for pin in actions.pins_of(image.sections) if not info.pins >> pin & 1]:
            raise LessicoError(
                f"{image.name} has an action on GP{lacking[0]}, "
                f"which {info.board} lacks or already uses"
            )
        self._call(
            Command.BEGIN, _words(len(data), zlib.crc32(data), image.core.memory_size(), version)
        )
        size = info.max_payload // 4 * 4 - 4
        for offset in progress(range(0, len(data), size)):
            self._call(Command.WRITE, _words(offset) + data[offset : offset + size])
        self._call(Command.COMMIT, patience=_CHECKING_SECONDS)
        self._spellings, self._sections = {}, None
        self.info = self.hello()
        if self.info.image_checksum != container.checksum(data):
            raise self._fault("the device is not running the new image; flash it again")

    def _result(self, reply: bytes) -> Result:
        status, confidence, start_ms, end_ms, count = self._unpack("<5I", reply)
        if (
            status >= len(STATUSES)
            or count > MAX_NBEST
            or (STATUSES[status] == "word" and not count)
        ):
            raise self._fault("its result makes no sense")
        *ranked, number = self._unpack("<" + "Ii" * count + "I", reply[20:])
        row = None if number == _NO_ROW else number
        if STATUSES[status] == "wake" or (self.has_sentences and count):
            if sentence := self._sentence(start_ms):
                nbest = [Match("", score) for score in ranked[1::2]]
                return make_result(status, confidence, start_ms, end_ms, nbest, sentence, row)
            self._warn("a result was lost, as the next came before it was read")
            return make_result(0, 0, 0, 0, [])
        nbest = [
            Match(self._spelling(i), s) for i, s in zip(ranked[::2], ranked[1::2], strict=True)
        ]
        return make_result(status, confidence, start_ms, end_ms, nbest, row=row)

    def _sentence(self, start_ms: int) -> Sentence | None:
        """That of the latest result, unless that is no longer the one that began then."""
        if not (text := self._pieces(Command.SENTENCE, _words(start_ms), _LONGEST_SENTENCE)):
            return None
        try:
            return Sentence.from_json(text)
        except (ValueError, RecursionError):
            raise self._fault("its sentence makes no sense") from None

    def _spelling(self, index: int) -> str:
        if index not in self._spellings:
            text = self._pieces(Command.SPELL, _words(index), _LONGEST_SPELLING)
            self._spellings[index] = text.decode(errors="replace")
        return self._spellings[index]

    def _pieces(self, command: Command, request: bytes, longest: int) -> bytes:
        """Data that is asked for piece by piece, by offset. Empty if it is gone before its end."""
        data, length = bytearray(), 1
        while len(data) < min(length, longest):
            reply = self._call(command, request + _words(len(data)))
            (length,) = self._unpack("<I", reply)
            if len(reply) == 4:
                return b""
            data += reply[4:]
        return bytes(data)

    def _call(
        self, command: Command, payload: bytes = b"", patience: float = _WORK_SECONDS
    ) -> bytes:
        try:
            reply = self._link.request(command, payload, patience)
            if reply is None and command == Command.HELLO and self._link.saw_start:
                reply = self._link.request(command, payload, _CHECKING_SECONDS)
        except LessicoError as error:
            raise DeviceError(str(error)) from None
        if reply is None:
            raise self._fault(
                "no answer; check that the board has power and Lessico's firmware, and that its "
                "TX and RX are not swapped"
            )
        (status,) = self._unpack("<I", reply.payload)
        if command == Command.SPOT and status in _SPOTTING_FAULTS:
            raise self._fault(_SPOTTING_FAULTS[status])
        self._check(status if reply.version == PROTOCOL_VERSION else 1)
        return reply.payload[4:]

    def _check(self, status: int) -> None:
        if status:
            raise self._fault(_FAULTS.get(status, f"the device reports fault {status}"))

    def _unpack(self, layout: str, reply: bytes) -> tuple[int, ...]:
        if len(reply) < struct.calcsize(layout):
            raise self._fault("its reply is too short")
        return struct.unpack_from(layout, reply)

    def _fault(self, message: str) -> DeviceError:
        return DeviceError(f"{self._link.name}: {message}")

    def _warn(self, message: str) -> None:
        warnings.warn(f"{self._link.name}: {message}", LessicoWarning, stacklevel=2)

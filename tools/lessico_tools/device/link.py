"""Requests and replies over a serial line that may lose, damage or invent bytes."""

import random
import struct
import time
import zlib
from collections import deque
from typing import NamedTuple, Protocol

from lessico.errors import LessicoError

PROTOCOL_VERSION = 1
FROM_DEVICE, EVENT = 0x80, 0x40

_END, _ESCAPE = b"\xc0", b"\xdb"
_HEADER = struct.Struct("<BBH")
_LONGEST_FRAME = 4096
_STARTING = b"# lessico: starting"


class Port(Protocol):
    @property
    def in_waiting(self) -> int: ...
    def read(self, size: int) -> bytes: ...
    def write(self, data: bytes) -> int | None: ...
    def close(self) -> None: ...


class Frame(NamedTuple):
    version: int
    command: int
    sequence: int
    payload: bytes

    def encode(self) -> bytes:
        body = _HEADER.pack(self.version, self.command, self.sequence) + self.payload
        body += zlib.crc32(body).to_bytes(4, "little")
        return _END + body.replace(_ESCAPE, b"\xdb\xdd").replace(_END, b"\xdb\xdc") + _END

    @staticmethod
    def decode(escaped: bytes) -> "Frame | None":
        body = escaped.replace(b"\xdb\xdc", _END).replace(b"\xdb\xdd", _ESCAPE)
        if len(body) < _HEADER.size + 4 or zlib.crc32(body[:-4]).to_bytes(4, "little") != body[-4:]:
            return None
        return Frame._make((*_HEADER.unpack_from(body), body[_HEADER.size : -4]))


class Link:
    """One request at a time, sent again until its reply comes. The device spots repeats."""

    def __init__(self, port: Port, name: str, retry_after: float = 0.5) -> None:
        self.name = name
        self.retries = 0
        self.saw_start = False  # whether the firmware has said that it is starting
        self._port, self._retry_after = port, retry_after
        self._sequence = random.getrandbits(16)
        self._unread = b""
        self._events: deque[Frame] = deque(maxlen=256)

    def close(self) -> None:
        self._port.close()

    def request(self, command: int, payload: bytes, patience: float) -> Frame | None:
        """The reply, or None if there is none within `patience` seconds."""
        self._sequence = (self._sequence + 1) % 2**16
        encoded = Frame(PROTOCOL_VERSION, command, self._sequence, payload).encode()
        deadline = time.monotonic() + patience
        while time.monotonic() < deadline:
            self._write(encoded)
            retry_at = time.monotonic() + self._retry_after
            while frame := self._receive(retry_at):
                if (frame.command, frame.sequence) == (command | FROM_DEVICE, self._sequence):
                    return frame
                if frame.command == EVENT | FROM_DEVICE:
                    self._events.append(frame)
            self.retries += 1
        return None

    def event(self, patience: float) -> Frame | None:
        deadline = time.monotonic() + patience
        while not self._events and (frame := self._receive(deadline)):
            if frame.command == EVENT | FROM_DEVICE:
                return frame
        return self._events.popleft() if self._events else None

    def _write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError as error:
            raise self._lost(error) from None

    def _receive(self, deadline: float) -> Frame | None:
        while time.monotonic() < deadline:
            self.saw_start |= _STARTING in self._unread
            escaped, end, rest = self._unread.partition(_END)
            if end:
                self._unread = rest
                if frame := Frame.decode(escaped):
                    return frame
                continue
            try:
                self._unread = escaped[-_LONGEST_FRAME:] + self._port.read(
                    self._port.in_waiting or 1
                )
            except OSError as error:
                raise self._lost(error) from None
        return None

    def _lost(self, error: OSError) -> LessicoError:
        return LessicoError(f"{self.name}: the connection was lost ({error}); check the cable")

"""The lengths in a WAV header. libsndfile reads a cut-off file as if it were whole."""

from dataclasses import dataclass
from typing import BinaryIO, Literal

MAGICS = (b"RIFF", b"RIFX", b"RF64")

# Programs that write to a pipe cannot go back to set the length; they leave 0, or 2^31 and more.
_SMALLEST_PLACEHOLDER = 0x7FFF0000
_MAX_HEADER_BYTES = 16 << 20


@dataclass(frozen=True)
class WavHeader:
    raw: bytes
    data_bytes: int | None  # None where the writer left it unset

    def with_open_length(self) -> bytes:
        """The header, changed so that libsndfile reads the samples to the end of the file."""
        unset = b"\xff" * 4
        return self.raw[:4] + unset + self.raw[8:-4] + unset


def read_header(stream: BinaryIO, magic: bytes) -> WavHeader | None:
    """Reads on from the 4-byte `magic` to the first sample. None if the stream ends before it."""
    order: Literal["big", "little"] = "big" if magic == b"RIFX" else "little"
    raw = bytearray(magic + stream.read(8))
    long_size = None
    while len(head := stream.read(8)) == 8:
        raw += head
        name, size = head[:4], int.from_bytes(head[4:], order)
        if name == b"data":
            known = size if 0 < size < _SMALLEST_PLACEHOLDER else long_size
            return WavHeader(bytes(raw), known or None)
        if len(raw) + size > _MAX_HEADER_BYTES:
            break
        body = stream.read(size + size % 2)
        raw += body
        if name == b"ds64":
            long_size = int.from_bytes(body[8:16], "little")
    return None

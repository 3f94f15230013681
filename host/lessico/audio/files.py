"""Audio files, through libsndfile."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any, BinaryIO

import numpy as np
import soundfile

from lessico.audio import riff
from lessico.audio.convert import Converter
from lessico.audio.samples import MAX_CHANNELS
from lessico.errors import LessicoError
from lessico.files import MEGABYTE, PathLike, naming, read_stream
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

STANDARD_INPUT = "-"
MAX_CLIP_SECONDS = 600
MAX_UNSEEKABLE_BYTES = 256 * MEGABYTE

_BLOCK_SAMPLES = 1 << 20
_UNKNOWN_LENGTH = 1 << 62
_HEADERLESS_ENDINGS = (".raw", ".pcm", ".s16", ".bin")
_FOREIGN_FORMATS = {
    (4, b"ftyp"): "M4A or MP4",
    (0, b"\x1a\x45\xdf\xa3"): "WebM or Matroska",
    (0, b"\x30\x26\xb2\x75"): "WMA",
    (0, b"#!AMR"): "AMR",
}


def read_clip(path: PathLike) -> Array:
    """One utterance, from a file or from standard input."""
    return np.concatenate(list(read_blocks(path, MAX_CLIP_SECONDS)))


def check_length(name: str, seconds: float, limit: float = MAX_CLIP_SECONDS) -> None:
    if seconds > limit:
        raise LessicoError(
            f"{name}: longer than the limit of {limit:.0f} s for one utterance; "
            "use `lessico listen --input` for long recordings"
        )


def read_blocks(path: PathLike, max_seconds: float = float("inf")) -> Iterator[Array]:
    """A file of any length, in blocks of bounded size."""
    from_pipe = path == STANDARD_INPUT
    name = "standard input" if from_pipe else os.fspath(path)
    with naming(name), ExitStack() as stack:
        stream = sys.stdin.buffer if from_pipe else stack.enter_context(open(path, "rb"))
        if from_pipe or not stream.seekable():
            stream = io.BytesIO(read_stream(stream, name, MAX_UNSEEKABLE_BYTES))
        yield from decode_stream(stream, name, max_seconds)


def decode_stream(
    stream: BinaryIO, name: str, max_seconds: float = float("inf")
) -> Iterator[Array]:
    try:
        sound = soundfile.SoundFile(_Nameless(_vetted(stream, name)))
    except soundfile.LibsndfileError as error:
        headerless = name.lower().endswith(_HEADERLESS_ENDINGS)
        advice = "`lessico listen --input FILE --rate HZ` takes headerless samples"
        raise LessicoError(
            f"{name}: not audio that can be read ({_reason(error)}); "
            + (advice if headerless else "WAV, FLAC, Ogg and MP3 can")
        ) from None
    try:
        with sound:
            yield from _decode(sound, name, max_seconds)
    except soundfile.LibsndfileError as error:
        raise LessicoError(f"{name}: cut off or damaged ({_reason(error)})") from None


def check_format(start: bytes, name: str) -> None:
    """Refuses, from a file's first 12 bytes, the common formats that libsndfile lacks."""
    if not start:
        raise LessicoError(f"{name}: it is empty")
    for (offset, magic), kind in _FOREIGN_FORMATS.items():
        if start.startswith(magic, offset):
            raise LessicoError(
                f"{name}: {kind} audio cannot be read; convert it with  ffmpeg -i FILE clip.wav"
            )


class _Nameless:
    """A stream without its name, so that the content decides the format and the ending does not."""

    def __init__(self, stream: BinaryIO) -> None:
        self.read, self.tell, self._stream = stream.read, stream.tell, stream

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        # A damaged header can point anywhere, and an exception cannot pass through libsndfile.
        try:
            return self._stream.seek(offset, whence)
        except (OSError, ValueError, OverflowError):
            return self._stream.tell()


def _reason(error: Any) -> str:
    return str(error.error_string).removeprefix("Error : ").rstrip(". ").lower()


def _vetted(stream: BinaryIO, name: str) -> BinaryIO:
    """Checks for truncation that libsndfile would pass over, and returns the stream rewound."""
    start = stream.read(12)
    check_format(start, name)
    size = stream.seek(0, os.SEEK_END)
    if start[:4] in riff.MAGICS and start[8:] in (b"WAVE", b""):
        stream.seek(4)
        header = riff.read_header(stream, start[:4])
        if header is None:
            raise LessicoError(f"{name}: cut off or damaged: the WAV header leads to no samples")
        present = size - len(header.raw)
        if header.data_bytes is None and header.raw.endswith(bytes(4)):
            samples = read_stream(stream, name, MAX_UNSEEKABLE_BYTES)
            return io.BytesIO(header.with_open_length() + samples)
        if header.data_bytes is not None and present < header.data_bytes - 1:
            raise LessicoError(
                f"{name}: cut off: it holds {present} of its {header.data_bytes} bytes of samples"
            )
    elif start.startswith(b"OggS") and not _ends_on_last_ogg_page(stream, size):
        raise LessicoError(f"{name}: cut off: the Ogg stream has no last page")
    elif (declared := _mp3_bytes(stream, start)) > 1.01 * size:
        raise LessicoError(f"{name}: cut off: it holds {size} of its {declared} bytes")
    stream.seek(0)
    return stream


def _mp3_bytes(stream: BinaryIO, start: bytes) -> int:
    """The length that an MP3's encoder noted in its first frame, or else 0."""
    tag_bytes = 10 + sum(byte << 7 * (3 - n) for n, byte in enumerate(start[6:10]))
    stream.seek(tag_bytes if start.startswith(b"ID3") else 0)
    noted = re.match(
        rb"\xff.{12,37}(?:Xing|Info)\0\0\0[\x03\x07\x0b\x0f]....(....)", stream.read(64), re.S
    )
    return int.from_bytes(noted[1], "big") if noted else 0


def _ends_on_last_ogg_page(stream: BinaryIO, size: int) -> bool:
    largest_page, header_bytes, end_of_stream = 65307, 27, 4
    stream.seek(max(0, size - largest_page))
    tail = stream.read()
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < header_bytes or not page[5] & end_of_stream:
        return False
    lacing = page[header_bytes : header_bytes + page[26]]
    return len(page) >= header_bytes + page[26] + sum(lacing)


def _decode(sound: Any, name: str, max_seconds: float) -> Iterator[Array]:
    if sound.channels > MAX_CHANNELS:
        raise LessicoError(f"{name}: more than {MAX_CHANNELS} channels")
    converter = Converter(sound.samplerate, name)
    declared = sound.frames if sound.frames < _UNKNOWN_LENGTH else 0
    check_length(name, declared / sound.samplerate, max_seconds)
    plain = (sound.subtype, sound.channels, sound.samplerate) == ("PCM_16", 1, SAMPLE_RATE)
    block_frames, frames = _BLOCK_SAMPLES // sound.channels, 0
    while len(block := sound.read(block_frames, "int16" if plain else "float32")):
        frames += len(block)
        check_length(name, frames / sound.samplerate, max_seconds)
        yield converter.convert(block)
    # The length of an MP3 is an estimate, unless its encoder wrote it down.
    if frames < declared * (0.9 if sound.format == "MP3" else 1):
        raise LessicoError(f"{name}: cut off: it holds {frames} of its {declared} samples")
    if frames == 0:
        raise LessicoError(f"{name}: the file holds no samples")
    yield converter.convert(np.zeros(0, np.float32), last=True)

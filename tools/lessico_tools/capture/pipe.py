"""A live stream on a pipe, passed on as it arrives."""

import io
import os
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

import numpy as np
import soundfile

from lessico.audio import riff
from lessico.audio.convert import BLOCKS_PER_SECOND, Converter
from lessico.audio.files import (
    MAX_UNSEEKABLE_BYTES,
    STANDARD_INPUT,
    check_format,
    decode_stream,
)
from lessico.errors import LessicoError, LessicoWarning
from lessico.files import naming, read_stream
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

_BYTES_PER_SAMPLE = {
    "PCM_U8": 1, "ULAW": 1, "ALAW": 1, "PCM_16": 2, "PCM_24": 3, "PCM_32": 4,
    "FLOAT": 4, "DOUBLE": 8,
}  # fmt: skip
_CODED_MAGICS = (b"fLaC", b"OggS", b"ID3", b"FORM", b".snd", b"caff", b"riff")
_MP3_STARTS = (b"\xff\xfb", b"\xff\xf3", b"\xff\xe3")


def stream_blocks(source: str, rate: int | None = None) -> Iterator[Array]:
    """Standard input, a named pipe or a file, of any length. `rate` is for headerless samples."""
    if source == STANDARD_INPUT:
        yield from pipe_blocks(sys.stdin.buffer, "standard input", rate)
        return
    # Opened once only: on Windows, even a look at a named pipe uses up its connection.
    with naming(source), open(source, "rb") as stream:
        if rate or stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode) or not stream.seekable():
            yield from pipe_blocks(stream, source, rate)
        else:
            yield from decode_stream(stream, source)


def pipe_blocks(stream: BinaryIO, name: str, rate: int | None = None) -> Iterator[Array]:
    """WAV, or headerless mono int16. Coded formats are read only once they have ended."""
    start = stream.read(4)
    if start in riff.MAGICS:
        header = riff.read_header(stream, start)
        start = header.raw if header else start
        if header and (info := _plain_format(header)):
            _warn_if_overruled(rate, info[0], name)
            endian = "BIG" if start.startswith(b"RIFX") else "LITTLE"
            return _live(stream, name, b"", *info, endian, header.data_bytes)
    else:
        start += stream.read(8)
        check_format(start, name)
        # Raw samples can begin as an MP3 frame does, but an encoder's first goes on with zeros.
        is_mp3 = start.startswith(_MP3_STARTS) and start[5:] == bytes(7)
        if not is_mp3 and not start.startswith(_CODED_MAGICS):
            return _live(stream, name, start, rate or SAMPLE_RATE, 1, "PCM_16", "LITTLE", None)
    data = start + read_stream(stream, name, MAX_UNSEEKABLE_BYTES)
    if rate:
        with suppress(soundfile.LibsndfileError):  # decoding names the fault
            _warn_if_overruled(rate, soundfile.info(io.BytesIO(data)).samplerate, name)
    return decode_stream(io.BytesIO(data), name)


def _warn_if_overruled(given: int | None, in_header: int, name: str) -> None:
    if given not in (None, in_header):
        warnings.warn(
            f"{name}: read at the {in_header} Hz of its header, and not at {given} Hz",
            LessicoWarning,
            stacklevel=2,
        )


def _plain_format(header: riff.WavHeader) -> tuple[int, int, str] | None:
    try:
        info = soundfile.info(io.BytesIO(header.with_open_length() + bytes(256)))
    except soundfile.LibsndfileError:
        return None
    return (
        (info.samplerate, info.channels, info.subtype)
        if info.subtype in _BYTES_PER_SAMPLE
        else None
    )


def _live(
    stream: BinaryIO,
    name: str,
    data: bytes,
    rate: int,
    channels: int,
    subtype: str,
    endian: str,
    length: int | None,
) -> Iterator[Array]:
    converter, frame_bytes = Converter(rate, name), channels * _BYTES_PER_SAMPLE[subtype]
    block_bytes = rate // BLOCKS_PER_SECOND * frame_bytes
    left = float("inf") if length is None else length
    while data := data + stream.read(int(min(block_bytes, left)) - len(data)):
        left -= len(data)
        samples, _ = soundfile.read(
            io.BytesIO(data),
            dtype="float32",
            samplerate=rate,
            channels=channels,
            format="RAW",
            subtype=subtype,
            endian=endian,
        )
        yield converter.convert(samples)
        data = b""
    yield converter.convert(np.zeros(0, np.float32), last=True)
    if length is not None and left > 1:
        raise LessicoError(f"{name}: cut off: {left} of its {length} bytes of samples are missing")

"""The outer layer of models and images: a header, a directory, and tagged sections."""

import math
import struct
import zlib
from collections.abc import Mapping

import numpy as np
from numpy.typing import DTypeLike

from lessico.errors import LessicoError
from lessico.files import MEGABYTE
from lessico_core.arrays import Array

IMAGE_MAGIC, MODEL_MAGIC, LANGUAGE_MODEL_MAGIC = b"LXIM", b"LXMD", b"LXLM"
FORMAT_VERSION = 3
MAX_BYTES = 256 * MEGABYTE

Sections = dict[str, bytes]

_HEADER = struct.Struct("<4sHHII")
_ENTRY = struct.Struct("<4sII")
_KINDS = {IMAGE_MAGIC: "an image", MODEL_MAGIC: "a model", LANGUAGE_MODEL_MAGIC: "a language model"}


def padded(*parts: bytes) -> bytes:
    """The parts in a row, each filled up to a whole number of 32-bit words."""
    return b"".join(part + bytes(-len(part) % 4) for part in parts)


class Reader:
    """Reads what `padded` wrote, as arrays."""

    def __init__(self, section: bytes, offset: int = 0) -> None:
        self._section, self.offset = section, offset

    def take(self, dtype: DTypeLike, *shape: int) -> Array:
        array = np.frombuffer(self._section, dtype, math.prod(shape), self.offset).reshape(shape)
        self.offset += array.nbytes + -array.nbytes % 4
        return array


def pack(magic: bytes, sections: Mapping[str, bytes]) -> bytes:
    offset = _HEADER.size + len(sections) * _ENTRY.size
    directory, contents = [], [padded(content) for content in sections.values()]
    for tag, content in zip(sections, contents, strict=True):
        directory.append(_ENTRY.pack(tag.encode("latin-1"), offset, len(content)))
        offset += len(content)
    body = b"".join(directory + contents)
    return _HEADER.pack(magic, FORMAT_VERSION, len(sections), offset, zlib.crc32(body)) + body


def format_version(data: bytes) -> int:
    return int(_HEADER.unpack_from(data)[1])


def checksum(data: bytes) -> int:
    return int(_HEADER.unpack_from(data)[4])


def unpack(magic: bytes, data: bytes, name: str) -> Sections:
    if data[:4] != magic:
        found = _KINDS.get(data[:4], "empty" if not data else "something else")
        raise LessicoError(f"{name}: expected {_KINDS[magic]} of Lessico's, but it is {found}")
    _, version, count, size, expected_checksum = _HEADER.unpack_from(
        data.ljust(_HEADER.size, b"\0")
    )
    if version > FORMAT_VERSION:
        raise LessicoError(f"{name}: format {version} needs a newer version of Lessico")
    if len(data) < max(size, _HEADER.size + count * _ENTRY.size):
        raise LessicoError(f"{name}: cut off after {len(data):,} bytes")
    if zlib.crc32(memoryview(data)[_HEADER.size : size]) != expected_checksum:
        raise LessicoError(f"{name}: damaged: its checksum is wrong")
    sections, expected = {}, _HEADER.size + count * _ENTRY.size
    for tag, offset, length in _ENTRY.iter_unpack(data[_HEADER.size : expected]):
        if offset != expected or offset + length > size:
            raise LessicoError(f"{name}: damaged: its directory is wrong")
        sections[tag.decode("latin-1")] = data[offset : offset + length]
        expected += length
    return sections

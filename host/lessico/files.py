"""Reading and writing whole files, with errors that name the file."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lessico.errors import LessicoError

PathLike = str | os.PathLike[str]
MEGABYTE = 1 << 20


def read_stream(stream: BinaryIO, name: str, limit: int) -> bytes:
    """All of a stream, refusing one over `limit` bytes without holding more than that."""
    chunks, size = [], 0
    while chunk := stream.read(MEGABYTE):
        size += len(chunk)
        if size > limit:
            raise LessicoError(f"{name}: larger than the limit of {limit // MEGABYTE} MB")
        chunks.append(chunk)
    return b"".join(chunks)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Turns the system's errors into one line about `path`."""
    try:
        yield
    except OSError as error:
        raise LessicoError(f"{os.fspath(path)}: {(error.strerror or str(error)).lower()}") from None


def read_bytes(path: PathLike, limit: int) -> bytes:
    with naming(path), open(path, "rb") as stream:
        return read_stream(stream, os.fspath(path), limit)


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of `path` only once it is whole and on disk."""
    with naming(path):
        mode = os.stat(path).st_mode if os.path.exists(path) else None
        is_bootloader = os.path.exists(Path(path).parent / "INFO_UF2.TXT")
        if is_bootloader or (mode is not None and not stat.S_ISREG(mode)):
            # A pipe or a device is written to, never replaced. So is a board's UF2 drive, which
            # vanishes as soon as it has the whole file.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with open(draft, "wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if mode is not None:
                draft.chmod(stat.S_IMODE(mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)

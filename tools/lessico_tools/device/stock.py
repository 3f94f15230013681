"""The Picos' firmware as the package ships it, so that nobody needs a compiler for them.

`make firmware` runs this module, which builds it again.
"""

import hashlib
import json
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import write_bytes
from lessico_tools.device import toolchain
from lessico_tools.device.boards import SOURCES, Board, board_names, load_board

_HASHES = "hashes.json"


def _folder(root: Path) -> Path:
    return root / "firmware" / "stock"


def _file_name(board: Board, spotting: bool) -> str:
    return f"{board.name}{'-spotting' * spotting}.bin"


def shipped_builds() -> list[tuple[Board, bool]]:
    """Each board, without and with the spotter."""
    boards = [board for board in map(load_board, board_names()) if board.family == "rp2"]
    return [(board, spotting) for board in boards for spotting in (False, True)]


def sources_hash(board: Board, spotting: bool, root: Path = SOURCES) -> str:
    """Of all that goes into a build. It is the same in any folder, and on any system."""
    recipe = toolchain.firmware_recipe(board, root, spotting=spotting)
    flags = " ".join(recipe.compile_flags + recipe.link_flags)
    digest = hashlib.sha256(flags.replace(str(root), "").replace("\\", "/").encode())
    folders = [Path(flag[2:]) for flag in recipe.compile_flags if flag.startswith("-I")]
    files = [path for folder in folders for path in folder.rglob("*")]
    for name in sorted(path.relative_to(root).as_posix() for path in files):
        if name.endswith((".c", ".h", ".ld")):
            digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _record(board: Board, spotting: bool, content: bytes, root: Path = SOURCES) -> dict[str, str]:
    return {
        "sources": sources_hash(board, spotting, root),
        "firmware": hashlib.sha256(content).hexdigest(),
    }


def shipped(board: Board, spotting: bool, root: Path = SOURCES) -> bytes | None:
    """None if there is none for the board, or if it was not built from these sources."""
    path = _folder(root) / _file_name(board, spotting)
    if not path.is_file():
        return None
    content, records = path.read_bytes(), json.loads((_folder(root) / _HASHES).read_bytes())
    return content if records.get(path.name) == _record(board, spotting, content, root) else None


def compiled(board: Board, spotting: bool) -> bytes:
    program = toolchain.compile_cached(toolchain.firmware_recipe(board, spotting=spotting))
    return toolchain.flash_content(board, program)


def firmware_before_image(board: Board, *, spotting: bool = False) -> bytes:
    """The firmware, and erased flash from there to the place of the image.

    It is compiled if none is shipped for the board, or if the sources have changed, as by a hook.
    """
    if (content := shipped(board, spotting)) is None:
        try:
            content = compiled(board, spotting)
        except LessicoError as error:
            raise LessicoError(
                f"no firmware is shipped for {board.name} and these sources, so it must be "
                f"compiled: {error}"
            ) from None
    return content.ljust(board.image_address - board.code_address, b"\xff")


def rebuild() -> None:
    hashes = {}
    for board, spotting in shipped_builds():
        name, content = _file_name(board, spotting), compiled(board, spotting)
        write_bytes(_folder(SOURCES) / name, content)
        hashes[name] = _record(board, spotting, content)
        print(f"{name}: {len(content):,} of {board.code_size:,} bytes")
    write_bytes(_folder(SOURCES) / _HASHES, (json.dumps(hashes, indent=2) + "\n").encode())


if __name__ == "__main__":
    rebuild()

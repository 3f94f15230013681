"""Corpora: a folder with a manifest, or with one sub-folder a word."""

import unicodedata
from dataclasses import dataclass
from pathlib import Path

from lessico.errors import LessicoError
from lessico.files import PathLike, naming
from lessico.text.tables import Line, cells, declared_delimiter, read_lines, tidy

MANIFEST = "manifest.tsv"

_AUDIO_ENDINGS = {".wav", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".m4a"}


@dataclass(frozen=True)
class Clip:
    path: Path
    text: str
    speaker: str = ""
    was_rejected: bool = False  # `listen --save` kept it as unknown, so its text may be empty


def read_corpus(location: PathLike, *, need_texts: bool = True) -> list[Clip]:
    """The clips of a corpus, given as its folder or as its manifest.

    Unless `need_texts`, a text may be empty, and a plain folder of audio will do.
    """
    path = Path(location)
    with naming(path):
        manifests = [path] if not path.is_dir() else [path / MANIFEST, path / "manifest.csv"]
        manifest = next((m for m in manifests if m.exists()), None)
        needed = ("path", "text") if need_texts else ("path",)
        clips = _from_manifest(manifest, needed) if manifest else _from_folders(path)
        if not manifest and not need_texts:
            clips += [Clip(file, "") for file in audio_files(path)]
    if not clips:
        raise LessicoError(
            f"{path}: no clips; a corpus has a {MANIFEST}, or a sub-folder of audio for each word"
        )
    return clips


def _from_folders(root: Path) -> list[Clip]:
    return [
        Clip(path, tidy(folder.name.replace("_", " ")))
        for folder in sorted(root.iterdir())
        if folder.is_dir() and not folder.name.startswith((".", "_"))
        for path in audio_files(folder)
    ]


def audio_files(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir())
    return [p for p in paths if p.suffix.lower() in _AUDIO_ENDINGS and not p.name.startswith(".")]


def _from_manifest(manifest: Path, needed: tuple[str, ...]) -> list[Clip]:
    name = str(manifest)
    lines = read_lines(manifest)
    declared_delimiter(lines)
    start, delimiter, columns = _find_heading(lines, name, needed)
    clips = []
    for line in lines[start + 1 :]:
        row = cells(line, delimiter, name)
        if not any(row) or (line.text.startswith("#") and len(row) == 1):
            continue
        if any(row[len(columns) :]):
            raise LessicoError(f"{name}, line {line.number}: more columns than the heading has")
        fields = dict(zip(columns, row, strict=False))
        was_rejected = fields.get("status") == "unknown"
        for column in ("path",) if was_rejected else needed:
            if not fields.get(column):
                raise LessicoError(f"{name}, line {line.number}: no {column}")
        path = _locate(manifest.parent, fields["path"])
        text, speaker = (tidy(fields.get(column, "")) for column in ("text", "speaker"))
        clips.append(Clip(path, text, speaker, was_rejected))
    return clips


def _find_heading(
    lines: list[Line], name: str, needed: tuple[str, ...]
) -> tuple[int, str, list[str]]:
    """Where the row of column names is, below any title, and how it is divided."""
    for index, line in enumerate(lines[:10]):
        for delimiter in "\t,;|":
            columns = [cell.strip(' "').lower() for cell in line.text.split(delimiter)]
            if set(needed) <= set(columns):
                return index, delimiter, columns
    first = lines[0].number if lines else 1
    raise LessicoError(f"{name}, line {first}: expected a heading with the columns path and text")


def _locate(folder: Path, written: str) -> Path:
    """The file that is meant, though the path be Windows's or in the other Unicode form."""
    if written.isascii() and "\\" not in written:
        return folder / written
    portable = written.replace("\\", "/")
    forms = [
        written,
        unicodedata.normalize("NFC", portable),
        unicodedata.normalize("NFD", portable),
    ]
    return next((folder / form for form in forms if (folder / form).exists()), folder / portable)

"""A YAML or JSON file whose every part knows its line, read within limits."""

import difflib
import json
import os
import re
import warnings
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import yaml

from lessico.errors import LessicoError, LessicoWarning
from lessico.files import MEGABYTE, PathLike
from lessico.text.tables import NOT_TEXT, read_text

MAX_BYTES, MAX_PARTS, MAX_FILES = 2 * MEGABYTE, 500_000, 2000
ENDINGS = (".yaml", ".yml", ".json")

_NULL, _MERGE, _TEXT = (f"tag:yaml.org,2002:{name}" for name in ("null", "merge", "str"))
_EMPTY = yaml.MappingNode("tag:yaml.org,2002:map", [])
# YAML 1.1 reads 7:30 as 450, and 010 as 8.
_NOT_A_NUMBER = re.compile(r"[-+]?(\d[\d_]*:[\d:.]+|0\d+)")


class Part:
    def __init__(self, node: yaml.Node, name: str) -> None:
        self._node, self._name = node, name

    @property
    def where(self) -> str:
        return f"{self._name}, line {self._node.start_mark.line + 1}"

    @property
    def is_mapping(self) -> bool:
        return isinstance(self._node, yaml.MappingNode)

    def fault(self, cause: str) -> LessicoError:
        return LessicoError(f"{self.where}: {cause}")

    def text(self, what: str) -> str:
        """As it is written, so that on, no and 7 are words too."""
        if not isinstance(self._node, yaml.ScalarNode):
            raise self.fault(f"{what} must be text; put quotes round any that starts with [ or {{")
        if NOT_TEXT.search(self._node.value):
            raise self.fault(f"{what} holds a control character")
        return str(self._node.value)

    def items(self, what: str) -> list["Part"]:
        if not isinstance(self._node, yaml.SequenceNode):
            raise self.fault(f"{what} must be a list, with - before each item")
        return [Part(node, self._name) for node in self._node.value]

    def fields(self, what: str) -> dict[str, "Part"]:
        """Without those that are left empty."""
        if not isinstance(self._node, yaml.MappingNode):
            raise self.fault(f"{what} must be names with a colon after each")
        try:
            yaml.constructor.SafeConstructor().flatten_mapping(self._node)
        except yaml.YAMLError:
            raise self.fault("<< can merge only names and their values") from None
        return {
            Part(key, self._name).text("a name"): Part(node, self._name)
            for key, node in self._node.value
            if node.tag != _NULL
        }

    def warn_of_other_keys(self, known: Collection[str], *, only_if_near: bool = False) -> None:
        """After `fields`."""
        for key in (Part(key, self._name) for key, _ in self._node.value):
            if (name := key.text("a name")) in known:
                continue
            near = difflib.get_close_matches(name.lower(), known, 1, 0.8 if only_if_near else 0.6)
            if near or not only_if_near:
                hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(known)}"
                message = f"{key.where}: the key {name!r:.40} is unknown, and is ignored; {hint}"
                warnings.warn(message, LessicoWarning, stacklevel=2)

    def value(self) -> Any:
        """What JSON can hold. A date becomes text."""
        try:
            made = yaml.constructor.SafeConstructor().construct_document(self._node)
            written = json.dumps(made, default=str, allow_nan=False, ensure_ascii=False)
            if "\\u0000" not in written and not NOT_TEXT.search(written):
                return json.loads(written)
        except (yaml.YAMLError, LookupError, TypeError, ValueError, AttributeError):
            pass
        raise self.fault("this value is not one that JSON can hold")


def files_in(paths: Iterable[PathLike]) -> list[PathLike]:
    """A folder stands for the files of sentences below it, in the order of their names."""
    files: list[PathLike] = []
    for path in paths:
        files += _files_below(Path(path)) if os.path.isdir(path) else [path]
    return files


def _files_below(folder: Path) -> list[Path]:
    files = []
    for path in folder.rglob("*"):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.suffix.lower() in ENDINGS and not is_hidden:
            files.append(path)
        if len(files) > MAX_FILES:
            raise LessicoError(f"{folder}: more than the limit of {MAX_FILES:,} files")
    if not files:
        raise LessicoError(f"{folder}: no file in this folder ends in {' or '.join(ENDINGS)}")
    return sorted(files)


def read_document(path: PathLike) -> Part:
    name = os.fspath(path)
    text = re.sub("\r{0,2}\n|\r", "\n", read_text(path, MAX_BYTES))
    text = text.replace("\u00a0", " ")  # as pasted from a web page
    if name.lower().endswith(".json"):
        text = text.replace("\t", " ")  # but for its tabs, JSON is YAML
    try:
        root = yaml.compose(text, yaml.SafeLoader) or _EMPTY
        _count_parts(root, {}, name)
        _keep_as_written(root, set(), name)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = ", ".join(filter(None, (error.context, error.problem)))
        cause = "indent with spaces, not tabs" if "'\\t'" in cause else cause
        raise LessicoError(
            f"{name}, line {mark.line + 1 if mark else 1}: not YAML: {cause}"
        ) from None
    except yaml.YAMLError as error:
        raise LessicoError(f"{name}: not YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise LessicoError(f"{name}: nested too deeply, or an alias holds itself") from None
    return Part(root, name)


def _count_parts(node: yaml.Node, counts: dict[int, int], name: str) -> int:
    """As if each alias were written out, and each 100 characters of text were one more."""
    if id(node) not in counts:
        if isinstance(node, yaml.ScalarNode):
            return 1 + len(node.value) // 100
        is_mapping = isinstance(node, yaml.MappingNode)
        children = [part for pair in node.value for part in pair] if is_mapping else node.value
        counts[id(node)] = 1 + sum(_count_parts(child, counts, name) for child in children)
        if counts[id(node)] > MAX_PARTS:
            raise Part(node, name).fault(f"with its aliases, it has more than {MAX_PARTS:,} parts")
    return counts[id(node)]


def _keep_as_written(node: yaml.Node, seen: set[int], name: str) -> None:
    """PyYAML would keep only the last of a repeated key, and change some keys and values."""
    if id(node) in seen:
        return
    seen.add(id(node))
    if isinstance(node, yaml.ScalarNode):
        node.tag = _TEXT if _NOT_A_NUMBER.fullmatch(node.value) else node.tag
        return
    children = node.value
    if isinstance(node, yaml.MappingNode):
        _check_keys([key for key, _ in node.value], name)
        children = [value for _, value in node.value]
    for child in children:
        _keep_as_written(child, seen, name)


def _check_keys(keys: list[yaml.Node], name: str) -> None:
    lines: dict[str, int] = {}
    for key in (key for key in keys if isinstance(key, yaml.ScalarNode) and key.tag != _MERGE):
        if key.value in lines:
            hint = "put - before it to begin a new item" if key.value in ("sentences", "in") else ""
            raise Part(key, name).fault(
                f"the key {key.value!r:.40} is also on line {lines[key.value]}; "
                + (hint or "join the two, or rename one")
            )
        key.tag, lines[key.value] = _TEXT, key.start_mark.line + 1

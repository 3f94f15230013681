"""A YAML file whose every part knows its line, read within limits."""

import json
import os
import re
from typing import Any

import yaml

from lessico.errors import LessicoError
from lessico.files import MEGABYTE, PathLike
from lessico.text.tables import NOT_TEXT, read_text

MAX_BYTES, MAX_PARTS = 2 * MEGABYTE, 500_000

_NULL = "tag:yaml.org,2002:null"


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


def read_document(path: PathLike) -> Part:
    name = os.fspath(path)
    text = re.sub("\r{0,2}\n|\r", "\n", read_text(path, MAX_BYTES))
    try:
        root = yaml.compose(text, yaml.SafeLoader)
        if root is None:
            raise LessicoError(f"{name}: no sentences")
        _count_parts(root, {}, name)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = ", ".join(filter(None, (error.context, error.problem)))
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

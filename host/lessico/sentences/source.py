"""What sentence files say, checked and merged. hassil parses the templates."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from hassil import parse_sentence
from hassil.expression import Expression, TextChunk
from hassil.parser import ParseError
from hassil.util import fold_case, is_template

from lessico.entry_options import OPTION_NAMES, EntryOptions, options_from
from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.sentences import built_in
from lessico.sentences.document import Part, files_in, read_document
from lessico.text.tables import tidy

_LONGEST_TEMPLATE = 20_000
_FRACTIONS = {"halves": (5,), "tenths": tuple(range(1, 10))}

# With those that only Home Assistant has a use for.
_KEYS_OF_A_FILE = (
    "language", "intents", "data", "lists", "expansion_rules", "skip_words", "responses", "settings"
)  # fmt: skip
_KEYS_OF_A_BLOCK = (
    "sentences", "slots", "metadata", "requires_context", "excludes_context", "required_keywords",
    "lists", "expansion_rules", "name_domains", "inferred_domain", "response", "settings",
    "example", "speech_to_phrase",
)  # fmt: skip
_KEYS_OF_A_RANGE = (
    "from", "to", "step", "multiplier", "fractions", "type", "digits", "words", "words_language"
)  # fmt: skip


class Template(NamedTuple):
    expression: Expression
    text: str
    where: str

    @staticmethod
    def plain(text: str, where: str) -> "Template":
        return Template(TextChunk(text), text, where)

    def fault(self, cause: str) -> LessicoError:
        return LessicoError(f"{self.where}: {cause}, in {self.text[:80]!r}")


@dataclass(frozen=True, eq=False)
class Value:
    said: Template
    out: Any  # None where it is the words that were said
    context: dict[str, Any]


class Range(NamedTuple):
    numbers: range
    tenths: tuple[int, ...] = ()  # that may follow each
    multiplier: Fraction = Fraction(1)


SlotList = list[Value] | Range | None  # None is a wildcard


@dataclass(frozen=True)
class Scope:
    lists: dict[str, SlotList] = field(default_factory=dict)
    rules: dict[str, Template] = field(default_factory=dict)

    def add_lists(self, lists: Mapping[str, SlotList]) -> None:
        for name, own in lists.items():
            earlier = self.lists.get(name)
            is_more = isinstance(own, list) and isinstance(earlier, list)
            self.lists[name] = [*earlier, *own] if is_more else own  # type: ignore[misc]


@dataclass(frozen=True)
class Block:
    intent: str
    sentences: list[Template]
    slots: dict[str, Any]
    requires: dict[str, Any]
    excludes: dict[str, Any]
    scope: Scope
    options: EntryOptions = EntryOptions()
    keywords: frozenset[str] = frozenset()  # if there are any, one of them must be said
    is_own: bool = True  # and not one of Home Assistant's


@dataclass
class Source:
    name: str
    language: str | None = None
    blocks: list[Block] = field(default_factory=list)
    scope: Scope = field(default_factory=Scope)
    skip_words: list[Template] = field(default_factory=list)

    def extend(self, later: "Source") -> None:
        self.blocks += later.blocks
        self.skip_words += later.skip_words
        self.scope.rules.update(later.scope.rules)
        self.scope.add_lists(later.scope.lists)


def name_of(paths: Iterable[PathLike]) -> str:
    return ", ".join(os.fspath(path) for path in paths)


def read_sentences(paths: Iterable[PathLike]) -> Source:
    """As in Home Assistant, later files add to intents and lists, and replace rules."""
    paths = list(paths)
    source = Source(name_of(paths))
    for path in files_in(paths):
        add_file(source, path)
    if not source.blocks:
        raise LessicoError(f"{source.name}: no sentences; they go under intents, a name, and data")
    return source


def built_in_scope(language: str, purpose: str) -> Scope:
    """Home Assistant's own rules and lists."""
    scope = Scope()
    if path := built_in.file_for(language, purpose):
        _add_scope(scope, read_document(path).fields("a file of sentences"))
    return scope


def add_file(source: Source, path: PathLike, *, is_own: bool = True) -> None:
    document = read_document(path)
    top = document.fields("a file of sentences")
    document.warn_of_other_keys(_KEYS_OF_A_FILE)
    if "language" in top:
        language = top["language"].text("the language")
        if source.language not in (None, language):
            raise top["language"].fault(
                f"it is in {language}, and another file in {source.language}"
            )
        source.language = language
    _add_scope(source.scope, top)
    for word in top["skip_words"].items("skip_words") if "skip_words" in top else ():
        source.skip_words.append(_plain(word, "a skip word"))
    # The intents repository has a folder for each intent, and its files have only the data.
    data = [(Path(os.path.abspath(path)).parent.name, top["data"])] if "data" in top else []
    for name, intent in _fields_of(top, "intents").items():
        if not name.strip():
            raise intent.fault("an intent needs a name")
        data.append((name, _needed(intent, f"the intent {name}", "data")))
        intent.warn_of_other_keys(["data"])
    for name, blocks in data:
        source.blocks += [_block(name, b, Path(path).stem, is_own) for b in blocks.items("data")]


def _fields_of(fields: dict[str, Part], key: str) -> dict[str, Part]:
    return fields[key].fields(key) if key in fields else {}


def _values_of(fields: dict[str, Part], key: str) -> dict[str, Any]:
    if key not in fields:
        return {}
    fields[key].fields(key)
    return dict(fields[key].value())


def _needed(part: Part, what: str, key: str) -> Part:
    fields = part.fields(what)
    if key not in fields:
        raise part.fault(f"{what} has no {key}")
    return fields[key]


def _block(intent: str, part: Part, file_name: str, is_own: bool) -> Block:
    sentences = _needed(part, f"this part of {intent}", "sentences").items("sentences")
    fields, scope = part.fields("data"), Scope()
    if misplaced := [key for key in OPTION_NAMES if key in fields]:
        raise fields[misplaced[0]].fault(f"{misplaced[0]} goes under metadata")
    part.warn_of_other_keys(_KEYS_OF_A_BLOCK)
    _add_scope(scope, fields)
    slots, requires = _values_of(fields, "slots"), _values_of(fields, "requires_context")
    if "name_domains" in fields:
        requires["domain"] = _domains(fields["name_domains"], intent, file_name)
    elif "inferred_domain" in fields:
        slots["domain"] = fields["inferred_domain"].text("inferred_domain")
    keywords = (
        fields["required_keywords"].items("required_keywords")
        if "required_keywords" in fields
        else []
    )
    return Block(
        intent,
        [_template(sentence, "a sentence") for sentence in sentences],
        slots,
        requires,
        _values_of(fields, "excludes_context"),
        scope,
        _options(fields["metadata"]) if "metadata" in fields else EntryOptions(),
        frozenset(fold_case(tidy(keyword.text("a keyword"))) for keyword in keywords),
        is_own,
    )


def _domains(part: Part, intent: str, file_name: str) -> list[str]:
    if not isinstance(group := part.value(), str):
        return [domain.text("a domain") for domain in part.items("name_domains")]
    if domains := built_in.domains_of(group, intent, file_name):
        return domains
    raise part.fault(f"Home Assistant has no set of domains {group!r:.40} here; give a list")


def _options(metadata: Part) -> EntryOptions:
    """Other keys are Home Assistant's own."""
    fields = metadata.fields("metadata")
    metadata.warn_of_other_keys(OPTION_NAMES, only_if_near=True)
    written = {key: fields[key].text(key) for key in OPTION_NAMES if key in fields}
    return options_from(written, metadata.where)


def _add_scope(scope: Scope, fields: dict[str, Part]) -> None:
    for name, rule in _fields_of(fields, "expansion_rules").items():
        scope.rules[name] = _template(rule, "a rule")
    lists = _fields_of(fields, "lists")
    scope.add_lists({name: _slot_list(name, part) for name, part in lists.items()})


def _slot_list(name: str, part: Part) -> SlotList:
    fields = part.fields(f"the list {name}")
    part.warn_of_other_keys(["values", "range", "wildcard"])
    if "values" in fields:
        return [_value(value) for value in fields["values"].items("values")]
    if "range" in fields:
        return _range(fields["range"])
    if "wildcard" in fields and fields["wildcard"].value():
        return None
    raise part.fault(f"the list {name} needs values, a range or wildcard: true")


def _value(part: Part) -> Value:
    said = _needed(part, "this value", "in") if part.is_mapping else part
    fields = part.fields("a value") if part.is_mapping else {}
    if fields:
        part.warn_of_other_keys(["in", "out", "context", "metadata"])
    text = said.text("a value")
    out = fields["out"].value() if "out" in fields else None if is_template(text) else text
    template = _template(said, "a value") if is_template(text) else _plain(said, "a value")
    return Value(template, out, _values_of(fields, "context"))


def _range(part: Part) -> Range:
    fields = part.fields("a range")
    part.warn_of_other_keys(_KEYS_OF_A_RANGE)

    def number(key: str, default: int | None = None) -> Fraction:
        if key not in fields and default is not None:
            return Fraction(default)
        written = _needed(part, "this range", key).text(key)
        try:
            return Fraction(repr(float(written)))
        except ValueError:
            raise fields[key].fault(f"{key} must be a number, not {written[:40]!r}") from None

    first, last, step = number("from"), number("to"), number("step", 1)
    if first > last or step < 1 or any(n.denominator > 1 for n in (first, last, step)):
        raise part.fault("a range goes up from one whole number to another, by a step of 1 or more")
    fractions = fields["fractions"].text("fractions") if "fractions" in fields else None
    if fractions and fractions not in _FRACTIONS:
        raise fields["fractions"].fault(f"fractions can be halves or tenths, not {fractions!r:.40}")
    numbers = range(int(first), int(last) + 1, int(step))
    return Range(numbers, _FRACTIONS[fractions] if fractions else (), number("multiplier", 1))


def _plain(part: Part, what: str) -> Template:
    return Template.plain(tidy(part.text(what)), part.where)


def _template(part: Part, what: str) -> Template:
    template = _plain(part, what)
    if not template.text or len(template.text) > _LONGEST_TEMPLATE:
        raise part.fault(f"{what} must have 1 to {_LONGEST_TEMPLATE:,} characters")
    try:
        return template._replace(expression=parse_sentence(template.text).expression)
    except (ParseError, AssertionError, ValueError):
        raise template.fault(_cause_in(template.text)) from None
    except RecursionError:
        raise template.fault("the brackets are nested too deeply") from None


def _cause_in(text: str) -> str:
    for opening, closing in ("()", "[]", "{}", "<>"):
        if text.count(opening) != text.count(closing):
            return f"{opening} and {closing} do not pair up"
    return "some brackets are empty, or cross each other"

"""PocketSphinx's keyword search, and its search of a JSGF grammar."""

import tempfile
from importlib.metadata import version
from itertools import permutations
from pathlib import Path
from typing import Any

from hassil import expression as parsed

from benchmarks.engines.cache import cached
from benchmarks.engines.sphinx import decoder as sphinx
from benchmarks.engines.templates import answers_to
from benchmarks.streams import Answer, Detections, Script
from lessico.sentences.source import Scope, read_sentences
from lessico_core.arrays import Array

_LOWEST_THRESHOLD = "1e-40"  # so that each phrase's own can be chosen afterwards
_WIDE_BEAMS = {"beam": 1e-80, "pbeam": 1e-80, "wbeam": 1e-60}  # its own lose one order in six


def detects(phrases: list[str], clips: list[Array]) -> list[Detections]:
    def work() -> list[Detections]:
        decoder = sphinx.new_decoder()
        sphinx.add_words(decoder, sphinx.borrowed_words(decoder, phrases))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "phrases")
            path.write_text("".join(f"{phrase} /{_LOWEST_THRESHOLD}/\n" for phrase in phrases))
            decoder.add_kws("phrases", str(path))
        decoder.activate_search("phrases")
        hits = []
        for clip in clips:
            sphinx.decode(decoder, clip)
            hits.append([(hit.word.strip(), hit.prob) for hit in decoder.seg() or ()])
        return hits

    settings = ["keywords", version("pocketsphinx"), sphinx.OPTIONS, _LOWEST_THRESHOLD, phrases]
    return cached(settings, clips, work)


def _jsgf(part: parsed.Expression, scope: Scope) -> str:
    def each(items: Any) -> list[str]:
        return [text for item in items if (text := _jsgf(item, scope))]

    if isinstance(part, parsed.TextChunk):
        return part.text.lower().strip()
    if isinstance(part, parsed.RuleReference):
        return f"({_jsgf(scope.rules[part.rule_name].expression, scope)})"
    if isinstance(part, parsed.ListReference):
        values = scope.lists[part.list_name]
        assert isinstance(values, list)
        return f"({' | '.join(each(value.said.expression for value in values))})"
    if isinstance(part, parsed.Permutation):
        return f"({' | '.join(map(' '.join, permutations(each(part.items))))})"
    if isinstance(part, parsed.Alternative):
        return ("[{}]" if part.is_optional else "({})").format(" | ".join(each(part.items)))
    assert isinstance(part, parsed.Group)
    return " ".join(each(part.items))


def understands(scripts: list[Script]) -> list[list[Answer]]:
    """For one grammar, which has lists of values but no ranges, and segmented utterances."""
    (script,) = scripts
    assert script.grammar
    clips = [stream.samples for stream in script.streams]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sentences.yaml")
        path.write_text(script.grammar, "utf-8")
        source = read_sentences([path])
    rule = " | ".join(_jsgf(s.expression, source.scope) for b in source.blocks for s in b.sentences)

    def work() -> list[str]:
        decoder = sphinx.new_decoder(**_WIDE_BEAMS)
        words = rule.translate(str.maketrans("()[]|", " " * 5))
        sphinx.add_words(decoder, sphinx.borrowed_words(decoder, [words]))
        decoder.add_jsgf_string("orders", f"#JSGF V1.0; grammar orders; public <order> = {rule};")
        decoder.activate_search("orders")
        return [sphinx.decode(decoder, clip) for clip in clips]

    settings = ["JSGF", version("pocketsphinx"), sphinx.OPTIONS | _WIDE_BEAMS, rule]
    return answers_to(script.grammar, cached(settings, clips, work))

"""PocketSphinx, with its own model and dictionary and a grammar of one entry, or of a loop."""

import tempfile
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from benchmarks.engines.cache import cached
from lessico.errors import require
from lessico.languages import load_language
from lessico.languages.base import PAUSE
from lessico.languages.english.arpabet import without_stress
from lessico_core.arrays import Array

# With a grammar, the second pass over the lattice makes it both slower and less accurate.
OPTIONS = {"lm": None, "cmn": "batch", "bestpath": False, "loglevel": "FATAL"}


class Sphinx:
    def __init__(self, entries: list[str], *, looped: bool = False) -> None:
        self._entries = {entry.lower(): entry for entry in entries}
        self._grammar = grammar_of(list(self._entries), looped)
        self._borrowed = borrowed_words(new_decoder(), list(self._entries))

    @cached_property
    def _decoder(self) -> Any:
        """A long grammar takes a while to load, and cached answers do not need it."""
        decoder = new_decoder()
        add_words(decoder, self._borrowed)
        use_grammar(decoder, self._grammar)
        return decoder

    def recognize(self, samples: Array) -> str | None:
        return self._entries.get(self.hear(samples))

    def recognize_all(self, clips: list[Array]) -> list[str | None]:
        return [self._entries.get(text) for text in self.hear_all(clips)]

    def hear_all(self, clips: list[Array]) -> list[str]:
        """From the cache, if these clips have been heard before."""
        settings = [version("pocketsphinx"), OPTIONS, self._borrowed, self._grammar]
        return cached(settings, clips, lambda: [self.hear(clip) for clip in clips])

    def hear(self, samples: Array) -> str:
        return decode(self._decoder, samples)


def package() -> Any:
    return require("pocketsphinx", "bench", "the benchmark")


def new_decoder(**options: float) -> Any:
    return package().Decoder(**OPTIONS, **options)


def borrowed_words(decoder: Any, entries: list[str]) -> dict[str, str]:
    """It has no letter-to-sound, so it borrows ours for the words that it lacks."""
    english = load_language("en")
    return {
        word: " ".join(p for p in without_stress(english.pronounce(word)[0].phones) if p != PAUSE)
        for word in sorted({word for entry in entries for word in entry.split()})
        if decoder.lookup_word(word) is None
    }


def add_words(decoder: Any, pronunciations: dict[str, str]) -> None:
    for word, phones in pronunciations.items():
        decoder.add_word(word, phones, False)


def use_grammar(decoder: Any, grammar: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "list.fsg")
        path.write_text(grammar, "utf-8")
        decoder.add_fsg("list", decoder.read_fsg(str(path)))
    decoder.activate_search("list")


def decode(decoder: Any, samples: Array) -> str:
    decoder.start_utt()
    decoder.process_raw(samples.tobytes(), full_utt=True)
    decoder.end_utt()
    hypothesis = decoder.hyp()
    return hypothesis.hypstr if hypothesis else ""


def grammar_of(
    entries: list[str], looped: bool = False, unlisted: dict[str, float] | None = None
) -> str:
    """In place of an entry there may be any string of the `unlisted` words, each at its chance."""
    lines, states = ["TRANSITION 1 0 1.0"] * looped, 2
    chance = 1 / len(entries) if looped else 1.0
    for words in map(str.split, entries):
        path = [0, *range(states, states + len(words) - 1), 1]
        lines += [
            f"TRANSITION {a} {b} {1.0 if a else chance} {w}"
            for a, b, w in zip(path, path[1:], words, strict=False)
        ]
        states += len(words) - 1
    if unlisted:
        lines += [
            f"TRANSITION {a} {states} {p} {w}" for w, p in unlisted.items() for a in (0, states)
        ]
        lines.append(f"TRANSITION {states} 1 1.0")
        states += 1
    heading = ["FSG_BEGIN list", f"NUM_STATES {states}", "START_STATE 0", "FINAL_STATE 1"]
    return "\n".join([*heading, *lines, "FSG_END", ""])

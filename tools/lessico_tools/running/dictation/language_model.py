"""Language models: a trigram over classes of words, and each word's chance within its class."""

import json
import os
import re
import unicodedata
import zlib
from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lessico.errors import LessicoError
from lessico.files import PathLike, read_bytes, write_bytes
from lessico.formats import container
from lessico.model import SHIPPED
from lessico_core.arrays import Array

DEFAULT = SHIPPED / "en.lxl"
BOUNDARY = 0  # the class that stands before and after a sentence
MAX_CLASSES = 256
LONGEST_ENDING = 3

TRIGRAM = np.dtype([("classes", "u1", 3), ("unused", "u1"), ("count", "<u4")])

_DISCOUNT = 0.8
# The classes were fitted to the same text as their counts, so the counts are overconfident.
_CLASS_DISCOUNT, _DOUBT = 0.9, 20
_KNOWN_STEM = re.compile(r"(?:'s|e?s|e?d|ing|ly|e?r|e?st|ness)$")
_ODDS_OF_A_KNOWN_STEM = 20


def spelling_of(word: str) -> str:
    """The form under which a word is counted."""
    return unicodedata.normalize("NFC", word).lower().replace("’", "'")


def ending_of(word: str, endings: Container[str]) -> str:
    """The longest of `endings` that the word has, which may be the empty one."""
    own = (word[-n:] for n in range(min(LONGEST_ENDING, len(word) - 1), 0, -1))
    return next((ending for ending in own if ending in endings), "")


def _smoothed(counts: Array, shorter: Array) -> Array:
    """Absolute discounting, interpolated with the model of a `shorter` context."""
    totals = counts.sum(axis=-1, keepdims=True)
    kept = np.maximum(counts - np.float32(_CLASS_DISCOUNT), 0) / (totals + _DOUBT)
    return kept + (1 - kept.sum(axis=-1, keepdims=True)) * shorter


@dataclass(frozen=True)
class LanguageModel:
    counts: dict[str, int]  # of each word in the text, the commonest first
    classes: dict[str, int]
    ending_classes: dict[str, int]  # for the words that the text lacks
    trigrams: Array  # of TRIGRAM

    @cached_property
    def class_costs(self) -> Array:
        """Classes x classes x classes: minus the log chance of the third after the other two."""
        size = 1 + max(*self.classes.values(), *self.ending_classes.values())
        triples = np.zeros((size, size, size), np.float32)
        triples[tuple(self.trigrams["classes"].T)] = self.trigrams["count"]
        # After Kneser and Ney, a shorter context counts the longer ones that it was seen in.
        pairs = np.count_nonzero(triples, axis=0).astype(np.float32)
        singles = np.count_nonzero(pairs, axis=0).astype(np.float32) + 1
        return -np.log(_smoothed(triples, _smoothed(pairs, singles / singles.sum())))

    def lexical(self, words: list[str]) -> tuple[Array, Array, Array]:
        """For each word of a dictionary: its class, its cost within that, and its cost alone."""
        spellings = [spelling_of(word) for word in words]
        classes = np.array([self._class_of(word) for word in spellings])
        seen = np.array([self.counts.get(word, 0) for word in spellings], float)
        size, counts = len(self.class_costs), np.array(list(self.counts.values()))
        own = np.array([self.classes[word] for word in self.counts])
        # Good-Turing: a class has about as many unseen words as words seen once.
        totals = np.bincount(own, counts, size) + 1
        spare = np.bincount(own, _DISCOUNT * (counts == 1), size) + 1
        odds = np.array([0 if n else self._odds(w) for w, n in zip(spellings, seen, strict=True)])
        crowd = np.maximum(np.bincount(classes, odds, size), 2 * spare * odds.max(initial=1))
        unseen = odds * (spare / np.maximum(crowd, 1))[classes]
        expected = np.where(seen == 0, unseen, seen - _DISCOUNT * (seen == 1))
        return classes, np.log(totals[classes] / expected), np.log(totals.sum() / expected)

    def _class_of(self, word: str) -> int:
        return self.classes.get(word) or self.ending_classes[ending_of(word, self.ending_classes)]

    def _odds(self, word: str) -> float:
        """The relative odds of an unseen word, which are higher for an inflection of a known
        one."""
        stem = _KNOWN_STEM.sub("", word)
        forms = (stem, stem + "e", stem + "s", stem + "ed", stem + "ing")
        return _ODDS_OF_A_KNOWN_STEM if any(form in self.counts for form in forms) else 1

    def save(self, path: PathLike) -> None:
        words = [[word, count, self.classes[word]] for word, count in self.counts.items()]
        text = json.dumps({"words": words, "endings": self.ending_classes}, separators=(",", ":"))
        sections = {
            "WRDS": zlib.compress(text.encode()),
            "TRIS": zlib.compress(self.trigrams.tobytes()),
        }
        write_bytes(path, container.pack(container.LANGUAGE_MODEL_MAGIC, sections))

    @staticmethod
    def load(path: PathLike = DEFAULT) -> "LanguageModel":
        name, data = os.fspath(path), read_bytes(path, container.MAX_BYTES)
        sections = container.unpack(container.LANGUAGE_MODEL_MAGIC, data, name)
        try:
            text, triples = (
                zlib.decompressobj().decompress(sections[tag], container.MAX_BYTES)
                for tag in ("WRDS", "TRIS")
            )
            facts = json.loads(text)
            model = LanguageModel(
                {str(word): int(count) for word, count, _ in facts["words"]},
                {str(word): int(own) for word, _, own in facts["words"]},
                {ending: int(own) for ending, own in facts["endings"].items()},
                np.frombuffer(triples, TRIGRAM),
            )
            used = [
                *model.classes.values(),
                *model.ending_classes.values(),
                model.ending_classes[""],
            ]
            is_counted = min(model.counts.values()) > 0 and max(model.counts.values()) < 2**32
            highest = model.trigrams["classes"].max()
            if is_counted and min(used) > BOUNDARY and highest <= max(used) < MAX_CLASSES:
                return model
        except (
            zlib.error,
            ArithmeticError,
            AttributeError,
            LookupError,
            RecursionError,
            TypeError,
            ValueError,
        ):
            pass
        raise LessicoError(f"{name}: damaged: its parts do not make a language model")

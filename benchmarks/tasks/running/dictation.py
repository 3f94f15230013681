"""`dictate`: Mérialdo's experiment with three dictionaries, on read sentences."""

import time
from functools import partial

from benchmarks.corpora import Bench
from benchmarks.processes import side_by_side
from benchmarks.report.pages import Tables, percent, table
from benchmarks.tasks.running.scoring import (
    heard_by,
    hours,
    rate_with_interval,
    word_errors,
)
from lessico.model import load_model
from lessico.text.wordlist import entries_from, read_word_list
from lessico_tools.analysis.evaluation import Recording
from lessico_tools.running.dictation.dictate import Dictation
from lessico_tools.running.dictation.dictionary import Dictionary
from lessico_tools.running.dictation.language_model import LanguageModel

_COMMONEST = 10_000


def coverage(said: list[str], dictionary: set[str]) -> tuple[float, float]:
    """Static; and dynamic, where a missing word is added when it is first met."""
    missing = [word for word in said if word not in dictionary]
    return 1 - len(missing) / len(said), 1 - len(set(missing)) / len(said)


def _row(dictation: Dictation, recordings: list[Recording]) -> list[str]:
    heard_by(dictation, recordings[:1])  # builds the trees
    start = time.process_time()
    errors = word_errors(recordings, heard_by(dictation, recordings))
    return [
        rate_with_interval(errors),
        f"{(time.process_time() - start) / 3600 / hours(recordings):.2f}",
    ]


def measure(bench: Bench) -> Tables:
    recordings, model, language_model = (
        bench.corpus("sentences"),
        load_model(),
        LanguageModel.load(),
    )
    said = [word for text, _ in recordings for word in text.split()]
    common = list(language_model.counts)[:_COMMONEST]
    longest = [entry.text for entry in read_word_list(bench.list_path("words-188892"))]
    lists = {
        "the 10,000 commonest": common,
        "those, and the missing ones": [*common, *said],
        "the default": None,
        "`words-188892`, and the text's own": [*language_model.counts, *longest],
    }
    sizes = []
    for name, words in lists.items():
        entries = entries_from(dict.fromkeys(words)) if words else None
        dictionary = Dictionary.of(entries, model, language_model)
        covered = map(percent, coverage(said, set(dictionary.words)))
        sizes.append(
            [name, len(dictionary.words), *covered, *_row(Dictation(dictionary), recordings)]
        )
    dictations = {
        "frames": Dictation(dictionary),
        "syllables": Dictation(dictionary, "syllables"),
        "syllables, before verification": Dictation(dictionary, "syllables", verified=False),
    }
    rows = side_by_side([partial(_row, own, recordings[::4]) for own in dictations.values()])
    methods = [[name, *row] for name, row in zip(dictations, rows, strict=True)]
    results = ["word errors, %", "seconds for a second"]
    return {
        "dictionaries": table(["dictionary", "words", "static", "dynamic", *results], sizes),
        "multilevel": table(["method", *results], methods),
    }

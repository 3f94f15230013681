"""What a model gives on the development set."""

import re
import warnings
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.corpora import Bench, Task, accuracy_of, image_of, in_noise
from benchmarks.engines import lessico
from benchmarks.report.tables import Table, percent, table
from benchmarks.streams import outcome_of, streams_of
from benchmarks.tasks.scenes import traps
from benchmarks.tasks.scenes.scripts import SCENES, Scripts
from benchmarks.tasks.scenes.staging import QUIET, ROOM, TALKER, Surroundings
from lessico.errors import LessicoWarning
from lessico.languages.multi.mixture import unmarked
from lessico.model import Model, load_model, model_for
from lessico_tools.analysis.evaluation import Recording, evaluate
from recipes.development.scripts import (
    calls,
    endless_talk,
    long_list,
    names_alone,
    orders,
    other_short_words,
    short_words,
)

Row = list[object]

_CRITICAL = re.compile(r"on|off|\w+teen|(twen|thir|for|fif|six|seven|eigh|nine)ty")
_KITCHEN = Surroundings("kitchen", 10)

_COMMANDS: dict[str, Scripts] = {
    "quiet": partial(short_words, QUIET),
    "talker-20": partial(short_words, Surroundings(TALKER, 20)),
    "talker-10": partial(short_words, Surroundings(TALKER, 10)),
    "kitchen-10": partial(short_words, _KITCHEN),
    "far": partial(short_words, Surroundings(far=True)),
    "far-talker-20": partial(short_words, Surroundings(TALKER, 20, far=True)),
    "far-1000": partial(long_list, Surroundings(far=True)),
    "long-entries": SCENES["long-entries"].scripts,
    "orders": partial(orders, False, QUIET),
    "orders, kitchen-10": partial(orders, False, _KITCHEN),
    "orders, cafe-5": partial(orders, False, Surroundings("cafe", 5)),
    "a wake phrase": partial(calls, False, QUIET),
    "a wake phrase, kitchen-10": partial(calls, False, _KITCHEN),
    "a wake phrase after speech": partial(calls, True, QUIET),
    "home (synthetic)": partial(traps.home, True, QUIET),
    "home-room (synthetic)": partial(traps.home, True, ROOM),
}
_TRAPS: dict[str, Scripts] = {
    "an unlisted short word": partial(other_short_words, QUIET),
    "the end of a wake phrase, kitchen-10": partial(names_alone, _KITCHEN),
    "a word more after": partial(traps.sentences_listed, traps.without_the_last_word, QUIET),
    "a word replaced, in the room": partial(
        traps.sentences_listed, traps.with_a_word_replaced, ROOM
    ),
    "orders with an unlisted value": partial(orders, True, QUIET),
    "home traps (synthetic)": partial(traps.home, False, QUIET),
    "home-room traps (synthetic)": partial(traps.home, False, ROOM),
}
_TALK: dict[str, Scripts] = {
    "talk, entries an hour (not %)": partial(endless_talk, False),
    "talk, wakes an hour by twelve phrases (not %)": partial(endless_talk, True),
}
_SCENES = _COMMANDS | _TRAPS | _TALK


def _streams(bench: Bench, model: Path, name: str) -> Row:
    scripts = _SCENES[name](bench, 1)
    if not streams_of(scripts):
        return [name, 0, "", ""]
    outcome = outcome_of(scripts, lessico.hears(scripts, model=model))
    if name in _TALK:
        return [name, f"{outcome.hours:.1f} h", "", f"{outcome.answers / outcome.hours:.1f}"]
    if name in _TRAPS:
        return [name, outcome.streams, "", percent(outcome.accepted)]
    return [name, outcome.streams, percent(outcome.right), percent(outcome.wrong)]


def _words(bench: Bench, model: Path, noisy: bool) -> Row:
    task = Task("words", "words", noisy, with_own_texts=True)
    recordings = bench.recordings(task)
    right = accuracy_of(bench.image(task, load_model(model)), recordings)
    return ["words" + "-noisy" * noisy + ", clips", len(recordings), percent(right), ""]


def _critical_words(bench: Bench, model: Path) -> Row:
    """Each is heard in several stretches of noise, since there are few."""
    said = [own for own in bench.corpus("words") if _CRITICAL.fullmatch(own[0])] * 5
    noise = bench.noise("cafe")
    noisy = [(text, in_noise(samples, noise, n)) for n, (text, samples) in enumerate(said)]
    right = accuracy_of(image_of(sorted({text for text, _ in said}), load_model(model)), noisy)
    return ["on, off, -teen and -ty in noise, clips", len(noisy), percent(right), ""]


def _by_language(bench: Bench, model: Path) -> list[tuple[Model, list[Recording]]]:
    if not load_model(model).is_multilingual:
        return [(load_model(model), bench.corpus("words"))]
    by_code: dict[str, list[Recording]] = {}
    for text, samples in bench.corpus("languages"):
        if word := "".join(filter(str.isalpha, unmarked(text).lower())):
            by_code.setdefault(text.partition(":")[0], []).append((word, samples))
    return [(model_for(model, code), own) for code, own in by_code.items()]


def _languages(bench: Bench, model: Path, noisy: bool) -> Row:
    """Each language's words are one list."""
    right, count, noise = 0.0, 0, bench.noise("cafe")
    for reader, own in _by_language(bench, model):
        heard = [(w, in_noise(s, noise, count + n) if noisy else s) for n, (w, s) in enumerate(own)]
        right += accuracy_of(image_of(sorted({word for word, _ in own}), reader), heard) * len(own)
        count += len(own)
    return ["words" + "-noisy" * noisy + ", clips", count, percent(right / count), ""]


def _half_listed(bench: Bench, model: Path) -> Row:
    """Every second different word is listed. Here, wrong is an unlisted word that is accepted."""
    right, accepted = [], []
    for reader, own in _by_language(bench, model):
        said = list(dict(own).items())
        listed, threshold = {word for word, _ in said[::2]}, reader.tuning.threshold
        for trial in evaluate(image_of(sorted(listed), reader), said).trials:
            if trial.answers:
                right.append(trial.is_right() and trial.is_accepted(threshold))
            else:
                accepted.append(trial.is_accepted(threshold))
    shares = (percent(np.mean(own)) for own in (right, accepted))
    return ["half of the words listed", len(right) + len(accepted), *shares]


def scores(bench: Bench, model: Path) -> Table:
    """Clips are heard with rejection off, and streams with the defaults."""
    is_english = not load_model(model).is_multilingual
    words = _words if is_english else _languages
    # One after another: a fork of a process that has trained in threads may hang.
    with warnings.catch_warnings(action="ignore", category=LessicoWarning):
        rows = [words(bench, model, noisy) for noisy in (False, True)]
        rows.append(_half_listed(bench, model))
        if is_english:
            rows.append(_critical_words(bench, model))
            rows += [_streams(bench, model, name) for name in _SCENES]
    return table(["task", "trials", "right, %", "wrong, %"], rows)

"""Coffee orders, which fill the slots of a large grammar."""

import json
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml

from benchmarks.corpora import LESSICO, SPHINX, Bench
from benchmarks.engines import lessico
from benchmarks.engines.sphinx import searches as sphinx
from benchmarks.processes import side_by_side
from benchmarks.report.tables import UNMEASURED, Tables, percent, table
from benchmarks.streams import Listener, Meaning, Script, outcome_of, streams_of
from benchmarks.tasks.scenes.staging import QUIET, mixed_by_peaks, signal_of, stage, unstaged

_INTENT = "order"
_PEAK_FRAME = 2048
_SPHINX_HEARS_EVERY = 3
_REMOVABLE_SLOTS = ("drink", "size", "roast", "shots")
# The percentages understood that Picovoice publishes at each SNR.
_PUBLISHED = {None: ("", ""), 12: ("98.0", "89.5"), 6: ("93.5", "84.5")}


class Shares(NamedTuple):
    understood: float  # every slot that was said is right
    exact: float  # and there is no other
    wrong: float  # acted on, and not exact


def _orders(bench: Bench) -> list[tuple[Path, dict[str, Any]]]:
    folder = bench.corpora / "eval" / "orders"
    labels = json.loads((folder / "slots.json").read_bytes())
    return [(folder / name, slots) for name, slots in labels.items()]


def at_snr(snr_db: int | None, bench: Bench, every: int) -> list[Script]:
    streams = []
    for number, (path, slots) in list(enumerate(_orders(bench)))[::every]:
        signal = signal_of(path)
        if snr_db is not None:
            signal = mixed_by_peaks(bench, signal, number, snr_db, _PEAK_FRAME)
        streams.append(unstaged(Meaning.of(_INTENT, slots), signal))
    return [Script([], streams, grammar=bench.grammar("coffee"), is_segmented=True)]


def with_a_value_unlisted(bench: Bench, every: int) -> list[Script]:
    """Each order is heard with a grammar that lacks one of its values."""
    needing, scripts = defaultdict(list), []
    for number, (path, slots) in enumerate(_orders(bench)):
        removable = [slot for slot in _REMOVABLE_SLOTS if slot in slots]
        slot = removable[number % len(removable)]
        needing[slot, slots[slot]].append(path)
    for (slot, value), paths in needing.items():
        grammar = yaml.safe_load(bench.grammar("coffee"))
        grammar["lists"][slot]["values"].remove(value)
        numbers = range(0, len(paths), every)
        streams = [stage(bench, "", signal_of(paths[n]), n, QUIET) for n in numbers]
        scripts.append(Script([], streams, grammar=yaml.safe_dump(grammar)))
    return scripts


def shares_of(scripts: list[Script], listener: Listener = lessico.hears) -> Shares:
    answers = listener(scripts)
    understood = [
        any(_has_every_slot(answer.entry, stream.said) for answer in own)
        for stream, own in zip(streams_of(scripts), answers, strict=True)
    ]
    outcome = outcome_of(scripts, answers)
    return Shares(float(np.mean(understood)), outcome.right, outcome.wrong)


def _has_every_slot(heard: str | Meaning, said: str | Meaning) -> bool:
    return isinstance(heard, Meaning) and isinstance(said, Meaning) and said.slots <= heard.slots


def _row(bench: Bench, snr_db: int | None) -> list[object]:
    ours: list[object] = [UNMEASURED] * 4
    theirs: list[object] = [UNMEASURED] * 2
    if bench.engine == LESSICO:
        scripts = at_snr(snr_db, bench, 1)
        unrejected = shares_of(scripts, partial(lessico.hears, threshold=0))
        ours = [*map(percent, shares_of(scripts)), percent(unrejected.exact)]
    if bench.engine == SPHINX:
        shares = shares_of(at_snr(snr_db, bench, _SPHINX_HEARS_EVERY), sphinx.understands)
        theirs = [percent(shares.understood), percent(shares.exact)]
    return [f"{snr_db} dB" if snr_db else "no noise", *ours, *theirs, *_PUBLISHED[snr_db]]


def measure(bench: Bench) -> Tables:
    heading = [
        "SNR",
        *Shares._fields,
        "exact, with rejection off",
        f"{SPHINX}: understood",
        f"{SPHINX}: exact",
        "Rhino: understood",
        "Microsoft LUIS: understood",
    ]
    rows = side_by_side([partial(_row, bench, snr_db) for snr_db in _PUBLISHED])
    return {"orders": table(heading, rows)}

"""The experiment of Rudnicky et al. on the filters of their matcher."""

import time
from collections.abc import Collection
from functools import partial

import numpy as np

from benchmarks.corpora import Bench
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Tables, percent, table
from benchmarks.tasks.running.connected import TASK
from benchmarks.tasks.running.scoring import (
    align,
)
from lessico.model import load_model
from lessico_tools.running.pieces import Piece, pieces
from lessico_tools.running.transcription.matcher import Hypothesis, match
from lessico_tools.running.transcription.phone_network import PhoneNetwork
from lessico_tools.running.transcription.transcribe import Transcription
from lessico_tools.running.words import TimedWord

_FILTERS = {
    "none": (),
    "proportion": ("proportion",),
    "proportion, self": ("proportion", "self"),
    "proportion, end": ("proportion", "end"),
    "all three": ("proportion", "self", "end"),
}
_WINDOW_SECONDS = 0.1
_RANKS = (1, 3, 10, np.inf)


def _rank(
    said: TimedWord, lattice: list[Hypothesis], seconds: list[float], words: list[str]
) -> float:
    """Among the words that begin and end about where this one does; NaN if it is not one."""
    best: dict[str, float] = {}
    for word in lattice:
        start, end = seconds[word.begin], seconds[word.end]
        if max(abs(start - said.start), abs(end - said.end)) <= _WINDOW_SECONDS:
            best[words[word.word]] = min(
                word.weighted / (end - start), best.get(words[word.word], np.inf)
            )
    return (
        1 + sum(score < best[said.word] for score in best.values()) if said.word in best else np.nan
    )


def _filtered(
    transcription: Transcription,
    words: list[str],
    inputs: list[tuple[Piece, PhoneNetwork, list[TimedWord]]],
    filters: Collection[str],
) -> list[str]:
    ranks, hypotheses, spent = [], 0, 0.0
    for piece, network, said in inputs:
        spent -= time.process_time()
        lattice = match(network, transcription.lexicon, filters)
        spent += time.process_time()
        seconds = [piece.seconds(step) for step in network.step.tolist()]
        ranks += [_rank(word, lattice, seconds, words) for word in said]
        hypotheses += len(lattice)
    shares = [percent(np.mean(np.array(ranks) <= rank)) for rank in _RANKS]
    return [*shares, f"{hypotheses / len(ranks):.0f}", f"{1000 * spent / len(inputs):.0f}"]


def filters(bench: Bench) -> Tables:
    image = bench.image(TASK, load_model())
    transcription = Transcription(image)
    sounds, aligned, automatic = transcription.sounds, [], []
    for text, samples in bench.recordings(TASK):
        (piece,) = pieces(image, [samples])
        truth = align(image, sounds, text, piece.costs)
        aligned.append(
            (piece, PhoneNetwork.of_labels(truth.sounds, len(sounds.symbols)), truth.words)
        )
        automatic.append((piece, PhoneNetwork.of(piece.costs, sounds), truth.words))
    jobs = {
        (kind, name): partial(_filtered, transcription, image.words, inputs, chosen)
        for kind, inputs in (("aligned", aligned), ("automatic", automatic))
        for name, chosen in _FILTERS.items()
    }
    rows = [[*names, *row] for names, row in zip(jobs, side_by_side([*jobs.values()]), strict=True)]
    heading = [
        "network",
        "filters",
        "first",
        "top 3",
        "top 10",
        "present",
        "hypotheses per word",
        "ms per utterance",
    ]
    return {"filters": table(heading, rows, timed=True)}

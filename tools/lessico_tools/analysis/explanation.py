"""A picture of how one clip is recognised."""

from pathlib import Path
from typing import Any

import numpy as np

from lessico.errors import LessicoError
from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.analysis.doubts import Doubts
from lessico_tools.analysis.word_by_word import ACCENT, DARK, LIGHT, draw_words
from lessico_tools.common.plotting import figure_saved_to
from lessico_tools.training.align.alignment import best_path
from lessico_tools.training.data.transcript import Transcript

_CLASS_NAMES = (
    "plosive, silence",
    "fricative",
    "liquid, nasal",
    "front vowel",
    "central vowel",
    "back vowel",
)
_SHOWN = 8
_LONGEST_SECONDS = 20


def draw_explanation(image: Image, samples: Array, title: str, path: Path) -> None:
    seconds = len(samples) / frontend.SAMPLE_RATE
    if not 0.1 <= seconds <= _LONGEST_SECONDS:
        raise LessicoError(
            f"{title}: it lasts {seconds:.1f} s; a picture takes 0.1 to {_LONGEST_SECONDS}"
        )
    draw = draw_words if image.has_sentences or image.wake_phrases else _draw_entry
    draw(image, samples, title, path)


def _draw_entry(image: Image, samples: Array, title: str, path: Path) -> None:
    log_mel, words = frontend.log_mel(samples), image.vocabulary.words
    core = CoreRecognizer(image.core)
    result = core.recognize(samples, _SHOWN)
    doubts = Doubts.about(image, core, result, samples)
    first_pass = CoreRecognizer(image.able_to("two-pass").core, SEARCHES.index("two-pass"))
    scores = first_pass.score(log_mel)
    segments = first_pass.segments(scores.estimates)
    first_pass.recognize(samples)
    candidates, costs = first_pass.preselect(first_pass.segments(first_pass.matched_estimates()))
    preselected = dict(zip(candidates.tolist()[::-1], costs.tolist()[::-1], strict=True))
    winner, step = result.nbest[0][0], image.model.hmm.frames_per_step / frontend.FRAMES_PER_SECOND

    with figure_saved_to(path, 9, 8) as figure:
        axes = figure.subplot_mosaic("SS;LL;AA;PV", height_ratios=[3, 2, 0.7, 2.6])
        verdict = ("silence", f"unknown, nearest {words[winner]}", words[winner])[result.status]
        heading = f"{Path(title).name}: {verdict} (confidence {result.confidence / 1000:.2f})"
        figure.suptitle("\n".join([heading, *doubts.lines]), parse_math=False)
        duration = len(log_mel) / frontend.FRAMES_PER_SECOND
        extent = (0, duration, 0, frontend.BANDS)
        axes["S"].imshow(log_mel.T, origin="lower", aspect="auto", extent=extent, cmap="magma")
        axes["S"].set(ylabel="mel band", xticklabels=[])
        _draw_lattice(axes["L"], segments, step)
        _draw_alignment(axes["A"], image, winner, scores.costs, step)
        doubts.mark(axes["A"])
        for name in "LA":
            axes[name].set_xlim(0, duration)
        ranked = sorted(preselected.items(), key=lambda pair: pair[1])[:_SHOWN]
        _draw_ranking(axes["P"], ranked, words, winner)
        axes["P"].set_xlabel(
            f"3DP cost: the best of {len(preselected)} candidates (lower is better)"
        )
        _draw_ranking(axes["V"], result.nbest, words, winner)
        axes["V"].set_xlabel("Viterbi score (higher is better)")


def _draw_lattice(axes: Any, segments: Array, step: float) -> None:
    for level, colour, name in ((1, LIGHT, "second"), (0, DARK, "first")):
        axes.barh(
            segments["label"][:, level],
            segments["length"] * step,
            left=segments["start"] * step,
            color=colour,
            edgecolor="white",
            label=f"{name} decision",
        )
    axes.set(
        yticks=range(len(_CLASS_NAMES)), yticklabels=_CLASS_NAMES, ylim=(5.6, -0.6), xticklabels=[]
    )
    axes.legend(loc="lower right", fontsize="small", reverse=True)


def _draw_alignment(axes: Any, image: Image, word: int, costs: Array, step: float) -> None:
    axes.set(yticks=[], xlabel="seconds")
    axes.set_ylabel("alignment", rotation=0, ha="right", va="center")
    transcript = Transcript.of_word(image.vocabulary, word, image.model.phones)
    if (found := best_path(transcript, image.model.hmm, costs)) is None:
        return
    # The first state of a diphone is the end of the phone before.
    states, arcs = found
    source, target = transcript.source[arcs], transcript.target[arcs]
    first_state = image.model.hmm.chains[transcript.phone[source], transcript.phone[target], 0]
    nodes = np.where((states == first_state) & (transcript.phone[source] > 0), source, target)
    edges = np.flatnonzero(np.diff(nodes, prepend=-1, append=-1))
    for start, end in zip(edges, edges[1:], strict=False):
        if phone := transcript.phone[nodes[start]]:
            axes.axvspan(start * step, end * step, facecolor=LIGHT, edgecolor=DARK)
            name = image.model.phones[phone]
            axes.text(
                (start + end) * step / 2, 0.5, name, ha="center", va="center", fontsize="small"
            )


def _draw_ranking(axes: Any, ranked: list[tuple[int, int]], words: list[str], winner: int) -> None:
    colours = [ACCENT if word == winner else LIGHT for word, _ in ranked]
    bars = axes.barh(range(len(ranked)), [value for _, value in ranked], color=colours)
    axes.bar_label(bars, padding=3, fontsize="small")
    axes.set_yticks(range(len(ranked)), [words[word][:24] for word, _ in ranked], parse_math=False)
    axes.set_ylim(_SHOWN - 0.4, -0.6)
    axes.margins(x=0.15)

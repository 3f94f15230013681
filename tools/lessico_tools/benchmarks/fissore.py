"""The experiments of Fissore et al., on one speaker's English words."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from lessico.formats.classes import MATCHERS, NEVER
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico.languages import ipa, load_language
from lessico.model import Model
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CLASSES, CoreRecognizer
from lessico_tools.analysis.evaluation import right_answers
from lessico_tools.benchmarks.page import Tables, percent, table, with_interval
from lessico_tools.benchmarks.tasks import TASKS, Bench, accuracy_of
from lessico_tools.formats.corpus import read_corpus
from lessico_tools.training import edit_costs, preselection
from lessico_tools.training import train as training
from lessico_tools.training.alignment import best_path
from lessico_tools.training.preselection import Recipe
from lessico_tools.training.transcript import Transcript
from lessico_tools.training.workspace import Workspace

_CANDIDATES = (1, 10, 30, 60, 150)
_BEAMS_NATS = range(20, 64, 4)
_PAPER_ERRORS = ((13.5, 15.7, 16.7, 10.1, 8.9, 18.9), (5.1, 9.8, 6.6, 3.5, 4.3, 10.0))
_PAPER_TABLE_VIII: list[list[object]] = [
    ["the paper", "direct", "", "95.0", "", 0, 99_795],
    ["the paper", "two-pass", "", "94.9", "99.3", 9_342, 17_200],
]
_PAPER_HEURISTICS = ("99.7; 115; 14,570", "99.5; 79; 9,828", "99.5; 72; 8,771", "99.5; 63; 8,771")


class Trials:
    """The words-1011 task, with one model."""

    def __init__(self, bench: Bench, model: Model) -> None:
        self.image = bench.image(TASKS["words-1011"], model, "two-pass")
        recordings, index = (
            bench.corpus("words"),
            {w: i for i, w in enumerate(self.image.vocabulary.words)},
        )
        answers = right_answers(self.image, {text for text, _ in recordings})
        self.said = [index[text] for text, _ in recordings]
        self.right = [{index[word] for word in answers[text]} for text, _ in recordings]
        self.frames = [frontend.log_mel(samples) for _, samples in recordings]
        core = CoreRecognizer(self.image.core)
        self.scores = [core.score(frames) for frames in self.frames]

    def preselection(self, model: Model) -> tuple[Array, float, float]:
        """Each right word's rank, and the mean number of candidates and of operations."""
        core, rows = preselection.matcher_for(model, self.image.vocabulary), []
        for scores, right in zip(self.scores, self.right, strict=True):
            words = list(dict.fromkeys(core.preselect(core.segments(scores.estimates))[0].tolist()))
            rank = next((n for n, word in enumerate(words) if word in right), np.inf)
            rows.append((rank, len(words), core.operations()[0]))
        ranks, candidates, operations = np.array(rows).T
        return ranks, candidates.mean(), operations.mean()

    def search(self, search: str, beam_nats: int = 0) -> Array:
        """The share right, and the mean operations of preselection and of the Viterbi search."""
        core = CoreRecognizer(self.image.core, SEARCHES.index(search), 0, beam_nats * COST_PER_NAT)
        pairs = zip(self.frames, self.right, strict=True)
        return np.mean(
            [
                (core.recognize_frames(f).nbest[0][0] in right, *core.operations())
                for f, right in pairs
            ],
            axis=0,
        )


def _class_confusions(trials: Trials) -> str:
    image, hmm = trials.image, trials.image.model.hmm
    phones, margin = image.model.phones, int(image.model.classes.header["second_margin"])
    own = np.array([image.model.speech.broad_classes(phone) for phone in phones])
    state_class = np.zeros(len(hmm.transitions), int)
    before, after, place = np.nonzero(hmm.chains >= 0)
    leaving = (place == 0) & (before > 0)
    state_class[hmm.chains[before, after, place]] = np.where(leaving, own[before, 1], own[after, 0])

    counts = np.zeros((2, CLASSES, CLASSES))
    for word, scores in zip(trials.said, trials.scores, strict=True):
        if found := best_path(
            Transcript.of_word(image.vocabulary, word, phones), hmm, scores.costs
        ):
            truth, estimates = state_class[found[0]], scores.estimates[:, :CLASSES].astype(int)
            first, second = np.argsort(-estimates, axis=1, kind="stable")[:, :2].T
            close = -np.diff(np.sort(estimates, axis=1)[:, :-3:-1])[:, 0] < margin
            np.add.at(counts[0], (truth, first), 1)
            np.add.at(counts[1], (truth, np.where(close & (second == truth), second, first)), 1)
    shares = counts / counts.sum(axis=2, keepdims=True)
    rows = [
        [
            decisions,
            name,
            *map(percent, shares[n, k]),
            percent(1 - shares[n, k, k]),
            _PAPER_ERRORS[n][k],
        ]
        for n, decisions in enumerate(("first", "first or second"))
        for k, name in enumerate(ipa.BROAD_CLASSES)
    ]
    return table(["decision", "class", *ipa.BROAD_CLASSES, "error", "the paper's error"], rows)


def _inclusion(trials: Trials, bare: Model, scorer: training.Scorer) -> str:
    base = Recipe(heuristics=("H1",))
    choices = {
        "matcher": MATCHERS,
        "metric": edit_costs.METRICS,
        "alphabet": preselection.ALPHABETS,
    }
    recipes = {"default": base} | {
        f"{field} {value}": replace(base, **{field: value})  # type: ignore[arg-type]
        for field, values in choices.items()
        for value in values
        if value != getattr(base, field)
    }
    rows = []
    for name, recipe in recipes.items():
        model = training.with_preselection(bare, scorer, recipe)
        widened = model.classes.with_settings(final_beam=preselection.WIDEST_BEAM)
        ranks, _, operations = trials.preselection(model.with_sections(clas=widened.pack()))
        rows.append([name, *(percent(np.mean(ranks < n)) for n in _CANDIDATES), round(operations)])
    return table(["", *(f"{n} best" for n in _CANDIDATES), "operations"], rows)


def _heuristics(trials: Trials, model: Model) -> str:
    switches, rows = [{"certain": NEVER}, {"too_loud": NEVER}, {"final_nodes": NEVER}], []
    for count, paper in enumerate(_PAPER_HEURISTICS):
        off = {name: value for switch in switches[count:] for name, value in switch.items()}
        ranks, candidates, operations = trials.preselection(
            model.with_sections(clas=model.classes.with_settings(**off).pack())
        )
        names = " + ".join(f"H{n + 1}" for n in range(count + 1))
        rows.append(
            [names, percent(np.isfinite(ranks).mean()), round(candidates), round(operations), paper]
        )
    return table(["heuristics", "inclusion", "candidates", "operations", "the paper's three"], rows)


def _table_viii(trials: Trials) -> str:
    rows = list(_PAPER_TABLE_VIII)
    widest = trials.search("direct")[0]
    beam = next((b for b in _BEAMS_NATS if trials.search("direct", b)[0] >= widest - 0.005), 0)
    inclusion = percent(np.isfinite(trials.preselection(trials.image.model)[0]).mean())
    for search in ("direct", "two-pass"):
        right, *operations = trials.search(search, beam)
        included = inclusion if search == "two-pass" else ""
        rows.append(
            ["ours", search, beam or "default", percent(right), included, *map(round, operations)]
        )
    heading = [
        "model",
        "search",
        "beam, nats",
        "right",
        "inclusion",
        "3DP operations",
        "Viterbi operations",
    ]
    return table(heading, rows)


def _train(bench: Bench, options: training.Options) -> tuple[Model, Model, training.Scorer, float]:
    start, clips = time.monotonic(), read_corpus(bench.corpora / "eval" / "words-enrol")
    with tempfile.TemporaryDirectory() as folder:
        scorer = training.train_scorer(clips, load_language("en"), options, Workspace(Path(folder)))
    bare = training.bare_model("one speaker", scorer, options)
    return (
        bare,
        training.with_preselection(bare, scorer, options.two_pass),
        scorer,
        time.monotonic() - start,
    )


def experiments(bench: Bench) -> Tables:
    bare, model, scorer, seconds = _train(bench, training.Options("vq"))
    _, single, _, single_seconds = _train(bench, training.Options("vq", one_codebook=True))
    rows: list[list[object]] = [["the paper, on Italian", "", "95", "84.7"]]
    for name, trained, took in (
        ("default", model, seconds),
        ("one codebook", single, single_seconds),
    ):
        images: list[Image] = [
            bench.image(TASKS[t], trained) for t in ("words-1011", "words-18388")
        ]
        shares = [accuracy_of(image, bench.corpus("words")) for image in images]
        rows.append(
            [
                name,
                round(took),
                *(with_interval(share, len(bench.corpus("words"))) for share in shares),
            ]
        )
    trials = Trials(bench, model)
    return {
        "one speaker": table(["model", "seconds to train", "words-1011", "words-18388"], rows),
        "classes": _class_confusions(trials),
        "inclusion": _inclusion(trials, bare, scorer),
        "heuristics": _heuristics(trials, model),
        "table VIII": _table_viii(trials),
    }

"""The experiments of Fissore et al., on one speaker's English words."""

import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.corpora import TASKS, Bench, accuracy_of
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Table, Tables, percent, table, with_interval
from lessico.formats.classes import MATCHERS, NEVER
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico.languages import ipa, load_language
from lessico.model import Model, load_model
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.recognizer import CLASSES, CoreRecognizer
from lessico_tools.analysis.evaluation import right_answers
from lessico_tools.formats.corpus import read_corpus
from lessico_tools.training import train as training
from lessico_tools.training.align.alignment import best_path
from lessico_tools.training.data.transcript import Transcript
from lessico_tools.training.finishing import Finishing, Scorer
from lessico_tools.training.papers import edit_costs, preselection
from lessico_tools.training.papers.preselection import Recipe
from lessico_tools.training.workspace import Workspace

_CANDIDATES = (1, 10, 30, 60, 150)
_BEAMS_NATS = range(8, 124, 4)
_NO_CAP = 0xFFFF
_PAPER_ERRORS = ((13.5, 15.7, 16.7, 10.1, 8.9, 18.9), (5.1, 9.8, 6.6, 3.5, 4.3, 10.0))
_PAPER_TABLE_VIII: list[list[object]] = [
    ["the paper", "direct", "", "95.0", "", 0, 99_795, ""],
    ["the paper", "two-pass", "", "94.9", "99.3", 9_342, 17_200, "73"],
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
        self.matched = []
        for frames in self.frames:
            core.recognize_frames(frames)
            self.matched.append(core.matched_estimates())

    def image_with(self, model: Model) -> Image:
        return Image.build(self.image.vocabulary, model, "two-pass")

    def as_in_the_paper(self) -> Image:
        """With no language-model look-ahead and no histogram pruning: only the beam prunes."""
        vocabulary = self.image.vocabulary
        untolled = replace(vocabulary, tolls=[0] * len(vocabulary.words))
        return Image.build(untolled, self.image.model, "two-pass", max_active=_NO_CAP)

    def preselection(self, model: Model) -> tuple[Array, float, float]:
        """Each right word's rank, and the mean number of candidates and of operations."""
        core, rows = CoreRecognizer(self.image_with(model).core), []
        for estimates, right in zip(self.matched, self.right, strict=True):
            words = list(dict.fromkeys(core.preselect(core.segments(estimates))[0].tolist()))
            rank = next((n for n, word in enumerate(words) if word in right), np.inf)
            rows.append((rank, len(words), core.operations()[0]))
        ranks, candidates, operations = np.array(rows).T
        return ranks, candidates.mean(), operations.mean()

    def search(self, search: str, beam_nats: int = 0, image: Image | None = None) -> Array:
        """The share right; the mean operations of preselection and of the Viterbi search; and the
        share that is among the candidates."""
        number, beam, rows = SEARCHES.index(search), beam_nats * COST_PER_NAT, []
        core = CoreRecognizer((image or self.image).core, number, 0, beam)
        for frames, right in zip(self.frames, self.right, strict=True):
            best = {word for word, _ in core.recognize_frames(frames).nbest}
            included = right.intersection(core.candidates().tolist())
            rows.append((bool(best & right), *core.operations(), bool(included)))
        return np.mean(rows, axis=0)

    def narrowest_beam(self, image: Image) -> int:
        """In nats: the direct search stays within half a point of the product's own."""

        def right(core: CoreRecognizer) -> float:
            pairs = zip(self.scores, self.right, strict=True)
            return float(np.mean([core.search(own.costs)[0][0] in words for own, words in pairs]))

        direct = SEARCHES.index("direct")
        wanted = right(CoreRecognizer(self.image.core, direct)) - 0.005
        cores = ((b, CoreRecognizer(image.core, direct, 0, b * COST_PER_NAT)) for b in _BEAMS_NATS)
        return next((beam for beam, core in cores if right(core) >= wanted), _BEAMS_NATS[-1])


def _class_confusions(trials: Trials) -> Table:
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


def _inclusion(trials: Trials, bare: Model, scorer: Scorer) -> Table:
    base = Recipe("A3", "C4", "optimal", heuristics=("H1",))
    choices = {
        "matcher": MATCHERS,
        "metric": edit_costs.METRICS,
        "alphabet": preselection.ALPHABETS,
    }
    recipes = {"A3, C4, optimal": base} | {
        f"{field} {value}": replace(base, **{field: value})  # type: ignore[arg-type]
        for field, values in choices.items()
        for value in values
        if value != getattr(base, field)
    }

    def row(name: str, recipe: Recipe) -> list[object]:
        model = Finishing(scorer, []).with_preselection(bare, recipe)
        ranks, _, operations = trials.preselection(model)
        nodes = len(trials.image_with(model).sections["ctre"]) // 4
        shares = (percent(np.mean(ranks < n)) for n in _CANDIDATES)
        return [name, *shares, round(operations), nodes]

    rows = side_by_side([partial(row, *named) for named in recipes.items()])
    return table(["setting", *(f"{n} best" for n in _CANDIDATES), "operations", "nodes"], rows)


def _heuristics(trials: Trials, model: Model) -> Table:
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
    return table(
        ["heuristics", "inclusion", "candidates", "operations", "the same in the paper"], rows
    )


def _table_viii(models: dict[str, Trials]) -> Table:
    rows = list(_PAPER_TABLE_VIII)
    for name, trials in models.items():
        for kind, image in (("beam only", trials.as_in_the_paper()), ("ours", trials.image)):
            beam, heading = trials.narrowest_beam(image), f"{name}, {kind}"
            right, _, direct, _ = trials.search("direct", beam, image)
            rows.append([heading, "direct", beam, percent(right), "", 0, round(direct), ""])
            right, first, second, included = trials.search("two-pass", beam, image)
            costs = round(first), round(second), f"{100 * (1 - (first + second) / direct):.0f}"
            rows.append([heading, "two-pass", beam, percent(right), percent(included), *costs])
    columns = ["beam, nats", "right", "inclusion", "3DP operations", "Viterbi operations"]
    return table(["model and pruning", "search", *columns, "saved, %"], rows)


def _chosen(models: dict[str, Trials]) -> Table:
    rows = []
    for name, trials in models.items():
        image, header = trials.image, trials.image.model.classes.header
        ranks, candidates, operations = trials.preselection(image.model)
        choice = int(header["symbols"]), MATCHERS[header["matcher"]]
        beam, included = round(int(header["beam"]) / COST_PER_NAT), np.isfinite(ranks).mean()
        nodes = (len(image.sections[tag]) // 4 for tag in ("ctre", "TREE"))
        rows.append(
            [name, *choice, beam, *nodes, percent(included), round(candidates), round(operations)]
        )
    heading = ["model", "symbols", "matcher", "beam, nats", "class tree", "lexical tree"]
    return table([*heading, "inclusion", "candidates", "operations"], rows)


def _train(bench: Bench, options: training.Options) -> tuple[Model, Model, Scorer, float]:
    start, clips = time.monotonic(), read_corpus(bench.corpora / "eval" / "words-enrol")
    with tempfile.TemporaryDirectory() as folder:
        scorer = training.train_scorer(clips, load_language("en"), options, Workspace(Path(folder)))
    bare = training.bare_model("one speaker", scorer, options)
    model = Finishing(scorer, []).with_preselection(bare, options.two_pass)
    return bare, model, scorer, time.monotonic() - start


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
    shipped = {f"`{name}`": Trials(bench, load_model(name)) for name in ("en", "en-vq")}
    searched = {
        "one codebook": Trials(bench, single),
        "one speaker": trials,
        "`en`": shipped["`en`"],
    }
    return {
        "two-pass-choices": _chosen({"one speaker": trials} | shipped),
        "two-pass-training": table(
            ["model", "seconds to train", "words-1011", "words-18388"], rows, timed=True
        ),
        "two-pass-classes": _class_confusions(trials),
        "two-pass-inclusion": _inclusion(trials, bare, scorer),
        "two-pass-heuristics": _heuristics(trials, model),
        "two-pass-savings": _table_viii(searched),
    }

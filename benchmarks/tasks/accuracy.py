"""Accuracy on each task, and what quantisation and the beam cost."""

from collections.abc import Callable
from functools import cache

import numpy as np

from benchmarks.corpora import LESSICO, SPHINX, TASKS, Bench, accuracy_of
from benchmarks.engines.sphinx.decoder import Sphinx
from benchmarks.report.tables import UNMEASURED, Tables, percent, table, with_interval
from lessico.errors import LessicoError
from lessico.formats.hmm import COST_PER_NAT
from lessico.formats.tree import AFTER_PAUSE, TOLL_NATS
from lessico.image import Image
from lessico.languages.english.letter_to_sound import LetterToSound
from lessico.model import load_model
from lessico_core import frontend
from lessico_core.arrays import Array
from lessico_core.trellis import StateGraph
from lessico_tools.analysis.evaluation import Recording, right_answers
from lessico_tools.common.parallel import map_on_all_cores

SMALLER_TASKS = [name for name in TASKS if name != "words-188892"]
HARD_TASKS = ("words-18388", "british", "words-noisy", "commands-noisy")

_MODELS = ("en-large", "en", "en-small", "en-vq")


def _share_right(image: Image, recordings: list[Recording], heard: list[str | None]) -> float:
    answers = right_answers(image, {text for text, _ in recordings})
    return float(
        np.mean([word in answers[text] for word, (text, _) in zip(heard, recordings, strict=True)])
    )


@cache
def share_right(bench: Bench, model: str, name: str) -> float:
    return accuracy_of(bench.image(TASKS[name], load_model(model)), bench.recordings(TASKS[name]))


def errors_in_the_hard_tasks(bench: Bench, model: str) -> int:
    return sum(
        round((1 - share_right(bench, model, name)) * len(bench.corpus(TASKS[name].corpus)))
        for name in HARD_TASKS
    )


def _row(bench: Bench, name: str) -> list[object]:
    task = TASKS[name]
    recordings, image = bench.recordings(task), bench.image(task, load_model())
    ours: list[object] = [UNMEASURED] * len(_MODELS)
    theirs: object = UNMEASURED
    if bench.engine == LESSICO:
        ours = [with_interval(share_right(bench, own, name), len(recordings)) for own in _MODELS]
    if bench.engine == SPHINX and name in SMALLER_TASKS:
        sphinx = Sphinx([entry.text for entry in bench.entries(task)])
        heard = sphinx.recognize_all([samples for _, samples in recordings])
        theirs = with_interval(_share_right(image, recordings, heard), len(recordings))
    return [name, len(recordings), image.core.word_count, *ours, theirs]


def measure(bench: Bench) -> Tables:
    heading = ["task", "clips", "entries", *(f"`{model}`" for model in _MODELS), SPHINX]
    errors = [
        errors_in_the_hard_tasks(bench, model) if bench.engine == LESSICO else UNMEASURED
        for model in _MODELS
    ]
    rows = [_row(bench, name) for name in TASKS]
    rows.append(["errors in the hard tasks", "", "", *errors, ""])
    return {"accuracy": table(heading, rows)}


def exhaustive_search(image: Image) -> Callable[[Array], str | None]:
    """From costs in nats to the best word, with floats and no beam."""
    nodes, arcs = {b"": 0}, [(0, 0, 0, 0, 0.0, -1)]  # source, target, both phones, cost, word
    for path in image.vocabulary.paths:
        straight = bytes(phone % AFTER_PAUSE for phone in path.phones)
        paused = b"".join(
            bytes([0, p - AFTER_PAUSE] if p >= AFTER_PAUSE else [p]) for p in path.phones
        )
        for phones in {straight, paused}:
            for end, pair in enumerate(zip(b"\0" + phones, phones, strict=False), 1):
                if phones[:end] not in nodes:
                    nodes[phones[:end]] = len(nodes)
                    arcs.append((nodes[phones[: end - 1]], len(nodes) - 1, *pair, 0, -1))
            arcs.append((nodes[phones], -1, phones[-1], 0, TOLL_NATS * path.penalty, path.word))
    source, target, before, after, cost, word = np.array(arcs).astype(np.int32).T
    hmm = image.model.hmm
    chains = hmm.chains[before, after]
    stay, leave = (hmm.transitions.T / COST_PER_NAT).astype(np.float32)
    graph = StateGraph(
        source=source,
        target=np.where(target < 0, len(nodes), target),
        arc_cost=cost.astype(np.float32),
        lengths=(chains >= 0).sum(axis=1),
        state=chains[chains >= 0],
        stay_cost=stay,
        leave_cost=leave,
    )

    def best_word(costs: Array) -> str | None:
        # As in the core, a clip need not end in silence: the last step is free for it alone.
        closing = np.where(np.arange(costs.shape[1]) == 0, 0, 1e4).astype(np.float32)
        found = graph.align(np.vstack([costs, closing]))
        last_arc = found and np.searchsorted(graph.first_slot, found[1][-1], side="right") - 1
        return image.vocabulary.words[word[last_arc]] if found else None

    return best_word


def against_float(bench: Bench) -> Tables:
    from lessico_tools.training.neural.pipeline import float_scorer

    if bench.checkpoints is None:
        raise LessicoError("give --checkpoints: the folder en-small, in the recipes' work folder")
    score, rows = float_scorer(bench.checkpoints), []
    # That run's own model, since a rebuilt one differs a little from the shipped one.
    model = load_model(bench.checkpoints.with_suffix(".lxm"))
    for name in SMALLER_TASKS:
        image, recordings = bench.image(TASKS[name], model), bench.recordings(TASKS[name])
        costs = [score(frontend.log_mel(samples)) for _, samples in recordings]
        heard = list(map_on_all_cores(exhaustive_search(image), costs, "searching"))
        ideal, actual = _share_right(image, recordings, heard), accuracy_of(image, recordings)
        rows.append([name, percent(ideal), percent(actual), percent(ideal - actual)])
    return {"quantisation": table(["task", "float, exhaustive", "the core", "points lost"], rows)}


def letter_to_sound(_: Bench) -> Tables:
    from lessico_tools.training.letter_to_sound import error_rates

    count, *rates = error_rates(LetterToSound()).values()
    heading = ["words", "WER, %", "WER of the two best, %", "phone error rate, %"]
    return {"pronunciation": table(heading, [[count, *map(percent, rates)]])}

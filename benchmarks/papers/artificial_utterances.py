"""The experiments of Laface, Fissore and Ravera: predictions, confusion groups, and long lists."""

import time
from functools import partial

import numpy as np

from benchmarks.corpora import TASKS, Bench, image_of, vocabulary_of
from benchmarks.processes import side_by_side
from benchmarks.report.tables import Table, Tables, percent, table
from benchmarks.tasks.cost import list_of
from lessico.artificial import NARROWING
from lessico.formats.settings import SEARCHES
from lessico.image import Image
from lessico.model import Model, load_model
from lessico.text.wordlist import read_word_list
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.analysis.evaluation import Recording, Trial, evaluate, right_answers
from lessico_tools.analysis.prediction import predict
from lessico_tools.cli.listening_for import with_progress

DIRECT, GROUPS = SEARCHES.index("direct"), SEARCHES.index("groups")

_PAPER_TABLE_2 = ((90.5, 98.9), (93.4, 99.0), (91.3, 98.2), (93.6, 99.5))
_PAPER_TABLE_4 = ((35.6, 40.7, 64.0, 75.3, 87.8), (49.8, 66.5, 79.8, 84.8, 91.3))
_RANKS = (1, 2, 5, 10, 50)


def prediction_against_speech(
    bench: Bench, task: str, model: Model
) -> tuple[float, float, int, int, int]:
    """Predicted and measured accuracy; pairs named; real confusions, and how many were named."""
    vocabulary = vocabulary_of(bench.entries(TASKS[task]), model)
    prediction = predict(vocabulary, model)
    trials = evaluate(Image.build(vocabulary, model), bench.corpus("words")).trials
    named = {frozenset(confusion.words) for confusion in prediction.confusions}
    wrong = [frozenset((t.said, t.result.word)) for t in trials if not t.is_right()]
    return (
        prediction.accuracy,
        1 - len(wrong) / len(trials),
        len(named),
        len(wrong),
        sum(p in named for p in wrong),
    )


def _vocabularies(bench: Bench, model: Model) -> Table:
    rng, recordings = np.random.default_rng(0), bench.corpus("words")
    fixed = [recordings[index] for index in rng.permutation(len(recordings))[:600]]
    image = image_of([text for text, _ in fixed], model)
    outcomes: list[list[Trial]] = [evaluate(image, fixed).trials]
    for name in ("words-188892", "words-18388"):
        pool = [entry.text for entry in read_word_list(bench.list_path(name))]
        outcomes.append([])
        for share in (fixed[n::6] for n in range(6)):
            others = [pool[index] for index in rng.permutation(len(pool))[:500]]
            outcomes[-1] += evaluate(
                image_of([text for text, _ in share] + others, model), share
            ).trials
    shares = [
        [np.mean([t.is_right(among) for t in trials]) for among in (1, 5)] for trials in outcomes
    ]

    speaker, said = image.speaker(model), np.array([path.word for path in image.vocabulary.paths])
    found = np.array([speaker.say_all(seed)[0]["word"] for seed in range(12)]) == said[:, None]
    shares.append([found[..., :among].any(axis=2).mean() for among in (1, 5)])
    names = (
        "fixed",
        "drawn from 188,892 words",
        "drawn from the 18,388 commonest",
        "fixed, artificial utterances",
    )
    rows = [
        [name, *map(percent, ours), *paper]
        for name, ours, paper in zip(names, shares, _PAPER_TABLE_2, strict=True)
    ]
    return table(["600 words", "best", "top 5", "the paper's best", "its top 5"], rows)


def predictions(bench: Bench) -> Tables:
    model, rows, savings = load_model(), [], []
    for task in ("words-1011", "words-18388"):
        predicted, measured, *counts = prediction_against_speech(bench, task, model)
        rows.append([task, percent(predicted), percent(measured), *counts])
        speaker = bench.image(TASKS[task], model).speaker(model)
        apart, shared = (speaker.say_all(0, 200, share=share)[1] for share in (False, True))
        savings.append([task, apart, shared, percent(1 - shared / apart)])
    heading = ["task", "predicted", "measured", "pairs named", "real confusions", "of them named"]
    return {
        "check": table(heading, rows),
        "artificial-vocabularies": _vocabularies(bench, model),
        "artificial-sharing": table(
            ["list", "operations, word by word", "shared", "saved, %"], savings
        ),
    }


def _right_words(image: Image, recordings: list[Recording]) -> list[set[int]]:
    index = {word: number for number, word in enumerate(image.vocabulary.words)}
    answers = right_answers(image, dict(recordings))
    return [{index[word] for word in answers[text]} for text, _ in recordings]


def inclusion(image: Image, recordings: list[Recording]) -> list[float]:
    """With the groups: how often the right word is a candidate, and how many there are. Then the
    same for the first pass alone, asked for as many."""
    widened = CoreRecognizer(image.core, GROUPS)
    alone, rows = CoreRecognizer(image.core, DIRECT, image.settings.max_active // NARROWING), []
    for (_, samples), right in zip(recordings, _right_words(image, recordings), strict=True):
        widened.recognize(samples)
        candidates = set(widened.candidates().tolist())
        best = {word for word, _ in alone.recognize(samples, len(candidates)).nbest}
        rows.append((bool(right & candidates), len(candidates), bool(right & best), len(best)))
    return np.mean(rows, axis=0).tolist()


def _coarse_then_fine(bench: Bench) -> Table:
    coarse, fine = bench.image(TASKS["words-18388"], load_model("en-vq"), "groups"), load_model()
    recordings, core, ranks = bench.corpus("words")[::2], CoreRecognizer(coarse.core), []
    direct, words = CoreRecognizer(coarse.core, DIRECT), coarse.vocabulary.words
    for (_, samples), right in zip(recordings, _right_words(coarse, recordings), strict=True):
        core.recognize(samples)
        candidates = list(dict.fromkeys(core.candidates().tolist()))
        second = CoreRecognizer(
            image_of([words[word] for word in candidates], fine).core, DIRECT, 2000
        )
        lists = (
            [word for word, _ in direct.recognize(samples, 50).nbest],
            [candidates[word] for word, _ in second.recognize(samples, 50).nbest],
        )
        ranks.append(
            [next((n for n, word in enumerate(found) if word in right), 99) for found in lists]
        )
    rows = [
        [
            name,
            *(
                f"{percent(np.mean(own < n))} ({theirs})"
                for n, theirs in zip(_RANKS, paper, strict=True)
            ),
        ]
        for name, own, paper in zip(
            ("`en-vq` alone", "its groups, then `en`"),
            np.array(ranks).T,
            _PAPER_TABLE_4,
            strict=True,
        )
    ]
    return table(["search", *(f"top {n}" for n in _RANKS)], rows)


def _search_row(
    name: str, image: Image, recordings: list[Recording], right: list[set[int]]
) -> list[object]:
    core, start = CoreRecognizer(image.core, SEARCHES.index(name)), time.process_time()
    found = [(core.recognize(clip).nbest[0][0], sum(core.operations())) for _, clip in recordings]
    seconds = sum(len(clip) for _, clip in recordings) / SAMPLE_RATE
    milliseconds = 1000 * (time.process_time() - start) / seconds
    share = np.mean([word in answers for (word, _), answers in zip(found, right, strict=True)])
    sizes = (image.core.memory_size(SEARCHES.index(name)) // 1024, len(image.data) // 1024)
    return [name, percent(share), round(np.mean(found, axis=0)[1]), f"{milliseconds:.1f}", *sizes]


def searches(bench: Bench) -> Tables:
    model, rows, widening = load_model(), [], []
    for length in (10, 100, 1011, 18388, 188892):
        direct, recordings = list_of(bench, "en", length)
        groups = direct.speaker(model).groups(direct.settings.max_active, with_progress)
        images = {
            "direct": direct,
            "two-pass": direct.able_to("two-pass"),
            "groups": direct.with_sections(grps=groups),
        }
        right = _right_words(direct, recordings)
        jobs = [partial(_search_row, *named, recordings, right) for named in images.items()]
        rows += [[length, *row] for row in side_by_side(jobs)]
        if length > 1000:
            kept, count, kept_alone, count_alone = inclusion(images["groups"], recordings)
            widening.append(
                [length, percent(kept), round(count), percent(kept_alone), round(count_alone)]
            )
    heading = [
        "entries",
        "search",
        "right",
        "operations",
        "ms per second",
        "RAM, KiB",
        "image, KiB",
    ]
    return {
        "searches": table(heading, rows, timed=True),
        "groups-inclusion": table(
            ["entries", "with groups", "candidates", "first pass alone", "its candidates"], widening
        ),
        "groups-two-scorers": _coarse_then_fine(bench),
    }

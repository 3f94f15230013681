"""Models for one voice: adapted, and trained from nothing in other languages."""

import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.corpora import TASKS, Bench, Task, accuracy_of
from benchmarks.report.tables import Tables, percent, table, with_interval
from lessico.errors import LessicoError
from lessico.image import Image
from lessico.languages import load_language
from lessico.languages.base import Language
from lessico.model import Model, load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary, can_say
from lessico_tools.adaptation.adapt import adapt
from lessico_tools.formats.corpus import Clip, read_corpus
from lessico_tools.training.train import Options, train
from lessico_tools.training.workspace import Workspace


def hundred_words(bench: Bench) -> list[Clip]:
    return read_corpus(bench.corpora / "eval" / "words-enrol")[::11][:100]


def shifted(clips: list[Clip], rows: int) -> list[Clip]:
    """Each clip gets the text that is so many rows below its own."""
    others = clips[rows:] + clips[:rows]
    return [replace(clip, text=other.text) for clip, other in zip(clips, others, strict=True)]


def _adapted(model: Model, clips: list[Clip], listed: Vocabulary | None = None) -> Model | None:
    try:
        return adapt(model, "", clips, listed)
    except LessicoError:
        return None


def _before_and_after(bench: Bench, task: Task, model: Model, *adapted: Model | None) -> list[str]:
    def accuracy(own: Model) -> float:
        return accuracy_of(bench.image(task, own), bench.recordings(task))

    def cell(share: float) -> str:
        return f"{percent(share)} ({(before - share) / (1 - before):+.0%})"

    before = accuracy(model)
    after = [cell(accuracy(own)) if own else "refused" for own in adapted]
    return [f"`{model.name}`", percent(before), *after]


def adaptation(bench: Bench) -> Tables:
    clips, rows = hundred_words(bench), []
    unlabelled = [replace(clip, text="") for clip in clips]
    enrolment = entries_from([text for text, _ in bench.corpus("words-enrol")])
    for model in map(load_model, ("en", "en-vq")):
        adapted = [
            _adapted(model, clips),
            _adapted(model, unlabelled, Vocabulary.of(enrolment, model)),
            _adapted(model, unlabelled),
        ]
        rows.append(_before_and_after(bench, TASKS["words-18388"], model, *adapted))
    heading = ["model", "before", "with transcripts", "with a list only", "with neither"]
    return {"adaptation": table(heading, rows)}


def harm(bench: Bench) -> Tables:
    """Corpora that are too small, too narrow or wrong."""
    clips = hundred_words(bench)
    corpora = {
        "3 clips": clips[:3],
        "10 clips": clips[10:20],
        "30 clips": clips[30:60],
        "5 clips, 20 times": clips[60:65] * 20,
        "a third shifted": clips[:67] + shifted(clips[67:], 1),
        "all shifted": shifted(clips, 1),
    }
    rows = [
        _before_and_after(
            bench, TASKS["words-18388"], model, *(_adapted(model, own) for own in corpora.values())
        )
        for model in map(load_model, ("en", "en-vq"))
    ]
    return {"adaptation-harm": table(["model", "before", *corpora], rows)}


def train_vq(clips: list[Clip], language: Language) -> Model:
    with tempfile.TemporaryDirectory() as folder:
        return train(language.code, clips, language, Options("vq"), Workspace(Path(folder)))


def languages(bench: Bench) -> Tables:
    italian, french = load_language("it"), load_language("fr")
    enrolment = read_corpus(bench.corpora / "eval" / "italian-enrol")
    task = Task("words-italian", "italian-1011")
    trials = [
        (
            "Italian",
            enrolment,
            bench.image(task, train_vq(enrolment, italian)),
            bench.recordings(task),
        )
    ]

    clips = read_corpus(bench.corpora / "eval" / "words-french")
    texts = sorted({clip.text for clip in clips})
    tested = set(texts[::4])
    taught = [clip for clip in clips if clip.text not in tested]
    model = train_vq(taught, french)
    texts = [text for text in texts if can_say(model, text)]
    tested.intersection_update(texts)
    image = Image.build(Vocabulary.of(entries_from(texts), model), model)
    trials.append(
        ("French", taught, image, [r for r in bench.corpus("words-french") if r[0] in tested])
    )

    rows = [
        [
            name,
            len(taught),
            image.core.word_count,
            len(test),
            with_interval(accuracy_of(image, test), len(test)),
        ]
        for name, taught, image, test in trials
    ]
    return {
        "speaker-dependent": table(
            ["language", "training clips", "entries", "test clips", "right"], rows
        )
    }

"""Models for one voice: adapted, and trained from nothing in other languages."""

import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.corpora import TASKS, Bench, Task, accuracy_of
from benchmarks.report.tables import Tables, percent, table, with_interval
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


def adaptation(bench: Bench) -> Tables:
    clips, task, rows = hundred_words(bench), TASKS["words-18388"], []
    unlabelled = [replace(clip, text="") for clip in clips]
    enrolment = entries_from([text for text, _ in bench.corpus("words-enrol")])
    for model in map(load_model, ("en", "en-vq")):
        models = [
            model,
            adapt(model, "", clips),
            adapt(model, "", unlabelled, Vocabulary.of(enrolment, model)),
            adapt(model, "", unlabelled),
        ]
        before, *after = (accuracy_of(bench.image(task, m), bench.recordings(task)) for m in models)
        cells = [f"{percent(share)} ({(before - share) / (1 - before):+.0%})" for share in after]
        rows.append([f"`{model.name}`", percent(before), *cells])
    heading = ["model", "before", "with transcripts", "with a list only", "with neither"]
    return {"adaptation": table(heading, rows)}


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

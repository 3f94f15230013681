"""train, train-text, adapt and record."""

import re
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lessico.errors import LessicoError, require
from lessico.formats.classes import MATCHERS
from lessico.languages import load_language, multi
from lessico.languages.base import Language
from lessico.languages.multi.mixture import marked
from lessico.languages.multi.phones import STAND_INS
from lessico.model import DEFAULT_MODEL, Model, load_model, model_for, model_path
from lessico.text.wordlist import read_word_list
from lessico.vocabulary import Vocabulary
from lessico_tools.cli import options
from lessico_tools.formats.corpus import Clip, read_corpus

_HEURISTICS = ("H1", "H2", "H3", "H4")


def _heuristics(_: click.Context, __: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    chosen = () if text == "none" else tuple(text.upper().split(","))
    if not set(chosen) <= set(_HEURISTICS):
        raise click.BadParameter(f"expected none, or some of {','.join(_HEURISTICS)}")
    return chosen


def _model_to_go_on_from(name: str, language: str | None) -> tuple[Model, Language]:
    """With the language of the new speech. English and multi can go on to any."""
    model = load_model(name)
    if model.scorer != "neural":
        raise LessicoError(f"{name}: --from needs a neural model, and this one is {model.scorer}")
    if language in (None, model.language):
        return model, model.speech
    if not (model.is_multilingual or set(STAND_INS.values()) <= set(model.phones)):
        raise LessicoError(f"{name}: its language is {model.language}, and --from cannot change it")
    is_many = language == multi.NAME
    return model, load_language(language) if is_many else multi.reader_of(multi.code_of(language))


def clips_of(corpus: Path, speech: Language) -> list[Clip]:
    """Among many languages, a corpus is English unless its folder is named by a language's code."""
    clips = read_corpus(corpus)
    if speech.code != multi.NAME:
        return clips
    folder = (corpus if corpus.is_dir() else corpus.parent).resolve().name
    code = multi.code_of(folder) if re.fullmatch(r"[a-z]{2,3}([-_]\w+)?", folder) else "en"
    if code != "en":
        multi.reader_of(code).check()
    return [replace(clip, text=marked(clip.text, code)) for clip in clips]


@click.command()
@click.argument("corpora", metavar="CORPUS...", type=options.PATH, nargs=-1, required=True)
@options.output("The model: a .lxm file.")
@click.option(
    "--scorer", type=click.Choice(["neural", "vq"]), default="neural", help="vq needs no PyTorch."
)
@click.option(
    "--language",
    metavar="L",
    help="en, it, es, de, fr, espeak:VOICE, multi, or a lexicon. With --from: any code.",
)
@click.option("--from", "start", metavar="MODEL", help="A neural model to go on from.")
@click.option("--small", is_flag=True, help="With --from: half its size, taught by it.")
@click.option("--noise", type=options.PATH, help="A folder of noise recordings to mix in.")
@click.option(
    "--steps", type=click.IntRange(1), help="neural: how long to train. [3,000 an hour of speech]"
)
@click.option("--keep-checkpoints", is_flag=True, help="Leave MODEL.work in place at the end.")
@click.option("--one-codebook", is_flag=True, help="Advanced, vq: one 7-bit codebook.")
@click.option("--matcher", type=click.Choice(MATCHERS), help="Advanced: the kind of 3DP.")
@click.option("--metric", type=click.Choice(["C1", "C2", "C3", "C4"]), help="Advanced: its costs.")
@click.option(
    "--alphabet", type=click.Choice(["A1", "A2", "A3", "A4"]), help="Advanced: its symbols."
)
@click.option(
    "--heuristics", callback=_heuristics, metavar="H1,H2,...", help="Advanced: its short cuts."
)
def train(
    corpora: tuple[Path, ...],
    output: Path,
    scorer: str,
    language: str | None,
    start: str | None,
    small: bool,
    noise: Path | None,
    steps: int | None,
    keep_checkpoints: bool,
    one_codebook: bool,
    **two_pass: Any,
) -> None:
    """Train a model from recordings and their transcripts.

    No time labels are needed. Checkpoints go to MODEL.work: after an interruption, the same
    command goes on from there.
    """
    from lessico_tools.training import train as training
    from lessico_tools.training.papers import preselection
    from lessico_tools.training.workspace import Workspace

    if ((steps or start) and scorer != "neural") or (one_codebook and scorer != "vq"):
        raise click.UsageError(
            "--steps and --from are for --scorer neural, and --one-codebook for --scorer vq"
        )
    if small and not start:
        raise click.UsageError("--small needs --from, a model to learn from")
    for module in ("torch", "pyroomacoustics") if scorer == "neural" else ():
        require(module, "train", "training the neural scorer (--scorer vq does not)")
    options.check_output(
        output, *corpora, Path(language or "en"), *([model_path(start)] if start else [])
    )
    earlier, speech = (
        _model_to_go_on_from(start, language) if start else (None, load_language(language or "en"))
    )
    if small and earlier:
        from lessico_tools.training.neural.shrinking import require_bytes

        require_bytes(earlier)
    speech.check()
    clips = [clip for corpus in corpora for clip in clips_of(corpus, speech)]
    recipe = preselection.Recipe(**{k: v for k, v in two_pass.items() if v is not None})
    workspace = Workspace(output.with_name(f"{output.name}.work"))
    chosen = training.Options(scorer, noise, steps, one_codebook, recipe, earlier, small)
    model = training.train(output.stem, clips, speech, chosen, workspace)
    model.save(output)
    if not keep_checkpoints:
        workspace.remove()
    _print_outcome(output, "trained on", model)


@click.command("train-text")
@click.argument("texts", metavar="TEXT...", type=options.PATH, nargs=-1, required=True)
@options.output("The language model: a .lxl file.")
@click.option("--language", default="en", metavar="L", help="As for `lessico train`.")
def train_text(texts: tuple[Path, ...], output: Path, language: str) -> None:
    """Train a language model for `dictate` from plain text.

    A sentence ends at a full stop, or with its line.
    """
    from lessico.text.tables import read_lines
    from lessico_tools.training.text.language_model import sentences_of, train_language_model

    options.check_output(output, *texts, Path(language))
    speech, sentences = load_language(language), []
    for text in texts:
        if not (own := list(sentences_of((line.text for line in read_lines(text)), speech))):
            raise LessicoError(f"{text}: no words")
        sentences += own
    model = train_language_model(sentences)
    model.save(output)
    print(
        f"{output}: {len(model.counts):,} words in {len(set(model.classes.values()))} classes, "
        f"from {len(sentences):,} sentences"
    )


@click.command()
@click.argument("corpus", type=options.PATH)
@options.output("The adapted model: a .lxm file.")
@options.model_or_language
@click.option("--words", type=options.PATH, help="The list that clips with no text are from.")
def adapt(
    corpus: Path, output: Path, model: str | None, language: str | None, words: Path | None
) -> None:
    """Fit a model to one speaker or microphone.

    A hundred words are enough. Clips need no transcripts: for those without, such as a plain folder
    of recordings, the model learns from its own confident results. One clip in six is held out,
    and nothing is written unless the new model hears those better.
    """
    from lessico_tools.adaptation import adapt as adaptation

    options.check_output(
        output, corpus, model_path(model or DEFAULT_MODEL), *([words] if words else [])
    )
    loaded, clips = model_for(model, language), read_corpus(corpus, need_texts=False)
    vocabulary = Vocabulary.of(read_word_list(words), loaded) if words else None
    adapted = adaptation.adapt(loaded, output.stem, clips, vocabulary)
    adapted.save(output)
    _print_outcome(output, "adapted to", adapted)
    print(
        f"on the {adapted.notes['held_out']:,} that it did not learn from, it confuses sounds "
        f"{adapted.notes['held_out_gain']:.1%} less"
    )


@click.command()
@click.argument("words", type=options.PATH)
@options.output("The corpus: a folder.")
@click.option("--speaker", default="", help="A name for the manifest.")
@click.option("--takes", type=click.IntRange(1), default=1, help="Recordings of each entry.")
@click.option("--device", metavar="NAME", help="The microphone: its number, or part of its name.")
def record(words: Path, output: Path, speaker: str, takes: int, device: str | None) -> None:
    """Prompt for each entry of a list, and record a corpus.

    A take ends when you stop speaking. Ctrl-C stops, and the same command goes on from there. No
    take is ever overwritten.
    """
    from lessico_tools.capture.microphone import microphone_blocks
    from lessico_tools.capture.recording import CorpusWriter, record_takes

    corpus = CorpusWriter(output, speaker)
    prompts = corpus.missing([entry.text for entry in read_word_list(words)], takes)
    if prompts:
        with suppress(KeyboardInterrupt), closing(microphone_blocks(device)) as blocks:
            record_takes(prompts, blocks, corpus)
    print(f"{output}: {corpus.added:,} takes recorded, {len(prompts) - corpus.added:,} to go")


def _print_outcome(output: Path, verb: str, model: Model) -> None:
    used, not_used = model.notes["clips"], model.notes["not_used"]
    print(
        f"{output}: {verb} {used:,} clips"
        + (f"; {not_used:,} could not be used" if not_used else "")
    )

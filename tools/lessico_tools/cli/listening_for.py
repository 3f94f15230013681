"""What a command is to listen for: a word list, sentences, or an image that holds either."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from lessico.image import Image
from lessico.model import Model, model_for
from lessico.text.wordlist import read_word_list
from lessico.vocabulary import Vocabulary
from lessico_tools.cli import options

_ENDINGS = (".yaml", ".yml")


def holds_sentences(path: Path | str) -> bool:
    return str(path).lower().endswith(_ENDINGS)


def with_progress(work: Callable[[int], Any], rounds: Sequence[int]) -> Iterable[Any]:
    from lessico_tools.common.parallel import map_on_all_cores

    return map_on_all_cores(work, rounds, "finding confusion groups")


@dataclass(frozen=True)
class Wanted:
    words: Path | None = None
    sentences: tuple[Path, ...] = ()
    model: str | None = None
    language: str | None = None
    image: Path | None = None

    @staticmethod
    def of_files(files: tuple[Path, ...], model: str | None, language: str | None) -> "Wanted":
        if all(map(holds_sentences, files)):
            return Wanted(None, files, model, language)
        if len(files) > 1:
            raise click.UsageError(
                "give one word list, or sentence files that end in .yaml or .yml"
            )
        return Wanted(files[0], (), model, language)

    def given(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if value}

    def loaded_model(self) -> Model | None:
        return model_for(self.model, self.language) if self.model or self.language else None

    def open(self, search: str = "auto") -> Image:
        if self.image and len(self.given()) > 1:
            others = " and ".join(f"--{name}" for name in self.given() if name != "image")
            raise click.UsageError(f"--image holds its own list and model: drop {others}")
        if self.image:
            return Image.read(self.image)
        if self.words and self.sentences:
            raise click.UsageError("give --words or --sentences, not both")
        if self.sentences:
            from lessico.sentences.build import Sentences

            return Sentences.read(self.sentences, self.model, self.language).image()[0]
        if not self.words:
            raise click.UsageError("name the list, with --words or --image")
        loaded = model_for(self.model, self.language)
        vocabulary = Vocabulary.of(read_word_list(self.words), loaded)
        return Image.build(vocabulary, loaded, search, with_progress)


class TakesSentences(click.Command):
    """Lets one --sentences name several files, as a shell's wildcard gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spelt_out: list[str] = []
        for argument in args:
            follows_a_file = spelt_out[-2:-1] == ["--sentences"]
            spelt_out += ["--sentences"] * (follows_a_file and holds_sentences(argument))
            spelt_out.append(argument)
        return super().parse_args(ctx, spelt_out)


def a_list(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the options, and gives the command all of them as `wanted`."""

    @wraps(command)
    def gathered(**given: Any) -> Any:
        own = {field.name: given.pop(field.name) for field in fields(Wanted) if field.name in given}
        return command(wanted=Wanted(**own), **given)

    words = click.option("--words", type=options.PATH, help="A word list: one entry a line.")
    image = click.option("--image", type=options.PATH, help="An image from `lessico build`.")
    return words(options.model_or_language(image(gathered)))


def a_list_or_sentences(command: Callable[..., Any]) -> Callable[..., Any]:
    sentences = click.option(
        "--sentences",
        type=options.PATH,
        multiple=True,
        metavar="FILE...",
        help="Sentences in Home Assistant's YAML, in place of --words.",
    )
    return sentences(a_list(command))

"""A recipe's settings.toml."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lessico.errors import LessicoError

FOLDER = Path(__file__).parent
FILE = "settings.toml"


@dataclass(frozen=True)
class Settings:
    corpora: list[str]  # patterns, under the folder of corpora
    synthetic: bool = False  # whether the synthetic commands join them
    language: str = "en"
    start: str | None = None  # the recipe whose model is fine-tuned
    teacher: str | None = None  # and the one whose model is distilled into it
    training: dict[str, Any] = field(default_factory=dict)  # fields of `train.Options`

    @staticmethod
    def of(name: str) -> "Settings":
        path = FOLDER / name / FILE
        try:
            return Settings(**tomllib.loads(path.read_text("utf-8")))
        except (TypeError, tomllib.TOMLDecodeError) as error:
            raise LessicoError(f"{path}: {error}") from None


def names() -> list[str]:
    return sorted(path.parent.name for path in FOLDER.glob(f"*/{FILE}"))

"""Home Assistant's own sentences, with the names of a made-up home."""

import json
import warnings
from pathlib import Path

from lessico.errors import LessicoWarning, require
from lessico.sentences.build import Sentences

_AREAS = (
    "kitchen, bedroom, living room, bathroom, garage, office, hallway, garden, basement, nursery"
)
_THINGS = {"lamp": "light", "fan": "fan", "blind": "cover", "door": "lock", "radio": "media_player"}


def english_home() -> tuple[dict[str, str], list[str]]:
    """Fifty names, each with its domain, and ten areas."""
    places = "desk corner ceiling front back side upper lower big small".split()  # noqa: SIM905
    names = {f"{place} {thing}": domain for place in places for thing, domain in _THINGS.items()}
    return names, _AREAS.split(", ")


def home_assistant(
    folder: Path, language: str, names: dict[str, str], areas: list[str]
) -> Sentences:
    package = require("home_assistant_intents", "bench", "the benchmark")
    values = [{"in": name, "out": name, "context": {"domain": own}} for name, own in names.items()]
    files = {
        folder / "intents.yaml": package.get_intents(language),
        folder / "home.yaml": {"lists": {"name": {"values": values}, "area": {"values": areas}}},
    }
    for path, content in files.items():
        path.write_text(json.dumps(content, ensure_ascii=False, indent=1), "utf-8")
    with warnings.catch_warnings(action="ignore", category=LessicoWarning):
        return Sentences.read(files, None, None)

"""Where the package home-assistant-intents keeps Home Assistant's own sentences."""

import json
from pathlib import Path

from lessico.errors import require


def _folder(purpose: str) -> Path:
    return Path(str(require("home_assistant_intents", "home-assistant", purpose).__file__)).parent


def file_for(language: str, purpose: str) -> Path | None:
    """That of the region, or else of the whole language. `purpose` is for the error."""
    files = {path.stem.lower(): path for path in (_folder(purpose) / "data").glob("*.json")}
    code = language.lower().replace("_", "-")
    return files.get(code) or files.get(code.partition("-")[0])


def domains_of(group: str, intent: str, combination: str) -> list[str] | None:
    """The intents repository gives names to some sets of domains, for each file of an intent."""
    intents = json.loads((_folder("a name for name_domains") / "intents.json").read_bytes())
    own = intents.get(intent, {}).get("slot_combinations", {}).get(combination, {})
    return own.get("name_domain_groups", {}).get(group)

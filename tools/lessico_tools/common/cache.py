"""Where results that are slow to make are kept. Anything there may be deleted."""

import os
from pathlib import Path

from lessico.files import naming


def cache_folder() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lessico"
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    return folder

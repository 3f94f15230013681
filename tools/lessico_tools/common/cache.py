"""The folder for results that are slow to make. Anything in it may be deleted."""

from pathlib import Path

from lessico.files import naming


def cache_folder() -> Path:
    import platformdirs

    folder = platformdirs.user_cache_path("lessico", appauthor=False)
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    return folder

"""Checkpoints, so that training resumes where it was interrupted."""

import hashlib
import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np

from lessico.errors import LessicoError
from lessico.files import naming, replacing, write_bytes
from lessico.model import Model, load_model
from lessico_core.arrays import Array
from lessico_tools.common.console import report

Arrays = dict[str, Array]

_MARK = "lessico-training"


class Workspace:
    """A folder of results, each named by a hash of everything that it depends on.

    A stage depends on those before it, so a changed setting redoes its stage and the later ones.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._history = hashlib.sha256()
        with naming(folder):
            if folder.exists() and not (folder / _MARK).exists() and any(folder.iterdir()):
                raise LessicoError(f"{folder}: in the way of the checkpoints; move it elsewhere")
            folder.mkdir(exist_ok=True)
        write_bytes(folder / _MARK, b"")

    def depend_on(self, settings: object) -> None:
        self._history.update(repr(settings).encode())

    def next_path(self, name: str, settings: object) -> Path:
        self.depend_on((name, settings))
        return self.folder / f"{name.replace(' ', '-')}-{self._history.hexdigest()[:12]}"

    def stage(self, name: str, settings: object, compute: Callable[[], Arrays]) -> Arrays:
        path = self.next_path(name, settings).with_suffix(".npz")
        if path.exists():
            report(f"{name}: resumed from the checkpoint")
            with np.load(path, allow_pickle=False) as stored:
                return dict(stored)
        arrays = compute()
        with replacing(path) as stream:
            np.savez(stream, allow_pickle=False, **arrays)
        return arrays

    def model(self, name: str, settings: object, compute: Callable[[], Model]) -> Model:
        """A stage that gives a whole model."""
        path = self.next_path(name, settings).with_suffix(".lxm")
        if path.exists():
            report(f"{name}: resumed from the checkpoint")
        else:
            compute().save(path)
        return load_model(path)

    def remove(self) -> None:
        shutil.rmtree(self.folder)

"""Runs a recipe: the models that it learns from, its synthetic speech, and training."""

from dataclasses import dataclass
from pathlib import Path

from lessico.errors import LessicoError
from lessico.languages import load_language
from lessico.languages.base import Language
from lessico.model import Model, load_model
from lessico_tools.cli.training import clips_of
from lessico_tools.common.console import report
from lessico_tools.formats.corpus import Clip
from lessico_tools.training.train import Options, refit, train
from lessico_tools.training.workspace import Workspace
from recipes.development.corpora import is_withheld
from recipes.settings import Settings
from recipes.synthetic.commands import commands_corpus


@dataclass(frozen=True)
class Stages:
    corpora: Path
    work: Path  # checkpoints, synthetic speech, and each finished model

    def make(self, name: str, kept: Model | None = None) -> Path:
        """Stages whose checkpoints are there are not run again. With `kept`, its network stands for
        all those of training, and the shipped models for those that it learnt from."""
        settings = Settings.of(name)
        model_named = load_model if kept else self._finished
        sources = (settings.start, settings.teacher)
        start, teacher = (model_named(own) if own else None for own in sources)
        report(f"recipe {name}")
        language = load_language(settings.language)
        options = Options(
            noise=self.corpora / "noise" / "train",
            start=start,
            teacher=teacher,
            **settings.training,
        )
        clips, workspace = self.clips(settings, language), Workspace(self.work / name)
        if kept:
            model = refit(kept, clips, options, workspace)
        else:
            model = train(name, clips, language, options, workspace)
        model.save(self._path(name))
        return self._path(name)

    def clips(self, settings: Settings, language: Language) -> list[Clip]:
        clips = []
        for pattern in settings.corpora:
            if not (folders := sorted(self.corpora.glob(f"{pattern}/"))):
                raise LessicoError(f"{self.corpora}: no corpus {pattern}")
            clips += [clip for folder in folders for clip in clips_of(folder, language)]
        clips = [clip for clip in clips if not is_withheld(clip)]
        if settings.synthetic:
            transcripts = self.corpora / "text" / "librispeech.txt"
            clips += clips_of(commands_corpus(transcripts, self.work / "synthetic"), language)
        return clips

    def _path(self, name: str) -> Path:
        return self.work / f"{name}.lxm"

    def _finished(self, name: str) -> Model:
        return load_model(self._path(name) if self._path(name).exists() else self.make(name))

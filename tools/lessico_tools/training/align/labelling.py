"""The stages that both scorers begin with: from clips to aligned frames."""

from dataclasses import dataclass

import numpy as np

from lessico.errors import LessicoError
from lessico.languages.base import Language, Phones
from lessico_core.arrays import Array
from lessico_tools.formats.corpus import Clip
from lessico_tools.training.align.alignment import align_all
from lessico_tools.training.align.flat_start import Gaussians, flat_start, label_statistics
from lessico_tools.training.align.tying import tie_states
from lessico_tools.training.data import dataset as datasets
from lessico_tools.training.data.dataset import Dataset, Utterance
from lessico_tools.training.workspace import Arrays, Workspace

# A transcript that fits this many times worse than the median is taken to be wrong.
_WORST_MISFIT = 3.0
_LEAST_USUAL_MISFIT = 0.6  # a small corpus is memorised, which makes its median too low
_FEWEST_FRAMES_IN_A_STATE = 300


@dataclass(frozen=True)
class Labelled:
    dataset: Dataset
    language: Language
    alignment: Arrays

    def fitting(self) -> list[Utterance]:
        return [u for u, fits in zip(self.dataset.utterances, self._fits(), strict=True) if fits]

    def report_misfits(self) -> None:
        for utterance, fits in zip(self.dataset.utterances, self._fits(), strict=True):
            if not fits:
                datasets.skip(utterance.clip, "the audio does not match the text")

    def tie(self, states: int, fewest_frames: int = _FEWEST_FRAMES_IN_A_STATE) -> Array:
        symbols = [self.language.ipa(phone) for phone in self.dataset.phones]
        return tie_states(symbols, self.dataset.halves, self.statistics(), states, fewest_frames)

    def statistics(self) -> Array:
        return label_statistics(self.dataset, self.fitting(), self.alignment["labels"])

    def _fits(self) -> Array:
        misfits = self.alignment["misfits"]
        if not np.isfinite(misfits).any():
            raise LessicoError("none of the clips can be aligned with its text")
        usual = max(np.median(misfits[np.isfinite(misfits)]), _LEAST_USUAL_MISFIT)
        return misfits <= _WORST_MISFIT * usual


def load_dataset(
    clips: list[Clip], language: Language, workspace: Workspace, phones: Phones = ()
) -> Dataset:
    paths = [clip.path for clip in clips]
    features = workspace.stage(
        "features", datasets.fingerprint(paths), lambda: datasets.extract_features(paths)
    )
    workspace.depend_on((language.code, [(clip.text, clip.speaker) for clip in clips]))
    return datasets.assemble(clips, features, language, phones)


def label_with_gaussians(
    dataset: Dataset, language: Language, states: int, workspace: Workspace
) -> Labelled:
    def align() -> Arrays:
        first = Labelled(dataset, language, flat_start(dataset))
        state_of = first.tie(states)
        gaussians = Gaussians.fit(first.statistics(), state_of)
        return align_all(dataset, dataset.utterances, state_of, gaussians.costs)

    return Labelled(dataset, language, workspace.stage("flat start", states, align))

"""Words as the two-pass search meets them, to fit its tables on."""

import numpy as np

from lessico_core import frontend
from lessico_tools.training.confidence.pieces import Piece
from lessico_tools.training.confidence.streams import Setting, Stage
from lessico_tools.training.confidence.words import Words
from lessico_tools.training.papers.preselection import Spoken

# Babble counts most: some of it stays inside the window, and looks like more phones.
_BACKGROUNDS = ("none", "none", "babble", "babble", "babble", "talker", "recorded", "music")
_SHARE_FAR = 0.15
_MARGIN_SECONDS = (0.2, 1.2)


def staged_words(pieces: list[Piece], stage: Stage, words: Words, most: int) -> list[Spoken]:
    """Each different word's slowest saying, which is the most like a word said alone."""
    slowest = {piece.text: piece for piece in sorted(pieces, key=lambda own: len(own.stretch))}
    rng, spoken = np.random.default_rng(0), []
    for text in words.sayable(rng.permutation(sorted(slowest))[:most].tolist()):
        before, after = rng.uniform(*_MARGIN_SECONDS, 2)
        setting = Setting(rng.choice(_BACKGROUNDS), rng.random() < _SHARE_FAR, (before, after))
        stream = stage.stream(slowest[text].samples, setting, rng)
        spoken.append(Spoken(frontend.log_mel(stream), words.paths_of(text)[0].phones))
    return spoken

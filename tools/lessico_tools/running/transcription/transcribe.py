"""`lessico transcribe --method lattice`, from samples to words."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.image import Image
from lessico.sounds import Sounds
from lessico_core.arrays import Array
from lessico_core.lattices import Beams
from lessico_tools.running.lattice import verify
from lessico_tools.running.pieces import Piece, pieces
from lessico_tools.running.transcription.junctures import Junctures
from lessico_tools.running.transcription.matcher import Hypothesis, match
from lessico_tools.running.transcription.parser import spanning_string
from lessico_tools.running.transcription.phone_network import PhoneNetwork
from lessico_tools.running.transcription.phonology import Lexicon
from lessico_tools.running.transcription.slf import to_slf
from lessico_tools.running.words import TimedWord

_BEAMS = Beams(2000, 70 * COST_PER_NAT, 30 * COST_PER_NAT, 0)


class Transcription:
    def __init__(self, image: Image) -> None:
        self._image, self.sounds = image, Sounds.of(image.model)
        self.lexicon = Lexicon.of(image.vocabulary, image.model, self.sounds)

    def __call__(
        self, blocks: Iterable[Array], name: str = "", save: Callable[[str], None] | None = None
    ) -> Iterator[TimedWord]:
        """`save` is given the word lattice of each piece, in SLF."""
        image = self._image
        for piece in pieces(image, blocks):
            network = PhoneNetwork.of(piece.costs, self.sounds)
            hypotheses = match(network, self.lexicon)
            if save:
                save(to_slf(name, hypotheses, network, piece, image.core.word))
            _, proposed = self.parse(hypotheses, network, piece)
            no_tolls = np.zeros(image.core.word_count)
            lattice = verify(image, no_tolls, np.array(list(proposed)), piece.costs, _BEAMS)
            yield from lattice.timed(lattice.best_path(), piece, image.core.word)

    def parse(
        self, hypotheses: list[Hypothesis], network: PhoneNetwork, piece: Piece
    ) -> tuple[list[Hypothesis], set[int]]:
        junctures = Junctures(network, self.sounds, 1000 // piece.steps_per_second)
        return spanning_string(hypotheses, network, junctures)

"""The core's spotter, on the host."""

from collections.abc import Iterable, Iterator

from lessico.errors import LessicoError
from lessico.image import Image
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreError
from lessico_core.spotter import CoreSpotter, SpotConfig
from lessico_tools.running.words import TimedWord

DEFAULT_THRESHOLD = 0.5


def spot(image: Image, config: SpotConfig, blocks: Iterable[Array]) -> Iterator[TimedWord]:
    try:
        spotter = CoreSpotter(image.core, config)
    except CoreError as error:
        raise LessicoError(f"{image.name}: {error}") from None
    for block in blocks:
        yield from (TimedWord.of(hit, image.core.word(hit.word)) for hit in spotter.feed(block))
    yield from (TimedWord.of(hit, image.core.word(hit.word)) for hit in spotter.finish())

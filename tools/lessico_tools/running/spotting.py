"""The core's spotter, on the host."""

from collections.abc import Iterable, Iterator

from lessico.errors import LessicoError
from lessico.formats.classifier import OF_KEYWORDS
from lessico.image import Image
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreError
from lessico_core.spotter import CoreSpotter, SpotConfig
from lessico_tools.running.words import TimedWord

MODELS_THRESHOLD = 0xFFFF  # in a SpotConfig, asks the core for the model's default threshold
DEFAULT_THRESHOLD = 0.5  # also what a wake phrase needs

# With calibrated confidence, 0.5 suits a wake phrase but misses many words in mid-sentence. This
# value allows a few false alarms an hour, as 0.5 does with uncalibrated models.
_CALIBRATED_THRESHOLD = 0.07


def default_threshold(model: Model) -> float:
    return _CALIBRATED_THRESHOLD if OF_KEYWORDS in model.sections else DEFAULT_THRESHOLD


def spot(image: Image, config: SpotConfig, blocks: Iterable[Array]) -> Iterator[TimedWord]:
    try:
        spotter = CoreSpotter(image.core, config)
    except CoreError as error:
        raise LessicoError(f"{image.name}: {error}") from None
    for block in blocks:
        yield from (TimedWord.of(hit, image.core.word(hit.word)) for hit in spotter.feed(block))
    yield from (TimedWord.of(hit, image.core.word(hit.word)) for hit in spotter.finish())

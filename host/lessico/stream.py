"""One stream through the core, with results that do not depend on how it is cut into chunks."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from lessico.audio.convert import Converter
from lessico.audio.samples import as_frames, plain_bytes
from lessico.errors import LessicoError
from lessico_core.recognizer import CoreRecognizer, CoreResult


class Stream:
    def __init__(self, rate: float, new_core: Callable[[], CoreRecognizer], nbest: int) -> None:
        self.rate, self._nbest = rate, nbest
        self._converter = Converter(rate, live=True)
        self._odd_byte = b""  # the first half of a sample that the next chunk completes
        self.core = new_core()

    def feed(self, chunk: ArrayLike) -> list[CoreResult]:
        if (data := plain_bytes(chunk)) is not None:
            data = self._odd_byte + data
            whole = len(data) // 2 * 2
            chunk, self._odd_byte = data[:whole], data[whole:]
        elif self._odd_byte and len(as_frames(chunk, "audio")):
            raise LessicoError("audio: the bytes before this array ended in half a sample")
        return _with_speech(self.core.listen(self._converter.convert(chunk), self._nbest))

    def finish(self) -> list[CoreResult]:
        results = self.core.listen(self._converter.convert(b"", last=True), self._nbest)
        return _with_speech([*results, self.core.finish(self._nbest)])


def _with_speech(results: list[CoreResult]) -> list[CoreResult]:
    """A result has no times when a wait for speech ran out, or a stream ended in silence."""
    return [result for result in results if result.end_ms]

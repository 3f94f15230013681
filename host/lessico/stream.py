"""One stream through the core, with results that do not depend on how it is cut into chunks.

Wide samples show their scale only as they go: a quiet room in int32 looks like loud 24-bit audio
until someone speaks. So the latest seconds are kept, and at the very sample that shows the scale
to have been wrong, they are heard again on the right one.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from lessico.audio.convert import Converter
from lessico.audio.layout import StreamLayout
from lessico.audio.scale import Scale, says_its_scale
from lessico_core.arrays import Array
from lessico_core.recognizer import CoreRecognizer, CoreResult

_SECONDS_KEPT = 10


class Stream:
    def __init__(self, rate: float, new_core: Callable[[], CoreRecognizer], nbest: int) -> None:
        self.rate = rate
        self._new_core, self._nbest = new_core, nbest
        self._layout, self._scale = StreamLayout("audio"), Scale()
        self._kept: deque[tuple[int, Array]] = deque()  # each with the number of its first frame
        self._frames = 0
        self._reported_until_ms = self._heard_again_until_ms = 0
        self._begin_at(0)

    def feed(self, chunk: ArrayLike) -> list[CoreResult]:
        return [result for frames in self._layout.frames(chunk) for result in self._take(frames)]

    def finish(self) -> list[CoreResult]:
        results = [result for frames in self._layout.rest() for result in self._take(frames)]
        results += self._hear(np.zeros((0, 1), np.int16), last=True)
        closing = self.core.finish(self._nbest)
        return results + self._unreported([closing])

    def _begin_at(self, frame: int) -> None:
        self._converter = Converter(self.rate, live=True)
        self.core = self._new_core()
        self._began_ms = round(1000 * frame / self.rate)

    def _take(self, frames: Array) -> list[CoreResult]:
        results = []
        while len(frames):
            count = self._scale.holds_for(frames[: int(self.rate)])
            if count:
                self._keep(frames[:count])
                results += self._hear(frames[:count])
                frames = frames[count:]
                continue
            earlier, self._scale = self._scale, self._scale.after(frames[:1])
            if earlier.misread(self._scale):
                results += self._hear_again()
        return results

    def _first_frame_kept(self) -> int:
        """At a whole second, so that the core's steps fall where they did."""
        return round(max(self._frames // self.rate - _SECONDS_KEPT, 0) * self.rate)

    def _keep(self, frames: Array) -> None:
        if self._kept or not says_its_scale(frames):
            self._kept.append((self._frames, frames))
        self._frames += len(frames)
        first = self._first_frame_kept()
        while len(self._kept) > 1 and self._kept[1][0] <= first:
            self._kept.popleft()

    def _hear_again(self) -> list[CoreResult]:
        first = max(self._first_frame_kept(), self._kept[0][0])
        self._begin_at(first)
        self._heard_again_until_ms = self._reported_until_ms
        pieces = (frames[max(first - start, 0) :] for start, frames in self._kept)
        return [result for frames in pieces for result in self._hear(frames)]

    def _hear(self, frames: Array, *, last: bool = False) -> list[CoreResult]:
        samples = self._converter.convert_on(self._scale, frames, last=last)
        return self._unreported(self.core.listen(samples, self._nbest))

    def _unreported(self, results: list[CoreResult]) -> list[CoreResult]:
        """On the stream's clock, and without those that were reported on an earlier scale."""
        new = []
        for result in filter(lambda result: result.end_ms, results):  # not a wait given up
            start_ms, end_ms = result.start_ms + self._began_ms, result.end_ms + self._began_ms
            if (start_ms + end_ms) / 2 >= self._heard_again_until_ms:
                new.append(CoreResult(*result[:2], start_ms, end_ms, *result[4:]))
                self._reported_until_ms = end_ms
        return new

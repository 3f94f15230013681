"""Hearing a clip as a listener does: in a stream, with an endpoint to find and with rejection."""

import copy

from lessico.recognizer import Recognizer
from lessico.result import Result
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE

MARGIN_SECONDS = 2


def listen_to(recognizer: Recognizer, samples: Array, *, awake: bool = True) -> list[Result]:
    """Every utterance in a stream of its own, so threads may share `recognizer`. Unless `awake`, an
    image with wake phrases waits for one."""
    own = copy.copy(recognizer)
    own.wake(awake * len(samples) / SAMPLE_RATE)
    results = own.feed(samples) + own.flush()
    return [result for result in results if result.status != "silence"]

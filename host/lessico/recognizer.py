"""The library's front door."""

import os
import threading
from collections.abc import Iterable
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from lessico.audio.convert import Converter, is_between
from lessico.audio.files import check_length, read_clip
from lessico.errors import LessicoError
from lessico.files import PathLike
from lessico.formats.settings import SEARCHES, thousandths
from lessico.image import Image
from lessico.model import DEFAULT_MODEL, load_model
from lessico.result import Match, Result, make_result
from lessico.stream import Stream
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary
from lessico_core.arrays import Array
from lessico_core.frontend import SAMPLE_RATE
from lessico_core.recognizer import CoreError, CoreRecognizer, CoreResult

Audio = PathLike | tuple[ArrayLike, float] | ArrayLike


class Recognizer:
    """Recognises the entries of a word list, with the same C code as a device.

    An entry is a word or a short phrase, optionally followed by a tab and its pronunciation.
    `threshold` is the confidence below which speech is "unknown": None keeps the model's, and 0
    always names the nearest entry. `nbest` is how many entries a result ranks.
    """

    _stream: Stream | None
    _menu: Array | None  # replaced whole and never changed, so threads need no lock to read it

    def __init__(
        self,
        words: Iterable[str],
        *,
        model: PathLike = DEFAULT_MODEL,
        search: str = "auto",
        threshold: float | None = None,
        nbest: int = 1,
    ) -> None:
        _check_settings(search, threshold, nbest)
        loaded = load_model(model)
        image = Image.build(Vocabulary.of(entries_from(words), loaded), loaded, search)
        self._open(image, search, threshold, nbest)

    @classmethod
    def from_image(
        cls,
        path: PathLike,
        *,
        search: str = "auto",
        threshold: float | None = None,
        nbest: int = 1,
    ) -> "Recognizer":
        """A recogniser for an image that `lessico build` wrote."""
        return recognizer_for(Image.read(path), search, threshold, nbest)

    def recognize(self, audio: Audio, rate: float | None = None) -> Result:
        """One utterance: a file's path, or samples and their rate, apart or as a pair.

        Several threads may call this at once.
        """
        samples = _clip(audio, rate)
        try:
            core, its_menu = self._idle.pop()
        except IndexError:
            core, its_menu = self._new_core(), None
        if (menu := self._menu) is not its_menu:
            core.set_enabled(menu)
        result = self._result(core.recognize(samples, self._nbest))
        self._idle.append((core, menu))
        return result

    def feed(self, chunk: ArrayLike, rate: float = SAMPLE_RATE) -> list[Result]:
        """Takes the next piece of a stream, and returns the utterances that have ended."""
        with self._stream_lock:
            if self._stream is None:
                self._stream = Stream(rate, self._new_stream_core, self._nbest)
            if rate != self._stream.rate:
                raise LessicoError(f"the stream's rate is {self._stream.rate} Hz; flush() ends it")
            return [self._result(result) for result in self._stream.feed(chunk)]

    def flush(self) -> list[Result]:
        """Ends the stream, and returns what was still being said."""
        with self._stream_lock:
            if self._stream is None:
                return []
            stream, self._stream = self._stream, None
            return [self._result(result) for result in stream.finish()]

    def enable(self, entries: Iterable[str] | None) -> None:
        """Limits results to a menu of entries, as they were typed. None enables all."""
        menu = None if entries is None else self._menu_of(entries)
        with self._stream_lock:
            self._menu = menu
            if self._stream is not None:
                self._stream.core.set_enabled(menu)

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the list, the settings and the menu, but no stream under way."""
        left_out = ("_idle", "_stream", "_stream_lock", "_indices")
        state = {name: value for name, value in vars(self).items() if name not in left_out}
        return state | {"_image": (self._image.data, self._image.name)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _image=Image(*state["_image"]))
        self._start_idle()

    def _open(self, image: Image, search: str, threshold: float | None, nbest: int) -> None:
        self._image, self._search, self._threshold = image.able_to(search), search, threshold
        self._nbest = min(int(nbest), image.core.word_count)
        self._menu = None
        self._start_idle()

    def _start_idle(self) -> None:
        # Cores that no thread is using, each with the menu that it was last given.
        self._idle: list[tuple[CoreRecognizer, Array | None]] = [(self._new_core(), None)]
        self._stream = None
        self._stream_lock = threading.Lock()

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {word: index for index, word in enumerate(self._image.words)}

    def _menu_of(self, entries: Iterable[str]) -> Array:
        if isinstance(entries, str | bytes) or not isinstance(entries, Iterable):
            raise LessicoError(
                f'expected a list of entries, such as ["on", "off"], or None, not {entries!r:.60}'
            )
        menu = np.zeros(self._image.core.word_count, np.bool_)
        for entry in entries:
            menu[self._index_of(entry)] = True
        return menu

    def _index_of(self, entry: str) -> int:
        if not isinstance(entry, str) or not entry.strip():
            raise LessicoError(f"cannot enable {entry!r:.60}: expected an entry's text")
        # It may be the whole line that the list was given, with its pronunciation and weight.
        text = entry if entry in self._indices else entries_from([entry])[0].text
        if text not in self._indices:
            alike = (word for word in self._indices if word.casefold() == text.casefold())
            hint = next((f", but {word!r} is" for word in alike), "")
            raise LessicoError(f"cannot enable {text!r}: it is not on the list{hint}")
        return self._indices[text]

    def _new_core(self) -> CoreRecognizer:
        try:
            core = CoreRecognizer(self._image.core, SEARCHES.index(self._search))
        except CoreError as error:
            raise LessicoError(f"{self._image.name}: {error}") from None
        if self._threshold is not None:
            core.set_threshold(thousandths(self._threshold))
        return core

    def _new_stream_core(self) -> CoreRecognizer:
        core = self._new_core()
        core.set_enabled(self._menu)
        return core

    def _result(self, found: CoreResult) -> Result:
        nbest = [Match(self._image.core.word(index), score) for index, score in found.nbest]
        return make_result(found.status, found.confidence, found.start_ms, found.end_ms, nbest)


def recognizer_for(
    image: Image, search: str = "auto", threshold: float | None = None, nbest: int = 1
) -> Recognizer:
    _check_settings(search, threshold, nbest)
    recognizer = Recognizer.__new__(Recognizer)
    recognizer._open(image, search, threshold, nbest)
    return recognizer


def _check_settings(search: str, threshold: float | None, nbest: int) -> None:
    if search not in SEARCHES:
        raise LessicoError(f"search must be one of {', '.join(SEARCHES)}, not {search!r}")
    if threshold is not None and not is_between(threshold, 0, 1):
        raise LessicoError(f"threshold must be 0 to 1, not {threshold!r}")
    if not isinstance(nbest, int | np.integer) or nbest < 1:
        raise LessicoError(f"nbest must be a whole number from 1, not {nbest!r}")


def _clip(audio: Audio, rate: float | None) -> Array:
    if isinstance(audio, str | os.PathLike):
        return read_clip(audio)
    if rate is None:
        if not isinstance(audio, tuple) or len(audio) != 2:
            raise LessicoError("expected a path, or samples with their rate")
        return _clip(*audio)
    samples = Converter(rate).convert(cast(ArrayLike, audio), last=True)
    check_length("audio", len(samples) / SAMPLE_RATE)
    return samples

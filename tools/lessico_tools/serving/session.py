"""The Wyoming protocol, for one connection."""

import asyncio
from collections.abc import Awaitable, Callable

from wyoming.asr import Transcript
from wyoming.event import Event
from wyoming.info import AsrModel, AsrProgram, Attribution, Info, WakeModel, WakeProgram
from wyoming.wake import Detection, NotDetected

from lessico import LessicoError, Result, __version__
from lessico.image import Image
from lessico.recognizer import recognizer_for
from lessico_tools.common.console import report
from lessico_tools.serving.catalogue import Catalogue, Images
from lessico_tools.serving.streams import MAX_UTTERANCE_SECONDS, AudioStream, Format, transcript_of

Send = Callable[[Event], Awaitable[None]]


def _language(image: Image) -> str:
    code = image.model.language.rpartition(":")[2]
    return "en" if code == "lexicon" else code


def describe(images: Images) -> Info:
    credit = Attribution("Lessico", "")
    info = Info()
    if image := images.commands:
        model = AsrModel(image.model.name, credit, True, None, __version__, [_language(image)])
        program = AsrProgram("lessico", credit, True, "Lessico", __version__, [model])
        # The listener follows a voice by its level, and was trained on unprocessed noise.
        program.prefers_auto_gain_enabled = program.prefers_noise_reduction_enabled = False
        info.asr = [program]
    if image := images.wake:
        models = [
            WakeModel(phrase, credit, True, phrase, __version__, [_language(image)], phrase)
            for phrase in image.wake_phrases
        ]
        info.wake = [WakeProgram("lessico", credit, True, "Lessico", __version__, models)]
    return info


class _Transcription:
    def __init__(self, image: Image, threshold: float | None, send: Send) -> None:
        self.recognizer, self._send = recognizer_for(image, threshold=threshold), send
        self._results: list[Result] = []
        self.is_answered = False

    async def take(self, results: list[Result], seconds: float) -> None:
        self._results += results
        if seconds > MAX_UTTERANCE_SECONDS:
            await self._answer("", f"over the limit of {MAX_UTTERANCE_SECONDS} s")

    async def end(self) -> None:
        heard = [result.word or result.status for result in self._results]
        await self._answer(transcript_of(self._results), ", then ".join(heard) or "silence")

    async def _answer(self, text: str, why_empty: str) -> None:
        if not self.is_answered:
            self.is_answered = True
            await self._send(Transcript(text).event())
            report(f"transcript: {text}" if text else f"no transcript: {why_empty}")


class _WakeDetection:
    is_answered = False  # it goes on for as long as the audio does

    def __init__(self, image: Image, names: object, send: Send) -> None:
        self.recognizer, self._send = recognizer_for(image), send
        self._phrases = _phrases_named(image.wake_phrases, names)
        self._has_detected = False

    async def take(self, results: list[Result], seconds: float) -> None:
        for result in results:
            if result.status != "wake":
                continue
            self.recognizer.wake(0)  # the command goes to another connection
            if result.word in self._phrases:
                self._has_detected = True
                await self._send(Detection(result.word, round(1000 * (result.end or 0))).event())
                report(f"wake: {result.word}")

    async def end(self) -> None:
        if not self._has_detected:
            await self._send(NotDetected().event())


def _phrases_named(phrases: list[str], names: object) -> list[str]:
    """Satellites are set up with names such as hey_computer."""

    def plain(name: object) -> str:
        return str(name).replace("_", " ").casefold()

    if not names:
        return phrases
    wanted = set(map(plain, names if isinstance(names, list) else [names]))
    if named := [phrase for phrase in phrases if plain(phrase) in wanted]:
        return named
    raise LessicoError(f"no wake phrase is named {names!r:.80}; there are: {', '.join(phrases)}")


class Session:
    """`transcribe` or `detect` chooses the service for the audio that follows. Raises LessicoError
    for a request that cannot be served."""

    def __init__(self, catalogue: Catalogue, threshold: float | None, send: Send) -> None:
        self._catalogue, self._threshold, self._send = catalogue, threshold, send
        self._request = Event("transcribe" if catalogue.images.commands else "detect")
        self._service: _Transcription | _WakeDetection | None = None
        self._stream: AudioStream | None = None

    async def handle(self, event: Event) -> None:
        match event.type:
            case "describe":
                await self._send(describe(self._catalogue.images).event())
            case "ping":
                await self._send(Event("pong", event.data))
            case "transcribe" | "detect":
                self._request, self._stream = event, None
                self._service = self._new_service()
            case "audio-start":
                self._service = self._stream = None
            case "audio-chunk":
                await self._hear(event)
            case "audio-stop":
                await self._end()

    def _new_service(self) -> _Transcription | _WakeDetection:
        images = self._catalogue.images
        if self._request.type == "transcribe":
            if not images.commands:
                raise LessicoError("this server has only wake phrases: give it a list or sentences")
            return _Transcription(images.commands, self._threshold, self._send)
        if not images.wake:
            raise LessicoError("this server has no wake phrases: start it with --wake")
        return _WakeDetection(images.wake, self._request.data.get("names"), self._send)

    async def _hear(self, chunk: Event) -> None:
        audio_format = Format._make(map(chunk.data.get, Format._fields))
        service = self._service = self._service or self._new_service()
        stream = self._stream = self._stream or AudioStream(service.recognizer, audio_format)
        if audio_format != stream.format:
            raise LessicoError("the audio's format changed without an audio-start")
        if service.is_answered:
            return
        for results in stream.hear(chunk.payload or b""):
            await service.take(results, stream.seconds)
            if service.is_answered:
                return
            await asyncio.sleep(0)  # a client that sends a whole file at once must not delay others

    async def _end(self) -> None:
        service, stream = self._service or self._new_service(), self._stream
        self._service = self._stream = None
        if stream:
            await service.take(stream.finish(), stream.seconds)
        await service.end()

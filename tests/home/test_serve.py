"""`lessico serve`, through Wyoming's own client."""

import asyncio
import signal
import socket

import numpy as np
import pytest
import soxr
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncTcpClient
from wyoming.event import Event, async_read_event
from wyoming.info import Describe, Info
from wyoming.wake import Detect

from lessico.audio.files import read_clip
from lessico.result import Result
from lessico_tools.cli import serving
from lessico_tools.serving.server import STALLED_SECONDS, parse_uri
from lessico_tools.serving.streams import transcript_of
from support import CLIPS, HOME, SENTENCES, WORDS, speak, with_pauses

FORTY_PERCENT = "set the kitchen to forty percent"
MONO = (16000, 2, 1)


@pytest.fixture(scope="module")
def home(serve):
    return serve(HOME, "--wake", "hey computer", "--wake", "hello genie")


@pytest.fixture(scope="module")
def forty_percent():
    return read_clip(SENTENCES / "forty_percent.wav")


def connect(server):
    return AsyncTcpClient("127.0.0.1", server.port)


async def send(client, audio, form=MONO, chunk=320):
    pcm = bytes(audio)
    for at in range(0, len(pcm), chunk):
        await client.write_event(AudioChunk(*form, pcm[at : at + chunk]).event())
        await asyncio.sleep(0)


async def ask(client, audio, form=MONO, chunk=320):
    await client.write_event(Transcribe(language="en").event())
    await client.write_event(AudioStart(*form).event())
    await send(client, audio, form, chunk)
    await client.write_event(AudioStop().event())
    return Transcript.from_event(await client.read_event()).text


async def transcribe(server, *arguments):
    async with connect(server) as client:
        return await ask(client, *arguments)


async def detect(server, audio, names=None):
    async with connect(server) as client:
        await client.write_event(Detect(names).event())
        await client.write_event(AudioStart(*MONO).event())
        await send(client, audio)
        await client.write_event(AudioStop().event())
        await client.write_event(Event("ping"))
        events = []
        while (event := await client.read_event()).type != "pong":
            events.append(event.data.get("name", event.type))
        return events


async def answer_to(server, *events):
    async with connect(server) as client:
        for event in events:
            await client.write_event(event)
        return await client.read_event()


def info_of(server):
    return Info.from_event(asyncio.run(answer_to(server, Describe().event())))


def test_it_describes_both_services(home):
    info = info_of(home)
    assert [model.languages for model in info.asr[0].models] == [["en"]]
    assert [model.phrase for model in info.wake[0].models] == ["hey computer", "hello genie"]


def test_it_says_which_model_it_chose(home, serve):
    chosen = info_of(home).asr[0].models[0].name
    assert chosen in ("en-large", "en")  # by this computer's speed
    assert home.wait_for("model ").endswith(f"model {chosen}")
    assert serve(WORDS, "--model", "en-small").wait_for("model ").endswith("model en-small")


def test_clients_at_once_each_get_their_own_answer(home, forty_percent):
    timer, other = "timer for ten minutes", "she went into the garden"
    said = {text: with_pauses(speak(text)) for text in (timer, other, "hello genie")}
    woken = read_clip(SENTENCES / "woken.wav")

    async def all_at_once():
        return await asyncio.gather(
            *(transcribe(home, audio) for audio in (forty_percent, said[timer], said[other]) * 3),
            *(detect(home, audio) for audio in (woken, said["hello genie"], said[other])),
        )

    detections = [["hey computer"], ["hello genie"], ["not-detected"]]
    assert asyncio.run(all_at_once()) == [FORTY_PERCENT, timer, ""] * 3 + detections


def test_one_connection_takes_one_utterance_after_another(home, forty_percent):
    async def several():
        async with connect(home) as client:
            clips = (forty_percent, b"", np.zeros(8000, np.int16), forty_percent)
            return [await ask(client, audio) for audio in clips]

    assert asyncio.run(several()) == [FORTY_PERCENT, "", "", FORTY_PERCENT]


def test_each_wake_phrase_is_reported_once_and_before_the_audio_stops(home):
    audio = with_pauses(*map(speak, ("hey computer", "hey computer", "hello genie")))
    assert asyncio.run(detect(home, audio)) == ["hey computer", "hey computer", "hello genie"]
    assert asyncio.run(detect(home, audio, ["hello_genie"])) == ["hello genie"]
    first = asyncio.run(answer_to(home, Detect().event(), AudioChunk(*MONO, bytes(audio)).event()))
    assert 500 < first.data["timestamp"] < len(speak("hey computer")) / 16


@pytest.mark.parametrize("model", ["en", "en-large"])
def test_a_wake_phrase_soon_after_other_speech(serve, model):
    home = serve(HOME, "--wake", "hey computer", "--wake", "hello genie", "--model", model)
    before = np.pad(with_pauses(speak("timer for ten minutes"), seconds=1.5), (8000, 0))
    audio = np.concatenate([before, read_clip(SENTENCES / "woken.wav")])
    assert asyncio.run(detect(home, audio)) == ["hey computer"]


@pytest.mark.parametrize("form", [(48000, 4, 2), (22050, 3, 1), (44100, 2, 2), (16000, 1, 1)])
def test_any_format_cut_anywhere(home, forty_percent, form):
    rate, width, channels = form
    wide = soxr.resample(forty_percent, 16000, rate).astype("<i4").repeat(channels) << 16
    pcm = wide.view(np.uint8).reshape(-1, 4)[:, 4 - width :] ^ np.uint8(128 * (width == 1))
    assert asyncio.run(transcribe(home, pcm.tobytes(), form, 1001)) == FORTY_PERCENT


@pytest.mark.parametrize(
    ("heard", "transcript"),
    [
        (["?"], ""),
        (["?", "on"], "on"),
        (["on", "?"], ""),
        (["on", "off"], ""),
        (["on", "on"], "on"),
    ],
)
def test_a_transcript_is_the_one_command_that_ends_the_utterance(heard, transcript):
    fields = [("unknown", None) if word == "?" else ("word", word) for word in heard]
    assert transcript_of([Result(*own, 0.5, 0, 1, ()) for own in fields]) == transcript


def test_an_utterance_over_the_limit_is_answered_at_once_with_nothing(home, forty_percent):
    async def too_long():
        async with connect(home) as client:
            await client.write_event(Transcribe().event())
            await send(client, np.pad(forty_percent, (0, 30 * 16000)), chunk=32000)
            answer = Transcript.from_event(await client.read_event()).text
            await client.write_event(AudioStop().event())
            return answer, await ask(client, forty_percent)

    assert asyncio.run(too_long()) == ("", FORTY_PERCENT)


RUBBISH = {
    b"GET / HTTP/1.1\r\n\r\n": "not a Wyoming event",
    b"\xff\xfe\x00\n": "not a Wyoming event",
    b"[1, 2]\n": "not a Wyoming event",
    b"{}\n": "not a Wyoming event",
    b"[" * 5000 + b"\n": "not a Wyoming event",
    b'{"type": "detect", "data": 3}\n': "not a Wyoming event",
    b'{"type": "audio-chunk", "payload_length": "x"}\n': "not a Wyoming event",
    b'{"type": "audio-chunk", "payload_length": 1.5}\n': "not a Wyoming event",
    b'{"type": "audio-chunk", "payload_length": 4000000000}\n': "over the limit",
    b'{"type": "audio-chunk"}\n': "rate must be",
    b'{"type": "audio-chunk", "data": {"rate": 16000, "width": 0, "channels": 1}}\n': "width",
    b'{"type": "detect", "data": {"names": ["ok_nabu"]}}\n': "there are: hey computer",
}


def test_clients_that_send_rubbish_stall_or_go_harm_no_other(home, forty_percent):
    async def among_bad_clients():
        good = asyncio.create_task(transcribe(home, forty_percent))
        for rubbish, cause in RUBBISH.items():
            reader, writer = await asyncio.open_connection("127.0.0.1", home.port)
            writer.write(rubbish)
            assert cause in (await async_read_event(reader)).data["text"], rubbish[:80]
            assert await reader.read() == b""
            writer.close()
        stalled, gone = [(await asyncio.open_connection("127.0.0.1", home.port))[1] for _ in "12"]
        for writer in (stalled, gone):
            writer.write(b'{"type": "describe"}\n{"type": "audio-chunk", "payload_length": 9}\nab')
        gone.transport.abort()
        answers = await good, await transcribe(home, forty_percent)
        stalled.close()
        return answers

    assert asyncio.run(among_bad_clients()) == (FORTY_PERCENT, FORTY_PERCENT)


@pytest.mark.slow
def test_a_full_server_refuses_clients_unless_one_has_stalled(serve, kitchen):
    server = serve(WORDS, "--max-clients", 2)

    async def crowd():
        async with connect(server) as stalled, connect(server) as busy:
            for client in (stalled, busy):
                await client.write_event(Event("ping"))
                await client.read_event()
            assert "limit of 2 clients" in (await answer_to(server)).data["text"]
            await asyncio.sleep(STALLED_SECONDS)
            assert await ask(busy, kitchen) == await transcribe(server, kitchen) == "kitchen"
            assert await stalled.read_event() is None
            assert await ask(busy, kitchen) == "kitchen"

    asyncio.run(crowd())


@pytest.mark.slow
def test_it_takes_up_a_changed_file_and_keeps_the_old_one_if_that_is_wrong(
    serve, tmp_path, kitchen
):
    words = tmp_path / "words.txt"
    words.write_text("lights on\nstop\n")
    server = serve(words)
    assert asyncio.run(transcribe(server, kitchen)) == ""
    words.write_text("lights on\nkitchen\n")
    server.wait_for("took up")
    assert asyncio.run(transcribe(server, kitchen)) == "kitchen"
    words.write_text("stop\tNO SUCH PHONES\n")
    assert "words.txt" in server.wait_for("keeping the old")
    assert asyncio.run(transcribe(server, kitchen)) == "kitchen"
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait() == 130


def test_an_image_serves_its_own_wake_phrases_and_its_list_needs_none(serve, lessico, tmp_path):
    assert lessico("build", WORDS, "--wake", "hey computer", "-o", tmp_path / "w.lxi").status == 0
    server = serve(tmp_path / "w.lxi")
    assert asyncio.run(transcribe(server, read_clip(CLIPS / "lights_on.wav"))) == "lights on"
    assert asyncio.run(detect(server, read_clip(SENTENCES / "woken.wav"))) == ["hey computer"]


def test_wake_phrases_alone(serve):
    server = serve("--wake", "hey computer")
    assert info_of(server).asr == []
    assert asyncio.run(detect(server, read_clip(SENTENCES / "woken.wav"))) == ["hey computer"]
    assert "only wake phrases" in asyncio.run(answer_to(server, Transcribe().event())).data["text"]


def test_it_listens_on_loopback_by_default():
    uri = next(option.default for option in serving.serve.params if option.name == "uri")
    assert parse_uri(uri) == ("127.0.0.1", 10300)


def test_what_cannot_be_served_gets_one_line(lessico):
    assert lessico("serve").fails("name a word list", status=2)
    assert lessico("serve", WORDS, "--uri", "127.0.0.1").fails("tcp://127.0.0.1:10300")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        uri = f"tcp://127.0.0.1:{taken.getsockname()[1]}"
        assert lessico("serve", "missing.txt", "--uri", uri).fails("missing.txt")
        assert lessico("serve", WORDS, "--uri", uri).fails("cannot listen", "in use")

"""A stream gives the same results however it is cut, in whatever a program holds its samples."""

import array
import ctypes
import io
import itertools
import mmap

import numpy as np
import pytest
import soundfile
import soxr

from lessico import LessicoError, Recognizer
from lessico.audio.files import read_clip
from lessico.audio.mixing import Mixer
from lessico.recognizer import recognizer_for
from support import CLIPS, with_pauses

CUTS = [(512,), (161,), (1, 2, 3, 31, 1500, 0, 7), (20_000,)]


@pytest.fixture
def recognizer(image):
    return recognizer_for(image, nbest=2)


def in_a_room(samples, level=3):
    return samples + np.random.default_rng(0).normal(0, level, len(samples))


@pytest.fixture(scope="module")
def room(kitchen):
    """Two entries after half a second of near silence, as floats on the scale of 16 bits."""
    spoken = with_pauses(kitchen, read_clip(CLIPS / "lights_on.wav"), seconds=0.9)
    return in_a_room(np.pad(spoken, (8000, 0)) / 2, level=1.5)


def heard(recognizer, samples, cut=None, rate=16000):
    length = len(samples)
    results, start = [], 0
    sizes = itertools.cycle(cut or [length])
    while start < length:
        piece = slice(start, start := start + next(sizes))
        results += recognizer.feed(samples[piece], rate)
    return results + recognizer.flush()


def words(results):
    return [result.word for result in results]


@pytest.mark.parametrize(
    "form",
    [
        lambda x: x / 32768,
        lambda x: np.float32(x / 32768),
        lambda x: np.int32(x) << 16,
        lambda x: (np.int32(x) << 16).astype(">i4"),
        lambda x: np.uint16(np.int64(x) + 32768),
        lambda x: np.uint32((np.int64(x) << 16) + 2**31),
        lambda x: (x / 32768).tolist(),
        lambda x: array.array("i", np.int32(x) << 16),
        lambda x: x.tobytes(),
        lambda x: memoryview(x.tobytes()),
    ],
)
def test_every_type_gives_what_int16_gives(recognizer, room, form):
    samples = np.int16(room)
    expected = heard(recognizer, samples)
    assert words(expected) == ["kitchen", "lights on"]
    for cut in (None, *CUTS[1:3]):
        assert heard(recognizer, form(samples), cut) == expected


@pytest.mark.parametrize("gain", [2**-15, 2**16, 2**13], ids=["float", "32", "quiet 32"])
@pytest.mark.parametrize("rate", [16000, 44100])
def test_wide_samples_at_any_rate(recognizer, room, gain, rate):
    samples = soxr.resample(room, 16000, rate) * gain
    samples = np.int32(samples) if gain > 1 else samples
    whole = heard(recognizer, samples, rate=rate)
    assert words(whole) == ["kitchen", "lights on"]
    assert all(heard(recognizer, samples, cut, rate) == whole for cut in CUTS[::2])


@pytest.mark.parametrize("wait", [1, 14])
def test_a_loud_word_after_a_quiet_one_is_on_time_and_nothing_comes_twice(
    recognizer, kitchen, wait
):
    loud = read_clip(CLIPS / "lights_on.wav")
    samples = in_a_room(with_pauses(kitchen / 200, loud, seconds=wait), level=0.2)[: -wait * 15000]
    results = heard(recognizer, np.int32(samples * 65536))
    assert words(results) == ["kitchen", "lights on"]
    assert results[1].start == pytest.approx(len(kitchen) / 16000 + wait + 0.2, abs=0.2)
    assert heard(recognizer, np.int32(samples * 65536), (700,)) == results


def test_floats_that_begin_with_a_click_at_full_scale(recognizer, room):
    samples = np.concatenate([[0, 1, -1], room / 32768])
    assert words(heard(recognizer, samples, (3, 4000))) == ["kitchen", "lights on"]


@pytest.mark.parametrize("gains", [(1, 0.8), (1, -1), (0, 1), (0.6, 0, -1, 1)])
def test_channels_are_mixed_alike_however_they_are_cut(recognizer, room, gains):
    hiss = np.random.default_rng(1).normal(0, 4, (len(room), len(gains)))
    frames = np.int16(np.outer(room, gains) + hiss)
    whole = heard(recognizer, frames)
    assert words(whole) == ["kitchen", "lights on"]
    for cut in (CUTS[2], (30,)):
        assert heard(recognizer, frames, cut) == whole
        assert heard(recognizer, np.asfortranarray(frames), cut) == whole


def test_opposed_channels_do_not_turn_the_mix_over():
    tone, mixer = np.sin(np.arange(320, dtype=np.float32)), Mixer(320)
    blocks = [mixer.mix(np.outer(tone, np.float32(g))) for g in ((1.1, -1), (1, -1.3))]
    assert all(block @ tone > 0 for block in blocks)


def test_a_buffer_that_is_filled_again(recognizer, room):
    samples = np.int32(room[: len(room) // 400 * 400] * 65536)
    buffer, results = np.empty(400, np.int32), []
    for chunk in samples.reshape(-1, 400):
        buffer[:] = chunk
        results += recognizer.feed(buffer)
    assert results + recognizer.flush() == heard(recognizer, samples)


def mapped(data):
    memory = mmap.mmap(-1, len(data))
    memory.write(data)
    return memory


@pytest.mark.parametrize(
    "hold",
    [
        bytearray,
        memoryview,
        mapped,
        lambda data: memoryview(b"odd" + data)[3:],
        lambda data: memoryview(data).cast("h"),
        lambda data: memoryview(np.frombuffer(data, np.int16)).cast("B"),
        lambda data: io.BytesIO(data).getbuffer(),
        lambda data: ctypes.create_string_buffer(data, len(data)),
        lambda data: (ctypes.c_int16 * (len(data) // 2)).from_buffer_copy(data),
        lambda data: array.array("h", data),
    ],
)
def test_buffers_give_what_their_bytes_give(recognizer, kitchen, hold):
    held = hold(kitchen.tobytes())
    assert recognizer.recognize(held, 16000) == recognizer.recognize(kitchen, 16000)
    assert recognizer.feed(held) + recognizer.flush() == heard(recognizer, kitchen)


@pytest.mark.parametrize("hold", [memoryview, lambda x: array.array("B", x)])
def test_8_bit_samples_stay_8_bit(recognizer, kitchen, hold):
    assert recognizer.recognize(hold(np.uint8((kitchen >> 8) + 128)), 16000).word == "kitchen"


def test_half_a_sample_ends_with_its_stream(recognizer, kitchen):
    expected = heard(recognizer, kitchen)
    assert heard(recognizer, kitchen.tobytes() + b"\x7f") == expected
    assert heard(recognizer, kitchen.tobytes()) == expected
    recognizer.feed(b"\0")
    with pytest.raises(LessicoError, match="half a sample"):
        recognizer.feed(kitchen)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda x: np.append(x, np.nan), "NaN"),
        (lambda x: x * 32768, "divide them by their full scale"),
        (lambda x: np.int64(x * 32768), "64-bit"),
        (lambda x: np.stack([x, x]), "frames by channels"),
    ],
)
def test_a_chunk_that_is_refused_leaves_the_stream_as_it_was(recognizer, room, spoil, cause):
    samples = room / 32768
    expected, results = heard(recognizer, samples), recognizer.feed(samples[:12_000])
    with pytest.raises(LessicoError, match=cause):
        recognizer.feed(spoil(samples))
    assert results + heard(recognizer, samples[12_000:]) == expected


def test_a_real_quiet_recording_in_int32(shared):
    samples, _ = soundfile.read(shared / "cases" / "quiet-int32.wav", dtype="int32")
    recognizer = Recognizer(["left", "right", "yes", "no", "learn"])
    assert words(heard(recognizer, samples, (512,))) == ["left"]

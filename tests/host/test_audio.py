"""Audio as people bring it gives the clean clip's word, or a message that names the cause."""

import io
import struct
import subprocess

import numpy as np
import pytest
import soundfile
import soxr

from lessico import LessicoError
from lessico.audio.files import read_clip
from lessico.recognizer import recognizer_for
from lessico_tools.capture.pipe import pipe_blocks
from support import COMMAND, WORDS


@pytest.fixture(scope="module")
def recognizer(image):
    return recognizer_for(image)


def encoded(samples, rate=16000, kind="WAV", subtype=None, **options):
    stream = io.BytesIO()
    soundfile.write(stream, samples, rate, subtype, format=kind, **options)
    return stream.getvalue()


def read(data, folder, name="clip.wav"):
    (folder / name).write_bytes(data)
    return read_clip(folder / name)


def piped(data):
    return np.concatenate(list(pipe_blocks(io.BytesIO(data), "pipe")))


WAV_KINDS = [
    "PCM_U8",
    "PCM_16",
    "PCM_24",
    "PCM_32",
    "FLOAT",
    "DOUBLE",
    "ULAW",
    "ALAW",
    "IMA_ADPCM",
    "MS_ADPCM",
]
OTHERS = [
    ("WAVEX", "PCM_24"),
    ("RF64", None),
    ("FLAC", None),
    ("OGG", "VORBIS"),
    ("OGG", "OPUS"),
    ("MP3", None),
    ("AIFF", None),
]


@pytest.mark.parametrize(("kind", "subtype"), [*(("WAV", s) for s in WAV_KINDS), *OTHERS])
def test_formats_from_a_file_and_from_a_pipe(recognizer, kitchen, tmp_path, kind, subtype):
    data = encoded(kitchen / 32768, 16000, kind, subtype)
    samples = read(data, tmp_path, "misnamed.raw")
    assert recognizer.recognize(samples, 16000).word == "kitchen"
    assert np.array_equal(piped(data), samples)


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100, 48000, 192000])
def test_rates(recognizer, kitchen, tmp_path, rate):
    samples = soxr.resample(kitchen / 32768, 16000, rate)
    clean = recognizer.recognize(kitchen, 16000)
    from_file = recognizer.recognize(read(encoded(samples, rate), tmp_path), 16000)
    for result in (from_file, recognizer.recognize((samples, rate))):
        assert result.word == "kitchen"
        assert result.end == pytest.approx(clean.end, abs=0.07)


@pytest.mark.parametrize("gains", [(1, 1), (1, 0), (0, 1), (1, -1), (0, 0, -1, 0, 1, 1)])
def test_silent_and_inverted_channels(kitchen, tmp_path, gains):
    samples = read(encoded(np.outer(kitchen, gains).astype(np.int16)), tmp_path)
    assert np.array_equal(np.abs(samples), np.abs(kitchen))


@pytest.mark.parametrize("length", [0, 0x7FFFF000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF])
def test_the_unset_lengths_of_a_pipe(kitchen, tmp_path, length):
    data, unset = encoded(kitchen), struct.pack("<I", length)
    data = data[:4] + unset + data[8:40] + unset + data[44:]
    assert np.array_equal(read(data, tmp_path), kitchen)
    assert np.array_equal(piped(data), kitchen)


def test_extra_chunks_and_big_endian(kitchen, tmp_path):
    data, chunk = encoded(kitchen), b"junk" + struct.pack("<I", 3001) + b"\x7f" * 3001 + b"\0"
    body = data[8:36] + chunk + data[36:] + chunk
    for variant in (b"RIFF" + struct.pack("<I", len(body)) + body, encoded(kitchen, endian="BIG")):
        assert np.array_equal(read(variant, tmp_path), kitchen)
        assert np.array_equal(piped(variant), kitchen)


@pytest.mark.parametrize("first", [0, -1, -1025, -3585])
def test_headerless_samples_on_a_pipe(kitchen, first):
    samples = np.concatenate([np.int16([first, 3, 3, 3, 3, 3]), kitchen])
    assert np.array_equal(piped(samples.tobytes()), samples)


def test_standard_input(kitchen):
    ran = subprocess.run(
        [*COMMAND, "recognize", "-", "--words", WORDS],
        input=encoded(kitchen, kind="FLAC"),
        capture_output=True,
    )
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert ran.stdout.startswith(b"-: kitchen")


@pytest.mark.parametrize(
    "form",
    [
        lambda x: x / 32768,
        lambda x: np.float32(x / 32768),
        lambda x: (x + 0.25) / 32768,
        lambda x: x.astype(np.int32) << 16,
        lambda x: x.astype(">i2"),
        lambda x: (x.astype(int) + 32768).astype(np.uint16),
        lambda x: (x / 32768).tolist(),
        lambda x: x.tobytes(),
        lambda x: x.repeat(2)[::2],
        lambda x: x[:, None],
        lambda x: np.stack([x, x], axis=1),
    ],
)
def test_arrays_of_any_type_give_the_same_integers(recognizer, kitchen, form):
    assert recognizer.recognize(form(kitchen), 16000) == recognizer.recognize(kitchen, 16000)


@pytest.mark.parametrize(
    ("samples", "rate", "cause"),
    [
        ([0.0, np.nan], 16000, "NaN"),
        ([np.inf], 16000, "infinite"),
        (["a"], 16000, "numbers"),
        (np.zeros((2, 2, 2)), 16000, "axes"),
        ([[1], [1, 2]], 16000, "differ"),
        (np.zeros((99, 99)), 16000, "channels"),
        (np.zeros((2, 999), np.int16), 16000, "frames by channels, which may be samples.T"),
        (np.zeros((1, 999)), 16000, "frames by channels"),
        (np.float32([3, -12000]), 16000, "reach 12000; divide them"),
        (np.arange(999), 16000, r"64-bit.*np.int16"),
        ([1, -2, 3], 16000, "lists of int"),
        (b"abc", 16000, "odd"),
        ([0], 16, "sample rate"),
        ([0], "16000", "sample rate"),
        ([0, 1, 2], None, "with their rate"),
        (np.zeros(601 * 16000, np.int16), 16000, "limit of 600 s"),
    ],
)
def test_arrays_that_are_not_audio(recognizer, samples, rate, cause):
    with pytest.raises(LessicoError, match=cause):
        recognizer.recognize(samples, rate)


@pytest.mark.parametrize("kind", ["WAV", "RF64", "FLAC", "OGG", "MP3"])
def test_a_file_that_is_cut_off(kitchen, tmp_path, kind, capfd):
    data = encoded(np.tile(kitchen, 8), kind=kind)
    with pytest.raises(LessicoError, match="cut off"):
        read(data[: len(data) * 2 // 3], tmp_path)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\0\0\0\x20ftypM4A " + bytes(99), "M4A"),
        (b"RIFF\x24\0\0\0WAVEfm", "cut off"),
        (b"lights on\n" * 99, "not audio"),
        (encoded(np.zeros(0)), "no samples"),
        (encoded(np.array([0, np.nan] * 999), subtype="FLOAT"), "NaN"),
        (encoded(np.array([0, 900.0] * 999), subtype="FLOAT"), "must be from -1 to 1"),
        (encoded(np.zeros(999), 1234), "1234"),
        (encoded(np.zeros(8000 * 601, np.int16), 8000, "FLAC"), "limit of 600 s"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_cannot_be_used(tmp_path, data, cause):
    with pytest.raises(LessicoError, match=f"clip.wav: .*{cause}"):
        read(data, tmp_path)


def test_wav_files_of_other_programs(lessico, shared):
    paths = sorted((shared / "wav-formats").rglob("*.wav"))
    ran = lessico("recognize", "--json", "--words", WORDS, *paths)
    refused = [
        line.removeprefix("lessico: error: ").split(": ")[0] for line in ran.err.splitlines()
    ]
    assert sorted([*refused, *(line["file"] for line in ran.json)]) == sorted(map(str, paths))
    assert all(line["word"] is None for line in ran.json)
    assert {str(path) for path in paths if "early-eof" in path.name} <= set(refused)
    assert not [name for name in refused if "/wavefile/" in name]

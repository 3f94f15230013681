"""What several test files need: paths, small random models, and C builds."""

import os
import subprocess
import sys
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soxr

from lessico.formats.classes import HEADER, NEVER, SYMBOL, Classes
from lessico.formats.classifier import Classifier
from lessico.formats.hmm import Hmm
from lessico.formats.listening import Listening
from lessico.formats.rivals import CommonWord, pack_common
from lessico.formats.settings import Tuning
from lessico.formats.templates import Archive
from lessico.image import Image
from lessico.model import Model, load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary
from lessico_core.recognizer import FEATURES
from lessico_tools.device import toolchain
from lessico_tools.formats.network import (
    PackedLayer,
    Stage,
    layers_of,
    network_sections,
    pack_network,
)
from lessico_tools.formats.vq import Quantiser

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
WORDS, CLIPS = ROOT / "examples" / "words.txt", ROOT / "examples" / "clips"
RUNNING, DIGIT_LIST = ROOT / "examples" / "running", ROOT / "examples" / "digits.txt"
DIGITS = tuple(DIGIT_LIST.read_text().split())
HOME, SENTENCES = ROOT / "examples" / "home.yaml", ROOT / "examples" / "sentences"
NATIVE, RELEASED = ROOT / "tests" / "native", ROOT / "tests" / "released"
IMAGE_OF_EN_0_2 = RELEASED / "format-2-en-0.2.lxi"  # kitchen, garden, lights on, lights off, stop
COMMAND = [sys.executable, "-m", "lessico_tools.cli"]
SANITIZERS = [
    "-O1",
    "-g",
    "-fsanitize=address,undefined",
    "-fno-sanitize-recover=all",
    "-DLX_ASSERTIONS",
]


def build_image(words, model="en", search="auto", **changes):
    model = load_model(model) if isinstance(model, str) else model
    return Image.build(Vocabulary.of(entries_from(words), model), model, search, **changes)


def train_in_small_batches(patch):
    """Enough for the tests' corpora, which hold a few minutes of one voice."""
    patch.setattr("lessico_tools.training.neural.batches._ROWS", 24)
    patch.setattr("lessico_tools.training.neural.pipeline._EXAMPLE_BATCHES", 32)


def random_layers(rng, states):
    def layer(outputs, inputs, taps=1, dilation=1, ahead=0, skip=0.0, middle=100):
        weights = rng.integers(-127, 128, (outputs, inputs * taps))
        gain = rng.uniform(0.5, 1, outputs) / (60 * np.sqrt(inputs * taps))
        offset = middle - 100 * gain * weights.sum(axis=1)
        return PackedLayer(Stage.of(weights, gain, offset, skip), taps, dilation, ahead)

    return [
        layer(8, 64, taps=2, ahead=1),
        layer(8, 8, taps=3, dilation=2, ahead=1, skip=0.3),
        layer(-(-states // 8) * 8, 8, middle=1000),
    ]


def with_nibbles(model, which):
    """Those layers keep only the high halves of their weights."""
    layers = layers_of(model)
    for n in which:
        layers[n] = replace(
            layers[n], mix=replace(layers[n].mix, weights=layers[n].mix.weights & -16)
        )
    return model.with_sections(**network_sections(layers))


def random_quantiser(rng):
    codebooks = tuple(rng.integers(-60, 60, shape) for shape in ((5, 4), (3, 6)))
    projection = rng.integers(-300, 300, (10, 3 * 4 + 2))
    return Quantiser(4, 1, 2, projection, 16, rng.integers(-9, 9, 10), codebooks)


def random_classes(rng, phones, classifier, **settings):
    symbols = np.zeros(5, SYMBOL)
    symbols["own_class"], symbols["deletion"] = rng.integers(6, size=5), rng.integers(1, 80, 5)
    for name in ("substitution", "insertion"):
        symbols[name] = rng.integers(0, [60, 9], (5, 6, 2))
    classes = Classes(np.zeros((), HEADER), symbols, rng.integers(1, 6, (phones, 2)), classifier)
    defaults = {"symbols": 5, "filter_steps": 3, "second_margin": 60, "beam": 30000}
    defaults |= dict.fromkeys(("final_beam", "final_nodes", "too_loud", "certain"), NEVER)
    return classes.with_settings(
        reliability_costs=rng.integers(0, 30, (3, 16)), **defaults | settings
    )


def random_model(rng, scorer="vq", phones=5, states=11, **class_settings):
    """A valid model of a kilobyte or two, with no sense in its numbers."""
    chains = rng.integers(1, states, (phones, phones, 3))
    chains[np.arange(3) >= rng.integers(1, 4, (phones, phones, 1))] = -1
    chains[:, 0, 1:], chains[0, 0] = (0, -1), (0, -1, -1)
    hmm = Hmm(chains, rng.integers(0, 30, (states, 2)), 2, 300)
    sections = {"HMMS": hmm.pack(), "LOOP": hmm.pack_loop(rng.dirichlet(np.ones(phones), phones))}
    if scorer == "vq":
        sections["VQHM"] = random_quantiser(rng).pack(rng.integers(0, 200, (8, states)))
        classifier = rng.integers(-300, 300, (6, 286)).astype("<i2").tobytes()
    else:
        sections["NNET"] = pack_network(random_layers(rng, states))
        classifier = rng.integers(6, size=states).astype(np.uint8).tobytes()
    sections["clas"] = random_classes(rng, phones, classifier, **class_settings).pack()
    size, values = (2, 3) if scorer == "vq" else (8, 256)
    lengths = rng.integers(1, 4, 60)
    observations = rng.integers(0, values, (lengths.sum(), size), np.uint8)
    sections["tmpl"] = Archive(
        np.sort(rng.integers(states - 1, size=60)), lengths, observations, True
    ).pack()
    names = ("sil", "AA1", "B", "K", "S", "T", "M", "IY1")[:phones]
    return Model("random", "en", names, sections, Tuning(least_evidence=1, least_clarity=0))


def random_classifier(rng, spread=0.05, hidden_units=8):
    shapes = (1 + hidden_units, (1 + hidden_units, len(FEATURES)), hidden_units)
    return Classifier(FEATURES, *(rng.normal(0, spread, shape) for shape in shapes))


def with_random_listener(model, rng):
    """`model` may also be an image."""
    sections = {"hear": Listening(rise_db=0, restart_cost=1).pack()}
    sections["cent"] = random_classifier(rng).pack()
    if "NNET" in model.sections:
        sections["voic"] = rng.integers(-60, 60, (8, 2 * 8), np.int8).tobytes()
    if "NNET" in model.sections and isinstance(model, Model):
        common = [CommonWord(f"r{n}", bytes([1 + n % 4, 1 + n // 4, 2])) for n in range(9)]
        sections["comm"] = pack_common({"": common})
    return model.with_sections(**sections)


def random_image(seed, scorer="vq", search="auto", words=6):
    rng = np.random.default_rng(seed)
    phones = [" ".join(rng.choice(["AA1", "B", "K", "S _ B"], 3)) for _ in range(words)]
    return build_image(
        [f"w{seed}-{n}\t{p}" for n, p in enumerate(phones)], random_model(rng, scorer), search
    )


def compile_c(sources, *flags, compiler="cc", core=True):
    """A program of the tests' own C and the core, without warnings."""
    folders = [
        ROOT / "c_core" / "src",
        NATIVE,
        *(ROOT / "firmware" / f for f in ("app", "cortex_m")),
    ]
    headers = "".join(path.read_text() for path in sorted(NATIVE.glob("*.h")))
    options = [*toolchain.WARNINGS, "-Werror", *flags, *(f"-I{folder}" for folder in folders)]
    # The cache watches only the product's headers, so the tests' own go into its key this way.
    options.append(f"-DTEST_HEADERS={zlib.crc32(headers.encode())}")
    files = [*(toolchain.core_sources() if core else []), *sources]
    return toolchain.compile_cached(toolchain.Recipe(files, options, [], compiler))


def compile_firmware(board_sources, *flags, max_payload, recognizer_bytes, compiler="cc"):
    """The application for the host, over the simulated flash."""
    app = [c for c in sorted((ROOT / "firmware" / "app").glob("*.c")) if c.name != "main.c"]
    sizes = [f"-DBOARD_MAX_PAYLOAD={max_payload}u", f"-DBOARD_RECOGNIZER_BYTES={recognizer_bytes}"]
    options = [*flags, *sizes, "-DBOARD_AUDIO_SAMPLES=1024", "-DBOARD_ID=sim"]
    return compile_c([*app, NATIVE / "sim_flash.c", *board_sources], *options, compiler=compiler)


def run_checked(*command, **options):
    environment = os.environ | options.pop("env", {})
    ran = subprocess.run(
        list(map(str, command)), capture_output=True, timeout=600, env=environment, **options
    )
    assert ran.returncode == 0, (ran.stdout + ran.stderr).decode(errors="replace")[-4000:]
    return ran.stdout.decode()


def speak(text, voice="rms"):
    """Synthetic speech, from flite."""
    wav = subprocess.run(
        ["flite", "-voice", voice, "-t", text, "-o", "/dev/stdout"], capture_output=True, check=True
    )
    return np.frombuffer(wav.stdout[44:], np.int16)


def with_pauses(*clips, seconds=1.0):
    return np.concatenate([np.pad(clip, (0, int(16000 * seconds))) for clip in clips])


def file_as_microphone(samples, folder):
    """The environment in which ALSA's default device gives these samples, and then silence."""
    (folder / "raw").write_bytes(np.pad(samples, (0, 5 * 16000)).tobytes())
    source = f'infile "{folder}/raw" format "raw"'
    device = f'{{ type file slave.pcm {{ type null }} file "/dev/null" {source} }}'
    (folder / "alsa.conf").write_text(f"pcm.!default {device}\n")
    return {"ALSA_CONFIG_PATH": str(folder / "alsa.conf")}


def offline_pio(folder):
    """The environment in which PlatformIO keeps to this folder, and off the network."""
    return {
        "PLATFORMIO_CORE_DIR": str(folder / "core"),
        "PLATFORMIO_WORKSPACE_DIR": str(folder / "workspace"),
        "PLATFORMIO_SETTING_ENABLE_TELEMETRY": "no",
        "PLATFORMIO_DISABLE_UPGRADE_CHECK": "true",
        "PLATFORMIO_SETTING_CHECK_PLATFORMIO_INTERVAL": "36500",
    }


def grammar_of(*sentences, language="en", **more):
    """What a file with one intent for each sentence holds."""
    intents = {f"I{n}": {"data": [{"sentences": [text]}]} for n, text in enumerate(sentences)}
    return {"language": language, "intents": intents} | more


def speak_in(language, text):
    """Synthetic speech, from espeak-ng."""
    wav = subprocess.run(
        ["espeak-ng", "-v", language, "-s", "140", "--stdout", text],
        capture_output=True,
        check=True,
    )
    return soxr.resample(np.frombuffer(wav.stdout[44:], np.int16), 22050, 16000)


def known_miss(request, reason):
    """A strict xfail for one combination of a test's parameters."""
    request.applymarker(pytest.mark.xfail(strict=True, reason=reason))

"""The C tests and the fuzzers, with assertions, under the sanitizers."""

import json
import struct
import subprocess
import zlib

import numpy as np
import pytest

from lessico.formats.classifier import Classifier
from lessico.formats.grammar import pack_grammar, words_of
from lessico.formats.segments import Element, LexicalEntry, Matching
from lessico.sentences.build import Sentences
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.device.client import Command
from support import (
    NATIVE,
    ROOT,
    SANITIZERS,
    build_image,
    compile_c,
    compile_firmware,
    grammar_of,
    random_image,
    random_model,
    run_checked,
    with_nibbles,
    with_random_listener,
)

FUZZING = [*SANITIZERS, "-fsanitize=fuzzer"]

pytestmark = pytest.mark.slow


def test_the_host_kernels_equal_the_plain_one():
    kernels = int(run_checked(compile_c([NATIVE / "kernels.c"], *SANITIZERS)))
    with open("/proc/cpuinfo") as cpu:
        flags = cpu.read().split()
    assert kernels == 1 + sum(name in flags for name in ("avx2", "avx512_vnni", "asimd"))


def test_assertions_are_on_under_the_sanitizers_and_gone_otherwise(tmp_path):
    source = tmp_path / "main.c"
    source.write_text('#include "base/lx_fixed.h"\nint main(void) { return lx_clamp(0, 1, 0); }\n')
    checked = subprocess.run([compile_c([source], *SANITIZERS, core=False)], capture_output=True)
    assert checked.returncode != 0
    assert b"low <= high" in checked.stderr
    run_checked(compile_c([source], core=False))


def test_the_neon_kernel_equals_the_plain_one():
    sources = [NATIVE / "kernels.c", *(ROOT / "c_core" / "src" / "scorers" / "kernels").glob("*.c")]
    program = compile_c(sources, "-O2", "-static", compiler="aarch64-linux-gnu-gcc", core=False)
    assert run_checked("qemu-aarch64", program) == "2\n"


@pytest.mark.parametrize(
    ("source", "model", "arguments"),
    [
        ("api.c", "en", []),
        ("api.c", "en-vq", []),
        ("spotter.c", "en", ["0"]),
        ("spotter.c", "en-vq", ["0"]),
        ("spotter.c", "en", ["24"]),
        pytest.param(
            *("spotter.c", "en-vq", ["24"]),
            marks=pytest.mark.xfail(strict=True, reason="24 states lose one keyword of the five"),
        ),
    ],
)
def test_the_api(source, model, arguments, example_words, kitchen, tmp_path):
    image = build_image(example_words, model).able_to("two-pass").able_to("groups")
    (tmp_path / "image").write_bytes(image.with_segments().data)
    (tmp_path / "clip").write_bytes(kitchen.tobytes())
    program = compile_c([NATIVE / source], *SANITIZERS)
    run_checked(program, tmp_path / "image", tmp_path / "clip", *arguments)


def fuzz(program, seeds, folder, runs):
    for number, seed in enumerate(seeds):
        (folder / str(number)).write_bytes(seed)
    # A child inherits its parent's peak RSS, so the limit is on what the fuzzer itself allocates.
    limits = ("-timeout=20", "-rss_limit_mb=0", "-malloc_limit_mb=2048")
    run_checked(program, folder, "-seed=1", f"-runs={runs}", *limits, cwd=folder)


def with_random_segments(image):
    rng = np.random.default_rng(0)
    entries = [LexicalEntry(n, [Element(*rng.integers(1, 4, 4))] * n) for n in range(1, 4)]
    matching = Matching(
        rng.integers(4, size=11), rng.integers(60, 101, (4, 4)), entries, 50, 70, 70
    )
    return image.with_sections(segm=matching.pack())


def test_fuzzing_the_loader(tmp_path):
    program = compile_c([NATIVE / "fuzz_image.c"], *FUZZING, compiler="clang")
    images = [
        random_image(0, s, search)
        for s in ("vq", "neural")
        for search in ("direct", "two-pass", "groups")
    ]
    images += [with_random_segments(images[n]) for n in (0, 3)]
    images += [with_random_listener(images[n], np.random.default_rng(n)) for n in (0, 3, 5)]
    fuzz(program, [image.data for image in images], tmp_path, 12_000)


def test_fuzzing_sentences_and_wake_phrases(tmp_path):
    lists = {"a": {"values": ["bob", {"in": "cob sob", "out": 3}]}, "b": {"values": ["sock"]}}
    (path := tmp_path / "a.yaml").write_text(
        json.dumps(grammar_of("[bock] {a} [{b}]", "{b} {1..2:n}", lists=lists))
    )
    graph = Sentences.read([path], None, None).graph
    path.unlink()
    images = []
    for seed, scorer in enumerate(("neural", "vq")):
        rng = np.random.default_rng(seed)
        model = with_random_listener(random_model(rng, scorer), rng)
        model = with_nibbles(model, [1]) if scorer == "neural" else model
        spoken = [
            {bytes(rng.integers(1, 5, 2).tolist()): 0} for _ in range(len(words_of(graph)) + 1)
        ]
        section, nodes = pack_grammar(graph, spoken)
        listed = build_image(["a\tB", "b\tK\tdecoy"], model, threshold=0)
        sentences = listed.with_sections(GRAM=section, TREE=nodes)
        judging = sentences.with_sections(ckey=Classifier.linear(["lead"], 1, [0]).pack())
        images += [sentences, judging.with_wake(["w\tB _ K"]), listed.with_wake(["w\tS"])]
        assert (
            CoreRecognizer(sentences.core)
            .recognize(rng.integers(-999, 999, 3000, np.int16))
            .sentence
        )
    program = compile_c([NATIVE / "fuzz_image.c"], *FUZZING, compiler="clang")
    fuzz(program, [image.data for image in images], tmp_path, 8_000)


def test_fuzzing_the_protocol(tmp_path):
    program = compile_firmware(
        [NATIVE / "fuzz_protocol.c"],
        *FUZZING,
        "-DAPP_SPOTTING",
        max_payload=512,
        recognizer_bytes=20000,
        compiler="clang",
    )

    def request(command, *words, data=b""):
        body = struct.pack(f"<BBH{len(words)}I", 1, command, 0, *words) + data
        return struct.pack("<H", len(body)) + body

    data = random_image(0, "neural").data
    session = [
        request(Command.BEGIN, len(data), zlib.crc32(data), 0, 1),
        *(request(Command.WRITE, n, data=data[n : n + 500]) for n in range(0, len(data), 500)),
        *(request(Command.COMMIT), request(Command.HELLO), request(Command.START, 0)),
        *(request(Command.AUDIO, data=data[n : n + 512]) for n in (0, 512, 1024)),
        *(request(Command.FINISH, 3), request(Command.SPOT, 0, 1, 0)),
        *(request(Command.SPOT_AUDIO, data=data[n : n + 512]) for n in (0, 512, 1024, 9999)),
        *(
            request(Command.SPELL, 1, 0),
            request(Command.SENTENCE, 0, 0),
            request(Command.LISTEN, 1, 500),
        ),
        b"\x06\x80\xc0\xdb\xdc\xdb\x00\xc0",
    ]
    fuzz(program, [b"".join(session)], tmp_path, 12_000)

"""The work of a second pass comes all at once, and the audio queue must outlast it."""

import signal

import numpy as np
import pytest

from benchmarks.tasks.cost import list_of
from lessico.formats.settings import SEARCHES
from lessico.recognizer import recognizer_for
from lessico_tools.device import harness
from lessico_tools.device.boards import load_board
from support import build_image, with_pauses


@pytest.mark.parametrize("search", ["two-pass", "groups"])
def test_the_queue_grows_for_a_second_pass(board, kitchen, search, tmp_path):
    image, stream = (
        build_image(["kitchen", "garden"], "en-vq", search),
        with_pauses(kitchen, kitchen),
    )
    board.erase(512 * 1024, image.data)
    (tmp_path / "raw").write_bytes(stream.tobytes())
    expected = recognizer_for(image).feed(stream)
    assert [result.word for result in expected] == ["kitchen"] * 2
    with board.device(microphone=(tmp_path / "raw", 2048)) as device:  # twice its own queue
        results = device.listen()
        board.process.send_signal(signal.SIGUSR1)
        assert [next(results) for _ in expected] == expected
        assert device.hello().overruns == 0


@pytest.mark.parametrize(
    ("search", "entries"), [("two-pass", 100), ("groups", 100), ("groups", 1011)]
)
def test_the_queue_of_the_stm32_outlasts_the_longest_second_pass(bench, search, entries):
    image, number = list_of(bench, "en", entries)[0].able_to(search), SEARCHES.index(search)
    talk = np.pad(max((samples for _, samples in bench.corpus("sentences")), key=len), 16000)
    (outcome,) = harness.run(harness.targets()["cortex-m4"], image, [talk], number, "listen")
    burst = max(outcome.instructions["worst call"], outcome.instructions["finish"])
    stm32 = load_board("stm32f405")
    spare_samples = (stm32.recognizer_bytes - image.core.memory_size(number)) // 2
    queue = 1 << spare_samples.bit_length() - 1
    samples_meanwhile = 2 * burst / 168e6 * 16000  # at two cycles an instruction
    assert stm32.audio_samples < samples_meanwhile < queue / 2

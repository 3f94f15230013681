"""Sentences, wake phrases and other languages on a device, beside the host."""

import json

import numpy as np
import pytest

from benchmarks.tasks import stream_cost
from benchmarks.tasks.scenes.scripts import SCENES
from lessico import LessicoError
from lessico.model import model_for
from lessico.recognizer import recognizer_for
from lessico.sentences.build import Sentences
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.device import harness
from lessico_tools.device.boards import load_board
from lessico_tools.device.client import Device
from lessico_tools.device.emulator import Emulator
from lessico_tools.device.ports import open_link
from support import HOME, build_image, grammar_of, speak, with_pauses


def on_both(image, stream, target="cortex-m4"):
    core = CoreRecognizer(image.core)
    expected = [*core.listen(stream, harness.NBEST), core.finish(harness.NBEST)]
    (outcome,) = harness.run(harness.targets()[target], image, [stream], mode="listen")
    assert outcome.results == expected
    return expected


@pytest.mark.parametrize("target", ["cortex-m4", "cortex-m0"])
def test_a_real_wake_phrase_and_a_real_order(bench, target):
    truth = json.loads((bench.corpora / "eval/orders/slots.json").read_text())
    results = on_both(stream_cost.coffee_image(bench), stream_cost.woken_orders(bench, 1), target)
    assert [result.status for result in results[:2]] == [3, 2]
    assert results[1].sentence.slots == truth[min(truth)]


@pytest.mark.parametrize("target", ["cortex-m4", "cortex-m0"])
def test_streams_with_a_talker_behind(bench, target):
    (script,) = SCENES["talker-20"].scripts(bench, 133)
    stream = np.concatenate([own.samples for own in script.streams])
    assert any(
        result.status == 2 for result in on_both(build_image(script.entries), stream, target)
    )


@pytest.mark.parametrize("target", ["cortex-m4", "cortex-m0"])
def test_traps_do_nothing_on_a_board_either(target, tmp_path):
    grammar = grammar_of("open the shed", "opened the shed", "wait {10..60:n} seconds")
    grammar["intents"]["I1"]["data"][0]["metadata"] = {"decoy": True}
    texts = ("do not open the shed", "opened the shed", "open the shed tomorrow", "open the shed")
    command = speak("wait twenty seconds")
    hum = (2000 * np.sin(np.arange(32000) * 2 * np.pi * 120 / 16000) ** 3).astype(np.int16)
    stream = with_pauses(*map(speak, texts), command, hum)
    (tmp_path / "a.json").write_text(json.dumps(grammar))
    image = Sentences.read([tmp_path / "a.json"], None, None).image()[0]
    statuses = [result.status for result in on_both(image, stream, target)]
    assert statuses[:3] == [1, 1, 1]  # the fourth sounds like its decoy, and may go either way
    assert statuses[4] == 2
    assert 2 not in statuses[5:]


def test_an_italian_list(bench):
    recordings = bench.corpus("languages/it")[:60]
    image = build_image([text for text, _ in recordings], model_for(None, "it"))
    with Emulator(load_board("stm32f405"), image) as board, Device(open_link(board.port)) as device:
        for _, clip in recordings[::20]:
            assert device.recognize(clip, nbest=3) == recognizer_for(image, nbest=3).recognize(
                clip, 16000
            )


def test_slots_of_every_kind_come_over_the_line(tmp_path):
    slots = {
        'a "b"\\': "è\n%s",
        "on": True,
        "big": -2_000_000_000,
        "small": -0.05,
        "long": ["x" * 300],
    }
    content = grammar_of("go {0..9:n}")
    content["intents"]["I0"]["data"][0]["slots"] = slots
    (tmp_path / "a.yaml").write_text(json.dumps(content))
    image, clip = Sentences.read([tmp_path / "a.yaml"], None, None).image()[0], speak("go seven")
    with Emulator(load_board("stm32f405"), image) as board, Device(open_link(board.port)) as device:
        result = device.recognize(clip)
        assert result == recognizer_for(image).recognize(clip, 16000)
        assert result.slots == slots | {"n": 7}
        assert device.recognize(clip[:100]).status == "silence"


def test_firmware_without_sentences_refuses_them_before_it_erases():
    image = Sentences.read([HOME], "en-vq", None).image()[0]
    old = build_image(["on"], "en-vq")
    with Emulator(load_board("microbit"), old) as board, Device(open_link(board.port)) as device:
        with pytest.raises(LessicoError, match="no room for sentences"):
            device.flash(image)
        with pytest.raises(LessicoError, match="no room for the neural scorer"):
            device.flash(build_image(["on"], "en-small"))
        assert device.hello().words == 1

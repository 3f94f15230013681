"""The limits on a device, at the settings that give the published accuracy."""

import pytest

from benchmarks.corpora import accuracy_of
from benchmarks.tasks import stream_cost
from benchmarks.tasks.cost import cost_of, footprint_of, list_of
from lessico_tools.device.boards import load_board
from lessico_tools.device.load import instructions_per_second

KIB = 1024


@pytest.mark.parametrize(
    ("board", "model", "entries", "instructions", "ram", "flash"),
    [
        ("stm32f405", "en", 18388, 41e6, 52 * KIB, 1024 * KIB),
        ("stm32f405", "en", 1011, 39e6, 40 * KIB, 512 * KIB),
        ("stm32f405", "en-small", 1011, 40e6, 40 * KIB, 336 * KIB),
        ("microbit", "en-vq", 100, 12e6, 16 * KIB, 256 * KIB),
    ],
)
def test_the_limits_hold(bench, board, model, entries, instructions, ram, flash):
    """A short clip pays for its padding too, so it takes more instructions than a stream."""
    image, recordings = list_of(bench, model, entries)
    cost = cost_of(board, image, recordings)
    assert 1e6 < cost.per_second["all"] <= instructions
    estimate = instructions_per_second(load_board(board), image)
    assert estimate == pytest.approx(cost.per_second["all"], rel=0.2)
    assert cost.ram_bytes <= ram
    assert cost.flash_bytes <= flash
    assert cost.after_endpoint <= 8e6
    assert cost.stack_bytes < load_board(board).stack_size
    if board == "stm32f405":
        # At two cycles an instruction, the queue outlasts the worst step twice over.
        assert 2 * cost.worst_step / 168e6 < load_board(board).audio_samples / 16000 / 2


def test_the_load_of_the_large_model_is_foreseen(bench):
    image, recordings = list_of(bench, "en-large", 1011)
    counted = cost_of("ast1030", image, recordings[:3]).per_second["all"]
    assert instructions_per_second(load_board("ast1030"), image) == pytest.approx(counted, rel=0.2)


def test_the_longest_list_runs_from_nor_flash(bench):
    image, recordings = list_of(bench, "en", 188892)
    assert len(image.data) <= 6e6
    assert accuracy_of(image, recordings) >= 0.83  # measured: 85.0%
    cost = cost_of("ast1030", image, recordings)
    assert cost.per_second["all"] <= 50e6  # measured: 40.4e6
    assert cost.ram_bytes <= 128 * KIB


def test_a_stream_of_talk_and_a_quiet_room(bench):
    streams = [stream_cost.talk(bench), stream_cost.quiet_room()]
    (talk, worst), (quiet, _) = stream_cost.millions(list_of(bench, "en", 18388)[0], streams)
    assert 10 < talk <= 30
    assert 1 < quiet <= 5
    # Waking replays some steps at once. At two cycles an instruction, the queue outlasts that.
    assert 2 * worst / 168 < load_board("stm32f405").audio_samples / 16000


def test_a_grammar_with_a_wake_phrase(bench):
    image, stream = stream_cost.coffee_image(bench), stream_cost.woken_orders(bench)
    ((mean, _),) = stream_cost.millions(image, [stream])
    stack, ram, flash = footprint_of(load_board("stm32f405"), image, stream[: 6 * 16000])
    assert 10 < mean <= 34
    assert (ram <= 64 * KIB, flash <= 512 * KIB) == (True, True)
    assert stack < load_board("stm32f405").stack_size

"""How much of a board's processor an image takes while someone speaks. It is an estimate."""

from typing import NamedTuple

from lessico.image import Image
from lessico.model import DEFAULT_MODEL, LARGE_MODEL, load_model
from lessico.text.wordlist import entries_from
from lessico.vocabulary import Vocabulary
from lessico_core.frontend import BANDS, FRAMES_PER_SECOND
from lessico_tools.device.boards import Board
from lessico_tools.formats.network import PackedLayer, unpack_network

# More than this leaves too little for the worst steps, and for what the estimate misses.
HIGHEST_LOAD = 0.9

_MODELS = (LARGE_MODEL, DEFAULT_MODEL, "en-small", "en-vq")  # the more accurate first

# For loads, branches and the wait states of on-chip flash.
_CYCLES_PER_INSTRUCTION = 1.5
_BYTES_READ_PER_STEP = 16384  # of the tables beside the weights

# In a layer with more inputs, neural.c has no room to list those that are not zero, and visits all.
_MOST_SPARSE_COLUMNS, _DENSE_OVER_SPARSE = 508, 1.7


class _Instructions(NamedTuple):
    """For each of these things, fitted to counts in QEMU."""

    frame: int
    neural_byte: float
    two_nibbles: float
    vq_byte: float
    state: int
    active_state: int
    rivals: int  # for each step of their search


_THUMB_1 = _Instructions(99_000, 2.2, 3.4, 0.37, 62, 90, 95_000)
_THUMB_2 = _Instructions(33_500, 1.15, 2.35, 0.25, 60, 70, 72_000)


def _layers(image: Image) -> list[PackedLayer]:
    if "NNET" not in image.sections:
        return []
    return unpack_network(image.sections["NNET"], image.model.hmm.frames_per_step * BANDS)


def _for_each_byte(layer: PackedLayer, each: _Instructions) -> float:
    if layer.mix.is_nibbles:
        return each.two_nibbles
    is_dense = layer.mix.weights.shape[1] > _MOST_SPARSE_COLUMNS
    return each.neural_byte * (_DENSE_OVER_SPARSE if is_dense else 1)


def instructions_per_second(board: Board, image: Image) -> float:
    each = _THUMB_1 if board.processor.startswith("Cortex-M0") else _THUMB_2
    hmm, sections = image.model.hmm, image.sections
    if layers := _layers(image):
        beside_weights = len(sections["NNET"]) - sum(layer.mix.weight_bytes for layer in layers)
        scoring = sum(layer.mix.weight_bytes * _for_each_byte(layer, each) for layer in layers)
        scoring += beside_weights * each.neural_byte
        scoring += hmm.frames_per_step * each.frame
    else:
        scoring = each.frame + len(sections["VQHM"]) * each.vq_byte
    searching = len(hmm.transitions) * each.state + image.settings.max_active * each.active_state
    searching += each.rivals * ("RIVL" in sections)
    return (scoring + searching) * FRAMES_PER_SECOND / hmm.frames_per_step


def weights_in_slow_flash(board: Board, image: Image) -> int:
    """The bytes that the firmware has no room to copy into RAM."""
    spare = max(board.recognizer_bytes - image.core.memory_size(), 0)
    beyond = max(sum(layer.mix.weight_bytes for layer in _layers(image)) - spare, 0)
    return beyond if board.flash_cycles_per_byte else 0


def _stalls_per_second(board: Board, image: Image) -> float:
    """Cycles of waiting for what is not in RAM."""
    read = weights_in_slow_flash(board, image) + _BYTES_READ_PER_STEP
    return read * board.flash_cycles_per_byte * FRAMES_PER_SECOND / image.model.hmm.frames_per_step


def load_of(board: Board, image: Image) -> float | None:
    """1 is all of the processor. None if the board does not say how fast it is."""
    cycles = instructions_per_second(board, image) * _CYCLES_PER_INSTRUCTION
    cycles += _stalls_per_second(board, image)
    return round(cycles / board.megahertz / 1e6, 2) if board.megahertz else None


def too_slow(board: Board, image: Image) -> str | None:
    """Why the board will not keep up with a microphone. None if it should."""
    load = load_of(board, image)
    if load is None or load <= HIGHEST_LOAD:
        return None
    return (
        f"{board.name} will not keep up with live speech: this takes about {load:.0%} of its "
        f"{board.megahertz} MHz; clips sent with --port still work"
    )


def best_model(board: Board) -> str:
    """The most accurate shipped model that fits and keeps up without waiting for its weights, or
    else the lightest."""
    for name in _MODELS[:-1]:
        model = load_model(name)
        image = Image.build(Vocabulary.of(entries_from(["yes"]), model), model)
        if not (
            board.misfit(image) or too_slow(board, image) or weights_in_slow_flash(board, image)
        ):
            return name
    return _MODELS[-1]

"""Both scorers and the class lattice, held to plain arithmetic on whole clips."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lessico.image import Image
from lessico.model import load_model
from lessico.vocabulary import Vocabulary
from lessico_core import frontend
from lessico_core.recognizer import CoreRecognizer
from lessico_tools.formats.network import layers_of, network_sections
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training.data.halves import Halves
from lessico_tools.training.neural import voice_level
from lessico_tools.training.papers.preselection import polynomial_classifier
from support import random_model, with_nibbles, with_random_listener

seeds = st.integers(0, 2**32)


def core_of(model):
    return CoreRecognizer(Image.build(Vocabulary.of_paths([b"\1"]), model).core)


def normalised(costs, model):
    costs = costs[:, : len(model.hmm.transitions)]
    return np.minimum(costs - costs.min(axis=1, keepdims=True), model.hmm.cost_ceiling)


def network_oracle(model, frames, voice=None):
    margin, layers = 64, layers_of(model)
    steps = np.clip((frames[: len(frames) // 2 * 2].astype(np.int64) + 16) >> 5, 0, 255)
    x = steps.reshape(-1, 64)
    if voice is not None:  # as training works them out
        x = np.hstack([x, (8 * voice_level.depths(x / 8, voice / 8)).astype(np.int64)])
    x = np.pad(x, ((margin, margin), (0, 0)))
    for layer in layers:
        shifts = (layer.taps - 1 - layer.ahead - np.arange(layer.taps)) * layer.dilation
        sums = np.hstack([np.roll(x, shift, axis=0) for shift in shifts]) @ layer.mix.weights.T
        neurons = layer.mix.neurons
        y = (sums + neurons["bias"]) * neurons["gain_q16"] >> 16
        y += neurons["skip"] * x if neurons["skip"].any() else 0
        x = np.clip(y >> layer.mix.shift, 0, 65535 if layer is layers[-1] else 255)
    return normalised(x[margin:-margin], model)


@settings(max_examples=25)
@given(seeds, st.integers(2, 40))
def test_a_streaming_network_equals_one_run_over_the_whole_clip(seed, length):
    rng = np.random.default_rng(seed)
    model, frames = random_model(rng, "neural"), rng.integers(0, 9000, (length, 32), np.int16)
    assert np.array_equal(core_of(model).score(frames).costs, network_oracle(model, frames))


@settings(max_examples=25)
@given(seeds, st.integers(2, 40))
def test_so_does_one_that_follows_a_voice(seed, length):
    rng = np.random.default_rng(seed)
    model = with_random_listener(random_model(rng, "neural"), rng)
    frames = rng.integers(0, rng.integers(1, 9000, (length, 1)), (length, 32), np.int16)
    voice = rng.integers(0, 256, length // 2, np.uint8)
    costs = core_of(model).score(frames, voice).costs
    assert np.array_equal(costs, network_oracle(model, frames, voice))
    assert network_sections(layers_of(model)).items() <= model.sections.items()


@settings(max_examples=25)
@given(seeds, st.sets(st.integers(0, 2), min_size=1))
def test_so_does_one_with_weights_of_four_bits(seed, halved):
    rng = np.random.default_rng(seed)
    whole = with_random_listener(random_model(rng, "neural"), rng)
    model, frames = with_nibbles(whole, halved), rng.integers(0, 9000, (30, 32), np.int16)
    voice = rng.integers(0, 256, 15, np.uint8)
    costs = core_of(model).score(frames, voice).costs
    assert np.array_equal(costs, network_oracle(model, frames, voice))
    saved = sum(layers_of(whole)[n].mix.weights.size for n in halved - {0}) + 1024 * (0 in halved)
    assert len(whole.sections["NNET"]) - len(model.sections["NNET"]) == saved // 2


@pytest.mark.parametrize("name", ["en", "en-small"])
def test_so_do_the_shipped_ones(kitchen, name):
    model, frames = load_model(name), frontend.log_mel(kitchen)
    voice = np.linspace(0, 255, len(frames) // 2).astype(np.uint8)
    costs = core_of(model).score(frames, voice).costs
    assert np.array_equal(costs, network_oracle(model, frames, voice))


@settings(max_examples=25)
@given(seeds, st.integers(2, 40))
def test_vq_sums_the_rows_of_the_nearest_codes(seed, length):
    rng = np.random.default_rng(seed)
    model, frames = random_model(rng, "vq"), rng.integers(0, 9000, (length, 32), np.int16)
    quantiser, table = Quantiser.unpack(model.sections["VQHM"], 2)
    firsts = frames[:-1:2]
    cepstra = frontend.cepstra(firsts, 4).astype(np.int64)
    peak = list(itertools.accumulate(cepstra[:, 0], lambda old, new: max(old - 20, new)))
    floor = list(itertools.accumulate(cepstra[:, 0], lambda old, new: min(old + 20, new)))
    at = np.clip(np.arange(len(firsts))[:, None] + [-1, 0, 1], 0, len(firsts) - 1)
    inputs = np.column_stack(
        [cepstra[at].reshape(len(at), -1), np.array([peak, floor]).T[at[:, 2]]]
    )
    vectors = np.clip((inputs @ quantiser.projection.T >> 16) - quantiser.centre, -127, 127)
    costs = 0
    for part, book, first in zip(
        np.split(vectors, [4], 1), quantiser.codebooks, (0, 5), strict=True
    ):
        costs += table[first + ((part[:, None] - book) ** 2).sum(axis=2).argmin(axis=1)].astype(int)
    assert np.array_equal(core_of(model).score(frames).costs, normalised(costs, model))


def test_the_cubic_classifier_comes_close_to_the_best_cubic():
    rng = np.random.default_rng(0)
    model, frames = random_model(rng), rng.integers(0, 9000, (6000, 32), np.int16)
    quantiser, table = Quantiser.unpack(model.sections["VQHM"], 2)
    # Centred and spread out, as training leaves them.
    centre = 4 * (quantiser.centre + quantiser.encode(frames)[1].mean(axis=0))
    quantiser = replace(quantiser, shift=quantiser.shift - 2, centre=centre)
    model, vectors = model.with_sections(VQHM=quantiser.pack(table)), quantiser.encode(frames)[1]
    x = np.column_stack([vectors / 32, np.ones(len(vectors))])
    classes = np.argsort(np.argsort(x[:, 0] * x[:, 1] * x[:, 2] + x[:, 3] ** 2)) * 6 // len(x)
    tables = replace(model.classes, classifier=polynomial_classifier(vectors, classes))
    estimates = core_of(model.with_sections(clas=tables.pack())).score(frames).estimates
    errors = []
    for order in (2, 3):
        powers = itertools.combinations_with_replacement(range(11), order)
        design = np.column_stack([x[:, list(factors)].prod(axis=1) for factors in powers])
        fitted = design @ np.linalg.lstsq(design, np.eye(6)[classes])[0]
        errors.append(np.mean((fitted.clip(0, 1) - np.eye(6)[classes]) ** 2))
    error = np.mean((estimates[:, :6] / 256 - np.eye(6)[classes]) ** 2)
    assert error - errors[1] < (errors[0] - errors[1]) / 2


@settings(max_examples=25)
@given(seeds)
def test_the_phone_loop_finds_the_best_string_of_phones(seed):
    rng = np.random.default_rng(seed)
    model, frames = random_model(rng), rng.integers(0, 9000, (24, 32), np.int16)
    # Each half-phone has its own state, and the chances are whole costs.
    chains = Halves(4).state_chains(Halves(4).context_free_states())
    hmm, prices = replace(model.hmm, chains=chains), rng.integers(1, 60, (4, 4))
    loop = hmm.pack_loop(np.exp(-prices / 16))
    sections = {"HMMS": hmm.pack(), "VQHM": model.sections["VQHM"], "LOOP": loop}
    model = replace(model, phones=model.phones[:4], sections=sections)
    core = CoreRecognizer(Image.build(Vocabulary.of_paths([b"\1"]), model, least_evidence=0).core)

    moves = np.full((11, 11), np.inf)
    for before, after in np.ndindex(4, 4):
        moves[2 * before, max(2 * after - 1, 0)] = prices[before, after]
    moves[[1, 3, 5], [2, 4, 6]] = 0
    moves += hmm.transitions[:, 1:]
    np.fill_diagonal(moves, hmm.transitions[:, 0])
    totals, speech_steps = np.where(np.arange(11) == 0, 0, np.inf), 0
    for costs in core.score(frames).costs:
        totals = (totals[:, None] + moves).min(axis=0) + costs
        speech_steps += totals[0] > totals.min()
    core.recognize_frames(frames)
    assert core.features()["loop_cost"] * 256 == min(16 * totals.min() // (speech_steps + 1), 32767)


def test_segments_are_runs_of_filtered_decisions():
    estimates = np.zeros((12, 7), np.uint8)
    estimates[:6, 0], estimates[6:, 3], estimates[6:, 4], estimates[:, 6] = 240, 128, 96, 9
    estimates[2, :2] = 0, 240  # too short to pass the majority filter
    segments = core_of(random_model(np.random.default_rng(0))).segments(estimates)
    assert segments[["start", "length", "loudness"]].tolist() == [(0, 6, 9), (6, 6, 9)]
    assert segments["label"].tolist() == [[0, 0], [3, 4]]
    assert segments["reliability"].tolist() == [[5 * 15] * 2, [6 * 8, 6 * 6]]

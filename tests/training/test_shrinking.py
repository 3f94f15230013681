"""Weights of four bits."""

import numpy as np
import pytest
import torch

from lessico_tools.formats.network import NIBBLES
from lessico_tools.training.neural import rounding, shrinking
from lessico_tools.training.neural.network import INPUTS, Network, Shape


def alike(rng, samples, channels):
    """Each channel is much like its neighbours, as mel bands are."""
    return np.cumsum(rng.normal(size=(samples, channels)), axis=1) / np.sqrt(channels)


def test_other_weights_stand_in_for_a_clipped_one(monkeypatch):
    rng = np.random.default_rng(0)
    covariance, matrix = np.cov(alike(rng, 2000, 40).T), rng.normal(size=(30, 40))
    matrix[:, -1] = 12

    def error(weights, steps):
        assert set(np.unique(weights)) <= set(NIBBLES)
        return np.trace((weights * steps - matrix) @ covariance @ (weights * steps - matrix).T)

    with_stand_ins = error(*rounding.round_coarsely(matrix, covariance, NIBBLES))
    monkeypatch.setattr(rounding, "_CLIPPING_ROUNDS", 0)
    assert with_stand_ins < 0.9 * error(*rounding.round_coarsely(matrix, covariance, NIBBLES))


@pytest.fixture
def network_and_inputs():
    torch.manual_seed(0)
    shapes = (Shape(32, taps=3), Shape(32, taps=3, residual=True), Shape(16, rectified=False))
    inputs = torch.from_numpy(alike(np.random.default_rng(0), 6000, INPUTS)).float()
    return Network(shapes, 24).eval(), inputs


@torch.no_grad()
def test_each_layer_makes_up_for_those_before(network_and_inputs, monkeypatch):
    network, inputs = network_and_inputs
    fitted, unseen = inputs.chunk(2)

    def error():
        small, _ = shrinking.shrunk(network, fitted)
        return (small(unseen).log_softmax(1) - network(unseen).log_softmax(1)).square().mean()

    making_up = error()
    monkeypatch.setattr(shrinking, "_RIDGE", 1e9)
    assert making_up < 0.95 * error()

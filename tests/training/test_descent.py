"""The parts of gradient descent, on networks and batches that are made up."""

from copy import deepcopy
from types import SimpleNamespace

import numpy as np
import pytest
import torch

from lessico_tools.training.neural import fit, winograd
from lessico_tools.training.neural.batches import Batch
from lessico_tools.training.neural.distillation import Teacher
from lessico_tools.training.neural.fit import Schedule
from lessico_tools.training.neural.loss import Loss
from lessico_tools.training.neural.network import INPUTS, Layer, Network, Shape, shapes_for
from lessico_tools.training.neural.pruning import pruned
from lessico_tools.training.neural.sequence import SequenceLoss

STATES, ROWS, STEPS = 4, 8, 32
SHAPES = (Shape(16, taps=3, ahead=1), Shape(16, 3, 2, 1, residual=True), Shape(8, rectified=False))


class Batches:
    """Each state raises an input of its own."""

    def __init__(self, fails_at=None):
        self.fails_at = fails_at

    def batch(self, number):
        if number == self.fails_at:
            raise KeyboardInterrupt
        rng = np.random.default_rng(number)
        states = rng.integers(STATES, size=ROWS * STEPS // 4).repeat(4)
        inputs = rng.normal(size=(len(states), INPUTS)) + 4 * np.eye(INPUTS)[states]
        staged = SimpleNamespace(undecided=np.arange(len(states)) < 0)
        return Batch(staged, torch.from_numpy(inputs).float(), torch.from_numpy(states))

    def validation(self):
        return [self.batch(1000)]


@pytest.fixture
def network():
    torch.manual_seed(0)
    return Network(SHAPES, STATES)


def sequence_loss():
    return SequenceLoss(Batches().batch(0).states.view(ROWS, -1).numpy(), np.zeros(STATES))


@pytest.mark.parametrize("steps", [1, 36, 77])
@pytest.mark.parametrize(("dilation", "ahead"), [(1, 1), (2, 1), (3, 0), (3, 2)])
def test_winograds_method_gives_the_plain_products_and_their_gradients(dilation, ahead, steps):
    torch.manual_seed(0)
    layer, inputs = Layer(16, Shape(8, 3, dilation, ahead)), torch.randn(steps, 16)
    sources, pull = (inputs.requires_grad_(), layer.mix.weight), torch.randn(steps, 8)
    plain = layer.gather(inputs) @ layer.mix.weight.T
    fast = winograd.convolved(inputs, layer.mix.weight, dilation, layer.shape.lag)
    found, wanted = ((own, *torch.autograd.grad(own, sources, pull)) for own in (fast, plain))
    torch.testing.assert_close(found, wanted, atol=1e-4, rtol=0)


def test_the_validation_loss_is_logged_and_falls(network, tmp_path, capsys):
    before = fit.validation_loss(network, Batches().validation())
    fit.fit(network, Batches(), Schedule(80, 2e-2), Loss(), tmp_path / "a.pt")
    logged = float(capsys.readouterr().err.rpartition("validation loss ")[2])
    assert logged == pytest.approx(fit.validation_loss(network, Batches().validation()), abs=1e-3)
    assert logged < before / 2


def test_an_interrupted_run_in_threads_ends_as_an_unbroken_one(network, tmp_path, monkeypatch):
    monkeypatch.setattr(fit, "_SECONDS_BETWEEN_CHECKPOINTS", 0)
    schedule, loss = Schedule(12, 1e-2, batches=2), Loss(sequence_loss())
    broken, resumed = deepcopy(network), deepcopy(network)
    fit.fit(network, Batches(), schedule, loss, tmp_path / "a.pt")
    with pytest.raises(KeyboardInterrupt):
        fit.fit(broken, Batches(fails_at=15), schedule, loss, tmp_path / "b.pt")
    fit.fit(resumed, Batches(), schedule, loss, tmp_path / "b.pt")
    assert not torch.equal(broken.output.weight, network.output.weight)
    torch.testing.assert_close(resumed.state_dict(), network.state_dict(), atol=0, rtol=0)


def test_on_another_device_it_learns_as_on_the_cpu(network, tmp_path, monkeypatch):
    """PyTorch's lazy tensors stand in for a GPU's: they too refuse to mix with the CPU's."""
    import torch._lazy.ts_backend

    torch._lazy.ts_backend.init()
    elsewhere, teacher = deepcopy(network), Teacher(Network(SHAPES, STATES).eval(), hears_dry=False)
    schedule, loss = Schedule(2, 1e-2), Loss(sequence_loss(), teacher)
    monkeypatch.setattr(torch.cpu, "get_capabilities", dict)  # float32 on both
    fit.fit(network, Batches(), schedule, loss, tmp_path / "a.pt")
    monkeypatch.setattr(torch.accelerator, "current_accelerator", lambda **_: torch.device("lazy"))
    monkeypatch.setattr(torch, "save", lambda *_: None)  # unlike a GPU's, they cannot be saved
    fit.fit(elsewhere, Batches(), schedule, loss, tmp_path / "b.pt")
    found, wanted = (dict(own.named_parameters()) for own in (elsewhere, network))
    torch.testing.assert_close(found, wanted, atol=2e-3, rtol=0)


@torch.no_grad()
def test_pruning_keeps_the_channels_that_are_used():
    torch.manual_seed(0)
    wide, inputs = Network(shapes_for(128), 20).eval(), torch.randn(4000, INPUTS)
    idle = torch.randperm(128)[:64]
    for layer in wide.stack[1:]:
        layer.mix.weight.view(len(layer.mix.weight), -1, 128)[..., idle] = 0
    with torch.enable_grad():
        narrow = pruned(wide, 64, inputs)
    assert narrow.shapes == shapes_for(64)
    found, wanted = (own(inputs).log_softmax(1) for own in (narrow, wide))
    assert (found - wanted).std() < 0.05 * wanted.std(0).mean()

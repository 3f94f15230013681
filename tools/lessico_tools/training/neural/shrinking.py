"""Post-training quantisation to 4-bit weights.

Layer by layer, each is refitted to make up for the rounding of those before it, and is then rounded
itself. Further training after that lost more than it gained.
"""

from copy import deepcopy

import numpy as np
import torch
from torch import Tensor

from lessico.errors import LessicoError
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.formats.network import NIBBLE_STEP, NIBBLES, layers_of
from lessico_tools.training.neural.narrowing import narrowed
from lessico_tools.training.neural.network import Network
from lessico_tools.training.neural.products import Linear
from lessico_tools.training.neural.quantise import Coding, input_coding, output_coding
from lessico_tools.training.neural.rounding import round_coarsely

# With a bottleneck this wide, the weights fit in a Pico's RAM beside a list of 1,000 entries.
_BOTTLENECK = 72
_SHARE_OF_EVEN_COLUMNS = 0.95  # the other channels range so widely that they keep their own scale
_RIDGE = 1e-3


def require_bytes(model: Model) -> None:
    if layers_of(model)[0].mix.is_nibbles:
        raise LessicoError("--small: the model to fine-tune is small already")


def _even_scales(reader: Linear, values: Tensor) -> Array:
    """A scale for each channel that leaves the weights on all of them about as large, since one
    step must do for a whole row. That costs the activations a bit or two, which they can spare."""
    weights = reader.weight / reader.weight.std(1, keepdim=True)
    even = weights.view(-1, values.shape[1]).square().mean(0).rsqrt().double().numpy()
    scales: Array = even * np.quantile(Coding.covering(values).scale / even, _SHARE_OF_EVEN_COLUMNS)
    return scales


def _put_on_grid(linear: Linear, seen: Tensor, wanted: Tensor, scales: Array) -> Tensor:
    """Refits and rounds a layer so that the inputs `seen` give nearly the outputs `wanted`.

    The core will have those inputs as bytes on these `scales`. Returns the mean error that is left.
    """
    centred = seen - seen.mean(0)
    covariance, shortfall = (
        (centred.T @ values).double().numpy() / len(seen)
        for values in (centred, wanted - linear(seen))
    )
    ridge = np.diag(_RIDGE * np.diag(covariance) + 1e-7)
    exact = linear.weight.numpy() + np.linalg.solve(covariance + ridge, shortfall).T
    nibbles, steps = round_coarsely(exact * scales, covariance / np.outer(scales, scales), NIBBLES)
    linear.grid = torch.from_numpy(steps / scales).float()
    linear.weight.copy_(torch.from_numpy(nibbles) * linear.grid)
    excess: Tensor = (linear(seen) - wanted).mean(0)
    return excess


@torch.no_grad()
def shrunk(original: Network, inputs: Tensor) -> tuple[Network, list[Coding]]:
    """The 4-bit network, and the output coding of each layer, for which the next layer's grid is
    made.

    `inputs` are sample inputs.
    """
    ideal, ideal_inputs = narrowed(original, inputs, _BOTTLENECK), inputs
    network, codings = deepcopy(ideal), [input_coding()]
    for layer, model, reader in zip(network.stack, ideal.stack, network.linears()[1:], strict=True):
        source, wanted = codings[-1], model.mix(model.gather(ideal_inputs))
        if layer.shape.residual:  # the skip connection carries errors too
            wanted += (ideal_inputs - inputs) / layer.gains().float()
        scales = source.repeated(layer.shape.taps).scale
        assert layer.norm.running_mean is not None
        layer.norm.running_mean += _put_on_grid(layer.mix, layer.gather(inputs), wanted, scales)
        inputs, ideal_inputs = layer(inputs), model(ideal_inputs)
        assert layer.mix.grid is not None
        steps = (layer.mix.grid[:, 0] * layer.gains()).abs().numpy() * source.scale[0] / NIBBLE_STEP
        finest = _even_scales(reader, inputs)
        codings.append(output_coding(layer, inputs, source, steps, finest))
    scales = -codings[-1].scale  # costs are minus the logits
    excess = _put_on_grid(network.output, inputs, ideal.output(ideal_inputs), scales)
    network.output.bias.sub_(excess)
    return network, codings[1:]

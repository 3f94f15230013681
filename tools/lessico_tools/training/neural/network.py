"""The float network: a time-delay neural network (TDNN) that steps over pairs of frames."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from lessico_core.arrays import Array
from lessico_core.frontend import BANDS
from lessico_tools.training.augment.staging import FRAMES_PER_STEP
from lessico_tools.training.neural import voice_level, winograd
from lessico_tools.training.neural.products import Linear, suits_numpy

INPUTS = FRAMES_PER_STEP * (BANDS + voice_level.PARTS)
INPUT_MEAN, INPUT_SPREAD = 14.0, 5.0  # of log2 energies
LOUDEST_INPUT = 255 / 8


@dataclass(frozen=True)
class Shape:
    """A layer. Of its `taps`, `dilation` steps apart, the last `ahead` lie in the future."""

    channels: int
    taps: int = 1
    dilation: int = 1
    ahead: int = 0
    residual: bool = False
    rectified: bool = True

    @property
    def lag(self) -> int:
        """How many steps back the first tap lies."""
        return (self.taps - 1 - self.ahead) * self.dilation


def shapes_for(width: int) -> tuple[Shape, ...]:
    """The shipped models' layers. The last is a linear bottleneck before the output layer."""
    reaches = ((1, 1), (1, 1), (2, 1), (3, 1), (3, 0))
    return (
        Shape(width, taps=3, ahead=1),
        *(Shape(width, 3, dilation, ahead, residual=True) for dilation, ahead in reaches),
        Shape(32 + 3 * width // 8, rectified=False),
    )


def look_ahead(shapes: tuple[Shape, ...]) -> int:
    return sum(shape.ahead * shape.dilation for shape in shapes)


class Layer(nn.Module):
    def __init__(self, inputs: int, shape: Shape) -> None:
        super().__init__()
        self.shape = shape
        self.mix = Linear(inputs * shape.taps, shape.channels, bias=False)
        self.norm = nn.BatchNorm1d(shape.channels, momentum=0.02)
        nn.init.constant_(self.norm.weight, 0.5 if shape.residual else 1)

    def gather(self, x: Tensor) -> Tensor:
        """Splices the taps: from steps x channels to steps x (taps * channels)."""
        shape, steps = self.shape, len(x)
        if shape.taps == 1:
            return x
        x = functional.pad(x, (0, 0, shape.lag, shape.ahead * shape.dilation))
        return torch.cat([x[tap * shape.dilation :][:steps] for tap in range(shape.taps)], 1)

    def gains(self) -> Tensor:
        """The factor by which batch normalisation scales each output, at inference."""
        assert self.norm.running_var is not None
        return self.norm.weight.double() / (self.norm.running_var.double() + self.norm.eps).sqrt()

    def affine(self) -> tuple[Tensor, Tensor]:
        """The layer's matrix and bias, with batch normalisation folded in."""
        norm, gains = self.norm, self.gains()
        assert norm.running_mean is not None
        return self.mix.weight * gains[:, None], norm.bias - gains * norm.running_mean

    def forward(self, x: Tensor) -> Tensor:
        if self.shape.taps == winograd.TAPS and suits_numpy(x):
            mixed = winograd.convolved(x, self.mix.weight, self.shape.dilation, self.shape.lag)
        else:
            mixed = self.mix(self.gather(x))
        y: Tensor = self.norm(mixed)
        y = y.add_(x) if self.shape.residual else y
        return y.relu_() if self.shape.rectified else y


class Network(nn.Module):
    def __init__(self, shapes: tuple[Shape, ...], states: int) -> None:
        super().__init__()
        self.shapes, widths = shapes, [INPUTS, *(shape.channels for shape in shapes)]
        self.stack = [Layer(width, shape) for width, shape in zip(widths, shapes, strict=False)]
        self.layers = nn.Sequential(*self.stack)
        self.output = Linear(widths[-1], states)
        self.reach = sum((shape.taps - 1) * shape.dilation for shape in shapes)
        self.look_ahead = look_ahead(shapes)

    def linears(self) -> list[Linear]:
        return [*(layer.mix for layer in self.stack), self.output]

    @staticmethod
    def inputs(log_mel: Array, voice: Array | float = 0) -> Tensor:
        """Log2 energies and the voice's level, in any number of rows, as one stream of steps."""
        steps = np.minimum(log_mel, LOUDEST_INPUT).reshape(-1, FRAMES_PER_STEP * BANDS)
        depths = voice_level.depths(steps, np.minimum(voice, LOUDEST_INPUT).reshape(-1))
        inputs = np.concatenate([steps - INPUT_MEAN, depths], axis=1, dtype=np.float32)
        return torch.from_numpy(inputs).div_(INPUT_SPREAD)

    def forward(self, inputs: Tensor) -> Tensor:
        return self.output(self.layers(inputs))

    def logits_and_activity(self, inputs: Tensor) -> tuple[Tensor, list[Tensor]]:
        """The logits, and the activations of each ReLU layer."""
        activity = []
        for layer in self.stack:
            inputs = layer(inputs)
            activity += [inputs] * layer.shape.rectified
        return self.output(inputs), activity

    @torch.no_grad()
    def clip_logits(self, log_mel_q8: Array) -> Tensor:
        """Steps x states for one clip, with digital silence around it as in the core."""
        margin, steps = self.reach, len(log_mel_q8) // FRAMES_PER_STEP
        # Lengths are rounded up, since PyTorch compiles its kernels anew for each length.
        padded = np.zeros(
            (-(-(steps + 2 * margin) // 64) * 64 * FRAMES_PER_STEP, BANDS), np.float32
        )
        padded[margin * FRAMES_PER_STEP :][: len(log_mel_q8)] = log_mel_q8 / 256
        return self.forward(self.inputs(padded))[margin : margin + steps].float()

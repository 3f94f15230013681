"""The letter-to-sound network in PyTorch, and its fitting."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, pad, rms_norm

from lessico.languages.english.letter_to_sound import ALPHABET, DILATIONS
from lessico_core.arrays import Array

CHANNELS, MEMORY, EPOCHS, BATCH_LETTERS = 128, 160, 9, 3000

_MATRIX_RATE, _OTHER_RATE, _DECAY, _MOMENTUM = 0.025, 0.008, 0.06, 0.9
_WARM_UP_STEPS = 30

Example = tuple[list[int], list[int]]  # letters, and the label of each


class _Network(nn.Module):
    def __init__(self, label_count: int) -> None:
        super().__init__()
        self.letters = nn.Embedding(len(ALPHABET), CHANNELS)
        self.layers = nn.ModuleList(nn.Linear(3 * CHANNELS, CHANNELS) for _ in DILATIONS)
        self.previous = nn.Embedding(label_count + 1, CHANNELS)  # the last is the word's edge
        self.memory = nn.LSTM(CHANNELS, MEMORY, batch_first=True)
        self.out = nn.Linear(CHANNELS + MEMORY, label_count)
        nn.init.normal_(self.previous.weight, std=0.5)

    def forward(self, letters: Tensor, labels: Tensor) -> Tensor:
        hidden = self.letters(letters)
        for layer, dilation in zip(self.layers, DILATIONS, strict=True):
            scaled = rms_norm(hidden, [CHANNELS])
            padded = pad(scaled, (0, 0, dilation, dilation))
            taps = [padded[:, : -2 * dilation], scaled, padded[:, 2 * dilation :]]
            hidden = hidden + layer(torch.cat(taps, 2)).relu()
        hidden = rms_norm(hidden, [CHANNELS])
        previous = self.previous(pad(labels[:, :-1], (1, 0), value=self.out.out_features))
        return self.out(torch.cat([hidden, self.memory(hidden + previous)[0]], 2))

    def arrays(self) -> dict[str, Array]:
        memory = dict(self.memory.named_parameters())
        weights = {
            "letters": self.letters.weight,
            "previous": self.previous.weight,
            "w_gates": memory["weight_ih_l0"].T,
            "w_memory": memory["weight_hh_l0"].T,
            "b_gates": memory["bias_ih_l0"] + memory["bias_hh_l0"],
        }
        for name, layer in [*enumerate(self.layers), ("_out", self.out)]:
            assert isinstance(layer, nn.Linear)
            weights |= {f"w{name}": layer.weight.T, f"b{name}": layer.bias}
        return {name: tensor.detach().half().numpy() for name, tensor in weights.items()}


def _orthogonalised(step: Tensor) -> Tensor:
    """Muon's step. PyTorch's own is in bfloat16, which many processors do 30 times slower."""
    if step.shape[0] > step.shape[1]:
        return _orthogonalised(step.T).T
    step = step / (step.norm() + 1e-9)
    for _ in range(4):
        square = step @ step.T
        step = 3.4445 * step + (2.0315 * square @ square - 4.775 * square) @ step
    return step


def _batches(examples: list[Example]) -> list[Tensor]:
    """Words of one length share a batch, which then needs no padding."""
    by_length: dict[int, list[Example]] = {}
    for example in examples:
        by_length.setdefault(len(example[0]), []).append(example)
    groups = [torch.tensor(group) for group in by_length.values()]
    batches = []
    for _ in range(EPOCHS):
        epoch = [
            batch
            for group in groups
            for batch in group[torch.randperm(len(group))].chunk(
                1 + group[:, 0].numel() // BATCH_LETTERS
            )
        ]
        batches += [epoch[index] for index in torch.randperm(len(epoch))]
    return batches


def fit(examples: list[Example], label_count: int) -> dict[str, Array]:
    torch.manual_seed(0)
    network, batches = _Network(label_count), _batches(examples)
    inner = [*network.layers.parameters(), *network.memory.parameters()]
    velocities = {matrix: torch.zeros_like(matrix) for matrix in inner if matrix.ndim == 2}
    others = [weights for weights in network.parameters() if weights not in velocities]
    optimiser = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=_DECAY, fused=True)
    for step, batch in enumerate(batches):
        letters, labels = batch[:, 0], batch[:, 1]
        logits = network(letters, labels).flatten(0, 1)
        network.zero_grad()
        torch.autograd.backward(
            cross_entropy(logits, labels.flatten(), reduction="sum") / BATCH_LETTERS
        )
        pace = float(np.interp(step, [-1, _WARM_UP_STEPS, len(batches)], [0, 1, 0]))
        optimiser.param_groups[0]["lr"] = _OTHER_RATE * pace
        optimiser.step()
        with torch.no_grad():
            for matrix, velocity in velocities.items():
                assert matrix.grad is not None
                velocity.lerp_(matrix.grad, 1 - _MOMENTUM)
                direction = _orthogonalised(matrix.grad.lerp(velocity, _MOMENTUM))
                tallness = max(1, matrix.shape[0] / matrix.shape[1]) ** 0.5
                matrix.sub_(_MATRIX_RATE * pace * (tallness * direction + _DECAY * matrix))
    return network.arrays()

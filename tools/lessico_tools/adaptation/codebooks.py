"""Fitting the vq scorer to a speaker."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from lessico.formats.hmm import COST_PER_NAT
from lessico.model import Model
from lessico_core.arrays import Array
from lessico_tools.formats.vq import Quantiser
from lessico_tools.training.vq.densities import rows_of, sharpen, table_in_bytes

_STEPS, _STIFFNESS = 150, 3


def retune(
    model: Model, aligned: list[tuple[Array, Array]], shares: Iterable[float]
) -> Iterator[Model]:
    """Moves the speaker's vectors to where the model expects them, and then its costs to them.
    There is a model for each of `shares`, which goes that part of the way."""
    quantiser, table = Quantiser.unpack(model.sections["VQHM"], model.hmm.frames_per_step)
    nats = table[:, : len(model.hmm.transitions)] / np.float32(COST_PER_NAT)
    if quantiser.frames_per_step == 2:  # the frames that a step passes over are examples too
        aligned = aligned + [(np.roll(frames, -1, axis=0), states) for frames, states in aligned]
    path = np.concatenate([states for _, states in aligned])
    speech = path > 0
    vectors = np.concatenate([quantiser.encode(frames)[1] for frames, _ in aligned])[speech]

    expected = []
    for costs, codebook in zip(
        np.split(nats, quantiser.first_codes[1:-1]), quantiser.codebooks, strict=True
    ):
        chances = np.exp(3 * (costs.min(axis=0) - costs))  # training scaled the costs down as much
        expected.append(chances.T @ codebook / chances.sum(axis=0)[:, None])
    drift = (vectors - np.hstack(expected)[path[speech]]).sum(axis=0) / (len(vectors) + 200)

    for share in shares:
        moved = replace(quantiser, centre=quantiser.centre + np.rint(share * drift))
        rows = np.concatenate([rows_of(moved, moved.encode(frames)[2]) for frames, _ in aligned])
        sharp = sharpen(nats, rows, path, _STEPS, np.random.default_rng(0), _STIFFNESS)
        yield model.with_sections(VQHM=moved.pack(table_in_bytes(nats + share * (sharp - nats))))

"""A time-varying plant as its observer sees it."""

from __future__ import annotations

import numpy as np

from ...numerics.linalg import Array
from ...plant.varying_plant import VaryingPlant
from ..disturbance import AugmentedPlant
from ..uncontrollable import shaken_inputs
from .observer import Observer


def augmented(where: str, plant: VaryingPlant, steady: Observer) -> tuple[VaryingPlant, Array, Array]:
    """The plant with the states of the disturbances' models; their noise; and which of the steady filter's states stay.

    The position and rate of a shaken base that no sensor sees would drift away in the estimate. They
    are replaced by the motion about its place that the models give.
    """
    whole, n = AugmentedPlant(where, steady.plant, steady.models, steady.dt), plant.nstates
    size, count = len(whole.A), plant.time.size
    hidden = np.zeros(size) if steady._left_out is None else np.linalg.norm(steady._left_out[0], axis=1)
    lift, kept = np.eye(size), np.ones(size, dtype=bool)
    for name in shaken_inputs(steady.plant):
        for integrals, suffix in ((1, "rate"), (2, "position")):
            if (i := plant.state_index.get(f"{name}_{suffix}")) is not None and hidden[i] > 1 - 1e-9:
                kept[i] = False
                for states in (states for own, term, states in whole.terms if own == name and term.band[0]):
                    back = np.linalg.matrix_power(whole.A[states, states], -integrals)
                    lift[i, states] = whole.H[plant.input_index[name], states] @ back
    if size == n and kept.all():
        return plant, whole.G, kept

    def padded(X: Array) -> Array:
        return np.concatenate([X, np.zeros((count, size - n, *X.shape[2:]))], axis=1)

    A = padded(plant.A @ np.eye(n, size) + plant.B @ whole.H)
    A[:, n:, n:] = whole.A[n:, n:]
    wide = VaryingPlant(
        plant.time,
        (A @ lift[:, kept])[:, kept],
        padded(plant.B)[:, kept],
        (plant.C @ np.eye(n, size) + plant.D @ whole.H) @ lift[:, kept],
        plant.D,
        inputs=plant.input_labels,
        outputs=plant.output_labels,
        states=np.array(whole.labels)[kept].tolist(),
        drift=padded(plant.drift)[:, kept],
        bias=plant.bias,
        trajectory=plant.trajectory,
    )
    wide._halt, wide._balanced = (np.pad(x, (0, size - n))[kept] for x in (plant._halt, plant._balanced))
    return wide, whole.G[kept], kept

"""The poles at zero that a moving base brings, and that no controller on it can move.

A base that is shaken from outside has a position and a rate. A floating one has its momentum, and
the integral of that. Designs take these states as given, as they take a disturbance.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import control as ct
import numpy as np
from scipy.linalg import qr

from ..model import parts
from ..model.drives import BaseAcceleration
from ..numerics.linalg import Array


def shaken_inputs(plant: Any) -> list[str]:
    return _base(plant)[0]


def allowance(plant: Any) -> int:
    """How many states can belong to the base's drift. Any more are a fault of the design."""
    return _base(plant)[1]


def _base(plant: Any) -> tuple[list[str], int]:
    op = getattr(plant, "op", None)
    if op is None or hasattr(op, "_base"):  # a point from a file has these two in place of its model
        return getattr(op, "_base", None) or ([], 0)
    shakers = [part for part in op._mesh.drawing.parts if isinstance(part, BaseAcceleration)]
    joints = [part for part in op._mesh.drawing.parts if isinstance(part, parts.Joint) and part.kind == "free"]
    loose = {name for joint in joints for name, k in zip(joint.coordinates, joint.stiffness) if not k}
    return [part.name for part in shakers], 2 * len(loose | {part.joint for part in shakers})


def unreached(A: Array, B: Array, sampled: bool, most: int) -> Array:
    """Orthonormal rows for the states with the pole zero that B cannot move; none if there are over `most`."""
    n = len(A)
    W = np.zeros((0, n))
    if not most:
        return W
    A = A - sampled * np.eye(n)
    B = B[:, B.any(axis=0)] / np.linalg.norm(B[:, B.any(axis=0)], axis=0)
    # Stiff modes must not set the scale for all, nor may a column of rounding errors be blown up.
    norms = np.linalg.norm(A, axis=0)
    real = norms[norms > 1e-13 * norms.max()]
    scale = np.maximum(norms, np.quantile(real, 0.25) if real.size else 1.0)
    for _ in range(most + 1):
        rest = (A / scale) @ complement(np.linalg.qr((W / scale).T)[0].T)
        U, values, _ = np.linalg.svd(np.hstack([rest, B]))
        found = U[:, np.count_nonzero(values > 1e-9) :].T
        if len(found) <= len(W):
            break
        W = found
    return W if len(W) <= most else W[:0]


def complement(W: Array) -> Array:
    """Orthonormal columns across the orthonormal rows W."""
    return qr(W.T)[0][:, len(W) :] if len(W) else np.eye(W.shape[1])


def drift_rows(plant: Any, inputs: Collection[str]) -> Array:
    """The drift that the driven `inputs` leave, as orthonormal rows over the plant's states."""
    driven = [name in inputs for name in plant.input_labels]
    return unreached(plant.A, plant.B[:, driven], plant.isdtime(strict=True), allowance(plant))


def without_drift(plant: Any, inputs: Collection[str]) -> Any:
    """The plant with its drift at zero. From the driven `inputs` it responds as before."""
    W = drift_rows(plant, inputs)
    if not len(W):
        return plant
    V = complement(W)
    signals = {"inputs": plant.input_labels, "outputs": plant.output_labels}
    return ct.ss(V.T @ plant.A @ V, V.T @ plant.B, plant.C @ V, plant.D, plant.dt, **signals)

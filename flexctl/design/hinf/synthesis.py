"""H-infinity synthesis in a bounded number of steps.

SLICOT's own search for the least norm may never end. Only its routine for one given norm is
called here, which solves two Riccati equations and does not iterate.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import matrix_balance
from slycot import sb10fd
from slycot.exceptions import SlycotError

from ...numerics.discretization import ABCD
from ...numerics.frequency_response import feedback
from ...numerics.linalg import Array
from ...numerics.poles import Spectrum
from ...plant.error_system import peak_norm


class Generalized(NamedTuple):
    """From (w, u) to (z, y), with `m` commands u and `p` readings y."""

    A: Array
    B: Array
    C: Array
    D: Array
    m: int
    p: int

    def scaled(self, on_z: Array, on_w: Array) -> Generalized:
        rows, columns = np.append(on_z, np.ones(self.p))[:, None], np.append(on_w, np.ones(self.m))
        return self._replace(B=self.B * columns, C=rows * self.C, D=rows * self.D * columns)

    def closed(self, controller: ABCD) -> ABCD:
        """From w to z, under u = controller(y)."""
        return feedback(self[:4], controller)


def central(plant: Generalized) -> ABCD | None:
    """The central controller for a norm below one, if it exists and stabilizes."""
    A, B, C, D, m, p = plant
    on_u, on_y = 1 / np.linalg.norm(D[:-p, -m:], axis=0), 1 / np.linalg.norm(D[-p:, :-m], axis=1, keepdims=True)
    rows, columns = np.vstack([np.ones((len(C) - p, 1)), on_y]), np.append(np.ones(B.shape[1] - m), on_u)
    B, C, D = B * columns, rows * C, rows * D * columns
    if not all(abs(matrix).max() < 1e100 for matrix in (A, B, C, D)):
        return None
    # The routine does not balance, and its rank tests are absolute.
    bordered = np.block([[A, np.linalg.norm(B, axis=1)[:, None]], [np.linalg.norm(C, axis=0), 0]])
    np.fill_diagonal(bordered, 0)
    scale = matrix_balance(bordered, permute=False, separate=True)[1][0]
    scale = scale[:-1] / scale[-1]
    matrices = A * scale / scale[:, None], B / scale[:, None], C * scale, D
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            a, b, c, d, _ = sb10fd(len(A), B.shape[1], len(C), m, p, 1.0, *matrices, tol=1e-15)
            controller = a, b * on_y.T, on_u[:, None] * c, on_u[:, None] * d * on_y.T
            stable = Spectrum(plant.closed(controller)[0]).stable.all()
    except (SlycotError, np.linalg.LinAlgError):
        return None
    return controller if stable else None


def least_level(at: Callable[[float], Generalized], start: float, climbs: int) -> float | None:
    """To 1 %, the least level at which `at(level)` has a controller. From `start` it climbs at most so often."""
    high = next((level for level in start * 4.0 ** np.arange(climbs + 1) if central(at(level))), None)
    if high is None:
        return None
    for _ in range(20):
        if not central(at(high / 4)):
            break
        high /= 4
    low = high / 4
    for _ in range(7):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if central(at(middle)) else (middle, high)
    return float(high)


def verified(at: Callable[[float], Generalized], level: float) -> ABCD | None:
    """A controller whose norm was measured. Some per cent above the least level, its poles are moderate."""
    for slack in (1.05, 1.15, 1.4, 2.0, 4.0):
        plant = at(level * slack)
        if (controller := central(plant)) and peak_norm(plant.closed(controller)) < 1:
            return controller
    return None

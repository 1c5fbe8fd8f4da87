"""A simple weight that covers what a reduction left out."""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import control as ct
import numpy as np

from ...numerics.frequency_response import gains, grid, peak_gain
from ...numerics.linalg import Array
from ...plant.error_system import ErrorSystem


class UncertaintyWeight(NamedTuple):
    """The difference is diag(on_y) E diag(1 / on_u) weight(s), for some stable E with a norm of at most one."""

    weight: Any
    on_y: Array
    on_u: Array


def cover(difference: ErrorSystem, on_u: Array, top: float) -> UncertaintyWeight | None:
    """Of second or fourth order, and as low as it can be over the two decades below `top`. None if nothing differs."""
    spectrum = difference.spectrum
    omega = np.append(0, grid(spectrum.poles[~spectrum.marginal], 0.0))
    values = difference.response(omega) * on_u
    on_y = np.maximum(abs(values).max(axis=(0, 2)), abs(difference.system[3] * on_u).max(axis=1))
    if not on_y.any():
        return None
    on_y = np.maximum(on_y, 1e-12 * on_y.max())
    size = gains(values / on_y[:, None])
    far = float(np.linalg.norm(difference.system[3] * on_u / on_y[:, None], 2))

    def shape(omega: Array, corner: float, ratio: float, damping: float, power: int) -> Array:
        s = 1j * omega / corner
        return abs((s**2 + 1.4 * ratio * s + ratio**2) / (s**2 + 2 * damping * s + 1)) ** power

    def cost(choice: tuple[float, float, float, int]) -> float:
        return np.log(max((size / shape(omega, *choice)).max(), far)) + np.log(shape(band, *choice)).mean()

    band = top * np.geomspace(0.01, 1.5, 40)
    beyond = omega > top
    corners = [*(top * np.geomspace(0.3, 30, 7)), omega[(size * beyond / np.maximum(omega, top) ** 2).argmax()] or top]
    choices: list[Any] = list(product(corners, (1, 0.3, 0.1, 0.03, 0.01), (0.03, 0.1, 0.3, 0.7), (1, 2)))
    best = min(choices, key=cost)
    height: float = peak_gain(lambda w: gains(difference.response(w) * on_u / on_y[:, None]) / shape(w, *best), omega)[
        0
    ]
    w, ratio, damping, power = best
    section = ct.ss([[0, w], [-w, -2 * damping * w]], [[0], [w]], [[ratio**2 - 1, 1.4 * ratio - 2 * damping]], 1)
    return UncertaintyWeight((section if power == 1 else section * section) * (1.001 * max(height, far)), on_y, on_u)

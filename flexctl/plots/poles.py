"""Poles along a trajectory."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from .. import checks
from ..errors import ModelError
from ..numerics.linalg import Array
from ..numerics.poles import Spectrum
from ..plant.time_varying import VaryingLinearization
from ..plant.varying_plant import VaryingPlant
from .canvas import UNSTABLE, aliases, canvas, plain, setting


def pole_path_plot(
    system: VaryingLinearization | VaryingPlant,
    count: int = 4,
    *,
    Hz: bool | None = None,
    ax: Any = None,
    title: str | bool | None = None,
    label: str | None = None,
    rcParams: Mapping[str, Any] | None = None,
    **style: Any,
) -> Any:
    """The poles of a linearization or a plant along a trajectory, frozen at each instant.

    It follows the `count` slowest pairs: left in the s plane, from a circle to a cross; right, their
    magnitudes in time, dotted red while they grow. Frozen poles show how the plant changes, but
    prove nothing about its stability. Returns a `control.ControlPlot`.
    """
    where = "pole_path_plot"
    checks.whole(where, "count", count, 1)
    if isinstance(system, VaryingLinearization):
        instants = [modes.poles for modes in system.modes(count)]
    elif isinstance(system, VaryingPlant):
        instants = [Spectrum(A).listed for A in system.A]
    else:
        raise ModelError(
            f"{where}: the system is a {type(system).__name__}. Give the result of linearize along a "
            "trajectory, or its plant. For one operating point, use control.pole_zero_plot."
        )
    size = min(2 * count, *map(len, instants))
    if not size:
        raise ModelError(f"{where}: this system has no poles, since no mass can move.")
    paths = _followed(np.array([poles[:size] for poles in instants], dtype=complex))
    unit, factor = ("Hz", 1 / (2 * np.pi)) if setting(Hz, "Hz") else ("rad/s", 1.0)
    growing = paths.real > 0
    with canvas(where, ax, (1, 2), rcParams, contents=unit, size=(9, 4)) as on:
        (plane, history), look = on.axes[0], {"color": on.color(), "linewidth": 1.2} | aliases(style)
        on.plot((0, 0), paths.real, paths.imag, **look)[0].set_label(None if label is None else plain(label))
        for poles, marker in ((paths[0], "o"), (paths[-1], "x")):
            on.plot((0, 0), poles.real, poles.imag, marker, color=look["color"], markerfacecolor="none")
        on.plot((0, 1), system.time, factor * abs(paths), **look)
        if growing.any():
            times = np.broadcast_to(system.time[:, None], paths.shape)[growing]
            on.plot((0, 1), times, factor * abs(paths[growing]), ".", color=UNSTABLE, markersize=3, label="unstable")
            history.legend()
        plane.axvline(0, color="0.4", linewidth=0.8, zorder=1.6)
        # Undamped poles would otherwise spread their rounding errors over the whole width.
        plane.update_datalim([(side * 1e-3 * abs(paths).max(), 0) for side in (-1, 1)])
        plane.set(xlabel="Real [1/s]", ylabel="Imaginary [rad/s]")
        history.set(xlabel="Time [s]", ylabel=f"Magnitude [{unit}]")
        history.margins(x=0)
        for axes in (plane, history):
            axes.autoscale_view()
            axes.grid(True, alpha=0.3)
        return on.finish(title, "Poles along the trajectory, frozen in time", ax is None)


def _followed(poles: Array) -> Array:
    """Ordered so that each column moves as little as it can."""
    for before, now in pairwise(poles):
        now[:] = now[linear_sum_assignment(abs(before[:, None] - now) ** 2)[1]]
    return poles

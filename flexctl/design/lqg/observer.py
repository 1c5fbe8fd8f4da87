"""The steady Kalman filter, continuous or sampled, with models of the disturbances."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.linalg import expm

from ... import checks
from ...errors import ModelError, listing, require_known
from ...numerics.discretization import gramian_root, with_constant_input
from ...numerics.linalg import Array
from ...numerics.riccati import optimal_gain
from ..arguments import levels, locator, own_time, require_plant, sample_time
from ..disturbance import AugmentedPlant, Disturbance
from ..uncontrollable import allowance, complement, unreached


@dataclass(frozen=True, eq=False)
class Observer:
    """The estimate x' = A x + B u + L (y - C x - D u) from `sensors`, and its error's `covariance`.

    x holds the plant's states, then those of the disturbances' `models`. With a sample time `dt`,
    each sample adds L (y - C x - D u) to x, and `covariance` is what then remains. On a plant that
    is itself sampled, the formula gives the next x. Sampled `poles` are in the z-plane.
    """

    plant: Any = field(repr=False)
    L: Array = field(repr=False)
    covariance: Array = field(repr=False)
    sensors: list[str]
    poles: Array
    dt: float = 0.0
    models: Mapping[str, Disturbance] = field(default_factory=dict)
    _given: tuple[dict[str, float], dict[str, Disturbance]] | None = field(default=None, repr=False)
    # The base's drift is left out of the estimate: columns that no sensor sees, and rows that no noise moves.
    _left_out: tuple[Array, Array] | None = field(default=None, repr=False)


def kalman(
    plant: Any,
    sensors: Mapping[str, float],
    disturbances: Mapping[str, float | Disturbance],
    *,
    dt: float | None = None,
) -> Observer:
    """The steady Kalman filter that reads `sensors`.

    Both dictionaries give white noise by its density, in the signal's unit per sqrt(Hz), two-sided:
    `sensors` on the outputs that are measured, `disturbances` on any of the inputs. Only the ratios
    matter: more disturbance makes a faster observer. Noise with the deviation s, sampled every T
    seconds, has the density s sqrt(T). A `Disturbance` in place of a number is estimated too.

    With `dt` it is the optimal filter for samples every `dt` seconds. The drift of a floating or
    shaken base that no sensor can see is taken to be zero.
    """
    where = "kalman"
    require_plant(where, plant)
    dt = sample_time(where, plant, dt)
    noise = levels(where, "sensors", sensors, plant.output_labels, "output")
    forcing = {}
    for name, value in checks.mapping(where, "disturbances", disturbances).items():
        require_known(f"{where}, disturbances", name, plant.input_labels, "input")
        if not isinstance(value, Disturbance):
            value = Disturbance.white(checks.nonnegative(where, f"disturbances[{name!r}]", value))
        forcing[name] = value
    if not noise:
        raise ModelError(f"{where}: sensors is empty. Give the noise of some of {listing(plant.output_labels)}.")
    models = {name: value for name, value in forcing.items() if value._terms}
    whole, n, sampled = AugmentedPlant(where, plant, models, dt), plant.nstates, bool(own_time(plant))
    rows = [plant.output_index[name] for name in noise]
    level = np.array([forcing.get(name, Disturbance())._density for name in plant.input_labels])
    G = np.hstack([whole.B * level, whole.G])
    through = np.pad(whole.D[rows] * level, ((0, 0), (0, whole.G.shape[1])))

    most = allowance(plant)
    hidden = np.pad(unreached(plant.A.T, plant.C[rows].T, sampled, most), ((0, 0), (0, len(G) - n))).T
    seen = complement(hidden.T)
    quiet = unreached(seen.T @ whole.A @ seen, seen.T @ G, sampled, most - hidden.shape[1]) @ seen.T
    V = complement(np.vstack([hidden.T, quiet]))
    A, G, C = V.T @ whole.A @ V, V.T @ G, whole.C[rows] @ V

    # Rows of F are independent noises; its columns are their effects on the states and on the readings.
    F, scatter = np.hstack([G.T, through.T]), np.diag(list(noise.values())) / (dt or 1) ** 0.5
    if sampled:
        F /= dt**0.5
    elif dt:
        # A reading holds the state at the end of an interval, and the feedthrough's mean over it.
        F = gramian_root(with_constant_input(A, np.zeros(C.T.shape)).T, F, dt)
        F[:, len(A) :] = F[:, len(A) :] / dt + F[:, : len(A)] @ C.T
        A = expm(A * dt)
        C = C @ A
    twins = " A disturbance's model is such a mode too, and needs a sensor that tells it from the rest." * bool(models)
    K, P, poles = optimal_gain(
        A.T,
        C.T,
        np.vstack([F[:, : len(A)], np.zeros(C.shape)]),
        np.vstack([F[:, len(A) :], scatter]),
        (
            where,
            f"is not observable from {listing(noise)}. Add or move a sensor, or give the model its damping.{twins}",
            "is excited by no disturbance, so the filter would never correct it. Add a disturbance that reaches it.",
        ),
        dt,
        locator(plant, V[:n], dt),
    )
    return Observer(plant, V @ K.T, V @ P @ V.T, list(noise), poles, dt, models, (noise, forcing), (hidden, quiet))

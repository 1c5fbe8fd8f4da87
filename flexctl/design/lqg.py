"""The linear-quadratic regulator, the Kalman observer, and the two together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import control as ct
import numpy as np

from ..analysis.point import OperatingPoint
from ..errors import DesignError, ModelError, listing, require_known, warn
from ..model import checks
from ..model.checks import Array
from .controller import Controller, closed_loop, unstable
from .riccati import optimal_gain


@dataclass(frozen=True, eq=False)
class Regulator:
    """State feedback u = -K (x, z) on `inputs`, where z are the integrals of the outputs in `integral`."""

    plant: Any = field(repr=False)
    K: Array = field(repr=False)
    inputs: list[str]
    integral: list[str]
    poles: Array


@dataclass(frozen=True, eq=False)
class Observer:
    """The estimate x' = A x + B u + L (y - C x - D u) from `sensors`, and its error's `covariance`."""

    plant: Any = field(repr=False)
    L: Array = field(repr=False)
    covariance: Array = field(repr=False)
    sensors: list[str]
    poles: Array


def lqr(
    plant: Any,
    weights: Mapping[str, float] | None = None,
    *,
    largest: Mapping[str, float] | None = None,
    integral: Mapping[str, float] | None = None,
) -> Regulator:
    """The state feedback that minimizes the integral of sum(weight * signal^2).

    Name the plant's outputs and inputs in `weights`, or give their `largest` acceptable values,
    which stand for the weights 1 / value^2. The inputs that are named are driven; the others are
    disturbances. `integral` gives weighted outputs integral action: its values are times T, and
    the integral of that output over T is weighted like the output itself.
    """
    where = "lqr"
    _require_plant(where, plant)
    signals = plant.output_labels + plant.input_labels
    root = {name: value**0.5 for name, value in _levels(where, "weights", weights, signals, "signal", True).items()}
    for name, value in _levels(where, "largest", largest, signals, "signal").items():
        if name in root:
            raise ModelError(f"{where}: {name!r} is in both weights and largest. Keep one.")
        root[name] = 1 / value
    inputs = [name for name in plant.input_labels if name in root]
    outputs = [name for name in plant.output_labels if root.get(name)]
    if not inputs or not all(root[name] for name in inputs):
        raise ModelError(
            f"{where}: each input to drive needs a weight above zero or a largest value. "
            f"The inputs are {listing(plant.input_labels)}."
        )
    times = _levels(where, "integral", integral, outputs, "weighted output")

    A, B, C, D = _channels(plant, outputs, inputs)
    _, _, Ci, Di = _channels(plant, list(times), inputs)
    n, k, m = len(A), len(times), len(inputs)
    on_y, on_u = (np.diag([root[name] for name in names]) for names in (outputs, inputs))
    on_z = np.diag([root[name] / time for name, time in times.items()])
    K, _, poles = optimal_gain(
        np.block([[A, np.zeros((n, k))], [Ci, np.zeros((k, k))]]),
        np.vstack([B, Di]),
        np.block([[on_y @ C, np.zeros((len(C), k))], [np.zeros((k, n)), on_z], [np.zeros((m, n + k))]]),
        np.vstack([on_y @ D, np.zeros((k, m)), on_u]),
        (
            where,
            f"is not controllable from {listing(inputs)}. Add or move an actuator, give the model its "
            "damping, or ask for less integral action.",
            "shows in no weighted output, so nothing asks to stabilize it. Weight an output that it moves.",
        ),
    )
    return Regulator(plant, K, inputs, list(times), poles)


def kalman(plant: Any, sensors: Mapping[str, float], disturbances: Mapping[str, float]) -> Observer:
    """The steady Kalman filter that reads `sensors`.

    Both dictionaries give white noise by its density, in the signal's unit per sqrt(Hz), two-sided:
    `sensors` on the outputs that are measured, `disturbances` on any of the inputs. Only the ratios
    matter: more disturbance makes a faster observer. Noise with the deviation s, sampled every T
    seconds, has the density s sqrt(T).
    """
    where = "kalman"
    _require_plant(where, plant)
    noise = _levels(where, "sensors", sensors, plant.output_labels, "output")
    forcing = _levels(where, "disturbances", disturbances, plant.input_labels, "input", True)
    if not noise:
        raise ModelError(f"{where}: sensors is empty. Give the noise of some of {listing(plant.output_labels)}.")
    A, B, C, D = _channels(plant, list(noise), list(forcing))
    level = np.array(list(forcing.values()))
    K, P, poles = optimal_gain(
        A.T,
        C.T,
        np.vstack([(B * level).T, np.zeros(C.shape)]),
        np.vstack([(D * level).T, np.diag(list(noise.values()))]),
        (
            where,
            f"is not observable from {listing(noise)}. Add or move a sensor, or give the model its damping.",
            "is excited by no disturbance, so the filter would never correct it. Add a disturbance that reaches it.",
        ),
    )
    return Observer(plant, K.T, P, list(noise), poles)


def lqg(
    regulator: Regulator, observer: Observer, *, op: OperatingPoint | None = None, references: bool = False
) -> Controller:
    """The regulator fed by the observer, as one python-control system from the sensors to the actuators.

    The offsets are those of `op`, by default the plant's own operating point. With `references`,
    each output that has integral action gets a set point: an input named `<output>_ref`.
    It warns if the loop around the unreduced plant is unstable.
    """
    if not isinstance(regulator, Regulator) or not isinstance(observer, Observer):
        raise ModelError("lqg: give the result of lqr first, and the result of kalman second.")
    plant, sensors, inputs, integral = regulator.plant, observer.sensors, regulator.inputs, regulator.integral
    if not np.array_equal(plant.A, observer.plant.A) or not set(sensors) <= set(plant.output_labels):
        raise DesignError("lqg: the regulator and the observer are for different plants. Design both on one.")
    if unmeasured := [name for name in integral if name not in sensors]:
        raise DesignError(
            f"lqg: {listing(unmeasured)} has integral action but is not measured. Add it to the observer's sensors."
        )
    if references and not integral:
        raise DesignError("lqg: references act through integral action. Give lqr the outputs in integral=.")
    A, B, C, D = _channels(plant, sensors, inputs)
    n, k, L = len(A), len(integral), observer.L
    summed = np.eye(len(sensors))[[sensors.index(name) for name in integral]]
    followed = integral if references else []
    linear = ct.ss(
        np.block([[A - L @ C, np.zeros((n, k))], [np.zeros((k, n + k))]])
        - np.vstack([B - L @ D, np.zeros((k, len(inputs)))]) @ regulator.K,
        np.block([[L, np.zeros((n, len(followed)))], [summed, -np.eye(k, len(followed))]]),
        -regulator.K,
        np.zeros((len(inputs), len(sensors) + len(followed))),
        inputs=sensors + [f"{name}_ref" for name in followed],
        outputs=inputs,
        states=plant.state_labels + [f"{name}_integral" for name in integral],
    )
    if (full := getattr(plant, "full", None)) is not None:
        poles = unstable(np.linalg.eigvals(closed_loop(full, linear).A))
        if poles.size:
            warn(
                f"lqg: this controller is unstable on the full plant, at {abs(poles[0]):.4g} rad/s: a mode that "
                "the reduction dropped spills over. Keep more states, or make the regulator or the observer slower."
            )
    op = op or getattr(plant, "op", None)
    if op is None and getattr(plant, "name", "").endswith("$indexed"):
        raise DesignError("lqg: a plant cut from another has lost its operating point. Give op=.")
    y0 = [op.outputs[name] if op else 0.0 for name in sensors + followed]
    return Controller(linear, np.array(y0), np.array([op.inputs[name] if op else 0.0 for name in inputs]))


def _require_plant(where: str, plant: Any) -> None:
    if not isinstance(plant, ct.StateSpace) or not plant.nstates:
        raise ModelError(f"{where}: the plant is {plant!r}. Give a control.StateSpace, from reduce or state_space.")
    if plant.isdtime(strict=True):
        raise ModelError(f"{where}: the plant is sampled (dt = {plant.dt}). Give the continuous one.")


def _levels(where: str, key: str, given: Any, known: list[str], kind: str, zero: bool = False) -> dict[str, float]:
    result = {}
    for name, value in checks.mapping(where, key, given).items():
        require_known(f"{where}, {key}", name, known, kind)
        result[name] = (checks.nonnegative if zero else checks.positive)(where, f"{key}[{name!r}]", value)
    return result


def _channels(plant: Any, outputs: list[str], inputs: list[str]) -> tuple[Array, Array, Array, Array]:
    rows = np.array([plant.output_index[name] for name in outputs], dtype=int)
    columns = np.array([plant.input_index[name] for name in inputs], dtype=int)
    return plant.A, plant.B[:, columns], plant.C[rows], plant.D[np.ix_(rows, columns)]

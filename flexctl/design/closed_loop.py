"""A linear controller closed on a plant, by signal names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import control as ct
import numpy as np
from scipy.linalg import block_diag

from ..errors import DesignError, ModelError, require_known
from ..numerics.discretization import across_sample, split_delay, to_s_plane
from ..numerics.linalg import Array
from ..numerics.poles import Spectrum
from ..plant.plant import Plant
from ..plant.reduction.reduce import state_space
from ..plant.second_order_base import SecondOrderBase
from .uncontrollable import without_drift

# Up to so many coordinates a loop has every mode; beyond, so many of the lowest.
_ALL, LOWEST = 400, 100


def full_plant(where: str, plant: Any) -> Any:
    """The plant before any reduction, with as many modes as can be had in seconds."""
    while getattr(plant, "full", None) is not None:
        plant = plant.full
    if getattr(plant, "_condensed", False) and plant._source is not None:
        plant = plant._source
    elif isinstance(plant, Plant) and not plant._pairs and (equations := plant._equations) is not None:
        plant = equations
    if isinstance(plant, SecondOrderBase):
        return plant._plant(plant._modal_form(None if len(plant.coordinates) <= _ALL else LOWEST))
    return state_space(where, plant)


def picks(names: Sequence[str], among: Sequence[str | None]) -> Array:
    return np.array([[a == b for b in among] for a in names], dtype=float).reshape(len(names), len(among))


def loop(where: str, full: Any, linear: Any, delay: float) -> tuple[Spectrum, Array, list[str], list[str]]:
    """The closed loop from what is added to its actuators and sensors, to those signals just before."""
    actuators = [name for name in linear.output_labels if name in full.input_labels]
    sensors = [name for name in linear.input_labels if name in full.output_labels]
    for found, names, known, kind in (
        (actuators, linear.output_labels, full.input_labels, "actuator"),
        (sensors, linear.input_labels, full.output_labels, "sensor"),
    ):
        if not found:
            require_known(f"{where}: the controller is wired by name", [*names, ""][0], known, kind)
    reads, drives = picks(sensors, full.output_labels), picks(actuators, full.input_labels).T
    if linear.isdtime(strict=True):
        held, m, dt = held_plant(full, drives, linear.dt, delay), full.ninputs, float(linear.dt)
        plant = held.A, held.B[:, m:], reads @ held.C, reads @ held.D[:, m:]
        dt = float(full.dt) if linear.dt is True else dt
    elif delay or (full.isdtime(strict=True) and linear.nstates):
        what = f"a delay of {delay:g} s" if delay else f"the plant's dt = {full.dt}"
        raise ModelError(f"{where}: {what} needs a sampled controller, and this one is continuous. Sample it.")
    else:
        plant, dt = (full.A, full.B @ drives, reads @ full.C, reads @ full.D @ drives), float(full.dt or 0)
    takes, gives = picks(sensors, linear.input_labels).T, picks(actuators, linear.output_labels)
    own = linear.A, linear.B @ takes, gives @ linear.C, gives @ linear.D @ takes
    A, B, C, D = (block_diag(*pair) for pair in zip(plant, own))
    C, D = (np.roll(matrix, len(actuators), axis=0) for matrix in (C, D))
    if abs(np.linalg.eigvals(np.eye(len(D)) - D)).min() < 1e-12:
        raise DesignError(f"{where}: the loop through the plant's and the controller's feedthrough is singular.")
    S = np.linalg.inv(np.eye(len(D)) - D)
    return Spectrum(A + B @ S @ C, B @ S, S @ C, dt), S @ D, actuators, sensors


def closed_loop(plant: Any, controller: Any, delay: float | None = None) -> Any:
    """A linear controller closed on a plant by signal names; from the plant's inputs to its outputs.

    Under a sampled controller the loop is sampled too. Its commands come `delay` seconds late, by
    default as late as it expects, and a continuous plant's sensors are read before they change.
    """
    linear = getattr(controller, "linear", controller)
    delay = getattr(controller, "delay", 0.0) if delay is None else delay
    reads, drives = picks(linear.input_labels, plant.output_labels), picks(plant.input_labels, linear.output_labels)
    if delay and not linear.isdtime(strict=True):
        raise ModelError(f"A delay of {delay:g} s needs a sampled controller. Design it with dt=.")
    if plant.isdtime(strict=True) and not linear.isdtime(strict=True) and linear.nstates:
        raise ModelError(f"The plant is sampled (dt = {plant.dt}), but the controller is not. Design it with dt=.")
    m, k = drives.shape
    # The commands enter by inputs of their own, since they alone are late.
    if linear.isdtime(strict=True):
        both = held_plant(plant, drives, linear.dt, delay)
    else:
        both = ct.ss(
            plant.A, np.hstack([plant.B, plant.B @ drives]), plant.C, np.hstack([plant.D, plant.D @ drives]), plant.dt
        )
    last = np.eye(m + k)[:, m:]
    wired = ct.ss(linear.A, linear.B @ reads, last @ linear.C, last @ linear.D @ reads, both.dt)
    try:
        loop = ct.feedback(both, wired, sign=1)
    except ValueError:
        raise DesignError("The loop through the plant's and the controller's feedthrough is singular.") from None
    return ct.ss(
        loop.A, loop.B[:, :m], loop.C, loop.D[:, :m], loop.dt, inputs=plant.input_labels, outputs=plant.output_labels
    )


def held_plant(plant: Any, drives: Array, dt: float, delay: float) -> Any:
    """From the plant's inputs and the commands, with the commands on their way as states."""
    (n, m), k = plant.B.shape, drives.shape[1]
    whole, rest = split_delay(delay, float(dt))
    if plant.isdtime(strict=True):
        if rest or not (dt is True or plant.dt is True or np.isclose(dt, plant.dt, rtol=1e-9, atol=0)):
            raise ModelError(
                f"The plant is sampled every {plant.dt} s, which does not fit the controller's dt = {dt} and "
                f"delay = {delay:g}. Give the continuous plant."
            )
        A, old, new, seen = plant.A, 0 * plant.B, plant.B, whole
    elif dt is True:
        raise ModelError("The controller is sampled, but its dt is not given. Give it in seconds.")
    else:
        (A, old, new), seen = across_sample(plant.A, plant.B, dt, rest), whole + 1
    size = n + k * seen
    x, *past, u, command = np.split(np.eye(size + m + k), [*range(n, size + 1, k), size + m])
    sent = [command, *past]
    change = np.vstack([A @ x + (old + new) @ u + old @ drives @ sent[seen] + new @ drives @ sent[whole], *sent[:-1]])
    y = plant.C @ x + plant.D @ (u + drives @ sent[seen])
    return ct.ss(change[:, :size], change[:, size:], y[:, :size], y[:, size:], dt, remove_useless_states=False)


def loop_poles(plant: Any, controller: Any, delay: float | None = None) -> Array:
    """The poles of `closed_loop` in 1/s, without the drift of a floating or shaken base."""
    loop = closed_loop(without_drift(plant, controller.output_labels), controller, delay)
    return to_s_plane(np.linalg.eigvals(loop.A), float(loop.dt or 0))


def unstable(poles: Array) -> Array:
    """The poles that grow by more than rounding, the fastest growth first."""
    growing = poles[poles.real > 1e-9 * abs(poles) + 1e-13 * abs(poles).max(initial=0)]
    return growing[np.argsort(-growing.real, kind="stable")]

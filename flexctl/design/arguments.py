"""What the design functions share in reading a plant and its named signals."""

from __future__ import annotations

from typing import Any

import control as ct
import numpy as np

from .. import checks
from ..analysis.statics.operating_point import OperatingPoint
from ..errors import DesignError, ModelError, require_known
from ..numerics.linalg import Array
from ..numerics.riccati import Locate


def require_plant(where: str, plant: Any) -> None:
    if not isinstance(plant, ct.StateSpace) or not plant.nstates:
        raise ModelError(f"{where}: the plant is {plant!r}. Give a control.StateSpace, from reduce or state_space.")
    for name in "ABCD":
        checks.array(where, f"the plant's {name}", getattr(plant, name))


def own_time(plant: Any) -> float:
    """The plant's sample time: 0 if it is continuous, and 1 if it is not stated."""
    return float(plant.dt or 0)


def sample_time(where: str, plant: Any, dt: float | None) -> float:
    own = own_time(plant)
    wanted = own if dt is None else checks.nonnegative(where, "dt", dt)
    if own and abs(wanted - own) > 1e-9 * own:
        raise ModelError(f"{where}: dt is {wanted:g}, but the plant is sampled with dt = {plant.dt}. Leave dt out.")
    return own or wanted


def levels(where: str, key: str, given: Any, known: list[str], kind: str, zero: bool = False) -> dict[str, float]:
    result = {}
    for name, value in checks.mapping(where, key, given).items():
        require_known(f"{where}, {key}", name, known, kind)
        result[name] = (checks.nonnegative if zero else checks.positive)(where, f"{key}[{name!r}]", value)
    return result


def channels(plant: Any, outputs: list[str], inputs: list[str]) -> tuple[Array, Array, Array, Array]:
    rows = np.array([plant.output_index[name] for name in outputs], dtype=int)
    columns = np.array([plant.input_index[name] for name in inputs], dtype=int)
    return plant.A, plant.B[:, columns], plant.C[rows], plant.D[np.ix_(rows, columns)]


def locator(plant: Any, to_plant: Array, dt: float) -> Locate:
    """Names the coordinate that a mode moves most. `to_plant` maps the design's states to the plant's."""

    def locate(pole: complex, vector: Array) -> str:
        poles, x = np.linalg.eigvals(plant.A), to_plant @ vector
        if dt and not own_time(plant):
            # Of the poles that sampling folds onto one, the vector tells which is meant.
            poles = poles[abs(np.exp(poles * dt) - pole) < 1e-4]
            misfits = [np.linalg.norm(plant.A @ x - p * x) for p in poles]
            pole = poles[np.argmin(misfits)] if misfits else np.inf
            if np.isfinite(pole) and abs(pole.imag) * dt > np.pi * (1 - 1e-6):
                return f" which is the plant's mode at {abs(pole):.5g} rad/s, at or above half the sampling rate,"
        if not np.isfinite(pole) or getattr(plant, "op", None) is None or np.linalg.norm(x) < 1e-3:
            return ""
        shifted = plant.A - pole * np.eye(len(x))
        _, values, V = np.linalg.svd(shifted)
        shapes = V[values < 1e-6 * (abs(pole) + np.median(values))]
        motion = abs(plant.to_physical @ shapes.conj().T @ shapes @ (x + shifted @ x))
        return f" that moves mainly {plant.coordinates[motion.argmax()]!r}" if motion.any() else ""

    return locate


def require_resolved(where: str, what: str, omega: float, dt: float) -> None:
    if omega * dt >= np.pi:
        raise DesignError(
            f"{where}: {what} is at {omega:.5g} rad/s, but samples every {dt:g} s resolve only {np.pi / dt:.5g} "
            "rad/s. Sample faster."
        )


def offsets(where: str, plant: Any, op: Any, outputs: list[str], inputs: list[str]) -> tuple[Array, Array]:
    op = op or getattr(plant, "op", None)
    if op is None:
        if getattr(plant, "name", "").endswith("$indexed"):
            raise DesignError(f"{where}: a plant cut from another has lost its operating point. Give op=.")
        return np.zeros(len(outputs)), np.zeros(len(inputs))
    if not isinstance(op, OperatingPoint):
        raise ModelError(f"{where}: op is {op!r}. Give an OperatingPoint, from equilibrium or nominal.")
    return np.array([op.outputs[name] for name in outputs]), np.array([op.inputs[name] for name in inputs])

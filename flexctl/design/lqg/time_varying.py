"""The linear-quadratic regulator and the Kalman filter along a trajectory."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.linalg import expm

from ...errors import DesignError, ModelError, listing
from ...numerics import riccati_differential
from ...numerics.discretization import to_s_plane
from ...numerics.linalg import Array
from ...numerics.riccati import describe
from ...plant.varying_plant import VaryingPlant
from ..disturbance import Disturbance
from .augmentation import augmented
from .observer import Observer, kalman
from .regulator import Regulator, lqr

_INTERVALS = 2000  # at least, for a continuous design: on each the plant is frozen at its middle
_SETTLING = 4000  # samples, at most, in which the filter's gain settles after the end
_MOST_SAMPLES = 500_000


@dataclass(frozen=True, eq=False)
class VaryingRegulator:
    """State feedback u = -K(t) (x, z) + feedforward(t) on `inputs`, in deviations from the trajectory.

    z are the integrals of the outputs in `integral`. `feedforward` is the best answer to the plant's
    drift and bias. The last row is the `steady` design, and holds from then on. With `dt`, there is
    one row for each sample.
    """

    plant: VaryingPlant = field(repr=False)
    time: Array = field(repr=False)
    K: Array = field(repr=False)
    feedforward: Array = field(repr=False)
    inputs: list[str]
    integral: list[str]
    dt: float
    steady: Regulator = field(repr=False)


@dataclass(frozen=True, eq=False)
class VaryingObserver:
    """The gain L(t) on y - C x - D u of `sensors`, and the `covariance` of the estimate's error.

    The times run on beyond the trajectory, until the gain is that of the `steady` design. With `dt`,
    each sample adds L (y - C x - D u) to x. x holds the plant's states, less the position and rate of a
    shaken base that no sensor sees, and then those of the disturbances' models.
    """

    plant: VaryingPlant = field(repr=False)
    time: Array = field(repr=False)
    L: Array = field(repr=False)
    covariance: Array = field(repr=False)
    sensors: list[str]
    dt: float
    steady: Observer = field(repr=False)
    _wide: VaryingPlant = field(repr=False)  # the plant in the states that are estimated


def tvlqr(
    plant: VaryingPlant,
    weights: Mapping[str, float] | None = None,
    *,
    largest: Mapping[str, float] | None = None,
    integral: Mapping[str, float] | None = None,
    dt: float | None = None,
) -> VaryingRegulator:
    """`lqr` along a trajectory: the least integral of sum(weight * deviation^2), from now on for ever.

    After the trajectory the plant stays as it ends, so the gain hands over to that of `lqr` there.
    Raises DesignError, naming the mode, if the last plant cannot be stabilized.
    """
    _require_plant("tvlqr", plant)
    steady = _frozen("tvlqr", plant, -1, lambda p: lqr(p, weights, largest=largest, integral=integral, dt=dt))
    return regulate("tvlqr", plant, steady, 0.0)


def tvkalman(
    plant: VaryingPlant,
    sensors: Mapping[str, float],
    disturbances: Mapping[str, float | Disturbance],
    *,
    dt: float | None = None,
) -> VaryingObserver:
    """`kalman` along a trajectory, with the same noise densities and `Disturbance` models.

    It starts from the steady filter of the first plant, and hands over to that of the last.
    Raises DesignError, naming the mode, if one of those does not exist.
    """
    where = "tvkalman"
    _require_plant(where, plant)
    first, last = (_frozen(where, plant, i, lambda p: kalman(p, sensors, disturbances, dt=dt)) for i in (0, -1))
    (noise, forcing), (wide, G, kept) = last._given, augmented(where, plant, last)
    dt, n, rows = last.dt, wide.nstates, [plant.output_index[name] for name in noise]
    level = np.array([forcing.get(name, Disturbance())._density for name in plant.input_labels])
    begin, wander = first.covariance[np.ix_(kept, kept)], np.pad(G @ G.T, (0, len(rows)))
    scatter = np.diag(np.pad(list(noise.values()), (n, 0)) ** 2)

    def dual(t: Array) -> tuple[Array, Array, Array]:
        """A^T, C^T and the covariance of the noises on both. If sampled, over the interval that ends at `t`."""
        A, B, _, D = wide.matrices(t - dt / 2)
        C, F = wide.matrices(t)[2][:, rows], np.concatenate([B, D[:, rows]], axis=1) * level
        if not dt:
            return A.mT, C.mT, F @ F.mT + wander + scatter
        # A reading holds the state at the end of the interval, and the feedthrough's mean over it.
        A = np.pad(A, ((0, 0), (0, len(rows)), (0, len(rows))))
        flow, _, W = riccati_differential.across(A.mT, 0 * A, F @ F.mT + wander, np.full(t.size, dt))
        read = np.tile(np.diag(np.append(np.ones(n), np.full(len(rows), 1 / dt))), (t.size, 1, 1))
        read[:, n:, :n] = C
        return flow[:, :n, :n], flow[:, :n, :n] @ C.mT, read @ W @ read.mT + scatter / dt

    t, span = _times(where, plant, dt), np.ptp(plant.time)
    memory = _memory(last, span)
    if dt:
        t = np.append(t, t[-1] + dt * np.arange(1, min(_SETTLING, memory / dt / 3) + 2))
        A, B, W = dual(t[: np.searchsorted(t, plant.time[-1] + dt) + 1])
        A, B, W = (X[np.minimum(np.arange(t.size), len(X) - 1)] for X in (A, B, W))
        before = riccati_differential.sweep(riccati_differential.eliminated(A, B, W), begin)
        P, L = before[1:], riccati_differential.gains(A, B, W, before[:-1], True).mT
    else:
        step = t[-1] - t[-2]
        t = np.append(t, t[-1] + np.append(1e-6 * step, np.geomspace(step / 4, max(memory, 2 * step), 120)))
        middle = riccati_differential.eliminated(*dual((t[1:] + t[:-1]) / 2))
        P = riccati_differential.sweep(riccati_differential.across(*middle, np.diff(t)), begin)
        L = riccati_differential.gains(*dual(t), P, False).mT
    _require_finite(where, plant, t, P, f"is not observable from {listing(noise)}. Add or move a sensor.")
    # What no sensor sees of a floating base is left out of the steady filter, so there the two stay apart.
    if last._left_out is None or not any(part.size for part in last._left_out):
        L[-1], P[-1] = last.L, last.covariance
    return VaryingObserver(plant, t, L, P, list(noise), dt, last, wide)


def regulate(where: str, plant: VaryingPlant, steady: Regulator, delay: float) -> VaryingRegulator:
    """With the weights and the sample time of `steady`, for commands that act `delay` after their samples."""
    problem, dt = Tracking(plant, steady), steady.dt
    t, n = _times(where, plant, dt), problem.size
    if dt:
        t = t + delay
        F, C = problem.matrices(t + dt / 2)
        flow, _, W = riccati_differential.across(F, 0 * F, C.mT @ C, np.full(t.size, dt))
        A, B = flow[:, :n, :n], flow[:, :n, n:]
        triple, step = riccati_differential.eliminated(A, B, W), dt
    else:
        step = t[-1] - t[-2]
        F, C = problem.matrices(np.append((t[1:] + t[:-1]) / 2, t[-1] + step))
        triple = riccati_differential.across(
            *riccati_differential.eliminated(F[:, :n, :n], F[:, :n, n:], C.mT @ C), np.append(np.diff(t), step)
        )
        F, C = problem.matrices(t)
        A, B, W = F[:, :n, :n], F[:, :n, n:], C.mT @ C
    F, G, Q = triple
    end = riccati_differential.repeated(
        (F[-1:], G[-1:], Q[-1:]), np.zeros((n, n)), _memory(steady, np.ptp(plant.time)) / step
    )
    P = riccati_differential.sweep((F[::-1], G[::-1], Q[::-1]), end)[:0:-1]
    _require_finite(
        where, plant, t[::-1], P[::-1], f"is not controllable from {listing(steady.inputs)}. Add or move an actuator."
    )
    K = riccati_differential.gains(A, B, W, np.concatenate([P[1:], P[-1:]]) if dt else P, bool(dt))
    poles = to_s_plane(np.linalg.eigvals((A[-1] - B[-1] @ K[-1])[:-1, :-1]), dt)
    if poles.real.max() > 1e-4 * np.median(abs(poles)):
        raise DesignError(
            f"{where}: at the end, {describe(poles[poles.real.argmax()])} shows in no weighted output, so nothing "
            "asks to stabilize it. Weight an output that it moves."
        )
    return VaryingRegulator(plant, t, K[..., :-1], -K[..., -1], steady.inputs, steady.integral, dt, steady)


class Tracking:
    """The regulator's equations in (x, z, 1, u): states, integrals, a constant for the drift, and held inputs."""

    def __init__(self, plant: VaryingPlant, regulator: Regulator) -> None:
        self._plant, self._regulator = plant, regulator
        self.columns = [plant.input_index[name] for name in regulator.inputs]
        self.size = plant.nstates + len(regulator.integral) + 1

    def outputs(self, t: Array, names: list[str]) -> Array:
        _, _, C, D, _, bias = self._plant._table(t)
        integrals = np.zeros((*C.shape[:2], len(self._regulator.integral)))
        whole = np.concatenate([C, integrals, bias[..., None], D[..., self.columns]], axis=2)
        return whole[:, [self._plant.output_index[name] for name in names]]

    def change(self, t: Array) -> Array:
        plant, n, size = self._plant, self._plant.nstates, self.size
        A, B, _, _, drift, _ = plant._table(t)
        F = np.zeros((t.size, size + len(self.columns), size + len(self.columns)))
        F[:, :n, :n], F[:, :n, size:] = A, B[..., self.columns]
        F[:, :n, size - 1] = drift + np.outer(t > plant.time[-1], plant._halt)
        F[:, n : size - 1] = self.outputs(t, self._regulator.integral)
        return F

    def flow(self, t: Array, h: float) -> Array:
        """From the times `t` to `h` later; the rows of u are left out."""
        return expm(self.change(t + h / 2) * h)[:, : self.size]

    def matrices(self, t: Array) -> tuple[Array, Array]:
        """The change, and the rows whose squares are the cost."""
        roots, times, F = self._regulator._roots, self._regulator._times, self.change(t)
        names = [name for name in self._plant.output_labels if roots.get(name)]
        own = [*(roots[name] / time for name, time in times.items()), 0, *(roots[u] for u in self._regulator.inputs)]
        direct = np.pad(np.diag(own), ((0, 0), (self._plant.nstates, 0)))
        weighted = np.array([roots[name] for name in names])[:, None] * self.outputs(t, names)
        return F, np.concatenate([weighted, np.tile(direct, (t.size, 1, 1))], axis=1)


def _require_plant(where: str, plant: Any) -> None:
    if not isinstance(plant, VaryingPlant):
        raise ModelError(
            f"{where}: the plant is {plant!r}. Give a VaryingPlant: reduce the linearization along a trajectory."
        )


def _frozen(where: str, plant: VaryingPlant, index: int, design: Callable[[Any], Any]) -> Any:
    try:
        return design(plant.at(plant.time[index]))
    except DesignError as error:
        place = f"at the {'end' if index else 'start'} of the trajectory (t = {plant.time[index]:.6g} s)"
        raise DesignError(f"{where}: {place}, {str(error).partition(': ')[2]}") from None
    except ModelError as error:
        raise ModelError(f"tv{error}") from None


def sample_times(where: str, time: Array, dt: float) -> Array:
    """From the first time until one lies beyond the last."""
    count = int(np.ptp(time) / dt + 1e-9) + 2
    if count > _MOST_SAMPLES:
        raise ModelError(f"{where}: dt = {dt:g} makes {count} samples, each with its own gains. Give it in seconds.")
    return time[0] + dt * np.arange(count)


def _times(where: str, plant: VaryingPlant, dt: float) -> Array:
    if dt:
        return sample_times(where, plant.time, dt)
    t = plant.time
    parts = np.ceil(np.diff(t) / np.ptp(t) * _INTERVALS - 1e-6).astype(int)
    return np.concatenate([*(np.linspace(a, b, k, endpoint=False) for a, b, k in zip(t, t[1:], parts)), t[-1:]])


def _memory(steady: Regulator | Observer, span: float) -> float:
    """The time in which the Riccati equation forgets where it began."""
    return float(min(16 / abs(to_s_plane(steady.poles, steady.dt).real).min(initial=np.inf), 1e5 * span))


def _require_finite(where: str, plant: VaryingPlant, t: Array, P: Array, complaint: str) -> None:
    """A mode that grows for long enough while nothing reaches it takes the solution beyond all precision."""
    size = abs(P).max(axis=(1, 2))
    if (lost := np.flatnonzero(~(size <= 1e14 * np.nanmin(size[size > 0], initial=np.inf)))).size:
        time = float(np.clip(t[lost[0]], plant.time[0], plant.time[-1]))
        poles = np.linalg.eigvals(plant.matrices(time)[0])
        raise DesignError(f"{where}: near t = {time:.4g} s, {describe(poles[poles.real.argmax()])} {complaint}")

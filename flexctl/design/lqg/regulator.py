"""The linear-quadratic regulator, continuous or sampled, and what it does against known disturbances."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag, solve_sylvester

from ... import checks
from ...errors import DesignError, ModelError, listing
from ...numerics.discretization import c2d_zoh, gramian_root, with_constant_input
from ...numerics.linalg import Array
from ...numerics.riccati import describe, optimal_gain
from ..arguments import levels, locator, own_time, require_plant, require_resolved, sample_time
from ..disturbance import AugmentedPlant, Disturbance
from ..uncontrollable import complement, drift_rows, shaken_inputs


@dataclass(frozen=True, eq=False)
class Regulator:
    """State feedback u = -K (x, z) on `inputs`, where z are the integrals of the outputs in `integral`.

    With `rolloff`, the states of those inputs' low-pass filters follow z, and the feedback drives
    the filters. With a sample time `dt`, u is held between samples and `poles` are in the z-plane.
    """

    plant: Any = field(repr=False)
    K: Array = field(repr=False)
    inputs: list[str]
    integral: list[str]
    poles: Array
    dt: float = 0.0
    rolloff: Mapping[str, float] = field(default_factory=dict)
    rolloff_order: int = 2
    _roots: Mapping[str, float] = field(default_factory=dict, repr=False)  # of the weights
    _times: Mapping[str, float] = field(default_factory=dict, repr=False)


def lqr(
    plant: Any,
    weights: Mapping[str, float] | None = None,
    *,
    largest: Mapping[str, float] | None = None,
    integral: Mapping[str, float] | None = None,
    rolloff: float | Mapping[str, float] | None = None,
    rolloff_order: int = 2,
    dt: float | None = None,
) -> Regulator:
    """The state feedback that minimizes the integral of sum(weight * signal^2).

    Name the plant's outputs and inputs in `weights`, or give their `largest` acceptable values,
    which stand for the weights 1 / value^2. The inputs that are named are driven; the others are
    disturbances. `integral` gives weighted outputs integral action: its values are times T, and
    the integral of that output over T is weighted like the output itself.

    `rolloff` (rad/s, for all inputs or by name) multiplies an input's weight at the frequency w by
    1 + (w / rolloff)^(2 rolloff_order), which keeps the controller off the modes that were dropped.

    With `dt` the inputs are held for `dt` seconds, and the same integral is minimized exactly. On a
    plant that is itself sampled it is the sum over the samples.
    """
    where = "lqr"
    require_plant(where, plant)
    signals = plant.output_labels + plant.input_labels
    root = {name: value**0.5 for name, value in levels(where, "weights", weights, signals, "signal", True).items()}
    for name, value in levels(where, "largest", largest, signals, "signal").items():
        if name in root:
            raise ModelError(f"{where}: {name!r} is in both weights and largest. Keep one.")
        root[name] = 1 / value
    inputs = [name for name in plant.input_labels if name in root]
    if not inputs or not all(root[name] for name in inputs):
        raise ModelError(
            f"{where}: each input to drive needs a weight above zero or a largest value. "
            f"The inputs are {listing(plant.input_labels)}."
        )
    times = levels(where, "integral", integral, _weighted(plant, root), "weighted output")
    if rolloff is not None and not isinstance(rolloff, Mapping):
        rolloff = dict.fromkeys(inputs, rolloff)
    corners = levels(where, "rolloff", rolloff, inputs, "driven input")
    order = checks.whole(where, "rolloff_order", rolloff_order, 1, 4)
    blank = np.zeros(0)
    draft = Regulator(plant, blank, inputs, list(times), blank, 0.0, corners, order, root, times)
    return solved(where, draft, sample_time(where, plant, dt))


def solved(where: str, regulator: Regulator, dt: float) -> Regulator:
    """The regulator with the same weights for this sample time."""
    regulator = replace(regulator, dt=dt)
    if dt and not own_time(regulator.plant):
        for pole in np.linalg.eigvals(regulator.plant.A):
            periods = pole * dt / (2j * np.pi)
            if round(periods.real) and abs(periods - round(periods.real)) < 1e-9:
                raise DesignError(
                    f"{where}: {describe(pole)} is not controllable by inputs that are held for {dt:g} s, a whole "
                    "number of its periods. Sample faster."
                )
    problem = LqProblem(where, regulator, {})
    K, poles = problem.optimum()
    if len(problem.drift) and not shaken_inputs(regulator.plant):
        problem.require_harmless_drift(K)
    return replace(regulator, K=K, poles=poles)


def _weighted(plant: Any, root: Mapping[str, float]) -> list[str]:
    return [name for name in plant.output_labels if root.get(name)]


class LqProblem:
    """The regulator's equations in the states (x, w, z, f): plant, disturbances, integrals and filters.

    `open` is (A, B) without the filters, in the plant's own time; its input is u. `filter` is
    (A, B, C, D) from the feedback v to u. `A` and `B` hold both, in the regulator's time, with the input v.
    """

    def __init__(self, where: str, regulator: Regulator, models: Mapping[str, Disturbance]) -> None:
        self.where, self.regulator = where, regulator
        plant, dt = regulator.plant, regulator.dt
        self.whole = whole = AugmentedPlant(where, plant, models, dt)
        own, k = own_time(plant), len(regulator.integral)
        self.columns = [plant.input_index[name] for name in regulator.inputs]
        summed = [plant.output_index[name] for name in regulator.integral]
        A = np.block([[whole.A, np.zeros((len(whole.A), k))], [(own or 1) * whole.C[summed], bool(own) * np.eye(k)]])
        self.open = A, B = A, np.vstack([whole.B, (own or 1) * whole.D[summed]])[:, self.columns]
        if dt and not own:
            A, B = c2d_zoh(A, B, dt)
        self.filter = Af, Bf, Cf, Df = self._filter()
        self.A, self.B = np.block([[A, B @ Cf], [np.zeros((len(Af), len(A))), Af]]), np.vstack([B @ Df, Bf])
        self.size = len(self.A)
        # From (states, v) to the states without the filters, and u.
        self._unfiltered = block_diag(np.eye(len(A)), np.hstack([Cf, Df]))

        n, unit = plant.nstates, np.eye(self.size)
        self.w = slice(n, len(whole.A))
        self.drift = drift_rows(plant, regulator.inputs)
        self._moved = np.hstack([unit[:, :n] @ complement(self.drift), unit[:, self.w.stop :]])
        self._given = np.hstack([unit[:, :n] @ self.drift.T, unit[:, self.w]])

    def _filter(self) -> tuple[Array, Array, Array, Array]:
        """Butterworth's low-pass on each input that rolls off: the inverse of its gain is the weight."""
        r = self.regulator
        order, m = r.rolloff_order, len(r.inputs)
        size = order * len(r.rolloff)
        A, B, C, D = np.zeros((size, size)), np.zeros((size, m)), np.zeros((m, size)), np.eye(m)
        shape = np.eye(order, k=1)
        shape[-1] = -np.poly(1j * np.exp(1j * np.pi * (np.arange(order) + 0.5) / order)).real[:0:-1]
        for first, (name, omega) in zip(range(0, size, order), r.rolloff.items()):
            require_resolved(self.where, f"the rolloff of {name!r}", omega, r.dt)
            i, states = r.inputs.index(name), slice(first, first + order)
            A[states, states], B[states.stop - 1, i], C[i, first], D[i, i] = omega * shape, omega, 1, 0
        if r.dt:
            # The command is the filter's mean over the sample, so it adds no delay of its own.
            A, B = c2d_zoh(block_diag(A, 0 * D) + np.pad(C, ((size, 0), (0, m))), np.vstack([B, D]), r.dt)
            return A[:size, :size], B[:size], A[size:, :size] / r.dt, B[size:] / r.dt
        return A, B, C, D

    def outputs(self, names: list[str]) -> Array:
        """Over the states without the filters, and u."""
        rows = [self.regulator.plant.output_index[name] for name in names]
        integrals = np.zeros((len(rows), len(self.regulator.integral)))
        return np.hstack([self.whole.C[rows], integrals, self.whole.D[rows][:, self.columns]])

    def _cost(self) -> tuple[Array, Array]:
        r = self.regulator
        names, m = _weighted(r.plant, r._roots), len(r.inputs)
        F = np.array([r._roots[name] for name in names])[:, None] * self.outputs(names)
        on_z = np.diag([r._roots[name] / time for name, time in r._times.items()])
        F = np.vstack([F, np.pad(on_z, ((0, 0), (self.w.stop, m)))])
        on_v = np.diag([r._roots[name] for name in r.inputs])
        if r.dt and not own_time(r.plant):
            F, on_v = gramian_root(with_constant_input(*self.open), F, r.dt), on_v * r.dt**0.5
        F = np.vstack([F @ self._unfiltered, np.pad(on_v, ((0, 0), (self.size, 0)))])
        return F[:, : self.size], F[:, self.size :]

    def optimum(self) -> tuple[Array, Array]:
        """The gain on all states, and the poles that it places."""
        r, V, U, (C, D) = self.regulator, self._moved, self._given, self._cost()
        words = (
            self.where,
            f"is not controllable from {listing(r.inputs)}. Add or move an actuator, give the model its "
            "damping, or ask for less integral action.",
            "shows in no weighted output, so nothing asks to stabilize it. Weight an output that it moves.",
        )
        A, B = V.T @ self.A @ V, V.T @ self.B
        K, X, poles = optimal_gain(A, B, C @ V, D, words, r.dt, locator(r.plant, V[: r.plant.nstates], r.dt))
        if not U.size:
            return K @ V.T, poles
        # What cannot be moved enters the cost through a Sylvester equation, which needs no decay of it.
        loop, push, S = (A - B @ K).T, X @ V.T @ self.A @ U, U.T @ self.A @ U
        mixed = (C @ V - D @ K).T @ C @ U
        if r.dt:
            back = np.linalg.inv(S)
            ahead = push + solve_sylvester(loop, -back, -(loop @ push + mixed) @ back) @ S
        else:
            ahead = solve_sylvester(loop, S, -push - mixed)
        R = D.T @ D + bool(r.dt) * B.T @ X @ B
        return K @ V.T + np.linalg.solve(R, B.T @ ahead + D.T @ C @ U) @ U.T, poles

    def gain(self, reject: list[str]) -> Array:
        """The regulator's own gain, with that on the disturbances' states put in."""
        r, w = self.regulator, self.w
        K = np.hstack([r.K[:, : w.start], np.zeros((len(r.K), w.stop - w.start)), r.K[:, w.start :]])
        if self.whole.terms and r._roots:
            K[:, w] = self.optimum()[0][:, w]
        elif self.whole.terms and not reject:
            raise DesignError(f"{self.where}: this regulator has no weights to judge a disturbance by. Give reject=.")
        steady = [(name, term, states) for name, term, states in self.whole.terms if term.kind != "coloured"]
        if reject and not steady:
            raise DesignError(
                f"{self.where}: reject cancels constant and harmonic disturbances, and the observer has none. "
                "Give kalman a Disturbance.constant or Disturbance.harmonics, or leave reject out."
            )
        U = self._given
        S, drift = U.T @ self.A @ U, slice(len(self.drift))
        for name, term, states in steady if reject else ():
            poles, shapes = np.linalg.eig(self.A[states, states])
            changes = []
            for pole, shape in zip(poles, shapes.T):
                given = U[states].T @ shape
                if term.kind == "harmonic":
                    given[drift] = np.linalg.solve(pole * np.eye(drift.stop) - S[drift, drift], S[drift] @ given)
                change, missed = self._cancel(K, reject, pole, U @ given)
                if missed:
                    raise DesignError(
                        f"{self.where}: {listing(r.inputs)} cannot keep {listing(missed)} still against {name!r} at "
                        f"{term.band[1]:.5g} rad/s. Reject no more outputs than the inputs can move independently "
                        "there, or leave reject out for the best compromise."
                    )
                changes.append(change)
            K[:, states] -= (np.transpose(changes) @ np.linalg.inv(shapes)).real
        return K

    def _cancel(self, K: Array, names: list[str], pole: complex, given: Array) -> tuple[Array, list[str]]:
        """The least addition to v that keeps outputs at zero in a steady motion of what cannot be moved,
        and the outputs for which there is none."""
        V, loop, m = self._moved, self.A - self.B @ K, len(K)
        size = np.array([1 / self.regulator._roots.get(name, 1.0) for name in self.regulator.inputs])
        forcing = V.T @ np.column_stack([self.B * size, loop @ given])
        x = V @ np.linalg.solve(pole * np.eye(V.shape[1]) - V.T @ loop @ V, forcing)
        x[:, m] += given
        motion = np.vstack([x, np.eye(m, m + 1) * size[:, None] - K @ x])
        Y = self.outputs(names) @ self._unfiltered
        # Each output is judged against the terms that make it up, since one may be zero already.
        terms = np.outer(np.linalg.norm(Y[:, : self.w.stop], axis=1), np.linalg.norm(x[: self.w.stop], axis=0))
        y, terms = Y @ motion, terms + abs(Y) @ abs(motion) + 1e-300
        scale = terms[:, :m].max(axis=1)
        left, values, right = np.linalg.svd(y[:, :m] / scale[:, None], full_matrices=False)
        kept = values > 1e-9
        change = -right[kept].conj().T @ (left[:, kept].conj().T @ (y[:, m] / scale) / values[kept])
        missed = abs(y[:, m] + y[:, :m] @ change) > 1e-8 * (terms[:, m] + terms[:, :m] @ abs(change))
        return size * change, [name for name, miss in zip(names, missed) if miss]

    def require_harmless_drift(self, K: Array) -> None:
        """A floating base may come to rest anywhere, if the inputs can make up for it in the weighted outputs."""
        r, U = self.regulator, self._given
        _, values, shapes = np.linalg.svd(U.T @ self.A @ U - bool(r.dt) * np.eye(U.shape[1]))
        for shape in shapes[values <= 1e-6 * max(values.max(), r.dt or 1)]:
            if missed := self._cancel(K, _weighted(r.plant, r._roots), float(bool(r.dt)), U @ shape)[1]:
                raise DesignError(
                    f"{self.where}: {describe(0)}, the drift of the floating base, is not controllable from "
                    f"{listing(r.inputs)}, and they cannot make up for it in {listing(missed)}. Weight only what "
                    "the joints can set, or add a thruster."
                )

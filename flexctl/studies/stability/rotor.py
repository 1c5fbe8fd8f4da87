"""The modes of a steady rotation, in axes in which its linear equations are constant."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import expm

from ...analysis.linearization.equations import Equations
from ...analysis.modal.basis import modal_basis
from ...analysis.modal.first_order import FirstOrder
from ...analysis.modal.modes import modes_of
from ...analysis.statics.equilibrium import equilibrium, nominal
from ...analysis.statics.operating_point import OperatingPoint
from ...errors import ModelError, warn
from ...model.model import Model
from ...numerics.linalg import Array, Matrix, peak

# The relative change of the equations with the angle that is rounding, and that makes frozen modes meaningless.
_CONSTANT, _PERIODIC = 1e-6, 0.02
# Links that bend by this many radians in all may have buckled.
BENT = 0.05


@dataclass(frozen=True)
class RotorModes:
    """All modes at one speed."""

    speed: float
    poles: Array  # the upper or less stable one of each mode
    damping: Array
    nodal: Array  # the shapes as motions of the nodes, which do not depend on the choice of coordinates
    mass: Matrix  # the nodes'
    rows: Array  # the shapes as motions of all rows
    stiffness: Array  # the eigenvalues of the symmetric stiffness against the mass, without rigid-body motions
    growth: float  # the largest real part of any pole, relative to its size


class Rotor:
    """A model whose joints turn at fixed `ratios` of one speed."""

    def __init__(
        self, model: Model, ratios: Mapping[str, float], joints: dict[str, Any], inputs: Any, locked: list[int]
    ) -> None:
        self._model, self._ratios, self._joints, self._inputs, self._locked = model, ratios, joints, inputs, locked
        self._transformed = False
        self.spectra: dict[float, RotorModes] = {}

    def choose_axes(self, speed: float) -> tuple[str, Equations]:
        """Compares the equations at two angles. Returns "rotating" or "fixed", and the equations."""
        here = self._equations(speed)
        there = self._equations(speed, np.sign(speed) / max(map(abs, self._ratios.values())))
        time = 1 / abs(speed) / max(map(abs, self._ratios.values()))
        S = _generator(here)
        plain = turning = np.inf
        if here.coordinates == there.coordinates:
            plain, turning = (_change(here, there, R, abs(speed)) for R in (np.eye(len(S)), expm(S * time)))
        self._transformed = plain > max(_CONSTANT, 2 * turning)
        if self._transformed:
            self.spectra.clear()
        change = turning if self._transformed else plain
        problem = (
            "campbell: the linear equations change as the joints turn, in fixed and in rotating axes alike"
            + f" (by {change:.2g} of their size)" * bool(np.isfinite(change))
            + ". Gravity across the axis does that, or a rotor and supports that are both unsymmetrical."
        )
        if change > _PERIODIC:
            raise ModelError(f"{problem} Such a motion has no natural frequencies: use floquet.")
        if change > _CONSTANT:
            warn(f"{problem} The diagram is for the starting angle; floquet is exact.")
        size = here._system.row_size[here._split.independent]
        fixed = not self._transformed and peak(S * size / size[:, None]) > 1e-3 * abs(speed)
        return "fixed" if fixed else "rotating", here

    def at(self, speed: float) -> RotorModes:
        if speed not in self.spectra:
            self.spectra[speed] = self._spectrum(float(speed))
        return self.spectra[speed]

    def _equations(self, speed: float, turn: float = 0.0) -> Equations:
        joints = self._joints | {name: self._joints.get(name, 0.0) + turn * r for name, r in self._ratios.items()}
        rates = {name: speed * ratio for name, ratio in self._ratios.items()}
        return Equations(equilibrium(self._model, joints, rates, self._inputs), self._locked)

    def _spectrum(self, speed: float) -> RotorModes:
        eq = self._equations(speed)
        if bending(eq.op) > BENT:
            rates = {name: speed * ratio for name, ratio in self._ratios.items()}
            straight = nominal(self._model, dict.fromkeys(rates, 0.0) | self._joints, rates)
            if diverges(Equations(straight, self._locked)):
                warn(
                    f"campbell: at {speed:.6g} rad/s the straight rotor diverges, and the diagram is that of the "
                    "bent shape into which it settles. For the unstable range, take away the unbalance and the loads."
                )
        if self._transformed:
            # With q = exp(S t) z.
            S, M, C, G = _generator(eq), eq.M0, eq.C0, eq.G0_dynamic
            eq.C0, eq.G0_dynamic = C + 2 * M @ S, G + (C + eq.D0 + M @ S) @ S
        basis = modal_basis(eq)
        form = FirstOrder(eq, basis, modal=True)
        modes = modes_of(form, eq.coordinates, None)
        # Damped massless directions have poles that belong to no mode.
        poles = np.linalg.eigvals(form.A) if len(form.A) > 2 * form.pairs else modes.poles
        size = np.maximum(abs(poles), abs(speed) or basis.frequency)
        stiffness = np.diag(basis.K)[: form.pairs][~basis.neutral[: form.pairs]]
        return RotorModes(
            speed,
            modes.poles[::2],
            modes.damping,
            eq._T[0] @ modes.shapes,
            eq._D.M,
            eq._E @ modes.shapes,
            np.sort(stiffness),
            float((poles.real / size).max(initial=-1.0)),
        )


def bending(op: OperatingPoint) -> float:
    """All deformations of the links together, in radians or in shares of the model's size."""
    system = op._mesh.system
    return float(abs(op._values.e / system.row_size)[system.kinds == "deformation"].sum())


def diverges(eq: Equations) -> bool:
    """Whether a pole lies on the positive real axis."""
    poles = modes_of(FirstOrder(eq, modal_basis(eq), modal=True), eq.coordinates, None).poles
    return bool(((poles.imag == 0) & (poles.real > 0)).any())


def _generator(eq: Equations) -> Array:
    """S, with which q' = S q carries a pattern of displacements round with the rotor."""
    mesh, state, n = eq._mesh, eq._state, eq._system.n
    T, dT, _ = eq._T
    places, turns = (index[index[:, 0] < n] for index in (mesh.positions, mesh.orientations))
    carried = np.zeros(T.shape)
    if not turns.size:
        return np.zeros((T.shape[1],) * 2)
    if mesh.dim == 2:
        rates = state.v[turns[:, 0]]
        omega = rates[abs(rates).argmax()]
        carried[places[:, 0]], carried[places[:, 1]] = -omega * T[places[:, 1]], omega * T[places[:, 0]]
    else:
        q, dq = state.x[turns], state.v[turns]
        rates = 2 * (q[:, :1] * dq[:, 1:] - dq[:, :1] * q[:, 1:] + np.cross(q[:, 1:], dq[:, 1:]))
        omega = rates[np.linalg.norm(rates, axis=1).argmax()]
        carried[places] = np.cross(omega, T[places], axisb=1, axisc=1)
        for index, attitude, rate in zip(turns, q, rates):
            # The node's small turn in ground axes goes round with the rotor, whether the node does or not.
            right = _product(attitude, -1)
            turn = right.T @ T[index]
            turn[0], turn[1:] = 0, np.cross(omega - rate, turn[1:], axisb=0, axisc=0)
            carried[index] = right @ turn + _product(np.r_[0, rate / 2], 1) @ T[index]
    # A frame between two joints of the support cannot follow, but it stands still and has no mass.
    counted = np.zeros(state.x.size, dtype=bool)
    counted[places], counted[turns] = True, True
    for turning in (False, True):
        for place, attitude in mesh.frames.values():
            if turning == (peak(state.v[attitude]) > 1e-6 * peak(omega)):
                counted[place], counted[attitude] = turning, turning
    counted = counted[:n] | (eq._D.M.diagonal() > 0)
    size, weight = eq._system.row_size[eq._split.independent], (counted / eq._system.size)[:, None]
    return size[:, None] * np.linalg.lstsq(weight * T * size, weight * (carried - dT), rcond=1e-11)[0]


def _product(q: Array, side: int) -> Array:
    """The matrix that multiplies Euler parameters by q: from the left (1) or from the right (-1)."""
    matrix = q[0] * np.eye(4)
    matrix[0, 1:], matrix[1:, 0] = -q[1:], q[1:]
    matrix[1:, 1:] += side * np.cross(np.eye(3), q[1:])
    return matrix


def _change(here: Equations, there: Equations, R: Array, speed: float) -> float:
    """How far the equations at a second angle, with q = R z, are from those at the first."""
    first, second = ((speed**2 * eq.M0, speed * (eq.C0 + eq.D0), eq.K0 + eq.G0) for eq in (here, there))
    size = here._system.row_size[here._split.independent]
    diagonal = sum(abs(np.diag(A)) for A in (*first, here.K0)) * size**2
    scale = size / np.sqrt(diagonal.clip(1e-14 * peak(diagonal) or 1.0))
    return max(float(np.linalg.norm((R.T @ B @ R - A) * np.outer(scale, scale), 2)) for A, B in zip(first, second))

"""What a static solve is asked for, and the ways in which it can fail."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...engine.partition import Partition, loop_jacobian, partition, singular_rows
from ...engine.system import State, System, Values
from ...numerics.linalg import Array, Factors, Matrix, dense, peak
from ...numerics.tolerances import EPS, SINGULAR


class NotConverged(Exception):
    """`cause` is "balance", "loop", "rate" or "singular"; `rows` are those at fault."""

    def __init__(self, cause: str, rows: Array, progress: float = 1.0) -> None:
        self.cause = cause
        self.rows = rows
        self.progress = progress


@dataclass(frozen=True)
class StaticProblem:
    """Which rows are held, where and how fast, and what stiffness the others have."""

    rigid: Array
    target: Array
    spring: Array
    rate: Array
    acceleration: Array
    preload: Array | float = 0.0  # a force that the other rows bear without deflecting

    @classmethod
    def holding(cls, system: System, rigid: Array, *given: dict[int, float]) -> StaticProblem:
        """From the values, rates and accelerations of some rows; all others are zero."""
        arrays = np.zeros((3, system.m))
        for array, values in zip(arrays, given):
            array[list(values)] = list(values.values())
        return cls(rigid, arrays[0], np.where(rigid, 0.0, system.spring), arrays[1], arrays[2])


def move(system: System, state: State, split: Partition, G: Matrix, problem: StaticProblem) -> Factors:
    """Gives `state` the velocity and acceleration that follow from the task's; other coordinates have none."""
    J, n, rows = split.factor(system, G), system.n, split.rows
    state.v[:], state.a[:] = 0, 0
    if problem.rate.any() or problem.acceleration.any():
        state.v[:n] = J.solve(problem.rate[rows])
        state.a[:n] = J.solve((problem.acceleration - system.evaluate("curvature", state).dde)[rows])
    return J


class Branch:
    """Which of a loop's assembly modes a pose is on. Between two of them the loop's Jacobian loses its rank."""

    def __init__(self, system: System, state: State, rigid: Array) -> None:
        closing = np.flatnonzero(rigid & ~system.tree)
        self._jacobian = np.zeros((0, 0))
        if closing.size:
            G = system.evaluate("jacobian", state).G
            self._jacobian = loop_jacobian(system, G, rigid | (system.kinds == "deformation"), closing)

    def leads_to(self, other: Branch) -> bool:
        """Whether the Jacobian keeps well away from that on the way. From a change point itself, any way is open."""
        if not self._jacobian.size:
            return True
        U, values, V = np.linalg.svd(self._jacobian, full_matrices=False)
        regular = values > SINGULAR
        change = U[:, regular].T @ other._jacobian @ V[regular].T / values[regular]
        return bool((np.linalg.eigvals(change).real > 0.25).all())


def require_regular(system: System, state: State, rigid: Array) -> None:
    """Refuses a pose at which the rigid mechanism has more freedom than it has nearby."""
    G = system.evaluate("jacobian", state).G
    # Newton's method stops short of a dead centre, by about the root of its tolerance.
    split = partition(system, G, rigid | (system.kinds == "deformation"), tolerance=SINGULAR)
    if (rows := singular_rows(system, state, G, split)).size:
        raise NotConverged("singular", rows)


def require_determinate(system: System, state: State, split: Partition) -> None:
    """A straight inextensible beam between two supports may carry any axial force. With none applied,
    zero is the limit of a stiff beam; otherwise the force is unknown, or infinite."""
    if not split.redundant.size:
        return
    G, size = system.evaluate("jacobian", state).G, system.row_size
    if (rows := singular_rows(system, state, G, split)).size:
        sharing = split.factor(system, G).solve(dense(G[rows]).T, transposed=True).T / size[rows, None]
        # The row left out carries nothing, so the others show what was applied.
        forces = np.linalg.norm(sharing * size[split.rows], axis=0) * (state.s * size)[split.rows]
        if peak(forces) > 1e-7 * peak(state.s * size):
            raise NotConverged("singular", rows)


def nodal_work(system: System, state: State, D: Values) -> Array:
    """For each coordinate, the size of the forces that balance on it, times its own size.

    Those of a balanced rotor cancel within its element, so they are taken from its inertia.
    """
    spin = system.turning * state.v[: system.n] ** 2 / system.size
    return system.size * (abs(D.G).T @ abs(state.s) + abs(D.M) @ spin)


def spin_of(system: System, state: State) -> float:
    """The greatest rate of an angle or an Euler parameter."""
    return peak(state.v[: system.n] * system.turning)


def spin_rounding(system: System, state: State, D: Values, moved: Array) -> Array:
    """As an energy, on each motion: the solves pass the rounding of a fast wheel's accelerations on to all mass.

    `moved` has the motions as columns, in units of the coordinates' sizes.
    """
    inertia = abs(D.M.diagonal()) * system.size**2
    return 300 * EPS * spin_of(system, state) ** 2 * np.sqrt(peak(inertia) * (inertia @ moved.clip(max=1) ** 2))


def is_loaded(system: System, state: State, inputs: bool = True) -> bool:
    """Whether gravity, a load or an input acts."""
    bare = state.copy()
    bare.s[:], bare.v[:], bare.a[:] = 0, 0, 0
    bare.u[:] *= inputs
    return bool(system.evaluate("residual", bare).force.any())


def transfer_rates(J: Factors, dJ: Matrix, ddJ: Matrix, T: Array) -> tuple[Array, Array]:
    """T' and T'' of a T for which J T is constant (Jonker's recursion)."""
    dT = -J.solve(dJ @ T)
    return dT, -J.solve(2 * (dJ @ dT) + ddJ @ T)

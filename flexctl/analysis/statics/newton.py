"""Newton's method for rest and for steady rotation, and the walk that carries held joints to their places."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from ...engine.partition import Partition, partition, singular_rows
from ...engine.system import State, System
from ...errors import ModelError
from ...numerics.linalg import Array, Factors, Matrix, SingularError, dense, diagonal, peak, scale_rows, stack

# A weak spring to the last iterate keeps neutral directions still. It leaves the solution as it is.
_WEAKEST = 1e-8
_LONGEST_TURN, _FARTHEST = 0.5, 2e4


class NotConverged(Exception):
    """`cause` is "balance", "loop" or "singular"; `rows` are those at fault."""

    def __init__(self, cause: str, rows: Array, progress: float = 1.0) -> None:
        self.cause, self.rows, self.progress = cause, rows, progress


@dataclass(frozen=True)
class StaticProblem:
    """Which rows are held, where and how fast, and what stiffness the others have."""

    rigid: Array
    target: Array
    spring: Array
    rate: Array
    acceleration: Array
    prefer: Collection[str] = field(default=())

    @classmethod
    def holding(cls, system: System, rigid: Array, *given: dict[int, float]) -> StaticProblem:
        """From the values, rates and accelerations of some rows; all others are zero."""
        arrays = np.zeros((3, system.m))
        for array, values in zip(arrays, given):
            array[list(values)] = list(values.values())
        return cls(rigid, arrays[0], np.where(rigid, 0.0, system.spring), arrays[1], arrays[2])


def move(system: System, state: State, split: Partition, G: Matrix, task: StaticProblem) -> Factors:
    """Gives `state` the velocity and acceleration that follow from the task's; other coordinates have none."""
    J, n, rows = split.factor(system, G), system.n, split.rows
    state.v[:], state.a[:] = 0, 0
    if task.rate.any() or task.acceleration.any():
        state.v[:n] = J.solve(task.rate[rows])
        state.a[:n] = J.solve((task.acceleration - system.evaluate("curvature", state).dde)[rows])
    return J


def solve_equilibrium(system: System, state: State, task: StaticProblem, iterations: int = 300) -> Partition:
    """Solves in place, from a state whose loops close."""
    start = state.data.copy()
    redundancy = _split(system, state, task).redundant.size
    for _ in range(2):
        _newton(system, state, task, redundancy, iterations)
        split = _split(system, state, task)
        if split.redundant.size >= redundancy:
            misfit = abs(system.evaluate("residual", state).e - task.target) / system.row_size
            if (broken := split.redundant[misfit[split.redundant] > 1e-6]).size:
                raise NotConverged("loop", broken)
            return split
        # The start was a singular pose: it hid a constraint that holds here.
        redundancy = split.redundant.size
    state.data[:] = start
    raise NotConverged("singular", _split(system, state, task).redundant)


def continuation(system: System, state: State, task: StaticProblem) -> None:
    """Carries the held rows to their targets without loads, in steps short enough to stay on one branch."""
    begin = system.evaluate("residual", state).e
    ways = abs(task.target - begin) / system.row_size * task.rigid
    if (distance := peak(ways)) < 1e-14:
        return
    if distance > _FARTHEST:
        row = int(ways.argmax())
        raise ModelError(
            f"{system.parts([row])} is to be held at {task.target[row]:g}, and joints are carried to their places in "
            f"short steps. Keep it within {_FARTHEST * system.row_size[row]:g} of the drawing, in rad or m."
        )
    still = replace(task, rate=0 * task.rate, acceleration=0 * task.rate)
    looped = (~system.tree).any()
    done, stride = 0.0, min(1.0, _LONGEST_TURN / distance)
    state.weights[1] = 0
    try:
        while done < 1:
            trial, goal = state.copy(), min(1.0, done + stride * (1 + 1e-9))
            try:
                solve_equilibrium(system, trial, replace(still, target=begin + goal * (task.target - begin)), 12)
                jump = peak((trial.x - state.x)[: system.n] / system.size) if looped else 0
                if jump > 1.5 * _LONGEST_TURN:
                    raise NotConverged("loop", np.flatnonzero(task.rigid & ~system.tree))
            except NotConverged as failure:
                stride /= 4
                if stride < 1e-7 * min(1.0, 1 / distance):
                    raise NotConverged("loop", failure.rows, done) from None
                continue
            state.data[:], done = trial.data, goal
            stride = min(2 * stride, _LONGEST_TURN / distance)
    finally:
        state.weights[1] = 1


def require_regular(system: System, state: State, rigid: Array) -> None:
    """Refuses a pose at which the rigid mechanism has more freedom than it has nearby."""
    G = system.evaluate("jacobian", state).G
    # Newton's method stops short of a dead centre, by about the root of its tolerance.
    split = partition(system, G, rigid | (system.kinds == "deformation"), tolerance=1e-5)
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


def _split(system: System, state: State, task: StaticProblem) -> Partition:
    return partition(system, system.evaluate("jacobian", state).G, task.rigid, task.prefer)


def _newton(system: System, state: State, task: StaticProblem, redundancy: int, iterations: int) -> None:
    n, size, moving = system.n, system.size, task.rate.any()
    turns = system.turning
    weakness, radius, last = _WEAKEST, 1.0, np.inf
    for count in range(iterations):
        system.remember(state)
        try:
            linear = _Linear(system, state, task, redundancy)
        except SingularError:
            raise NotConverged("singular", np.flatnonzero(task.rigid & ~system.tree)) from None
        if last < 1e-6 and linear.misfit < 1e-9:
            return
        weakness = max(_WEAKEST, weakness / 100)
        longest = _LONGEST_TURN / (1 + count // 60) ** 2
        while True:
            try:
                dx, ds, curvature = linear.step(weakness)
            except SingularError:
                raise NotConverged("singular", np.flatnonzero(task.rigid & ~system.tree)) from None
            scaled = abs(dx) / size
            last, excess = peak(scaled), peak(scaled / np.where(turns, longest, longest * radius))
            # Rest is a minimum of energy; a rotor above its critical speed is not.
            uphill = curvature < 0 and last > (0.05 if moving else 1e-6)
            if (excess <= 1 and not uphill) or weakness > 1e6:
                break
            weakness *= 4 if uphill else min(max(2.0, excess), 1e4)
        if weakness > 1e3 * _WEAKEST and peak(scaled[turns]) < longest / 20 < peak(scaled[~turns]) / radius:
            radius *= 2  # a soft spring on a slider may need a long way
        shorten = max(1.0, excess)
        state.x[:n] += dx / shorten
        state.s[linear.active] += ds / shorten
        if radius > 1e5:
            break
    raise NotConverged(*linear.culprits())


class _Linear:
    """The equations at one iterate, in the unknowns x, s and, in steady rotation, x' and x''."""

    def __init__(self, system: System, state: State, task: StaticProblem, redundancy: int) -> None:
        self._system, self._task = system, task
        G = system.evaluate("jacobian", state).G
        self.split = split = partition(system, G, task.rigid, task.prefer, redundancy)
        self._J = move(system, state, split, G, task)
        bearing = task.rigid | (task.spring > 0)
        bearing[split.redundant] = False
        self.active = active = np.flatnonzero(bearing)
        values = system.evaluate("residual", state)
        slack = np.where(task.rigid, 0.0, system.damping * values.de)
        state.s[~bearing] = slack[~bearing]
        values = system.evaluate("residual", state)
        self._force = values.force
        self._D = system.evaluate("jacobian", state)
        self._compliance = np.divide(1, task.spring, out=np.zeros(system.m), where=task.spring > 0)
        self._gap = (values.e - task.target + self._compliance * (slack - state.s))[active]
        self._curvature = system.evaluate("curvature", state) if task.rate.any() else None

        carried = abs(G).T @ abs(state.s)
        springs = (task.spring * system.row_size**2)[task.spring > 0]
        floor = 1e-6 * springs.min() if springs.size else 0.0
        if not springs.size and not state.weights[1]:
            floor = 1.0  # nothing loads the mechanism, so its forces would shrink until they underflow
        energy = max(peak((carried + abs(values.force)) * system.size), floor)
        self._energy = energy if energy > 1e-200 else 1.0
        loaded = peak(values.force * system.size) / self._energy
        self.misfit = max(loaded, peak(self._gap / system.row_size[active]))
        if not np.isfinite(self.misfit):
            raise SingularError

    def step(self, weakness: float) -> tuple[Array, Array, float]:
        """The change of x and s, and the energy's curvature along it."""
        system, D, active, own = self._system, self._D, self.active, self.split.independent
        n, size, c = system.n, system.row_size, self._compliance[active]
        spring = self._task.spring[own]
        anchors = weakness * np.where(spring > 0, spring, self._energy / size[own] ** 2)
        K, G = D.K + D.G[own].T @ scale_rows(anchors, D.G[own]), D.G[active]
        blocks = [[K, G.T], [G, diagonal(-c, G)]]
        rows = [system.size / self._energy, 1 / size[active]]
        columns = [system.size, self._energy / size[active]]
        if self._curvature is not None:
            J, dJ, ddJ = (A[self.split.rows] for A in (D.G, D.dG, self._curvature.ddG))
            blocks = [
                [*blocks[0], D.C, D.M],
                [*blocks[1], None, None],
                [dJ, None, J, None],
                [ddJ, None, 2 * dJ, J],
            ]
            speed = peak(self._task.rate / size)
            rows += [1 / (size[self.split.rows] * speed**k) for k in (1, 2)]
            columns += [system.size * speed**k for k in (1, 2)]
        A = stack(blocks)
        b = np.zeros(A.shape[0])
        b[:n], b[n : n + active.size] = self._force, self._gap
        change = -Factors(A, np.concatenate(rows), np.concatenate(columns)).solve(b)
        if not np.isfinite(change).all():
            raise SingularError
        dx, ds = change[:n], change[n : n + active.size]
        return dx, ds, self._curvature_along(dx, K) if own.size else 0.0

    def drifting(self) -> Array:
        system, own, rate = self._system, self.split.independent, self._task.rate
        self._force, self._gap = 0 * self._force, -rate[self.active] / peak(rate / system.row_size)
        return own[abs(self._D.G[own] @ self.step(_WEAKEST)[0]) > 1e-6 * system.row_size[own]]

    def _curvature_along(self, dx: Array, K: Matrix) -> float:
        """Only of the part of dx that the constraints allow; the rest restores them."""
        D, own, split = self._D, self.split.independent, self.split
        dq = np.concatenate([np.zeros(split.constraints.size), D.G[own] @ dx])
        free = self._J.solve(dq)
        force = K @ free
        if self._curvature is not None:
            dv = -self._J.solve(D.dG[split.rows] @ free)
            da = -self._J.solve(2 * (D.dG[split.rows] @ dv) + self._curvature.ddG[split.rows] @ free)
            force = force + D.C @ dv + D.M @ da
        return float(free @ force + self._task.spring @ (D.G @ free) ** 2)

    def culprits(self) -> tuple[str, Array]:
        system, split = self._system, self.split
        left = abs(self._J.solve(self._force, transposed=True)) * system.row_size[split.rows]
        left = left[split.constraints.size :]
        if peak(self._gap / system.row_size[self.active]) > 1e-3 * peak(left) / self._energy or not left.size:
            closing = np.flatnonzero(self._task.rigid & ~system.tree)
            if closing.size:
                return "loop", closing
        return "balance", split.independent[left >= peak(left) / 2]


def unsteady_rows(system: System, state: State, task: StaticProblem, split: Partition) -> Array:
    """The free coordinates that would not keep still as the held joints turn on."""
    return _Linear(system, state, task, split.redundant.size).drifting()

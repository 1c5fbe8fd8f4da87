"""Which rows take part in a run, and whether that choice still holds."""

from __future__ import annotations

import numpy as np

from ...engine.partition import partition
from ...engine.system import State, System
from ...numerics.linalg import Array, peak
from ...numerics.subspaces import mass_scale, null_space, pins, split_mass


def idle_rows(system: System, state: State, rigid: Array) -> Array:
    """Coordinates to pin, one for each motion that meets no mass, damping or stiffness."""
    D = system.evaluate("jacobian", state)
    split = partition(system, D.G, rigid)
    resisting = ~rigid & ((system.spring > 0) | (system.damping > 0))
    free = np.flatnonzero(~resisting[split.independent])
    rows, size = split.independent[free], system.size[:, None]
    T = split.transfer(split.factor(system, D.G), free) * system.row_size[rows]
    N = split_mass(T.T @ (D.M @ T), mass_scale(D.M, T, system.size))[1]
    if not N.size:
        return np.zeros(0, dtype=int)
    N = N @ null_space(D.G[np.flatnonzero(resisting)] @ T @ N / system.row_size[resisting, None], 1e-9)
    for A in (D.C, D.K):
        N = N @ null_space((T @ N).T @ (A @ (T @ N)), 1e-7 * peak(size * (abs(A) @ size)))
    return np.sort(rows[pins(N)])


def redundant_rows(system: System, state: State, rigid: Array, count: int | None = None) -> Array:
    if not (rigid & ~system.tree).any():
        return np.zeros(0, dtype=int)
    return partition(system, system.evaluate("jacobian", state).G, rigid, redundancy=count).redundant


def shortest_time(system: System, state: State, rigid: Array) -> float:
    """A time in which masses hardly move, yet long enough that springs stand out from rounding."""
    sprung = np.flatnonzero((system.spring > 0) & ~rigid)
    D = system.evaluate("jacobian", state)
    mass = D.M.diagonal()
    heaviest = peak(mass * system.size**2) or 1.0
    lightness = np.divide(1, mass, out=system.size**2 / heaviest, where=mass * system.size**2 > 1e-12 * heaviest)
    omega = np.sqrt(system.spring[sprung] * (D.G[sprung] ** 2 @ lightness))
    omega = omega[omega > 0]
    return max(1e-4 / omega.max(), 1e-6 / omega.min()) if omega.size else np.inf

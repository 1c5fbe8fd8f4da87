"""How a joint whose acceleration is an input enters the linear equations."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...errors import ModelError
from ...numerics.linalg import Array, peak
from .equations import Equations


class BaseExcitation:
    """The generalized forces (`loads`) and the outputs (`readings`) of the shaken joints' positions, rates
    and accelerations: three blocks each, with a column for each of `inputs`.

    A shaken joint is a constraint of J, so its transfer function is one more column of the inverse.
    """

    def __init__(self, eq: Equations) -> None:
        system, split, shaken = eq._system, eq._split, eq._mesh.base_rows
        self.inputs, rows = list(shaken), list(shaken.values())
        unit = (split.rows[:, None] == rows).astype(float)
        X, dX, ddX = eq._rates(eq._J.solve(unit), eq._D.dG, system.evaluate("curvature", eq._state).ddG)
        D, size = eq._D, system.row_size
        E, dE = D.G @ X, D.dG @ X + D.G @ dX
        for i, row in enumerate(rows):
            if not unit[:, i].any() or peak(E[split.redundant, i] / size[split.redundant]) * size[row] > 1e-6:
                raise ModelError(
                    f"linearize: {eq.inputs[self.inputs[i]]!r} accelerates {system.rows[row].name!r}, but a closed "
                    "loop or a locked joint keeps that still. Free another joint of the loop."
                )
        E[split.rows], dE[split.rows], E[split.redundant], dE[split.redundant] = 0, 0, 0, 0
        E[abs(E) < 1e-13 * size[:, None] / size[rows]] = 0
        K, C = (getattr(eq._static, key) + getattr(eq._dynamic, key) for key in "KC")
        spring, damping = system.spring[:, None], system.damping[:, None]
        forces = (
            K @ X + C @ dX + D.M @ ddX + D.G.T @ (spring * E + damping * dE),
            C @ X + 2 * (D.M @ dX) + D.G.T @ (damping * E),
            D.M @ X,
        )
        # T^T times these, by a solve: a large model never forms T.
        self.loads = [-eq._J.solve(force, transposed=True)[split.constraints.size :] for force in forces]
        self.readings = [D.Yx @ X + D.Yv @ dX + D.Ya @ ddX, D.Yv @ X + 2 * (D.Ya @ dX), D.Ya @ X]

        # What cancels to rounding must not cost a state.
        reach = np.outer(system.size, abs(X / system.size[:, None]).max(axis=0))
        for order, (A, Y) in enumerate(zip((K, C, D.M), (D.Yx, D.Yv, D.Ya))):
            load, reading = self.loads[order], self.readings[order]
            load[abs(load) < 1e-13 * np.outer(1 / size[split.independent], system.size @ (abs(A) @ reach))] = 0
            reading[abs(reading) < 1e-13 * (abs(Y) @ reach)] = 0


class BaseStates:
    """The positions and rates on which a load or an output depends, from blocks as `BaseExcitation` has them.

    They obey x' = A x + B u. `loads` and `readings` have a column for each; leading axes stay.
    """

    def __init__(self, inputs: list[str], shaken: list[int], loads: Any, readings: Any) -> None:
        both = np.concatenate([loads[:2], readings[:2]], axis=-2)
        needed = np.asarray(both.any(axis=tuple(range(1, both.ndim - 1))))
        kept = [(i, order) for i in range(len(shaken)) for order in (0, 1) if needed[: order + 1, i].any()]
        self.names = [inputs[shaken[i]] + ("_position", "_rate")[order] for i, order in kept]
        columns = np.moveaxis(both, 0, -1)[..., [i for i, _ in kept], [order for _, order in kept]]
        self.loads, self.readings = np.split(columns, [loads[0].shape[-2]], axis=-2)
        self.A, self.B = np.zeros((len(kept),) * 2), np.zeros((len(kept), len(inputs)))
        for k, (i, order) in enumerate(kept):
            if order:
                self.B[k, shaken[i]] = 1
            else:
                self.A[k, k + 1] = 1

    def closed(self, opened: Any) -> tuple[Array, Array, Array, Array]:
        """A, B, C and D of a plant that has these states as its last inputs, with them as its last states."""
        (k, m), lead = self.B.shape, opened.A.shape[:-2]
        own = np.hstack([np.zeros((k, opened.nstates)), self.A, self.B])
        top, y = (
            np.concatenate([X, U[..., m:], U[..., :m]], -1) for X, U in ((opened.A, opened.B), (opened.C, opened.D))
        )
        change = np.concatenate([top, np.broadcast_to(own, lead + own.shape)], axis=-2)
        return change[..., :-m], change[..., -m:], y[..., :-m], y[..., -m:]

    def labels(self, opened: Any) -> list[str] | None:
        labels = opened.state_labels + self.names
        return labels if len(set(labels)) == len(labels) else None

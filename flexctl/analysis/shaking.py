"""How a joint whose acceleration is an input enters the linear equations."""

from __future__ import annotations

import numpy as np

from ..engine.linalg import peak
from ..errors import ModelError
from ..mesh.mesh import Mesh
from ..model.checks import Array
from ..model.drives import BaseAcceleration
from .linearization import Equations


def shaken_rows(mesh: Mesh) -> dict[int, int]:
    """The row that each base acceleration moves, by the input's number."""
    shakers = (part for part in mesh.drawing.parts if isinstance(part, BaseAcceleration))
    return {mesh.actuators.index(part.name): mesh.joints[part.joint] for part in shakers}


class Shaking:
    """The generalized forces (`loads`) and the outputs (`readings`) of the shaken joints' positions, rates
    and accelerations: three blocks each, with a column for each of `inputs`.

    A shaken joint is a constraint of J, so its transfer function is one more column of the inverse.
    """

    def __init__(self, eq: Equations) -> None:
        system, split, shaken = eq._system, eq._split, shaken_rows(eq._mesh)
        self.inputs, rows = list(shaken), list(shaken.values())
        unit = (split.rows[:, None] == rows).astype(float)
        X, dX, ddX = eq._rates(eq._J.solve(unit), eq._D.dG, system.evaluate("curvature", eq._state).ddG)
        D, T, size = eq._D, eq._T[0], system.row_size
        E, dE = D.G @ X, D.dG @ X + D.G @ dX
        for i, row in enumerate(rows):
            if not unit[:, i].any() or peak(E[split.redundant, i] / size[split.redundant]) * size[row] > 1e-6:
                raise ModelError(
                    f"linearize: {eq.inputs[self.inputs[i]]!r} accelerates {system.rows[row].name!r}, but a closed "
                    "loop or a locked joint keeps that still. Free another joint of the loop."
                )
        E[split.rows], dE[split.rows] = 0, 0
        E[abs(E) < 1e-13 * size[:, None] / size[rows]] = 0
        K, C = (getattr(eq._static, key) + getattr(eq._dynamic, key) for key in "KC")
        spring, damping = system.spring, system.damping
        self.loads = [
            -T.T @ (K @ X + C @ dX + D.M @ ddX) - eq._across(spring, E) - eq._across(damping, dE),
            -T.T @ (C @ X + 2 * (D.M @ dX)) - eq._across(damping, E),
            -T.T @ (D.M @ X),
        ]
        self.readings = [D.Yx @ X + D.Yv @ dX + D.Ya @ ddX, D.Yv @ X + 2 * (D.Ya @ dX), D.Ya @ X]

        # What cancels to rounding must not cost a state.
        reach = np.outer(system.size, abs(X / system.size[:, None]).max(axis=0))
        span = abs(T / system.size[:, None]).max(axis=0)
        for order, (A, Y) in enumerate(zip((K, C, D.M), (D.Yx, D.Yv, D.Ya))):
            load, reading = self.loads[order], self.readings[order]
            load[abs(load) < 1e-13 * np.outer(span, system.size @ (abs(A) @ reach))] = 0
            reading[abs(reading) < 1e-13 * (abs(Y) @ reach)] = 0
        needed = np.array([self.loads[order].any(axis=0) | self.readings[order].any(axis=0) for order in (0, 1)])
        # Each state is (which input, 0 for its position or 1 for its rate).
        self.states = [(i, order) for i in range(len(rows)) for order in (0, 1) if needed[: order + 1, i].any()]

    def integrators(self, inputs: int) -> tuple[Array, Array]:
        """A and B of the `states`, in a plant with so many inputs."""
        A, B = np.zeros((len(self.states),) * 2), np.zeros((len(self.states), inputs))
        for k, (i, order) in enumerate(self.states):
            if order:
                B[k, self.inputs[i]] = 1
            else:
                A[k, k + 1] = 1
        return A, B

"""The linearization along a trajectory."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.linalg import block_diag

from .. import checks
from ..analysis.linearization.time_varying import VaryingEquations
from ..analysis.modal.modes import Modes
from ..analysis.modal.moving_basis import MovingBasis, moving_basis, rate
from ..analysis.statics.operating_point import OperatingPoint, state_of
from ..errors import DesignError, listing, warn
from ..numerics.linalg import Array
from .linearization import Linearization
from .varying_plant import Spline, VaryingPlant


class VaryingLinearization(VaryingEquations):
    """The exact linear equations for small deviations q, u and y from a trajectory:

        M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u + f0,        y = Yq q + Yv q' + Ya q''

    Time is the first axis of each. `f0` is the force that the nominal leaves unbalanced: for a
    rigid one, the load on the links. `lin[i]` is the `Linearization` at one time.

    Attributes
    ----------
    time : array
    coordinates, inputs, outputs : list of str
        The names of q, u and y. One choice of coordinates serves all times.
    trajectory : Trajectory
    """

    def __len__(self) -> int:
        return self.time.size

    def __getitem__(self, index: int) -> Linearization:
        return Linearization(self.trajectory[index], self._locked, self._split)

    def __iter__(self) -> Iterator[Linearization]:
        return (self[i] for i in range(len(self)))

    def at(self, t: float) -> Linearization:
        """The linearization frozen at the time `t`, which is one of `time`."""
        return self[self.trajectory._index(t)]

    def modes(self, count: int | None = None) -> list[Modes]:
        """The lowest `count` modes of the frozen linearization at each time."""
        return [frozen.modes(count) for frozen in self]

    def state_space(self, states: str | None = None) -> VaryingPlant:
        """The plant with all its states.

        The "physical" states are (q, q'). They are the default, unless some motion has no mass.
        The "modal" ones are those of `reduce`, with every mode kept.
        """
        if states is not None and checks.choice("state_space", "states", states, ("modal", "physical")) == "modal":
            return self._plant(moving_basis(self, None))
        size = self._system.row_size[self._split.independent]
        M = self.M0 * np.outer(size, size)
        mass = np.diagonal(M, axis1=1, axis2=2)
        if mass.size and mass.min() > 1e-20 * mass.max():
            unit = M / np.sqrt(mass[:, None] * mass[..., None])
            if np.linalg.eigvalsh(unit)[:, 0].min() > 1e-13:
                eye = np.broadcast_to(np.eye(size.size), M.shape)
                return self._plant(MovingBasis(eye, np.ones(size.size), self.coordinates, 0 * size), physical=True)
        if states is not None:
            raise DesignError(
                'state_space: some motion has no mass, so not all of q can be states. Use states="modal".'
            )
        return self._plant(moving_basis(self, None))

    def _reduced(self, order: int) -> VaryingPlant:
        """What `reduce` gives for this."""
        if checks.whole("reduce", "order", order, 1) % 2:
            raise DesignError(f"reduce: order {order} would split a mode. Ask for {order - 1} or {order + 1}.")
        return self._plant(moving_basis(self, order // 2))

    def _plant(self, basis: MovingBasis, physical: bool = False) -> VaryingPlant:
        """Galerkin's method with q = V z, and the states z and w = P q', where P is the left inverse of V that
        is orthogonal in the mass. In these states the change of the basis brings V' and P', but no V''.

        Each array below maps (z, w, u, 1) to a quantity.
        """
        t, V, M, C = self.time, basis.V, self.M0, self.C0 + self.D0
        K, (count, size, r), m = self.K0 + self.G0 + np.diag(basis.pins), V.shape, len(self.inputs)
        z, w, u = slice(0, r), slice(r, 2 * r), slice(2 * r, -1)
        MV = M @ V
        inverse = np.linalg.inv(V.mT @ MV)
        P = V if physical else inverse @ MV.mT
        q, dq, load = np.zeros((3, count, size, 2 * r + m + 1))
        change = np.zeros((count, 2 * r, 2 * r + m + 1))
        q[..., z], dq[..., w], change[:, z, w] = V, V, np.eye(r)
        slip, motion = self._slip()
        change[:, z, -1] = (P @ slip[..., None])[..., 0]
        if not physical:
            dV, dP = rate(t, V), rate(t, P)
            turning = P @ dV
            dq[..., z], change[:, z, z] = dV - V @ turning, -turning
            # P V = I fixes the part of P' that acts within the basis.
            change[:, w, z], change[:, w, w] = dP @ dq[..., z], -turning
        load[..., u], load[..., -1] = self.B0, self.f0
        load -= C @ dq + K @ q
        if r < size:
            # What is dropped follows its load at once.
            weight = MV * (abs(K).max(axis=(1, 2), keepdims=True) / abs(MV).max(axis=1, keepdims=True)) ** 0.5
            bordered = np.block([[K, weight], [weight.mT, np.zeros((count, r, r))]])
            static = np.linalg.solve(bordered, np.concatenate([load, 0 * change[:, z]], axis=1))[:, :size]
            q, load = q + static, load - K @ static
        acceleration = inverse @ (V.mT @ load)
        change[:, w] += acceleration
        Y = self.Yq @ q + self.Yv @ dq + self.Ya @ V @ acceleration

        order = np.arange(2 * r) if physical else np.arange(2 * r).reshape(2, r).T.ravel()
        scale = np.append(basis.scale, np.ones(r))[order]
        change = scale[:, None] * change[:, order]
        names = [name.replace(".", "_") + suffix for suffix in ("", "_rate") for name in basis.names]
        plant = VaryingPlant(
            t,
            change[..., order] / scale,
            change[..., u],
            Y[..., order] / scale,
            Y[..., u],
            inputs=self.inputs,
            outputs=self.outputs,
            states=[names[i] for i in order] if len(set(names)) == len(names) else None,
            drift=change[..., -1],
            bias=Y[..., -1],
            to_physical=q[..., order] / scale,
            coordinates=self.coordinates,
            trajectory=self.trajectory,
        )
        entry, leaving = (scale[:, None] * block_diag(P[i], P[i])[order] for i in (0, -1))
        plant._source, plant._entry = self, entry
        if self.trajectory._rests:
            plant._halt = leaving @ np.append(motion[0] - slip[-1], motion[1])
        links = np.flatnonzero(self._system.kinds[self._split.independent] == "deformation")
        if self.trajectory.nominal == "rigid":
            plant._balanced = entry[:, links] @ np.linalg.lstsq(K[0][np.ix_(links, links)], self.f0[0, links])[0]
        self._warn_if_coarse()
        return plant

    def _deviation(self, where: str, point: OperatingPoint) -> Array:
        """(q, q') of a point, at the first time."""
        system, given = self._system, state_of(where, self._mesh, point, same_physics=False)
        both = self._states.like(self._states.data[[0, 0]])
        both.x[1, : system.n], both.v[1, : system.n] = given.x[: system.n], given.v[: system.n]
        values = system.evaluate("residual", both)
        return np.concatenate([np.diff(X[:, self._split.independent], axis=0)[0] for X in (values.e, values.de)])

    def _slip(self) -> tuple[Array, Array]:
        """The nominal's rates less the change of its coordinates; and its last rates and accelerations."""
        own, values, t = self._split.independent, self.trajectory._values, self.time
        last = self.trajectory[-1]._state
        motion = np.array([values.de[-1, own], self._system.evaluate("curvature", last).dde[own]])
        sag = self.trajectory._sag
        return np.zeros((t.size, own.size)) if sag is None else -rate(t, sag[:, own]), motion

    def _warn_if_coarse(self) -> None:
        """A spline through every other time must meet those between: that errs 16 times more than one through all."""
        t, size = self.time, self._system.row_size[self._split.independent]
        for matrix in (self.M0 * np.outer(size, size), self.Yq * size) if t.size > 2 else ():
            kept = np.unique([*range(0, t.size, 2), t.size - 1])
            misfit = abs(Spline(t[kept], matrix[kept])(t)[0] - matrix).max(axis=2, initial=0)
            misfit = (
                misfit / np.maximum(abs(matrix).max(axis=(0, 2), initial=0), 1e-9 * abs(matrix).max(initial=1e-290))
            ).max(1, initial=0)
            if misfit.max() > 0.03:
                warn(
                    f"state_space: near t = {t[misfit.argmax()]:.4g} s the matrices change too much between two times "
                    "to be interpolated. Give the trajectory more timepts."
                )
                return

    def __repr__(self) -> str:
        return (
            f"<VaryingLinearization at {len(self)} times, in {len(self.coordinates)} coordinates: "
            f"{listing(self.coordinates)}>"
        )

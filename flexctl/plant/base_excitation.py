"""The linearization of a mechanism whose base has its acceleration as an input."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .. import checks
from ..analysis.linearization.base_excitation import BaseExcitation, BaseStates
from ..analysis.linearization.operators import Constrained
from ..analysis.modal.moving_basis import MovingBasis
from ..errors import DesignError
from ..numerics.linalg import Array
from .linearization import Linearization
from .plant import Plant
from .second_order_base import Modal, SecondOrderBase, _on_a_pole
from .time_varying import VaryingLinearization
from .varying_plant import VaryingPlant


class BaseExcitedLinearization(Linearization):
    """A `Linearization` with base accelerations a among its inputs u, and those joints' positions p:

        M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u + Bp p + Bv p',      p'' = a
        y = Yq q + Yv q' + Ya q'' + Yu u + Yp p + Yr p'

    The plant has p and p' as its last states, as far as a load or an output depends on them.
    """

    @cached_property
    def _excitation(self) -> BaseExcitation:
        return BaseExcitation(self)

    @property
    def B0(self) -> Array:
        """The generalized forces of the inputs; for a base acceleration, the inertia forces."""
        return self._opened.B0[:, : len(self.inputs)]

    @property
    def Yu(self) -> Array:
        """The outputs' derivatives in the inputs, at fixed q''."""
        return self._opened.Yu[:, : len(self.inputs)]

    Bp = property(lambda self: self._excitation.loads[0], doc="The generalized forces of the base's positions.")
    Bv = property(lambda self: self._excitation.loads[1], doc="The generalized forces of the base's rates.")
    Yp = property(lambda self: self._excitation.readings[0], doc="The outputs' derivatives in the base's positions.")
    Yr = property(lambda self: self._excitation.readings[1], doc="The outputs' derivatives in the base's rates.")

    @cached_property
    def _opened(self) -> _Opened:
        return _Opened(self)

    @cached_property
    def _opened_and_damped(self) -> SecondOrderBase:
        return self._damped_alike(self._opened)

    @property
    def _wider(self) -> SecondOrderBase:
        # `damped` copies what is cached, so the damped one must never be cached on the undamped.
        return self._opened if self._measured is None else self._opened_and_damped

    def _modal_form(self, count: int | None, omega: float = 0.0) -> Modal:
        return self._wider._modal_form(count, omega)

    def _response(self, omega: Array, count: int = 30, reach: float = 4.0) -> Array:
        base, m = self._opened.base, len(self.inputs)
        if base.names and not omega.all():
            raise _on_a_pole(0.0)
        G = self._wider._response(omega, count, reach)
        return G[..., :m] + G[..., m:] @ np.linalg.solve(
            1j * omega[:, None, None] * np.eye(len(base.A)) - base.A, base.B
        )

    def _plant(self, modal: Modal, physical: list[str] | None = None) -> Plant:
        base, wider = self._opened.base, self._wider
        if physical is not None:
            opened = wider.state_space("physical")
        else:
            opened = wider._plant(wider._modal_form(None) if modal.V is None else modal)
        count = len(base.names)
        plant = Plant(
            *base.closed(opened),
            0,
            states=base.labels(opened) or opened.nstates + count,
            inputs=self.inputs,
            outputs=self.outputs,
            op=self.op,
            to_physical=np.pad(opened.to_physical, ((0, 0), (0, count))),
            from_physical=np.pad(np.asarray(opened.from_physical), ((0, count), (0, 0))),
            coordinates=self.coordinates,
        )
        plant._pairs, plant._condensed, plant._source = opened._pairs, opened._condensed, opened._source and self
        return plant


class _Opened(Linearization):
    """The same equations, with the base's positions and rates as inputs of their own, after the others."""

    def __init__(self, lin: BaseExcitedLinearization) -> None:
        super().__init__(lin.op, lin._locked, lin._split)
        self._excitation = shaking = lin._excitation
        self.base = BaseStates(lin.inputs, shaking.inputs, shaking.loads, shaking.readings)
        self.inputs = lin.inputs + [f"{name} of the base" for name in self.base.names]
        self.Yu = self._widened(np.zeros((len(lin.outputs), len(lin.inputs))), shaking.readings[2], self.base.readings)

    def _widened(self, matrix: Array, accelerations: Array, others: Array) -> Array:
        matrix = np.hstack([matrix, others])
        matrix[:, self._excitation.inputs] = accelerations
        return matrix

    @cached_property
    def B0(self) -> Array:
        return self._widened(super().B0, self._excitation.loads[2], self.base.loads)

    @cached_property
    def _operators(self) -> Constrained:
        operators = Constrained(self)
        operators.B0 = self._widened(operators.B0, self._excitation.loads[2], self.base.loads)
        return operators


class BaseExcitedVarying(VaryingLinearization):
    """A `BaseExcitedLinearization` at each time of a trajectory."""

    def __getitem__(self, index: int) -> BaseExcitedLinearization:
        return BaseExcitedLinearization(self.trajectory[index], self._locked, self._split)

    @cached_property
    def _blocks(self) -> tuple[list[int], Array, Array]:
        each = [self[i]._excitation for i in range(len(self))]
        loads, readings = (np.stack([getattr(one, key) for one in each], axis=1) for key in ("loads", "readings"))
        return each[0].inputs, loads, readings

    @cached_property
    def _base(self) -> BaseStates:
        return BaseStates(self.inputs, *self._blocks)

    @cached_property
    def B0(self) -> Array:
        """The generalized forces of the inputs; for a base acceleration, the inertia forces."""
        B, (shaken, loads, _) = self._matrices["B0"].copy(), self._blocks
        B[..., shaken] = loads[2]
        return B

    def _reduced(self, order: int) -> VaryingPlant:
        count = len(self._base.names)
        if checks.whole("reduce", "order", order, 1) <= count or (order - count) % 2:
            raise DesignError(
                f"reduce: order is {order}, but the base takes {count} states and each mode two. "
                f"Ask for {max(order + 1, count + 2)}."
            )
        return super()._reduced(order - count)

    def _plant(self, basis: MovingBasis, physical: bool = False) -> VaryingPlant:
        base, (shaken, _, readings), count = self._base, self._blocks, len(self._base.names)
        wider = object.__new__(VaryingLinearization)
        inputs = self.inputs + [f"{name} of the base" for name in base.names]
        vars(wider).update(vars(self), inputs=inputs, B0=np.concatenate([self.B0, base.loads], axis=-1))
        opened = wider._plant(basis, physical)
        opened.D[..., shaken] += readings[2]
        opened.D[..., len(self.inputs) :] += base.readings
        plant = VaryingPlant(
            self.time,
            *base.closed(opened),
            inputs=self.inputs,
            outputs=self.outputs,
            states=base.labels(opened),
            drift=np.pad(opened.drift, ((0, 0), (0, count))),
            bias=opened.bias,
            to_physical=np.pad(opened.to_physical, ((0, 0), (0, 0), (0, count))),
            coordinates=self.coordinates,
            trajectory=self.trajectory,
        )
        plant._halt, plant._balanced = np.pad(opened._halt, (0, count)), np.pad(opened._balanced, (0, count))
        plant._entry, plant._source = np.pad(np.asarray(opened._entry), ((0, count), (0, 0))), self
        return plant

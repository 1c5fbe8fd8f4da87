"""The linearization of a mechanism whose base has its acceleration as an input."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..analysis.linearization.base_excitation import BaseExcitation, BaseStates
from ..analysis.linearization.operators import Constrained
from ..numerics.linalg import Array
from .linearization import Linearization
from .time_varying import VaryingLinearization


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
        return self._opened._feedthrough[:, : len(self.inputs)]

    Bp = property(lambda self: self._excitation.loads[0], doc="The generalized forces of the base's positions.")
    Bv = property(lambda self: self._excitation.loads[1], doc="The generalized forces of the base's rates.")
    Yp = property(lambda self: self._excitation.readings[0], doc="The outputs' derivatives in the base's positions.")
    Yr = property(lambda self: self._excitation.readings[1], doc="The outputs' derivatives in the base's rates.")

    @cached_property
    def _base(self) -> BaseStates:
        excitation = self._excitation
        return BaseStates(self.inputs, excitation.inputs, excitation.loads, excitation.readings)

    @cached_property
    def _opened(self) -> _Opened:
        return _Opened(self)


class _Opened(Linearization):
    """The same equations, with the base's positions and rates as inputs of their own, after the others."""

    def __init__(self, lin: BaseExcitedLinearization) -> None:
        super().__init__(lin.op, lin._locked, lin._split)
        self._measured, self._undamped = lin._measured, lin._undamped
        self._excitation, self._states = lin._excitation, lin._base
        self.inputs = lin.inputs + [f"{name} of the base" for name in lin._base.names]

    def _widened(self, matrix: Array, accelerations: Array, others: Array) -> Array:
        matrix = np.hstack([matrix, others])
        matrix[:, self._excitation.inputs] = accelerations
        return matrix

    @cached_property
    def _feedthrough(self) -> Array:
        plain = np.zeros((len(self.outputs), self._system.inputs))
        return self._widened(plain, self._excitation.readings[2], self._states.readings)

    @cached_property
    def B0(self) -> Array:
        return self._widened(super().B0, self._excitation.loads[2], self._states.loads)

    @cached_property
    def _operators(self) -> Constrained:
        operators = Constrained(self)
        operators.B0 = self._widened(operators.B0, self._excitation.loads[2], self._states.loads)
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

    @cached_property
    def _opened_inputs(self) -> tuple[Array, Array]:
        shaken, _, readings = self._blocks
        direct = np.zeros((len(self), len(self.outputs), len(self.inputs)))
        direct[..., shaken] = readings[2]
        return np.concatenate([self.B0, self._base.loads], -1), np.concatenate([direct, self._base.readings], -1)

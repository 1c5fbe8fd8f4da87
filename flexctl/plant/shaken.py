"""The linearization of a mechanism whose base has its acceleration as an input."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..analysis.shaking import Shaking
from ..model.checks import Array
from .dynamics import Modal
from .linear import Linearization
from .plant import Plant


class ShakenLinearization(Linearization):
    """A `Linearization` with base accelerations a among its inputs u, and those joints' positions p:

        M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u + Bp p + Bv p',      p'' = a
        y = Yq q + Yv q' + Ya q'' + Yu u + Yp p + Yr p'

    The plant has p and p' as its last states, as far as a load or an output depends on them.
    """

    _sparse = False

    @cached_property
    def _shaking(self) -> Shaking:
        return Shaking(self)

    @cached_property
    def B0(self) -> Array:
        """The generalized forces of the inputs; for a base acceleration, the inertia forces."""
        B = super().B0.copy()
        B[:, self._shaking.inputs] = self._shaking.loads[2]
        return B

    @cached_property
    def Yu(self) -> Array:
        """The outputs' derivatives in the inputs, at fixed q''."""
        Y = np.zeros((len(self.outputs), len(self.inputs)))
        Y[:, self._shaking.inputs] = self._shaking.readings[2]
        return Y

    Bp = property(lambda self: self._shaking.loads[0], doc="The generalized forces of the base's positions.")
    Bv = property(lambda self: self._shaking.loads[1], doc="The generalized forces of the base's rates.")
    Yp = property(lambda self: self._shaking.readings[0], doc="The outputs' derivatives in the base's positions.")
    Yr = property(lambda self: self._shaking.readings[1], doc="The outputs' derivatives in the base's rates.")

    def _plant(self, modal: Modal, physical: list[str] | None = None) -> Plant:
        shaking, m = self._shaking, len(self.inputs)
        kept = shaking.states
        names = [self.inputs[shaking.inputs[i]] + ("_position", "_rate")[order] for i, order in kept]
        loads, readings = (
            np.array([blocks[order][:, i] for i, order in kept]).reshape(len(kept), len(blocks[0])).T
            for blocks in (shaking.loads, shaking.readings)
        )
        wider = _Opened(self.op, self._locked)
        wider.inputs = self.inputs + [f"{name} of the base" for name in names]
        vars(wider).update(B0=np.hstack([self.B0, loads]), Yu=np.hstack([self.Yu, readings]))
        opened = self._damped_alike(wider).state_space("modal" if physical is None else "physical")
        S, E = shaking.integrators(m)
        labels = opened.state_labels + names
        plant = Plant(
            np.block([[opened.A, opened.B[:, m:]], [np.zeros((len(kept), opened.nstates)), S]]),
            np.vstack([opened.B[:, :m], E]),
            np.hstack([opened.C, opened.D[:, m:]]),
            opened.D[:, :m],
            0,
            states=labels if len(set(labels)) == len(labels) else len(labels),
            inputs=self.inputs,
            outputs=self.outputs,
            op=self.op,
            to_physical=np.pad(opened.to_physical, ((0, 0), (0, len(kept)))),
            from_physical=np.pad(np.asarray(opened.from_physical), ((0, len(kept)), (0, 0))),
            coordinates=self.coordinates,
        )
        plant._pairs = opened._pairs
        return plant


class _Opened(Linearization):
    """The same equations, with the base's positions and rates as inputs of their own."""

    _sparse = False

"""The linearization about one operating point."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..analysis.basis import modal_basis, physical_basis
from ..analysis.first_order import FirstOrder
from ..analysis.linearization import Equations
from ..analysis.modes import Modes, modes_of
from ..errors import ModelError, listing
from ..model import checks
from .plant import Plant


class Linearization(Equations):
    """The exact linear equations for small deviations q, u and y from an operating point:

        M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u,        y = Yq q + Yv q' + Ya q''

    Attributes
    ----------
    coordinates, inputs, outputs : list of str
        The names of q, u and y.
    op : OperatingPoint
    """

    def modes(self, count: int | None = None) -> Modes:
        """The lowest `count` modes, or all. Motions without mass have none."""
        if count is not None:
            checks.whole("modes", "count", count, 1)
        return modes_of(self._modal, self.coordinates, count)

    def state_space(self, states: str = "modal") -> Plant:
        """The plant as a `control.StateSpace`, with the actuators' and sensors' names.

        The "modal" states are (omega z, z') for each real mode z, and (z, z') for each rigid-body
        motion, whose poles are exactly zero. python-control is reliable in these. The "physical"
        states are (q, q'); on a fine mesh they are too badly conditioned for it.
        """
        modal = checks.choice("state_space", "states", states, ("modal", "physical")) == "modal"
        if not self.inputs:
            raise ModelError("state_space: the model has no actuator, so the plant has no input. Add one.")
        if modal:
            form, names = self._modal, [f"mode{i + 1}" for i in range(self._modal.pairs)]
        else:
            basis, names = physical_basis(self)
            form = FirstOrder(self, basis, modal=False)
        names = [name.replace(".", "_") + suffix for name in names for suffix in ("", "_rate")]
        names += [f"massless{i + 1}" for i in range(len(form.A) - len(names))]
        order = np.arange(len(names))
        if not modal:
            order[: 2 * form.pairs] = order[: 2 * form.pairs].reshape(-1, 2).T.ravel()
        C, D = form.outputs()
        return Plant(
            form.A[np.ix_(order, order)],
            form.B[order],
            C[:, order],
            D,
            0,
            states=[names[i] for i in order] if len(set(names)) == len(names) else len(names),
            inputs=self.inputs,
            outputs=self.outputs,
            op=self.op,
            to_physical=form.to_physical[:, order],
            coordinates=self.coordinates,
        )

    @cached_property
    def _modal(self) -> FirstOrder:
        return FirstOrder(self, modal_basis(self), modal=True)

    def __repr__(self) -> str:
        return f"<Linearization in {len(self.coordinates)} coordinates: {listing(self.coordinates)}>"

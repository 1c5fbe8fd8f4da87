"""The linearization about one operating point."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ..analysis.linearization.equations import Equations
from ..analysis.linearization.operators import Constrained
from ..errors import listing
from .second_order_base import SecondOrderBase


class Linearization(SecondOrderBase, Equations):
    """The exact linear equations for small deviations q, u and y from an operating point:

        M0 q'' + (C0 + D0) q' + (K0 + G0) q = B0 u,        y = Yq q + Yv q' + Ya q''

    Attributes
    ----------
    coordinates, inputs, outputs : list of str
        The names of q, u and y.
    op : OperatingPoint
    """

    @cached_property
    def _operators(self) -> Constrained:
        return Constrained(self)

    @property
    def _unsprung(self) -> int:
        return int((self._system.spring[self._split.independent] == 0).sum())

    def _bare(self) -> tuple[Any, ...]:
        return Equations.__reduce__(self)

    def __repr__(self) -> str:
        return f"<Linearization in {len(self.coordinates)} coordinates: {listing(self.coordinates)}>"

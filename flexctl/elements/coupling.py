"""A linear tie between the deformations of two other elements."""

from __future__ import annotations

import casadi as ca

from ..engine.element import Element, Terms, Trace


def coupling(t: Trace, first: Element, second: Element) -> Terms:
    e = ca.vertcat(first.terms(t).deformations, second.terms(t).deformations)
    return Terms(ca.dot(t.parameter(e.numel()), e) - t.parameter())

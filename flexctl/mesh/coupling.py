"""Couplings between joints as elements."""

from __future__ import annotations

import numpy as np

from ..elements.coupling import coupling as coupling_element
from ..model.coupling import Coupling
from .layout import Layout, place


@place.register
def coupling(part: Coupling, layout: Layout) -> None:
    (first, i), (second, j) = layout.joints[part.joint], layout.joints[part.leader]
    weights = [np.eye(len(first.rows))[i], -part.ratio * np.eye(len(second.rows))[j]]
    sizes = [layout.assembly.rows[row].size for row in (first.rows[i], second.rows[j])]
    size = max(sizes[0], abs(part.ratio) * sizes[1])
    layout.assembly.add(
        layout.element(coupling_element, first.element, second.element),
        [first.nodes, second.nodes],
        [first.parameters, second.parameters, *weights, part.offset],
        layout.constraints(f"the coupling of {part.joint!r} to {part.leader!r}", 1, size, tree=False),
    )
